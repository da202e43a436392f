package study

import (
	"fmt"
	"slices"

	"github.com/rnglab/rnglab/tests/table"
)

// Not every failure is the generator's. A spec may read bits that it does not
// have, or put its numbers through a method that is inexact.

// A reading is one bit of a generator, seen through windows of one width.
type reading struct {
	generator   string
	bit, window int
}

// readingsInWord returns the bits that lie in some window that ends within the word.
func (t *Test) readingsInWord() map[reading]bool {
	held := map[reading]bool{}
	if t.Window == nil {
		return held
	}
	for _, setup := range t.Runs.Groups(Without(t.Key, "bit")...) {
		generator, window := setup[0].Text("generator"), t.Window(setup[0])
		for _, run := range setup {
			first := int(run.Int("bit"))
			for bit := first; bit < first+window && first+window-1 <= t.result.Widths[generator]; bit++ {
				held[reading{generator, bit, window}] = true
			}
		}
	}
	return held
}

// lacksBits reports whether every window behind a verdict reads past the end of its generator's word.
func (t *Test) lacksBits(verdict table.Row) bool {
	generator := verdict.Text("generator")
	_, known := t.result.Widths[generator]
	return known && t.Window != nil && !t.inWord[reading{generator, int(verdict.Int("bit")), t.Window(verdict)}]
}

// method names the inexact method behind a verdict, or is "".
func (t *Test) method(verdict table.Row) string {
	if t.Approximation == nil {
		return ""
	}
	return Printable(t.Approximation(verdict))
}

// fair returns the verdicts that speak of the generator.
func (t *Test) fair() table.Rows {
	return t.Verdicts.Where(func(r table.Row) bool { return !t.lacksBits(r) && t.method(r) == "" })
}

// culprits returns the generators that are to blame for failing the test.
func (t *Test) culprits() []string {
	return names(Firsts(t.fair().Where(table.Row.Fails).Groups("generator")))
}

// excuses tells of the failures that culprits leaves out.
func (t *Test) excuses() (sentences []string) {
	var methods []string
	failed := t.Verdicts.Where(table.Row.Fails)
	for _, r := range failed {
		if method := t.method(r); method != "" && !slices.Contains(methods, method) {
			methods = append(methods, method)
		}
	}
	if methods != nil {
		sentences = append(sentences, fmt.Sprintf("The %s test rejects %s, which is inexact whatever the generator.", t.Name, join(methods, maxInHeadline, " or ")))
	}
	if short := Without(names(Firsts(failed.Where(t.lacksBits).Groups("generator"))), t.culprits()...); len(short) > 0 {
		sentences = append(sentences, fmt.Sprintf("%s %s only in bits that %s not have.",
			List(short, maxInHeadline), verb(short, "fail"), choose(len(short) == 1, "it does", "they do")))
	}
	return sentences
}

// A Mark is how a generator did in one test, with every number kept and none altered.
type Mark struct {
	Generator string `json:"generator"`
	Test      string `json:"test"`
	Fails     bool   `json:"fails,omitempty"`
	Confirmed bool   `json:"confirmed,omitempty"` // the calibrated rule finds a failure too
}

// Marks returns those of at most limit generators in each test.
func (s *Study) Marks(limit int) (marks []Mark) {
	for _, t := range s.Tests {
		for _, verdicts := range Head(t.fair().With("k", int64(1)).With("inject_period", nil).Groups("generator"), limit) {
			failed := verdicts.Where(table.Row.Fails)
			marks = append(marks, Mark{Generator(verdicts.First()), t.Name, len(failed) > 0, failed.With("calibrated_verdict", "fail") != nil})
		}
	}
	return marks
}

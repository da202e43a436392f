// Package study reads a result's tables and says what they show: in sentences,
// and in short sheets for people, with bits folded into ranges and sweeps into
// their onsets. The terminal, the report and the figures all start from here.
//
// It goes by the columns that a table has, not by the name of its test, and
// what it returns is bounded however many rows there are.
package study

import (
	"slices"
	"strings"

	"github.com/rnglab/rnglab/internal/table"
	"github.com/rnglab/rnglab/tests"
)

// Study is a result, sorted out.
type Study struct {
	Result *table.Result
	Tests  []*Test
}

// Test is the tables of one statistical test.
type Test struct {
	Notation
	Name       string
	Question   string   // that it asks, or "" for a test that this build lacks
	Critical   float64  // the χ² over which the thesis rejects a run, if it has an onset
	Key        []string // the columns that tell its verdicts apart
	Statistics []string // its own columns
	Runs       Frame
	Verdicts   Frame

	// Every verdict is in exactly one of these.
	Injections []Series // along inject_period
	Bits       []Series // along bit
	Sweeps     []Series // along the axis of an onset
	Singles    Frame

	result *table.Result
}

// New sorts a result out.
func New(r *table.Result, n Notation) *Study {
	s := &Study{Result: r}
	for _, name := range r.Tests {
		if runs := r.Table(name); runs != nil {
			s.Tests = append(s.Tests, newTest(r, runs, n))
		}
	}
	return s
}

func newTest(r *table.Result, runs *table.Table, n Notation) *Test {
	t := &Test{Notation: n, Name: runs.Name, Runs: newFrame(runs), result: r}
	t.Verdicts = t.Detail("verdicts")
	for i, c := range runs.Columns {
		if i < runs.Index("run_id") {
			t.Key = append(t.Key, c.Name)
		} else if i > runs.Index("seed") && i < runs.Index("p_value") {
			t.Statistics = append(t.Statistics, c.Name)
		}
	}
	t.Key = Without(t.Key, "experiment", "profile", "definition")
	// density only asks for a picture, and is seldom worth a word.
	if plainer := Without(t.Key, "density"); t.Runs.Filled("density") && len(t.Runs.Groups(plainer...)) == len(t.Runs.Groups(t.Key...)) {
		t.Key = plainer
	}
	for _, declared := range tests.All() {
		if declared.Name == t.Name {
			if t.Question = Capital(declared.Help); declared.Onset != nil {
				t.Critical = declared.Onset.Critical
			}
		}
	}
	t.sortVerdicts()
	return t
}

// Narrowed returns the test with only the generators that fail it and one that
// does not, or t itself if there are few anyway.
func (t *Test) Narrowed() *Test {
	groups := t.Verdicts.Groups("generator")
	if len(groups) <= maxNamed {
		return t
	}
	kept := map[string]bool{}
	for _, r := range Firsts(Prefer(groups, len(t.culprits())+1, func(f Frame) bool { return f.Where(Row.Fails).Len() > 0 })) {
		kept[r.Text("generator")] = true
	}
	keep := func(r Row) bool { return kept[r.Text("generator")] }
	narrow := *t
	narrow.Runs, narrow.Verdicts = t.Runs.Where(keep), t.Verdicts.Where(keep)
	narrow.Injections, narrow.Bits, narrow.Sweeps = nil, nil, nil
	narrow.sortVerdicts()
	return &narrow
}

// Detail returns the table <test>_<name>.
func (t *Test) Detail(name string) Frame { return newFrame(t.result.Table(t.Name + "_" + name)) }

// Judged returns the tests that give verdicts.
func (s *Study) Judged() []*Test {
	return slices.DeleteFunc(slices.Clone(s.Tests), func(t *Test) bool { return t.Verdicts.Len() == 0 })
}

// Statistic returns the column that best stands for a run, or "".
func (t *Test) Statistic() string {
	for _, name := range slices.Concat([]string{"chi2", "epsilon", "g_prime", "merit", "cycle"}, t.estimates(), []string{"z"}) {
		if t.Runs.Filled(name) {
			return name
		}
	}
	return ""
}

// estimates returns the columns that come with a standard error.
func (t *Test) estimates() []string {
	return slices.DeleteFunc(slices.Clone(t.Statistics), func(name string) bool { return !t.Runs.Filled(name + "_error") })
}

// Exact returns the column that holds what theory gives for the Statistic, or "".
func (t *Test) Exact() string {
	return map[string]string{"energy": "exact_energy", "mean_real": "expected", "mean_square": "length"}[t.Statistic()]
}

// ByThesis reports whether the verdicts follow the thesis's rule, and not the calibrated one.
func (t *Test) ByThesis() bool { return t.Verdicts.First().Text("rule") == "thesis" }

// bothRules reports whether the other rule's verdicts are worth showing: as a
// check on the thesis's, or beside published results.
func (t *Test) bothRules() bool { return t.ByThesis() || t.Detail("expectations").Len() > 0 }

func (t *Test) otherRule() string { return choose(t.ByThesis(), "calibrated rule", "thesis's rule") }

// failsOtherwise reports whether a verdict is fail by the rule not in use.
func failsOtherwise(verdict Row) bool {
	return verdict.Get(choose(verdict.Get("rule") == "thesis", "calibrated_verdict", "thesis_verdict")) == "fail"
}

// Settings writes a row's values in some columns as "k = 2, length = 100". It
// leaves out what goes without saying.
func (t *Test) Settings(r Row, columns []string) string {
	var parts []string
	for _, name := range Without(columns, "generator") {
		if v := r.Get(name); v != nil && !(name == "k" && v == int64(1)) {
			parts = append(parts, name+" = "+t.Cell(v))
		}
	}
	return strings.Join(parts, ", ")
}

// Labels names each row by its generator and by whatever else of the key, less
// the ignored columns, tells the rows apart.
func (t *Test) Labels(rows []Row, ignored ...string) []string {
	varying := frameOf(rows).independent(Without(Without(t.Key, ignored...), "generator"))
	if !slices.Contains(varying, "k") && !slices.Contains(ignored, "k") {
		varying = append([]string{"k"}, varying...)
	}
	labels := make([]string, len(rows))
	for i, r := range rows {
		labels[i] = Generator(r)
		if settings := t.Settings(r, varying); settings != "" {
			labels[i] += " (" + settings + ")"
		}
	}
	return labels
}

// Shared writes the settings that all the rows have in common.
func (t *Test) Shared(rows []Row, ignored ...string) string {
	f := frameOf(rows)
	return t.Settings(f.First(), Without(Without(t.Key, ignored...), f.Varying(t.Key)...))
}

// Generator returns the name of a row's generator.
func Generator(r Row) string { return Printable(r.Text("generator")) }

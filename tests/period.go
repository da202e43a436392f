package tests

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/rnglab/rnglab/generators/param"
	"github.com/rnglab/rnglab/generators/stream"
	"github.com/rnglab/rnglab/internal/number"
	"github.com/rnglab/rnglab/tests/stattest"
	"github.com/rnglab/rnglab/tests/table"
)

// periodTest is Brent's search for a cycle. It cannot see a generator's state,
// so a stretch of numbers stands for that. The whole search is one unit.
var periodTest = &stattest.Test{
	Name:    "period",
	Help:    "does the stream fall into a cycle, how long is that, and after how many numbers?",
	Harm:    "a simulation that draws more numbers than that sees them again",
	Version: 1,
	Params: []param.Decl{
		{Name: "samples", Kind: param.Int, Default: int64(1e8), Min: 2, Max: 1e18, Help: "the most numbers to search; three times the longer of cycle and tail is enough, with a few matches to spare"},
		{Name: "match", Kind: param.Int, Default: int64(256), Min: 1, Max: 1e6, Help: "how many numbers in a row must come again to count as a cycle"},
	},
	Columns: []table.Column{
		{Name: "cycle", Type: table.Int, Role: table.Statistic, Floor: 1, Help: "the length of the cycle; null if none was found"},
		{Name: "tail", Type: table.Int, Role: table.Aside, Help: "the numbers that come before the cycle"},
	},
	Explain:  explainPeriod,
	Quorum:   stattest.EverySeed,
	Plan:     planPeriod,
	Count:    byWord(countPeriod[uint32], countPeriod[uint64]),
	Evaluate: evaluatePeriod,
}

// logChanceMatch bounds the chance that a search of a sound stream finds a cycle.
func logChanceMatch(p param.Values, r stream.Range) float64 {
	return math.Log(float64(p.Int("samples"))) - float64(float64(p.Int("match"))*math.Log(r.Float()))
}

func planPeriod(p param.Values, g *stream.Generator) (stattest.Plan, error) {
	var err error
	switch samples, match := p.Int("samples"), p.Int("match"); {
	case g.Supply == stream.Pipe:
		err = errors.New("period reads its stream more than once, and a pipe cannot be; save the numbers to a file")
	case samples <= match:
		err = param.Errorf("samples", "must be more than match, which is %d", match)
	case logChanceMatch(p, g.Range) > math.Log(1e-9):
		err = param.Errorf("match", "the stream is too coarse: with M = %v, %d numbers in a row could come again by chance", g.Range.M(), match)
	}
	return stattest.Plan{Units: 1, PerUnit: p.Int("samples"), Serial: true, Cost: 0.4}, err
}

// A matcher looks for a pattern in a stream, after Knuth, Morris and Pratt.
type matcher[W stream.Word] struct {
	pattern  []W
	fallback []int // fallback[n] of the pattern's first numbers end its first n as well
	matched  int
}

// learn readies m for the numbers that follow its pattern.
func (m *matcher[W]) learn() {
	m.matched = 0
	for n := 2; n <= len(m.pattern); n++ {
		m.step(m.pattern[n-1])
		m.fallback[n] = m.matched
	}
}

func (m *matcher[W]) step(x W) {
	for m.matched > 0 && m.pattern[m.matched] != x {
		m.matched = m.fallback[m.matched]
	}
	if m.pattern[m.matched] == x {
		m.matched++
	}
}

// find returns how many of numbers it takes to complete the pattern, or 0.
func (m *matcher[W]) find(numbers []W) int {
	first, idle := m.pattern[0], m.matched == 0
	for i, x := range numbers {
		if idle && x != first {
			continue
		}
		if m.step(x); m.matched == len(m.pattern) {
			return i + 1
		}
		idle = m.matched == 0
	}
	return 0
}

// countPeriod keeps the cycle and the tail in Sums, or zeros. It takes a pattern
// from the stream and waits for it to come again, each time for twice as long.
func countPeriod[W stream.Word](r *stream.Reader, p param.Values, _ int64, t *stattest.Tally) (err error) {
	samples, match, sums := p.Int("samples"), p.Int("match"), t.Grow(2)
	m := matcher[W]{pattern: make([]W, match), fallback: make([]int, match+1)}
	for patience := match; r.Used()+match < samples; patience *= 2 {
		start := r.Used()
		if err := stream.ReadFull(r, m.pattern); err != nil {
			return err
		}
		m.learn()
		end := start + match + patience
		if end+match >= samples {
			end = samples
		}
		for r.Used() < end {
			block, err := stream.Next[W](r, end-r.Used())
			if err != nil {
				return err
			}
			if n := m.find(block); n > 0 {
				r.Unread(len(block) - n)
				sums[0] = r.Used() - match - start
				sums[1], err = findTail[W](r, sums[0], start)
				return err
			}
		}
	}
	return nil
}

// findTail reads the stream twice more, a cycle apart, up to a place that is on
// the cycle. The tail ends where the two last differ.
func findTail[W stream.Word](r *stream.Reader, cycle, onCycle int64) (tail int64, err error) {
	if onCycle == 0 {
		return 0, nil
	}
	var readers [2]*stream.Reader
	for i := range readers {
		if readers[i], err = r.Reopen(); err != nil {
			return 0, err
		}
		if r.Watch != nil {
			readers[i].Watch = func(int64) error { return r.Watch(r.Used()) }
		}
	}
	behind, ahead := readers[0], readers[1]
	if err := stream.Each(ahead, cycle, func([]W) {}); err != nil {
		return 0, err
	}
	later := make([]W, stream.Block)
	for behind.Used() < onCycle {
		passed := behind.Used()
		block, err := stream.Next[W](behind, onCycle-passed)
		if err == nil {
			err = stream.ReadFull(ahead, later[:len(block)])
		}
		if err != nil {
			return 0, err
		}
		for i, x := range block {
			if x != later[i] {
				tail = passed + int64(i) + 1
			}
		}
	}
	return tail, nil
}

func evaluatePeriod(p param.Values, g *stream.Generator, t *stattest.Tally) *stattest.Outcome {
	var row stattest.Row
	if cycle, tail := t.Sums[0], t.Sums[1]; cycle > 0 {
		row = stattest.Row{Values: map[string]any{"cycle": cycle, "tail": tail}, LogP: logChanceMatch(p, g.Range), Rejected: true}
	}
	return &stattest.Outcome{Rows: []stattest.Row{row}}
}

func explainPeriod(own, _ table.Rows) table.Finding {
	var lengths []int64
	for _, r := range own.With("rejected", true) {
		lengths = append(lengths, r.Int("cycle"))
	}
	switch {
	case lengths == nil:
		return table.Finding{Says: "shows no cycle within " + number.Typeset.Int(int64(slices.Max(own.Reals("samples")))) + " numbers"}
	case len(own.Groups("cycle")) == 1:
		return table.Finding{Says: "falls into a cycle of length " + number.Ranges(lengths)}
	}
	return table.Finding{Says: fmt.Sprintf("falls into a cycle of length up to %d, depending on the seed", slices.Max(lengths))}
}

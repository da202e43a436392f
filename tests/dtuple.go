package tests

import (
	"math"

	"github.com/rnglab/rnglab/generators/param"
	"github.com/rnglab/rnglab/generators/stream"
	"github.com/rnglab/rnglab/tests/internal/stat"
	"github.com/rnglab/rnglab/tests/stattest"
)

// dtupleTest is Good's serial test on a window of bits. Overlapping tuples are
// not independent, so their Pearson sum ψ²_d is no χ², but ψ²_d − ψ²_(d−1) is.
var dtupleTest = &stattest.Test{
	Name:    "dtuple",
	Help:    "do a few bits of successive numbers take every pattern equally often?",
	Harm:    "these bits of successive numbers depend on each other",
	Version: 1,
	Params: []param.Decl{
		stattest.Bits,
		{Name: "dimension", Kind: param.Int, Default: int64(3), Min: 1, Max: mostTupleBits, Help: "the numbers in a tuple"},
		{Name: "width", Kind: param.Int, Default: int64(3), Min: 1, Max: mostTupleBits, Help: "the bits read from each number"},
		{Name: "samples", Kind: param.Int, Default: int64(5000), Min: 1000, Max: 1e9, Help: "the tuples in one repeat"},
		repeatsParam(1000),
	},
	Columns:  windowColumns("ψ²_d − ψ²_(d−1), summed over the repeats"),
	Battery:  trials(stattest.Trial{Params: param.Values{"repeats": 1}, Numbers: budget(1e5, 3e6), Least: 2e4, Most: 1e9}),
	Quorum:   stattest.EverySeed,
	Window:   windowWidth,
	Plan:     planTuples,
	Count:    byWord(countTuples[uint32], countTuples[uint64]),
	Evaluate: evaluateTuples,
}

const (
	mostTupleBits = 24 // of the counters of all windows together: 64 MB
	leastExpected = 5  // Knuth's rule for a class of a χ² test
)

// tupleShape holds the sizes of one repeat.
type tupleShape struct{ dimension, width, samples int64 }

func newTupleShape(p param.Values) tupleShape {
	return tupleShape{p.Int("dimension"), p.Int("width"), p.Int("samples")}
}

func (s tupleShape) cells() int64    { return 1 << (s.dimension * s.width) }
func (s tupleShape) prefixes() int64 { return s.cells() >> s.width }
func (s tupleShape) freedom() int64  { return s.cells() - s.prefixes() }

// leastRepeats keeps the far tail true. A long run of one pattern puts many
// overlapping tuples in one cell, which skews a small sum more than χ² allows.
func (s tupleShape) leastRepeats() int64 { return (40_000*s.cells()-1)/(s.samples*s.samples) + 1 }

func (s tupleShape) chi2(spread int64) float64 {
	return float64(spread) * float64(s.prefixes()) / float64(s.samples)
}

func planTuples(p param.Values, g *stream.Generator) (stattest.Plan, error) {
	s, windows, repeats := newTupleShape(p), int64(len(p.Ints("bits"))), p.Int("repeats")
	err := checkWindows(p, g)
	switch {
	case err != nil:
	case s.dimension*s.width > mostTupleBits:
		err = param.Errorf("dimension", "dimension × width is %d bits, and at most %d can be counted", s.dimension*s.width, mostTupleBits)
	case windows*s.cells() > 1<<mostTupleBits:
		err = param.Errorf("bits", "with %d patterns each, at most %d windows fit in memory, not %d", s.cells(), 1<<mostTupleBits/s.cells(), windows)
	case s.samples < leastExpected*s.cells():
		err = param.Errorf("samples", "%d patterns need at least %d samples, not %d", s.cells(), leastExpected*s.cells(), s.samples)
	case repeats < s.leastRepeats():
		err = param.Errorf("repeats", "%d samples of %d patterns need at least %d repeats for a true p-value; or take more samples", s.samples, s.cells(), s.leastRepeats())
	case s.samples*s.samples > math.MaxInt64>>s.width/repeats:
		err = param.Errorf("samples", "2^width × samples² × repeats must be under 2^63, or the tallies could overflow")
	}
	if err != nil {
		return stattest.Plan{}, err
	}
	perWindow := 0.4 + (400+float64(s.cells()))/float64(s.samples)
	return stattest.Plan{Units: repeats, PerUnit: s.samples, Cost: 1 + float64(windows)*perWindow}, nil
}

func countTuples[W stream.Word](r *stream.Reader, p param.Values, units int64, t *stattest.Tally) error {
	s := newTupleShape(p)
	c := newTupleCounter(s, r.Range, p.Ints("bits"))
	add := func(numbers []W) { addTuples(c, numbers) }
	head, sums := make([]W, s.dimension-1), t.Grow(len(c.counts))
	for range units {
		// The first numbers end no tuple until the circle closes.
		if err := stream.ReadFull(r, head); err != nil {
			return err
		}
		add(head)
		for _, counts := range c.counts {
			clear(counts)
		}
		if err := stream.Each(r, s.samples-int64(len(head)), add); err != nil {
			return err
		}
		add(head)
		for i, counts := range c.counts {
			spread := c.spread(counts)
			sums[i] += spread
			t.Series = append(t.Series, math.Exp(stat.LogChiSquareLower(s.chi2(spread), float64(s.freedom()))))
		}
	}
	return nil
}

func evaluateTuples(p param.Values, _ *stream.Generator, t *stattest.Tally) *stattest.Outcome {
	s := newTupleShape(p)
	return windowRows(p, t, func(i int) (float64, int64, float64) {
		chi2, freedom := s.chi2(t.Sums[i]), t.Units*s.freedom()
		// The statistic moves in steps and can be exactly 0, which χ² cannot.
		step := s.chi2(4 << s.width)
		return chi2, freedom, stat.LogSmallestOf(
			stat.LogChiSquareLower(chi2+step, float64(freedom)), stat.LogChiSquareUpper(chi2, float64(freedom)))
	})
}

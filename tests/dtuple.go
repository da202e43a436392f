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

// spread returns ψ²_d − ψ²_(d−1) as a whole number, which chi2 scales.
func (s tupleShape) spread(counts []uint32) int64 {
	var squares, prefixSquares int64
	for group := 1 << s.width; len(counts) > 0; counts = counts[group:] {
		var prefix int64
		for _, count := range counts[:group] {
			prefix += int64(count)
			squares += int64(count) * int64(count)
		}
		prefixSquares += prefix * prefix
	}
	return squares<<s.width - prefixSquares
}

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
	perWindow := 1.2 + (400+float64(s.cells()))/float64(s.samples)
	return stattest.Plan{Units: repeats, PerUnit: s.samples, Cost: float64(windows) * perWindow}, nil
}

// A tupleCounter counts the overlapping tuples of one window.
type tupleCounter struct {
	window
	latest uint64 // the fields of the latest numbers, the newest lowest
	counts []uint32
}

// addTuples counts the tuples that numbers end. step is 2^width.
func addTuples[W stream.Word](c *tupleCounter, numbers []W, step uint64) {
	w, latest, counts := c.window, c.latest, c.counts
	mask := uint64(len(counts) - 1)
	for _, x := range numbers {
		latest = latest*step + w.of(uint64(x))
		counts[latest&mask]++
	}
	c.latest = latest
}

func countTuples[W stream.Word](r *stream.Reader, p param.Values, units int64, t *stattest.Tally) error {
	s := newTupleShape(p)
	var counters []tupleCounter
	for _, bit := range p.Ints("bits") {
		counters = append(counters, tupleCounter{window: newWindow(r.Range, bit, s.width), counts: make([]uint32, s.cells())})
	}
	add := func(numbers []W) {
		for i := range counters {
			addTuples(&counters[i], numbers, 1<<s.width)
		}
	}
	head, sums := make([]W, s.dimension-1), t.Grow(len(counters))
	for range units {
		// The first numbers end no tuple until the circle closes.
		if err := stream.ReadFull(r, head); err != nil {
			return err
		}
		add(head)
		for _, c := range counters {
			clear(c.counts)
		}
		if err := stream.Each(r, s.samples-int64(len(head)), add); err != nil {
			return err
		}
		add(head)
		for i, c := range counters {
			spread := s.spread(c.counts)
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

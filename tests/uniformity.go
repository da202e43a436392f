package tests

import (
	"math"
	"math/bits"
	"slices"

	"github.com/rnglab/rnglab/generators/param"
	"github.com/rnglab/rnglab/generators/stream"
	"github.com/rnglab/rnglab/tests/internal/cut"
	"github.com/rnglab/rnglab/tests/internal/stat"
	"github.com/rnglab/rnglab/tests/stattest"
	"github.com/rnglab/rnglab/tests/table"
)

var uniformityTest = &stattest.Test{
	Name:    "uniformity",
	Help:    "are the numbers spread evenly over their range, and not too evenly?",
	Harm:    "histograms and plain averages are off, or have the wrong noise",
	Version: 1,
	Params: []param.Decl{
		{Name: "bins", Kind: param.Int, Default: int64(100), Min: 2, Max: 1 << 20, Help: "the equal parts of the range that χ² counts in"},
		{Name: "samples", Kind: param.Int, Default: int64(1e6), Min: 100, Max: 1e13, Help: "how many numbers"},
	},
	Columns: []table.Column{
		{Name: "chi2", Type: table.Real, Role: table.Statistic, Label: "χ²", Floor: 0.1, Help: "χ² of the bins' counts, with bins − 1 degrees of freedom"},
		{Name: "k_plus", Type: table.Real, Help: "K⁺ of the numbers; large if too many are small"},
		{Name: "k_minus", Type: table.Real, Help: "K⁻ of the numbers; large if too many are large"},
	},
	Battery: func(g *stream.Generator) []stattest.Trial {
		fine, coarse := int64(min(1023, g.Range.Max))+1, int64(min(15, g.Range.Max))+1
		return []stattest.Trial{
			{Params: param.Values{"bins": fine}, Numbers: budget(1e6, 2e7), Least: max(1000, 20*fine)},
			{Params: param.Values{"bins": coarse}, Numbers: stattest.Budget{Express: 2e4, Quick: 2e4, Standard: 2e4, Deep: 2e4}, Least: 1000},
		}[:1+min(fine-coarse, 1)]
	},
	Judges: stattest.Values,
	Explain: func(own, _ table.Rows) table.Finding {
		uneven := func(r table.Row) bool {
			return r.Real("chi2") > r.Real("bins") || max(r.Real("k_plus"), r.Real("k_minus")) > 2
		}
		return table.Finding{Biased: slices.ContainsFunc(own.With("rejected", true), uneven)}
	},
	Quorum:   stattest.EverySeed,
	Plan:     planUniformity,
	Count:    byWord(countCells[uint32], countCells[uint64]),
	Evaluate: evaluateUniformity,
}

// leastCells is how finely the Kolmogorov-Smirnov test looks, at least. Counts
// in cells add up and take constant memory, as the numbers themselves would not.
const leastCells = 1 << 14

func cellsPerBin(p param.Values) int64 { return (leastCells-1)/p.Int("bins") + 1 }

// shareBelow returns the exact share of r's numbers that fall before a cell, of so many.
func shareBelow(r stream.Range, cell, cells uint64) float64 {
	if cell == cells {
		return 1
	}
	// ⌈cell·M/cells⌉, where M = Max + 1.
	hi, lo := bits.Mul64(cell, r.Max)
	lo, carry := bits.Add64(lo, cell+cells-1, 0)
	first, _ := bits.Div64(hi+carry, lo, cells)
	return float64(first) / r.Float()
}

func planUniformity(p param.Values, g *stream.Generator) (stattest.Plan, error) {
	var err error
	switch bins := p.Int("bins"); {
	case uint64(bins-1) > g.Range.Max:
		err = param.Errorf("bins", "the stream is too coarse: M = %v cannot fill %d bins", g.Range.M(), bins)
	case p.Int("samples") < 2*leastExpected*bins: // a bin of a small range may be half as wide as the rest
		err = param.Errorf("samples", "%d bins need at least %d samples", bins, 2*leastExpected*bins)
	}
	cost := 2.0
	if !g.Range.PowerOfTwo() {
		cost = 4
	}
	return stattest.Plan{Units: p.Int("samples"), PerUnit: 1, Cost: cost}, err
}

func countCells[W stream.Word](r *stream.Reader, p param.Values, units int64, t *stattest.Tally) error {
	counts := t.Grow(int(p.Int("bins") * cellsPerBin(p)))
	return stream.Each(r, units, func(block []W) {
		grid := cut.Into(uint64(len(counts)), r.Range)
		for _, x := range block {
			counts[grid.Cell(uint64(x))]++
		}
	})
}

func evaluateUniformity(p param.Values, g *stream.Generator, t *stattest.Tally) *stattest.Outcome {
	bins, perBin, n := p.Int("bins"), int(cellsPerBin(p)), float64(t.Units)
	counts, expected := make([]int64, bins), make([]float64, bins)
	var (
		passed            int64
		due, above, below float64
	)
	for cell, count := range t.Sums {
		before := due
		passed += count
		due = float64(n * shareBelow(g.Range, uint64(cell+1), uint64(len(t.Sums))))
		above, below = max(above, float64(passed)-due), max(below, due-float64(passed))
		counts[cell/perBin] += count
		expected[cell/perBin] += due - before
	}
	plus, minus := stat.Kolmogorov{K: above / math.Sqrt(n), N: n}, stat.Kolmogorov{K: below / math.Sqrt(n), N: n}
	chi2 := stat.Pearson(counts, expected)
	// χ² moves in steps and can be exactly 0, which its distribution cannot.
	lower, upper := stat.LogChiSquareLower(chi2+2*float64(bins)/n, float64(bins-1)), stat.LogCountsUpper(counts, expected)
	tails := []float64{lower, upper, plus.LogUpper(), minus.LogUpper()}
	logP := stat.LogSmallestOf(tails...)
	// A small range leaves few places to look, which alone makes K small.
	rejected := slices.Min(tails) < math.Log(0.05) || g.Range.Max >= leastCells && anyLevelOutside(plus, minus)
	return &stattest.Outcome{Rows: []stattest.Row{{
		Values: map[string]any{"chi2": chi2, "k_plus": plus.K, "k_minus": minus.K}, LogP: logP, Rejected: rejected,
	}}}
}

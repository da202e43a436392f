package tests

import (
	"fmt"
	"math"
	"slices"

	"github.com/rnglab/rnglab/generators/param"
	"github.com/rnglab/rnglab/generators/stream"
	"github.com/rnglab/rnglab/internal/kernel"
	"github.com/rnglab/rnglab/tests/internal/cut"
	"github.com/rnglab/rnglab/tests/internal/stat"
	"github.com/rnglab/rnglab/tests/stattest"
	"github.com/rnglab/rnglab/tests/table"
)

// lagCorrelationTest is the plain correlation at each of a few lags, about the stream's own mean.
// Its Sums are Σu, Σu², and Σuᵢuᵢ₊ₗ for each lag, round each block.
var lagCorrelationTest = &stattest.Test{
	Name:    "lag_correlation",
	Help:    "does a large number tend to be followed, a few places on, by a large or by a small one?",
	Harm:    "averages have the wrong error bars, and anything that uses numbers in pairs is biased",
	Version: 1,
	Judges:  stattest.Order,
	Params: []param.Decl{
		{Name: "lags", Default: int64(64), Min: 1, Max: correlationBlock/2 - 1, Help: "the longest lag"},
		{Name: "samples", Default: int64(5000), Min: 5, Max: 1e9, Help: "how many blocks of 200 numbers"},
	},
	Columns: []table.Column{
		{Name: "lag", Type: table.Int, Help: "the lag with the strongest correlation", Role: table.Aside},
		{Name: "correlation", Type: table.Real, Help: "the coefficient at that lag", Role: table.Aside},
		{Name: "z", Type: table.Real, Help: "the same in standard errors", Role: table.Score},
	},
	Battery: trials(stattest.Trial{Numbers: stattest.Budget{Express: 2e5, Quick: 2e6, Standard: 3e7, Deep: 4e8}, Least: 5}),
	Explain: func(own, _ table.Rows) (f table.Finding) {
		if r := own.With("rejected", true).First(); r.Get("lag") != nil {
			f.Reach = r.Int("lag") + 1
			f.Says = fmt.Sprintf("has a correlation of %.2g between numbers %d apart", r.Real("correlation"), r.Int("lag"))
		}
		return f
	},
	Quorum: stattest.EverySeed,
	Plan: func(p param.Values, g *stream.Generator) (stattest.Plan, error) {
		return stattest.Plan{Units: p.Int("samples"), PerUnit: correlationBlock, Cost: 2 + kernel.Cost(0.45, 0.04, 0.04)*float64(p.Int("lags"))}, checkCells(2, g)
	},
	Count: func(r *stream.Reader, p param.Values, units int64, t *stattest.Tally) error {
		sums, grid := t.Grow(2+int(p.Int("lags"))), cut.Into(1<<12, r.Range)
		return eachTuples(r, int(units), correlationBlock, func(_ int, numbers []uint64) {
			for block := range slices.Chunk(numbers, correlationBlock) {
				var once [(correlationBlock + 15) / 16 * 16]int16
				var twice [2 * correlationBlock]int16
				for i, x := range block {
					u := int16(grid.Cell(x)) - 1<<11
					once[i], twice[i], twice[correlationBlock+i], sums[0] = u, u, u, sums[0]+int64(u)
				}
				kernel.AddProducts(sums[1:], once[:], twice[:])
			}
		})
	},
	Evaluate: evaluateLagCorrelation,
}

const correlationBlock = 200

func evaluateLagCorrelation(_ param.Values, _ *stream.Generator, t *stattest.Tally) *stattest.Outcome {
	n := float64(t.Units * correlationBlock)
	centred := func(sum int64) float64 { return float64(sum) - float64(t.Sums[0])*float64(t.Sums[0])/n }
	if centred(t.Sums[1]) < 0.5 { // it never varies
		return only(stattest.Row{})
	}
	lag, strongest := 0, 0.0
	for i, sum := range t.Sums[2:] {
		// Measuring from the stream's own mean lowers each coefficient by 1/(n−1). Of near equals, the shortest lag counts.
		if c := centred(sum)/centred(t.Sums[1]) + 1/(n-1); i == 0 || math.Abs(c) > 1.02*math.Abs(strongest) {
			lag, strongest = i+1, c
		}
	}
	z := strongest * math.Sqrt(n)
	logP := min(0, stat.LogNormalBoth(z)+math.Log(float64(len(t.Sums)-2)))
	return only(judged(logP, map[string]any{"lag": int64(lag), "correlation": strongest, "z": z}))
}

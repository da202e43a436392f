package tests

import (
	"fmt"
	"math"

	"github.com/rnglab/rnglab/generators/param"
	"github.com/rnglab/rnglab/generators/stream"
	"github.com/rnglab/rnglab/internal/kernel"
	"github.com/rnglab/rnglab/tests/internal/stat"
	"github.com/rnglab/rnglab/tests/stattest"
	"github.com/rnglab/rnglab/tests/table"
)

// endToEndTest asks whether the walks of the walk test get as far as they should:
// the squared distance R² after n steps has mean n and variance n(n−1).
var endToEndTest = &stattest.Test{
	Name:    "end_to_end",
	Help:    "is the mean square distance that a random walk covers equal to its length?",
	Harm:    "random walks spread at the wrong rate, so diffusion constants are off",
	Version: 1,
	Params:  sweepParams("walk"),
	Columns: []table.Column{
		{Name: "sum_r2", Type: table.Int, Help: "the squared distance R² from start to end, summed over the walks"},
		{Name: "mean_square", Type: table.Real, Role: table.Statistic, Exact: "length", Label: "mean square distance", Help: "the mean of R², which should be the length"},
		{Name: "mean_square_error", Type: table.Real, Help: "its standard error on a sound generator"},
		{Name: "z", Type: table.Real, Role: table.Score, Help: "(mean_square − length)/mean_square_error"},
	},
	Battery: lengths(budget(0, 2e7), 8, 64, 1024),
	Quorum:  stattest.MostSeeds,
	Plan:    planEndToEnd,
	Sweep: func(r *stream.Reader, parts []stattest.Part) error {
		return feedWalks(r, parts, sweep[kernel.Walks]{
			start: func(p param.Values) kernel.Walks {
				return kernel.Walks{Length: p.Int("length"), Left: p.Int("length"), Squares: new(int64)}
			},
			sums: func(w *kernel.Walks, t *stattest.Tally) { t.Sums = append(t.Sums[:0], *w.Squares) },
		})
	},
	Evaluate: func(p param.Values, _ *stream.Generator, t *stattest.Tally) *stattest.Outcome {
		return &stattest.Outcome{Rows: []stattest.Row{endToEndRow(p.Int("length"), t.Units, t.Sums[0])}}
	},
}

func planEndToEnd(p param.Values, g *stream.Generator) (stattest.Plan, error) {
	length, samples := p.Int("length"), p.Int("samples")
	if length < 2 {
		return stattest.Plan{}, param.Errorf("length", "must be at least 2, since one step always covers the same distance")
	}
	if most := math.MaxInt64 / (length * length); samples > most {
		return stattest.Plan{}, param.Errorf("samples", "sum_r2 could overflow: at length %d it has room for %d samples", length, most)
	}
	if g.Range.Max < 3 {
		return stattest.Plan{}, fmt.Errorf("the stream is too coarse: a step needs four values, and M is %v", g.Range.M())
	}
	// Where 4 does not divide M, each axis may drift by 1/M a step.
	if g.Range.Max%4 != 3 {
		if err := checkRounding(2*float64(length)/g.Range.Float()/g.Range.Float(), p, g, "has uneven quarters"); err != nil {
			return stattest.Plan{}, err
		}
	}
	if g.Range.Narrow() {
		return planSweep(p, kernel.Cost(0.7, 0.1, 0.05), 4)
	}
	return planSweep(p, 1, 4)
}

func endToEndRow(length, samples, sum int64) stattest.Row {
	n, excess := float64(length), float64(sum-length*samples)
	deviation := math.Sqrt(float64(samples) * n * (n - 1))
	z := excess / deviation
	// The sum moves in steps of 2 or 4. Its third cumulant is 2(n−2) times its variance.
	step := float64(2 + 2*(length%2))
	inner := math.Copysign(max(0, math.Abs(excess)-step/2), excess) / deviation
	return stattest.Row{
		Values: map[string]any{
			"sum_r2": sum, "mean_square": float64(sum) / float64(samples), "mean_square_error": deviation / float64(samples), "z": z,
		},
		LogP:     logSkewedBoth(inner, 2*(n-2)/deviation),
		Rejected: math.Abs(z) > 3,
	}
}

// logSkewedBoth returns the logarithm of twice the tail beyond z, of a χ²
// distribution that is moved and scaled to mean 0, variance 1 and this skewness.
func logSkewedBoth(z, skewness float64) float64 {
	freedom := 8 / (skewness * skewness)
	if freedom > 1e10 {
		return stat.LogNormalBoth(z)
	}
	x := freedom + float64(z*math.Sqrt(2*freedom))
	return min(0, math.Ln2+min(stat.LogChiSquareLower(x, freedom), stat.LogChiSquareUpper(x, freedom)))
}

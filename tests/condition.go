package tests

import (
	"math"

	"github.com/rnglab/rnglab/generators/param"
	"github.com/rnglab/rnglab/generators/stream"
	"github.com/rnglab/rnglab/tests/internal/normal"
	"github.com/rnglab/rnglab/tests/internal/stat"
	"github.com/rnglab/rnglab/tests/stattest"
	"github.com/rnglab/rnglab/tests/table"
)

var conditionTest = &stattest.Test{
	Name:    "condition",
	Help:    "do Gaussian matrices have the condition numbers that they should?",
	Harm:    "Gaussian numbers made from it are not independent",
	Version: 1,
	Params:  conditionParams(1000, 1000),
	Columns: []table.Column{
		{Name: "k_pp", Type: table.Real, Help: "K⁺ of the levels of the repeats' K⁺"},
		{Name: "k_pm", Type: table.Real, Help: "K⁻ of the levels of the repeats' K⁺"},
		{Name: "k_mp", Type: table.Real, Help: "K⁺ of the levels of the repeats' K⁻"},
		{Name: "k_mm", Type: table.Real, Help: "K⁻ of the levels of the repeats' K⁻"},
	},
	Battery:       trials(stattest.Trial{Params: param.Values{"samples": 200}, Numbers: budget(0, 5e6), Size: "repeats", Least: 50, Most: 1e6}),
	Approximation: approximateMethod,
	Quorum:        stattest.EverySeed,
	Plan:          planConditions,
	Count:         countConditions,
	Evaluate: func(_ param.Values, _ *stream.Generator, t *stattest.Tally) *stattest.Outcome {
		if gotStuck(t) {
			return stuckOutcome(t)
		}
		k, logP := judgeConditions(t)
		return &stattest.Outcome{Rows: []stattest.Row{{
			Values: map[string]any{"k_pp": k[0].K, "k_pm": k[1].K, "k_mp": k[2].K, "k_mm": k[3].K},
			LogP:   logP, Rejected: anyLevelOutside(k[:]...),
		}}}
	},
}

func conditionParams(samples, repeats int64) []param.Decl {
	return append([]param.Decl{
		{Name: "rows", Kind: param.Int, Default: int64(10), Min: 2, Max: 1e6, Help: "the rows of a matrix, which has two columns"},
		{Name: "samples", Kind: param.Int, Default: samples, Min: 1, Max: 2e6, Help: "the matrices in one repeat"},
		repeatsParam(repeats),
	}, methodParams(normal.Polar)...)
}

func planConditions(p param.Values, g *stream.Generator) (stattest.Plan, error) {
	samples, repeats := p.Int("samples"), p.Int("repeats")
	return planNormals(p, g, samples*repeats, repeats, 2*p.Int("rows")*samples, 25*float64(samples)+15*float64(min(samples, 1000)))
}

// wishart is BᵀB of a matrix B with the columns a and b.
type wishart struct{ aa, ab, bb float64 }

func (w wishart) plus(rows []float64) wishart {
	for ; len(rows) >= 2; rows = rows[2:] {
		a, b := rows[0], rows[1]
		w = wishart{w.aa + float64(a*a), w.ab + float64(a*b), w.bb + float64(b*b)}
	}
	return w
}

// level returns the chance of a smaller condition number κ, which by Edelman is
// 1 − (2κ/(κ² + 1))^(rows−1). The base is 2√det/trace, so κ itself is not needed.
func (w wishart) level(rows int64) float64 {
	determinant := float64(w.aa*w.bb) - float64(w.ab*w.ab)
	if determinant <= 0 {
		return 1
	}
	base, power := 2*math.Sqrt(determinant)/(w.aa+w.bb), 1.0
	for n := rows - 1; n > 0; n, base = n/2, base*base {
		if n%2 == 1 {
			power *= base
		}
	}
	return max(0, 1-float64(power))
}

// countConditions keeps the levels of each repeat's K⁺ and K⁻.
func countConditions(r *stream.Reader, p param.Values, units int64, t *stattest.Tally) error {
	rows, samples := p.Int("rows"), p.Int("samples")
	sampler, sample := normal.NewSampler(r, normalMethod(p)), stat.NewSample(samples)
	deviates := make([]float64, normal.Batch)
	return eachUnlessStuck(units, t, func() error {
		matrix, lacking := wishart{}, 2*rows
		for left := 2 * rows * samples; left > 0; left -= normal.Batch {
			batch := deviates[:min(left, normal.Batch)]
			if err := sampler.Fill(batch); err != nil {
				return err
			}
			for int64(len(batch)) >= lacking {
				sample.Add(matrix.plus(batch[:lacking]).level(rows))
				matrix, batch, lacking = wishart{}, batch[lacking:], 2*rows
			}
			matrix, lacking = matrix.plus(batch), lacking-int64(len(batch))
		}
		plus, minus := sample.Drain()
		t.Series = append(t.Series, plus.Level(), minus.Level())
		return nil
	})
}

// judgeConditions returns K⁺⁺, K⁺⁻, K⁻⁺ and K⁻⁻, and the p-value of the largest.
func judgeConditions(t *stattest.Tally) (k [4]stat.Kolmogorov, logP float64) {
	k[0], k[1] = secondLevel(t, 0)
	k[2], k[3] = secondLevel(t, 1)
	return k, stat.LogSmallestOf(k[0].LogUpper(), k[1].LogUpper(), k[2].LogUpper(), k[3].LogUpper())
}

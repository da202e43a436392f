package tests

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/mat"

	"github.com/rnglab/rnglab/generators/param"
	"github.com/rnglab/rnglab/generators/stream"
	"github.com/rnglab/rnglab/tests/internal/normal"
	"github.com/rnglab/rnglab/tests/internal/stat"
	"github.com/rnglab/rnglab/tests/stattest"
	"github.com/rnglab/rnglab/tests/table"
)

var eigenvaluesTest = &stattest.Test{
	Name:    "eigenvalues",
	Help:    "do square Gaussian matrices have as many real eigenvalues as they should?",
	Version: 1,
	Params: append([]param.Decl{
		{Name: "size", Kind: param.Int, Default: int64(50), Min: 2, Max: 400, Help: "the rows of a matrix, and its columns"},
		{Name: "samples", Kind: param.Int, Default: int64(1000), Min: 200, Max: 1e12, Help: "how many matrices"},
	}, methodParams(normal.BoxMuller)...),
	Columns: []table.Column{
		{Name: "mean_real", Type: table.Real, Role: table.Statistic, Exact: "expected", Label: "real eigenvalues", Help: "the mean number of real eigenvalues"},
		{Name: "mean_real_error", Type: table.Real, Help: "its exact standard error, if the stream is sound"},
		{Name: "expected", Type: table.Real, Role: table.Aside, Help: "its exact expectation"},
		{Name: "z", Type: table.Real, Role: table.Score, Help: "(mean_real − expected)/mean_real_error"},
	},
	Approximation: approximateMethod,
	Quorum:        stattest.MostSeeds,
	Plan: func(p param.Values, g *stream.Generator) (stattest.Plan, error) {
		size, samples := float64(p.Int("size")), p.Int("samples")
		return planNormals(p, g, samples, samples, matrixDeviates(p), size*size*(160+size))
	},
	Count:    countRealEigenvalues,
	Evaluate: evaluateEigenvalues,
}

// matrixDeviates is even, as deviates come in pairs: a matrix of odd size drops one.
func matrixDeviates(p param.Values) int64 { return (p.Int("size")*p.Int("size") + 1) &^ 1 }

// realMoments returns the mean and the variance of the number of real
// eigenvalues of a Gaussian matrix. With a and b running over size−2, size−4, …
// and c(a, b) = Γ((a+b+1)/2)·√(2/(π·a!·b!)), they are
//
//	size mod 2 + Σ c(a, a)  and  2·Σ c(a, a) − Σ c(a, b)².
//
// The mean is Edelman, Kostlan and Shub's, the variance Forrester and Nagao's.
func realMoments(size int64) (mean, variance float64) {
	logGamma := func(x float64) float64 { value, _ := math.Lgamma(x); return value }
	for a := float64(size - 2); a >= 0; a -= 2 {
		for b := float64(size - 2); b >= 0; b -= 2 {
			c := math.Exp(logGamma((a+b+1)/2) - (logGamma(a+1)+logGamma(b+1)+math.Log(math.Pi/2))/2)
			if variance -= float64(c * c); a == b {
				mean += c
			}
		}
	}
	return mean + float64(size%2), variance + mean + mean
}

// countRealEigenvalues keeps in Sums how many matrices had each number of them.
func countRealEigenvalues(r *stream.Reader, p param.Values, units int64, t *stattest.Tally) error {
	size, sampler := int(p.Int("size")), normal.NewSampler(r, normalMethod(p))
	deviates, values, matrices := make([]float64, matrixDeviates(p)), make([]complex128, size), t.Grow(size+1)
	matrix := mat.NewDense(size, size, deviates[:size*size])
	return eachUnlessStuck(units, t, func() error {
		for batch := range slices.Chunk(deviates, normal.Batch) {
			if err := sampler.Fill(batch); err != nil {
				return err
			}
		}
		var eigen mat.Eigen
		found := 0
		// Only a degenerate matrix fails to converge, and having none counts against its stream.
		if eigen.Factorize(matrix, mat.EigenNone) {
			for _, value := range eigen.Values(values) {
				if imag(value) == 0 {
					found++
				}
			}
		}
		matrices[found]++
		return nil
	})
}

func evaluateEigenvalues(p param.Values, _ *stream.Generator, t *stattest.Tally) *stattest.Outcome {
	if gotStuck(t) {
		return stuckOutcome(t)
	}
	var total int64
	for found, matrices := range t.Sums {
		total += int64(found) * matrices
	}
	n := float64(t.Units)
	expected, variance := realMoments(p.Int("size"))
	mean, deviation := float64(total)/n, math.Sqrt(variance/n)
	z := (mean - expected) / deviation
	row := stattest.Row{
		Values:   map[string]any{"mean_real": mean, "mean_real_error": deviation, "expected": expected, "z": z},
		LogP:     stat.LogNormalBoth(max(0, math.Abs(z)-1/(n*deviation))), // less half a step, as totals go in twos
		Rejected: math.Abs(z) > 3,
	}
	// One matrix over and over may hit the mean, but no count has a chance of ¾.
	if slices.Contains(t.Sums, t.Units) {
		row.LogP, row.Rejected = min(row.LogP, (n-1)*math.Log(0.75)), true
	}
	return &stattest.Outcome{Rows: []stattest.Row{row}}
}

package tests

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/mat"

	"github.com/rnglab/rnglab/internal/param"
	"github.com/rnglab/rnglab/internal/stattest"
	"github.com/rnglab/rnglab/internal/stream"
	"github.com/rnglab/rnglab/internal/table"
	"github.com/rnglab/rnglab/tests/internal/normal"
	"github.com/rnglab/rnglab/tests/internal/stat"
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
		{Name: "mean_real", Type: table.Real, Help: "the mean number of real eigenvalues"},
		{Name: "mean_real_error", Type: table.Real, Help: "its standard error"},
		{Name: "expected", Type: table.Real, Help: "its exact expectation"},
		{Name: "z", Type: table.Real, Help: "(mean_real − expected)/mean_real_error"},
	},
	Quorum: stattest.MostSeeds,
	Plan: func(p param.Values, g *stream.Generator) (stattest.Plan, error) {
		size, samples := float64(p.Int("size")), p.Int("samples")
		return planNormals(p, g, samples, samples, matrixDeviates(p), size*size*(150+3*size))
	},
	Count:    countRealEigenvalues,
	Evaluate: evaluateEigenvalues,
}

// matrixDeviates is even, as deviates come in pairs: a matrix of odd size drops one.
func matrixDeviates(p param.Values) int64 { return (p.Int("size")*p.Int("size") + 1) &^ 1 }

// expectedReal returns the mean number of real eigenvalues of a Gaussian matrix,
// by Edelman, Kostlan and Shub: √2·Σ (2i−1)!!/(2i)!! over i = size−2, size−4, …,
// and 1 more for an odd size.
func expectedReal(size int64) float64 {
	sum, term := 0.0, 1.0
	for i := range size - 1 {
		if i%2 == size%2 {
			sum += term
		}
		term = float64(term * (float64(2*i+1) / float64(2*i+2)))
	}
	return float64(math.Sqrt2*sum) + float64(size%2)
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
	n, expected := float64(t.Units), expectedReal(p.Int("size"))
	mean, squares := float64(total)/n, 0.0
	for found, matrices := range t.Sums {
		squares += float64(float64(matrices) * (float64(found) - mean) * (float64(found) - mean))
	}
	deviation := math.Sqrt(squares / (n - 1) / n)
	z := (mean - expected) / deviation
	return &stattest.Outcome{Rows: []stattest.Row{{
		Values: map[string]any{"mean_real": mean, "mean_real_error": deviation, "expected": expected, "z": z},
		LogP:   stat.LogStudentBoth(z, n-1), Rejected: math.Abs(z) > 3,
	}}}
}

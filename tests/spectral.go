package tests

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"math/big"
	"slices"

	"github.com/rnglab/rnglab/generators/param"
	"github.com/rnglab/rnglab/generators/stream"
	"github.com/rnglab/rnglab/tests/internal/shortest"
	"github.com/rnglab/rnglab/tests/stattest"
	"github.com/rnglab/rnglab/tests/table"
)

// spectralTest reads a generator's congruence, and none of its numbers.
var spectralTest = &stattest.Test{
	Name:    "spectral",
	Help:    "how far apart are the planes that hold a linear congruential generator's tuples?",
	Harm:    "points made of successive numbers miss most of the space",
	Version: 1,
	Params: []param.Decl{
		{Name: "dimension", Kind: param.Int, Default: int64(3), Min: 2, Max: 8, Help: "the numbers in a tuple"},
	},
	Columns: []table.Column{
		{Name: "nu2", Type: table.Real, Help: "ν², the squared length of the vector; exact up to 2^53"},
		{Name: "distance", Type: table.Real, Role: table.Aside, Help: "1/ν, the greatest distance between planes in the unit cube"},
		{Name: "merit", Type: table.Real, Help: "Knuth's μ: the volume of a ball of radius ν, over the modulus; poor under 0.1",
			Role: table.Statistic, Label: "figure of merit μ", Floor: 1e-6, Accepted: &table.Band{Low: 0.1, High: math.Inf(1), Label: "Knuth's least, 0.1"}},
		{Name: "quality", Type: table.Real, Role: table.Aside, Help: "ν over the greatest ν of any lattice as dense; at most 1"},
		{Name: "vector", Type: table.Text, Help: "the shortest vector of integers that is normal to such planes"},
	},
	Explain: func(own, _ table.Rows) (f table.Finding) {
		if poor := own.With("rejected", true); poor != nil {
			worst := slices.MinFunc(poor, func(a, b table.Row) int { return cmp.Compare(a.Real("merit"), b.Real("merit")) })
			f.Says = fmt.Sprintf("is worst in %d dimensions, where its points lie on planes %.2g apart", worst.Int("dimension"), worst.Real("distance"))
		}
		return f
	},
	Quorum: stattest.EverySeed,
	Plan: func(_ param.Values, g *stream.Generator) (stattest.Plan, error) {
		if g.Congruence == nil {
			return stattest.Plan{}, errors.New("spectral needs a linear congruential generator, with no filter or injection")
		}
		return stattest.Plan{Units: 1, Serial: true}, nil
	},
	Count:    func(*stream.Reader, param.Values, int64, *stattest.Tally) error { return nil },
	Evaluate: evaluateSpectrum,
}

// hermitePowers holds γ^d of Hermite's constant γ, by dimension d.
var hermitePowers = [...]float64{2: 4.0 / 3, 2, 4, 8, 64.0 / 3, 64, 256}

// latticeModulus follows Knuth: a multiplicative generator of the longest period
// modulo a power of two visits a quarter of the residues, and is judged by m/4.
func latticeModulus(c *stream.Congruence) *big.Int {
	a := c.A.Uint64() % 8
	if c.C.Sign() == 0 && stream.Modulus(c.M).PowerOfTwo() && c.M.BitLen() > 3 && (a == 3 || a == 5) {
		return new(big.Int).Rsh(c.M, 2)
	}
	return c.M
}

// dualBasis spans the vectors s with s₁ + s₂a + s₃a² + … ≡ 0 (mod m).
func dualBasis(a, m *big.Int, dimension int64) [][]*big.Int {
	basis := make([][]*big.Int, dimension)
	for i := range dimension {
		for range dimension {
			basis[i] = append(basis[i], new(big.Int))
		}
		basis[i][i].SetInt64(1)
		basis[i][0].Neg(new(big.Int).Exp(a, big.NewInt(i), m))
	}
	basis[0][0].Set(m)
	return basis
}

func evaluateSpectrum(p param.Values, g *stream.Generator, _ *stattest.Tally) *stattest.Outcome {
	dimension, modulus := p.Int("dimension"), latticeModulus(g.Congruence)
	vector, squared := shortest.Vector(dualBasis(g.Congruence.A, modulus, dimension))
	nu2, _ := squared.Float64()
	m, _ := modulus.Float64()
	half := float64(dimension) / 2
	merit := math.Pow(math.Pi*nu2, half) / (math.Gamma(half+1) * m)
	return &stattest.Outcome{Rows: []stattest.Row{{
		Values: map[string]any{
			"nu2": nu2, "distance": 1 / math.Sqrt(nu2), "merit": merit, "vector": fmt.Sprint(vector),
			"quality": math.Sqrt(nu2 / math.Pow(hermitePowers[dimension]*m*m, 1/float64(dimension))),
		},
		LogP: math.NaN(), Rejected: merit < 0.1,
	}}}
}

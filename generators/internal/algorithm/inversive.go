package algorithm

import (
	"math"
	"math/big"

	"github.com/rnglab/rnglab/generators/param"
	"github.com/rnglab/rnglab/generators/stream"
)

var inversiveFamily = &stream.Family{
	Type: "inversive",
	Help: "inversive congruential: X → (a/X + c) mod m for a prime m, where 1/0 is 0, from X = seed",
	Params: []param.Decl{
		{Name: "a", Kind: param.Int, Min: 1, Max: math.MaxInt64, Help: "the multiplier"},
		{Name: "c", Kind: param.Int, Min: 1, Max: math.MaxInt64, Help: "the increment"},
		{Name: "m", Kind: param.Int, Min: 2, Max: math.MaxInt64, Help: "the modulus, a prime"},
	},
	Build: buildInversive,
}

func buildInversive(v param.Values) (*stream.Generator, error) {
	m := v.Int("m")
	if !big.NewInt(m).ProbablyPrime(0) { // certain below 2⁶⁴
		return nil, param.Errorf("m", "must be a prime, and %d is not", m)
	}
	for _, name := range []string{"a", "c"} {
		if v.Int(name) >= m {
			return nil, param.Errorf(name, "must be less than m = %d, not %d", m, v.Int(name))
		}
	}
	a, c, r := uint64(v.Int("a")), uint64(v.Int("c")), stream.Range{Max: uint64(m - 1)}
	g := stream.Generator{Range: r, Period: r.M(), Cost: 4 * float64(r.Width()), CheckSeed: seedBetween(0, r.Max)}
	return fromSeed(g, func(x uint64) stream.Source {
		return fillFunc(func(dst []uint64) {
			for i := range dst {
				x = mulAddMod(a, inverseMod(x, r.Max+1), c, r)
				dst[i] = x
			}
		})
	}), nil
}

// inverseMod returns 1/x modulo the prime m by Euclid's algorithm, and 0 for 0.
func inverseMod(x, m uint64) uint64 {
	// The signs of the cofactors alternate, so their sizes are enough.
	var previous, cofactor uint64 = 0, 1
	negative := false
	for larger := m; x > 1; negative = !negative {
		previous, cofactor = cofactor, previous+larger/x*cofactor
		larger, x = x, larger%x
	}
	if negative {
		return m - cofactor
	}
	return x * cofactor
}

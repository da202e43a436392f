package algorithm

import (
	"math/big"
	"math/bits"

	"github.com/rnglab/rnglab/generators/param"
	"github.com/rnglab/rnglab/generators/stream"
)

var middleSquareFamily = &stream.Family{
	Type: "middle_square",
	Help: "von Neumann's middle-square: X → the middle decimal digits of X², from X = seed",
	Params: []param.Decl{
		{Name: "digits", Kind: param.Int, Default: int64(10), Min: 2, Max: 18, Help: "the digits in a number; even"},
	},
	Build: buildMiddleSquare,
}

func buildMiddleSquare(v param.Values) (*stream.Generator, error) {
	digits := int(v.Int("digits"))
	if digits%2 != 0 {
		return nil, param.Errorf("digits", "must be even for the square to have a middle, not %d", digits)
	}
	half := bigPower(big.NewInt(10), digits/2).Uint64()
	r := stream.Range{Max: half*half - 1}
	g := stream.Generator{Range: r, Period: r.M(), Cost: 15, CheckSeed: seedBetween(1, r.Max)}
	return fromSeed(g, func(x uint64) stream.Source {
		return fillFunc(func(dst []uint64) {
			for i := range dst {
				hi, lo := bits.Mul64(x, x)
				shifted, _ := bits.Div64(hi%half, lo, half)
				x = bits.Rem64(hi/half, shifted, half*half)
				dst[i] = x
			}
		})
	}), nil
}

package algorithm

import (
	"math/big"

	"github.com/rnglab/rnglab/generators/stream"
)

// gglFloat32 is the thesis's example of a faulty implementation: GGL with its
// state in a 32-bit float. The modulus rounds to 2³¹, and each product that is
// rounded gains zeros at its low end, until nine bits are left to cycle.
func gglFloat32() *stream.Generator {
	g := stream.Generator{Definition: "ggl_float32", Range: stream.Bits(31), Period: big.NewInt(64), Cost: 6, CheckSeed: seedBetween(1, 1<<31-2)}
	return fromSeed(g, func(x uint64) stream.Source {
		return fillFunc(func(dst []uint64) {
			for i := range dst {
				x = uint64(float32(16807*float32(x))) % (1 << 31)
				dst[i] = x
			}
		})
	})
}

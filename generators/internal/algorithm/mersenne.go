package algorithm

import (
	"github.com/rnglab/rnglab/generators/stream"
	"github.com/rnglab/rnglab/internal/kernel"
)

// mt19937 is Matsumoto and Nishimura's Mersenne Twister, as std::mt19937(seed).
func mt19937() *stream.Generator {
	rule := twist{long: kernel.Twister32, short: 227, width: 32, split: 31, a: 0x9908b0df}
	return mersenne("mt19937", 1812433253, rule, kernel.Twist32, kernel.Cost(1.2, 0.2, 0.1))
}

// mt19937x64 is its 64-bit form, as std::mt19937_64(seed).
func mt19937x64() *stream.Generator {
	rule := twist{long: kernel.Twister64, short: 156, width: 64, split: 31, a: 0xb5026f5aa96619e9}
	return mersenne("mt19937_64", 6364136223846793005, rule, kernel.Twist64, kernel.Cost(1.3, 0.4, 0.2))
}

func mersenne[W stream.Word](definition string, seedMultiplier uint64, f twist, twister func(dst, x []W), cost float64) *stream.Generator {
	g := f.describe(definition)
	g.CheckSeed, g.Cost = seedBetween(0, g.Range.Max), cost
	return fromSeed(g, func(seed uint64) stream.Source {
		size := 4 * f.long &^ (kernel.Group - 1)
		x := kernel.Aligned[W](f.long + size)
		for i := range f.long {
			x[i], seed = W(seed), (seedMultiplier*(seed^seed>>(f.width-2))+uint64(i+1))&g.Range.Max
		}
		source := inBatches(size, func(batch []W) {
			twister(batch, x)
			copy(x, x[size:])
		}, func(n int64) {
			leapAsWide(x[:f.long], func(state []uint64) { f.jump(state, n) })
		})
		source.near = 1 << 24
		_ = source.Jump(int64(f.long)) // the table itself is not given out
		return source
	})
}

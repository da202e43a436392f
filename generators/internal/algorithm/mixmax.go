package algorithm

import (
	"github.com/rnglab/rnglab/generators/stream"
)

// mixmax is Savvidy's matrix generator with N = 17 and m = 2³⁶ + 1, as CLHEP's
// MixMaxRng(seed). Each product with the matrix gives all of the vector but its first word.
func mixmax() *stream.Generator {
	const size, prime = 17, 1<<61 - 1
	add := func(x, y uint64) uint64 { return min(x+y, x+y-prime) }
	g := stream.Generator{Definition: "mixmax17", Range: stream.Range{Max: prime - 1}, Cost: 1.5, CheckSeed: seedBetween(1, 1<<63)}
	return fromSeed(g, func(seed uint64) stream.Source {
		var vector [size]uint64
		var sum uint64
		for i := range vector {
			seed *= pcg32Multiplier
			seed = seed<<32 | seed>>32
			vector[i] = seed & prime % prime
			sum = add(sum, vector[i])
		}
		return inBatches(64*(size-1), func(batch []uint64) {
			old, total := vector[1:], sum
			for ; len(batch) >= size-1; old, batch = batch[:size-1], batch[size-1:] {
				x, before := total, uint64(0)
				for i, word := range old[:size-1] {
					scaled := before<<36&prime | before>>25 // times 2³⁶
					before = add(before, word)
					x = add(x, add(before, scaled))
					batch[i], total = x, add(total, x)
				}
			}
			copy(vector[1:], old)
			sum = total
		}, nil)
	})
}

package algorithm

import (
	"github.com/rnglab/rnglab/generators/stream"
	"github.com/rnglab/rnglab/internal/kernel"
)

// philox is Philox4x32-10 of Salmon, Moraes, Dror and Shaw. The seed is the
// key, and each value of a counter, from 0, is enciphered into four numbers.
func philox() *stream.Generator {
	g := stream.Generator{Definition: "philox4x32_10", Range: stream.Bits(32), Period: twoTo(130), Cost: kernel.Cost(2.5, 0.6, 0.3), Jumps: true}
	return fromSeed(g, func(key uint64) stream.Source {
		var counter uint64 // the lower half of 128 bits: no run gets further
		leap := func(n int64) { counter += uint64(n) / 4 }
		return inBatches(batchSize, func(batch []uint32) {
			kernel.Philox(batch, key, counter)
			leap(batchSize)
		}, leap)
	})
}

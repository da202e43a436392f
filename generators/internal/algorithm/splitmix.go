package algorithm

import (
	"github.com/rnglab/rnglab/generators/stream"
	"github.com/rnglab/rnglab/internal/kernel"
)

// splitMix64 is Steele, Lea and Flood's generator, as java.util.SplittableRandom
// has it: a counter in steps of 2⁶⁴ over the golden ratio, hashed.
func splitMix64() *stream.Generator {
	g := stream.Generator{Definition: "splitmix64", Range: stream.Bits(64), Period: twoTo(64), Cost: kernel.Cost(0.8, 0.4, 0.12), Jumps: true}
	return fromSeed(g, func(counter uint64) stream.Source {
		leap := func(n int64) { counter += uint64(n) * kernel.SplitMixStep }
		return inBatches(batchSize, func(batch []uint64) {
			kernel.SplitMix(batch, counter)
			leap(batchSize)
		}, leap)
	})
}

// splitMixWords spreads a seed over n words.
func splitMixWords(seed uint64, n int) []uint64 {
	words := make([]uint64, n)
	kernel.SplitMix(words, seed)
	return words
}

package algorithm

import (
	"github.com/rnglab/rnglab/generators/stream"
	"github.com/rnglab/rnglab/internal/kernel"
)

// The congruence modulo 2⁶⁴ that the PCG library has by default.
const (
	pcg32Multiplier = 6364136223846793005
	pcg32Increment  = 1442695040888963407
)

var pcgStep = affine{pcg32Multiplier, pcg32Increment, stream.Bits(64)}

// pcg32 is O'Neill's XSH RR output of that congruence, seeded as pcg32(seed) of her C++ library.
func pcg32() *stream.Generator {
	g := stream.Generator{Definition: "pcg32", Range: stream.Bits(32), Period: twoTo(64), Cost: kernel.Cost(1, 0.5, 0.2), Jumps: true}
	return fromSeed(g, func(seed uint64) stream.Source {
		states, block := &wideLanes{step: pcgStep, x: seed + pcg32Increment}, kernel.Aligned[uint64](batchSize)
		return inBatches(batchSize, func(batch []uint32) {
			states.next(block)
			kernel.PermutePCG32(batch, block)
		}, states.jump)
	})
}

// pcgRXS is her RXS M XS output of the same congruence, as OpenMC has it: the seed is the state before the first.
func pcgRXS() *stream.Generator {
	g := stream.Generator{Definition: "pcg_rxs_m_xs_64", Range: stream.Bits(64), Period: twoTo(64), Cost: 1, Jumps: true}
	return fromSeed(g, func(seed uint64) stream.Source {
		states, block := &wideLanes{step: pcgStep, x: seed}, kernel.Aligned[uint64](batchSize/2)
		return inBatches(len(block), func(batch []uint64) {
			states.next(block)
			for i, x := range block {
				x = (x ^ x>>(x>>59+5)) * 12605985483714917081
				batch[i] = x ^ x>>43
			}
		}, states.jump)
	})
}

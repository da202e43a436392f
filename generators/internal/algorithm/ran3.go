package algorithm

import (
	"github.com/rnglab/rnglab/generators/stream"
	"github.com/rnglab/rnglab/internal/kernel"
)

const (
	ran3Modulus = 1_000_000_000
	ran3Long    = 55
	ran3Short   = 24
)

// ran3 is Knuth's subtractive generator, X = (X₋₅₅ − X₋₂₄) mod 10⁹.
func ran3() *stream.Generator {
	g := stream.Generator{Definition: "ran3", Range: stream.Range{Max: ran3Modulus - 1}, Cost: kernel.Cost(0.6, 0.16, 0.15), Jumps: true}
	return fromSeed(g, func(seed uint64) stream.Source {
		source := newSubtractive(ran3Table(int64(seed)), ran3Short, ran3Modulus)
		source.pass(4 * ran3Long)
		return source
	})
}

// ran3Table spreads a Fibonacci-like sequence over the table in steps of 21.
func ran3Table(seed int64) []uint32 {
	table := make([]uint32, ran3Long)
	start := 161803398 - seed
	previous, next := uint32(max(start, -start)%ran3Modulus), uint32(1)
	table[ran3Long-1] = previous
	for i := 1; i < ran3Long; i++ {
		table[21*i%ran3Long-1] = next
		previous, next = next, (previous+ran3Modulus-next)%ran3Modulus
	}
	return table
}

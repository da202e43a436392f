package algorithm

import (
	"math/big"

	"github.com/rnglab/rnglab/generators/internal/filter"
	"github.com/rnglab/rnglab/generators/param"
	"github.com/rnglab/rnglab/generators/stream"
)

const rand48Multiplier = 0x5deece66d

// rand48 is the congruence that POSIX and Java share.
func rand48() *stream.Generator {
	return builtIn(lcgFamily, param.Values{"a": big.NewInt(rand48Multiplier), "c": big.NewInt(11), "m": twoTo(48)})
}

// drand48 is 2⁴⁸·drand48() after srand48(seed).
func drand48() *stream.Generator {
	return reseeded(rand48(), "drand48", seedBetween(0, 1<<32-1), func(seed int64) int64 { return seed<<16 | 0x330e })
}

// javaRandom is nextInt() of java.util.Random(seed), unsigned.
func javaRandom() *stream.Generator {
	state := rand48()
	top, _ := filter.KeepTop(state, 32)
	top.Congruence = state.Congruence
	return reseeded(top, "java_random", seedBetween(0, 1<<48-1), func(seed int64) int64 { return seed ^ rand48Multiplier })
}

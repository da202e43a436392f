package algorithm

import (
	"math/bits"

	"github.com/rnglab/rnglab/generators/stream"
)

// sfc64 is Doty-Humphrey's small fast chaotic generator, as NumPy's SFC64(seed).
func sfc64() *stream.Generator {
	return fromSeed(stream.Generator{Definition: "sfc64", Range: stream.Bits(64), Cost: 1}, func(seed uint64) stream.Source {
		w := numpySeedWords(seed)
		w[3] = 1 // a counter
		fill := fillFunc(func(dst []uint64) {
			a, b, c, counter := w[0], w[1], w[2], w[3]
			for i := range dst {
				x := a + b + counter
				dst[i], a, b, c, counter = x, b^b>>11, c+c<<3, bits.RotateLeft64(c, 24)+x, counter+1
			}
			w = [4]uint64{a, b, c, counter}
		})
		fill(make([]uint64, 12))
		return fill
	})
}

// numpySeedWords is SeedSequence(seed).generate_state(4, uint64). The seed is
// hashed into a pool of four words, each is stirred into the others, and the
// pool is hashed out twice over.
func numpySeedWords(seed uint64) (words [4]uint64) {
	key, keyStep := uint32(0x43b0d7e5), uint32(0x931e8875)
	hash := func(x uint32) uint32 {
		x ^= key
		key *= keyStep
		x *= key
		return x ^ x>>16
	}
	pool := [4]uint32{hash(uint32(seed)), hash(uint32(seed >> 32)), hash(0), hash(0)}
	for from := range pool {
		for to := range pool {
			if to != from {
				x := 0xca01f9dd*pool[to] - 0x4973f715*hash(pool[from])
				pool[to] = x ^ x>>16
			}
		}
	}
	key, keyStep = 0x8b51f9dd, 0x58f38ded
	for i := range 2 * len(words) {
		words[i/2] |= uint64(hash(pool[i%4])) << (i % 2 * 32)
	}
	return words
}

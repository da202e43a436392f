package algorithm

import (
	"math/bits"

	"github.com/rnglab/rnglab/generators/stream"
)

// pcg64 is NumPy's default_rng(seed): the XSL RR output of a congruence modulo 2¹²⁸.
func pcg64() *stream.Generator {
	return fromSeed(stream.Generator{Definition: "pcg64", Range: stream.Bits(64), Period: twoTo(128), Cost: 2, Jumps: true},
		func(seed uint64) stream.Source {
			w := numpySeedWords(seed)
			c := uint128{w[2]<<1 | w[3]>>63, w[3]<<1 | 1}
			x := uint128{w[0], w[1]}.mulAdd(uint128{0, 1}, c)
			return &pcg64Source{congruence128{x.mulAdd(pcg64Multiplier, c), c}}
		})
}

// goPCG is math/rand/v2's NewPCG(seed, 0): the same multiplier with the DXSM output.
func goPCG() *stream.Generator {
	return fromSeed(stream.Generator{Definition: "go_pcg", Range: stream.Bits(64), Period: twoTo(128), Cost: 2.5, Jumps: true},
		func(seed uint64) stream.Source {
			return &goPCGSource{congruence128{uint128{seed, 0}, uint128{pcg32Multiplier, pcg32Increment}}}
		})
}

type pcg64Source struct{ congruence128 }

func (s *pcg64Source) Fill(dst []uint64) (int, error) {
	x, a, c := s.x, pcg64Multiplier, s.c
	for i := range dst {
		x = x.mulAdd(a, c)
		dst[i] = bits.RotateLeft64(x.hi^x.lo, -int(x.hi>>58))
	}
	s.x = x
	return len(dst), nil
}

type goPCGSource struct{ congruence128 }

func (s *goPCGSource) Fill(dst []uint64) (int, error) {
	x, a, c := s.x, pcg64Multiplier, s.c
	for i := range dst {
		x = x.mulAdd(a, c)
		z := (x.hi ^ x.hi>>32) * 0xda942042e4dd58b5
		dst[i] = (z ^ z>>48) * (x.lo | 1)
	}
	s.x = x
	return len(dst), nil
}

var pcg64Multiplier = uint128{2549297995355413924, 4865540595714422341}

// congruence128 is x → pcg64Multiplier·x + c, modulo 2¹²⁸.
type congruence128 struct{ x, c uint128 }

func (s *congruence128) Jump(n int64) error {
	for a, c := pcg64Multiplier, s.c; n > 0; n >>= 1 {
		if n&1 == 1 {
			s.x = s.x.mulAdd(a, c)
		}
		a, c = a.mulAdd(a, uint128{}), c.mulAdd(a, c)
	}
	return nil
}

type uint128 struct{ hi, lo uint64 }

func (x uint128) mulAdd(a, c uint128) uint128 {
	hi, lo := bits.Mul64(x.lo, a.lo)
	lo, carry := bits.Add64(lo, c.lo, 0)
	hi, _ = bits.Add64(hi, x.hi*a.lo+x.lo*a.hi+c.hi, carry)
	return uint128{hi, lo}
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

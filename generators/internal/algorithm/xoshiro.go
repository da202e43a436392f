package algorithm

import (
	"math/big"
	"math/bits"

	"github.com/rnglab/rnglab/generators/stream"
	"github.com/rnglab/rnglab/internal/gf2"
)

// xoshiroStarStar is Blackman and Vigna's xoshiro256**.
func xoshiroStarStar() *stream.Generator {
	return xorshifter("xoshiro256starstar", 4, func(state, dst []uint64) {
		a, b, c, d := state[0], state[1], state[2], state[3]
		for i := range dst {
			dst[i] = bits.RotateLeft64(b*5, 7) * 9
			a, b, c, d = xoshiroStep(a, b, c, d)
		}
		state[0], state[1], state[2], state[3] = a, b, c, d
	})
}

// xoshiroPlusPlus is xoshiro256++: another output of the same states.
func xoshiroPlusPlus() *stream.Generator {
	return xorshifter("xoshiro256plusplus", 4, func(state, dst []uint64) {
		a, b, c, d := state[0], state[1], state[2], state[3]
		for i := range dst {
			dst[i] = bits.RotateLeft64(a+d, 23) + a
			a, b, c, d = xoshiroStep(a, b, c, d)
		}
		state[0], state[1], state[2], state[3] = a, b, c, d
	})
}

func xoshiroStep(a, b, c, d uint64) (_, _, _, _ uint64) {
	c, d = c^a, d^b
	return a ^ d, b ^ c, c ^ b<<17, bits.RotateLeft64(d, 45)
}

// xorshift128Plus is Vigna's xorshift128+ with the shifts 23, 18 and 5.
func xorshift128Plus() *stream.Generator {
	return xorshifter("xorshift128plus", 2, func(state, dst []uint64) {
		a, b := state[0], state[1]
		for i := range dst {
			dst[i] = a + b
			a ^= a << 23
			a, b = b, a^b^a>>18^b>>5
		}
		state[0], state[1] = a, b
	})
}

// xorshifter returns a generator whose state of so many words is linear over
// GF(2), with full period. SplitMix64 seeds it, as its authors advise.
func xorshifter(definition string, words int, fill func(state, dst []uint64)) *stream.Generator {
	g := stream.Generator{Definition: definition, Range: stream.Bits(64), Period: lessOne(twoTo(64 * words)), Cost: 1, Jumps: true}
	// The polynomial is irreducible, so any one bit of any stream reveals it.
	probe, lowBits := splitMixWords(0, words), make([]byte, 2*64*words)
	for i := range lowBits {
		lowBits[i] = byte(probe[0] & 1)
		fill(probe, make([]uint64, 1))
	}
	polynomial := gf2.Shortest(lowBits)
	return fromSeed(g, func(seed uint64) stream.Source {
		return &xorshiftSource{splitMixWords(seed, words), fill, polynomial}
	})
}

type xorshiftSource struct {
	state      []uint64
	fill       func(state, dst []uint64)
	polynomial gf2.Poly
}

func (s *xorshiftSource) Fill(dst []uint64) (int, error) {
	s.fill(s.state, dst)
	return len(dst), nil
}

func (s *xorshiftSource) Jump(n int64) error {
	sum, scratch, at := make([]uint64, len(s.state)), make([]uint64, s.polynomial.Degree()), 0
	for _, e := range s.polynomial.PowerOfX(big.NewInt(n)).Exponents() {
		s.fill(s.state, scratch[at:e])
		at = e
		for i, word := range s.state {
			sum[i] ^= word
		}
	}
	s.state = sum
	return nil
}

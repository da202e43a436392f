package algorithm

import (
	"math/big"

	"github.com/rnglab/rnglab/generators/stream"
	"github.com/rnglab/rnglab/internal/gf2"
)

// xorshift128Plus is Vigna's xorshift128+ with the shifts 23, 18 and 5. SplitMix64 seeds it, as he advises.
func xorshift128Plus() *stream.Generator {
	rule := newXorshift(2, 128, func(state, dst []uint64) {
		a, b := state[0], state[1]
		for i := range dst {
			dst[i] = a + b
			a ^= a << 23
			a, b = b, a^b^a>>18^b>>5
		}
		state[0], state[1] = a, b
	})
	return fromSeed(rule.describe("xorshift128plus"), func(seed uint64) stream.Source { return &xorshiftSource{rule, splitMixWords(seed, 2)} })
}

// An xorshift is a rule whose state is linear over GF(2), with full period.
type xorshift struct {
	fill       func(state, dst []uint64)
	polynomial gf2.Poly
}

// newXorshift takes the size of the state, in words and in bits.
func newXorshift(words, bits int, fill func(state, dst []uint64)) xorshift {
	// The polynomial is irreducible, so any one bit of any stream reveals it.
	probe, lowBits := splitMixWords(0, words), make([]byte, 2*bits)
	for i := range lowBits {
		lowBits[i] = byte(probe[0] & 1)
		fill(probe, make([]uint64, 1))
	}
	return xorshift{fill, gf2.Shortest(lowBits)}
}

func (f xorshift) describe(definition string) stream.Generator {
	return stream.Generator{Definition: definition, Range: stream.Bits(64), Period: lessOne(twoTo(f.polynomial.Degree())), Cost: 1, Jumps: true}
}

// power returns the steps whose states add up to the one after n steps.
func (f xorshift) power(n int64) []int { return f.polynomial.PowerOfX(big.NewInt(n)).Exponents() }

// leap moves state on by a power.
func (f xorshift) leap(state []uint64, power []int) {
	sum, scratch, at := make([]uint64, len(state)), make([]uint64, f.polynomial.Degree()), 0
	for _, e := range power {
		f.fill(state, scratch[at:e])
		at = e
		for i, word := range state {
			sum[i] ^= word
		}
	}
	copy(state, sum)
}

type xorshiftSource struct {
	xorshift
	state []uint64
}

func (s *xorshiftSource) Fill(dst []uint64) (int, error) {
	s.fill(s.state, dst)
	return len(dst), nil
}

func (s *xorshiftSource) Jump(n int64) error {
	s.leap(s.state, s.power(n))
	return nil
}

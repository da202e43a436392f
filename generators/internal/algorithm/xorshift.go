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

// xorshift64Star is Vigna's xorshift64*, as Kokkos has it: urand64 of the
// first state of Random_XorShift64_Pool(seed), which takes 1 off each number.
func xorshift64Star() *stream.Generator {
	rule := newXorshift(1, 64, func(state, dst []uint64) {
		x := state[0]
		for i := range dst {
			x ^= x >> 12
			x ^= x << 25
			x ^= x >> 27
			dst[i] = x*2685821657736338717 - 1
		}
		state[0] = x
	})
	g := rule.describe("xorshift64star_kokkos")
	g.CheckSeed, g.Cost = seedBetween(1, 1<<63), 1.5
	return fromSeed(g, func(seed uint64) stream.Source {
		drawn, state := make([]uint64, 17+4), uint64(0)
		rule.fill([]uint64{seed}, drawn)
		for i, x := range drawn[17:] {
			state |= (x + 1) >> 17 & 0xffff << (16 * i)
		}
		return &xorshiftSource{rule, []uint64{state}}
	})
}

// xorwow is Marsaglia's xorshift of five words plus a counter, as cuRAND's curand after curand_init(seed, 0, 0).
func xorwow() *stream.Generator {
	const step = 362437
	rule := newXorshift(5, 160, func(state, dst []uint64) {
		a, b, c, d, e := uint32(state[0]), uint32(state[1]), uint32(state[2]), uint32(state[3]), uint32(state[4])
		for i := range dst {
			a ^= a >> 2
			a, b, c, d, e = b, c, d, e, e^e<<4^(a^a<<1)
			dst[i] = uint64(e)
		}
		state[0], state[1], state[2], state[3], state[4] = uint64(a), uint64(b), uint64(c), uint64(d), uint64(e)
	})
	g := rule.describe("xorwow")
	g.Range = stream.Bits(32)
	g.Period.Lsh(g.Period, 32)
	return fromSeed(g, func(seed uint64) stream.Source {
		low, high := 1099087573*(uint32(seed)^0xaad26b49), 2591861531*(uint32(seed>>32)^0xf7dcefdd)
		state := []uint64{uint64(123456789 + low), uint64(362436069 ^ low), uint64(521288629 + high), uint64(88675123 ^ high), uint64(5783321 + low)}
		counter, words := 6615241+low+high, make([]uint64, batchSize/2)
		return inBatches(len(words), func(batch []uint32) {
			rule.fill(state, words)
			for i, x := range words {
				batch[i] = uint32(x) + counter + uint32(i+1)*step
			}
			counter += uint32(len(words)) * step
		}, func(n int64) {
			rule.leap(state, rule.power(n))
			counter += uint32(n) * step
		})
	})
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

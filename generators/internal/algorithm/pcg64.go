package algorithm

import (
	"math/bits"

	"github.com/rnglab/rnglab/generators/stream"
	"github.com/rnglab/rnglab/internal/kernel"
)

// pcg64 is NumPy's default_rng(seed): the XSL RR output of a congruence modulo 2¹²⁸.
func pcg64() *stream.Generator {
	const lanes = 1024
	g := stream.Generator{Definition: "pcg64", Range: stream.Bits(64), Period: twoTo(128), Cost: kernel.Cost(1.2, 1, 0.5), Jumps: true}
	return fromSeed(g, func(seed uint64) stream.Source {
		s, laid := numpyCongruence(seed), false
		leap := s.step.power(lanes)
		high, low := kernel.Aligned[uint64](lanes), kernel.Aligned[uint64](lanes)
		return inBatches(lanes, func(batch []uint64) {
			for i, x := 0, s.x; !laid && i < lanes; i++ {
				x = s.step.apply(x)
				high[i], low[i] = x.hi, x.lo
			}
			s.x, laid = uint128{high[lanes-1], low[lanes-1]}, true
			kernel.LeapPCG64(batch, high, low, &[4]uint64{leap.a.hi, leap.a.lo, leap.c.hi, leap.c.lo})
		}, func(n int64) { s.x, laid = s.step.power(n).apply(s.x), false })
	})
}

// pcg64DXSM is NumPy's PCG64DXSM(seed): seeded as PCG64, but with a shorter multiplier and the DXSM output.
func pcg64DXSM() *stream.Generator {
	return fromSeed(stream.Generator{Definition: "pcg64_dxsm", Range: stream.Bits(64), Period: twoTo(128), Cost: 1.5, Jumps: true},
		func(seed uint64) stream.Source {
			s := numpyCongruence(seed)
			s.step.a = uint128{0, dxsmMultiplier}
			return s
		})
}

// goPCG is math/rand/v2's NewPCG(seed, 0): PCG64's multiplier with the DXSM output.
func goPCG() *stream.Generator {
	return fromSeed(stream.Generator{Definition: "go_pcg", Range: stream.Bits(64), Period: twoTo(128), Cost: 1.5, Jumps: true},
		func(seed uint64) stream.Source {
			step := affine128{pcg64Multiplier, uint128{pcg32Multiplier, pcg32Increment}}
			return &congruence128{step.apply(uint128{seed, 0}), step}
		})
}

var pcg64Multiplier = uint128{2549297995355413924, 4865540595714422341}

const dxsmMultiplier = 0xda942042e4dd58b5

func numpyCongruence(seed uint64) *congruence128 {
	w := numpySeedWords(seed)
	step := affine128{pcg64Multiplier, uint128{w[2]<<1 | w[3]>>63, w[3]<<1 | 1}}
	return &congruence128{step.apply(uint128{w[0], w[1]}.mulAdd(uint128{0, 1}, step.c)), step}
}

// A congruence128 is a source of the DXSM output of x and of the states that follow.
type congruence128 struct {
	x    uint128
	step affine128
}

func (s *congruence128) Fill(dst []uint64) (int, error) {
	x, step := s.x, s.step
	for i := range dst {
		z := (x.hi ^ x.hi>>32) * dxsmMultiplier
		dst[i], x = (z^z>>48)*(x.lo|1), step.apply(x)
	}
	s.x = x
	return len(dst), nil
}

func (s *congruence128) Jump(n int64) error {
	s.x = s.step.power(n).apply(s.x)
	return nil
}

// affine128 is x → a·x + c, modulo 2¹²⁸.
type affine128 struct{ a, c uint128 }

func (f affine128) apply(x uint128) uint128 { return x.mulAdd(f.a, f.c) }

func (f affine128) power(n int64) affine128 {
	result := affine128{a: uint128{0, 1}}
	for ; n > 0; n >>= 1 {
		if n&1 == 1 {
			result = affine128{result.a.mulAdd(f.a, uint128{}), f.apply(result.c)}
		}
		f = affine128{f.a.mulAdd(f.a, uint128{}), f.apply(f.c)}
	}
	return result
}

type uint128 struct{ hi, lo uint64 }

func (x uint128) mulAdd(a, c uint128) uint128 {
	hi, lo := bits.Mul64(x.lo, a.lo)
	lo, carry := bits.Add64(lo, c.lo, 0)
	hi, _ = bits.Add64(hi, x.hi*a.lo+x.lo*a.hi+c.hi, carry)
	return uint128{hi, lo}
}

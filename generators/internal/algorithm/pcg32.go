package algorithm

import (
	"math/bits"

	"github.com/rnglab/rnglab/generators/stream"
)

const (
	pcg32Multiplier = 6364136223846793005
	pcg32Increment  = 1442695040888963407
)

// pcg32 is O'Neill's XSH RR output of a congruence modulo 2⁶⁴, seeded as
// pcg32(seed) of her C++ library.
func pcg32() *stream.Generator {
	return fromSeed(stream.Generator{Definition: "pcg32", Range: stream.Bits(32), Period: twoTo(64), Cost: 1.5, Jumps: true},
		func(seed uint64) stream.Source {
			return &pcg32Source{(seed+pcg32Increment)*pcg32Multiplier + pcg32Increment}
		})
}

type pcg32Source struct{ x uint64 }

func (s *pcg32Source) Fill(dst []uint64) (int, error)   { return fillPCG32(s, dst) }
func (s *pcg32Source) Fill32(dst []uint32) (int, error) { return fillPCG32(s, dst) }

func fillPCG32[W stream.Word](s *pcg32Source, dst []W) (int, error) {
	x := s.x
	for i := range dst {
		dst[i] = W(bits.RotateLeft32(uint32((x^x>>18)>>27), -int(x>>59)))
		x = x*pcg32Multiplier + pcg32Increment
	}
	s.x = x
	return len(dst), nil
}

func (s *pcg32Source) Jump(n int64) error {
	s.x = affine{pcg32Multiplier, pcg32Increment, stream.Bits(64)}.power(uint64(n)).apply(s.x)
	return nil
}

package generators

import (
	"context"

	"github.com/rnglab/rnglab/internal/stream"
)

const (
	ranmarBits  = 24
	ranmarLong  = 97
	ranmarShort = 33

	// The arithmetic sequence c: its start, its step down and its modulus.
	ranmarStart   = 362436
	ranmarStep    = 7654321
	ranmarModulus = 16777213
)

// ranmar is Marsaglia, Zaman and Tsang's generator: (Y − c) mod 2²⁴, where
// Y = Y₋₉₇ − Y₋₃₃ and c is an arithmetic sequence.
func ranmar() *stream.Generator {
	checkSeed := seedBetween(0, 900_000_000)
	return &stream.Generator{
		Definition: "ranmar",
		Range:      stream.Bits(ranmarBits),
		Cost:       2,
		CheckSeed:  checkSeed,
		Open: func(_ context.Context, start stream.Start) (stream.Source, error) {
			if err := checkSeed(start.Seed); err != nil {
				return nil, err
			}
			return &ranmarSource{ranmarTable(start.Seed), ranmarStart}, nil
		},
	}
}

// ranmarTable is James's set-up: each bit comes from a three-lag product
// modulo 179 and a congruence modulo 169. The newest word is made first.
func ranmarTable(seed int64) []uint32 {
	ij, kl := uint32(seed/30082), uint32(seed%30082)
	i, j, k, l := ij/177%177+2, ij%177+2, kl/169%178+1, kl%169
	table := make([]uint32, ranmarLong)
	for n := ranmarLong - 1; n >= 0; n-- {
		for range ranmarBits {
			i, j, k = j, k, i*j*k%179
			l = (53*l + 1) % 169
			table[n] = table[n]<<1 | l*k>>5&1
		}
	}
	return table
}

type ranmarSource struct {
	y []uint32
	c uint32
}

func (s *ranmarSource) Fill(dst []uint64) (int, error) {
	for i := range dst {
		y := s.y[0] - s.y[ranmarLong-ranmarShort]
		s.y, s.c = append(s.y[1:], y), (s.c+ranmarModulus-ranmarStep)%ranmarModulus
		dst[i] = uint64(y-s.c) % (1 << ranmarBits)
	}
	return len(dst), nil
}

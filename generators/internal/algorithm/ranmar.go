package algorithm

import (
	"sync"

	"github.com/rnglab/rnglab/generators/stream"
	"github.com/rnglab/rnglab/internal/kernel"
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
	return fromSeed(stream.Generator{
		State:      2 * 4 * stream.Block, // a block of each of its two sequences
		Definition: "ranmar",
		Range:      stream.Bits(ranmarBits),
		Cost:       kernel.Cost(1.4, 0.22, 0.18),
		Jumps:      true,
		CheckSeed:  seedBetween(0, 900_000_000),
	}, func(seed uint64) stream.Source { return newRanmarSource(int64(seed)) })
}

// lammpsRanmar is LAMMPS's RanMars(seed), which counts its seeds from 1 and drops the first number.
func lammpsRanmar() *stream.Generator {
	g := *ranmar()
	g.Definition, g.CheckSeed = "ranmar_lammps", seedBetween(1, 900_000_000)
	return fromSeed(g, func(seed uint64) stream.Source {
		source := newRanmarSource(int64(seed) - 1)
		source.Lend(1)
		return source
	})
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

// ranmarSteps holds what c has moved by after each of a block's steps.
var ranmarSteps = sync.OnceValue(func() []uint32 {
	steps := kernel.Aligned[uint32](stream.Block)
	for i := range steps {
		steps[i] = ranmarMoved(0, int64(i+1))
	}
	return steps
})

// ranmarMoved returns c after n steps.
func ranmarMoved(c uint32, n int64) uint32 {
	return uint32((int64(c) + n%ranmarModulus*(ranmarModulus-ranmarStep)) % ranmarModulus)
}

type ranmarSource struct {
	lendingSource
	y *subtractive
	c uint32
}

func newRanmarSource(seed int64) *ranmarSource {
	s := &ranmarSource{y: newSubtractive(ranmarTable(seed), ranmarShort, 1<<ranmarBits), c: ranmarStart}
	block := kernel.Aligned[uint32](stream.Block)
	s.lendingSource = func(most int) []uint32 {
		y := s.y.Lend(most)
		kernel.SubtractShifted(block[:len(y)], y, ranmarSteps(), s.c, ranmarModulus, 1<<ranmarBits-1)
		s.c = ranmarMoved(s.c, int64(len(y)))
		return block[:len(y)]
	}
	return s
}

func (s *ranmarSource) Jump(n int64) error {
	s.c = ranmarMoved(s.c, n)
	return s.y.Jump(n)
}

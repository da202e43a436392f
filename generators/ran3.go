package generators

import (
	"context"

	"github.com/rnglab/rnglab/internal/stream"
)

const (
	ran3Modulus = 1_000_000_000
	ran3Long    = 55
	ran3Short   = 24
)

// ran3 is Knuth's subtractive generator, X = (X₋₅₅ − X₋₂₄) mod 10⁹.
func ran3() *stream.Generator {
	return &stream.Generator{
		Definition: "ran3",
		Range:      stream.Range{Max: ran3Modulus - 1},
		Cost:       2,
		Open: func(_ context.Context, start stream.Start) (stream.Source, error) {
			source := &ran3Source{ran3Table(start.Seed)}
			return source, stream.Skip(source, 4*ran3Long)
		},
	}
}

// ran3Table spreads a Fibonacci-like sequence over the table in steps of 21.
func ran3Table(seed int64) []uint32 {
	table := make([]uint32, ran3Long)
	start := 161803398 - seed
	previous, next := uint32(max(start, -start)%ran3Modulus), uint32(1)
	table[ran3Long-1] = previous
	for i := 1; i < ran3Long; i++ {
		table[21*i%ran3Long-1] = next
		previous, next = next, (previous+ran3Modulus-next)%ran3Modulus
	}
	return table
}

type ran3Source struct{ x []uint32 }

func (s *ran3Source) Fill(dst []uint64) (int, error) {
	for i := range dst {
		x := (s.x[0] + ran3Modulus - s.x[ran3Long-ran3Short]) % ran3Modulus
		s.x, dst[i] = append(s.x[1:], x), uint64(x)
	}
	return len(dst), nil
}

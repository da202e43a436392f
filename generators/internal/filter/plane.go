package filter

import (
	"context"
	"fmt"
	"math"

	"github.com/rnglab/rnglab/generators/stream"
)

// planeWordBits is the width of the words that bit_plane builds.
const planeWordBits = 31

func bitPlane(g *stream.Generator, bit int64) (*stream.Generator, error) {
	width := g.Range.Width()
	if int(bit) > width {
		return nil, fmt.Errorf("asks for bit %d of a %d-bit word", bit, width)
	}
	plane := filteredCopy(g, stream.Bits(planeWordBits))
	plane.Cost = planeWordBits * (g.Cost + 0.5)
	plane.State += buffers
	plane.Length /= planeWordBits
	plane.Open = func(ctx context.Context, start stream.Start) (stream.Source, error) {
		source, err := g.Open(ctx, start)
		if err != nil {
			return nil, err
		}
		return &bitPlaneSource{source: source, shift: uint(width) - uint(bit)}, nil
	}
	return plane, nil
}

type bitPlaneSource struct {
	source  stream.Source
	shift   uint
	scratch [128 * planeWordBits]uint64
}

func (s *bitPlaneSource) Fill(dst []uint64) (int, error) {
	filled := 0
	for filled < len(dst) {
		n, err := s.source.Fill(s.scratch[:min((len(dst)-filled)*planeWordBits, len(s.scratch))])
		for numbers := s.scratch[:n]; len(numbers) >= planeWordBits; numbers = numbers[planeWordBits:] {
			var word uint64
			for _, x := range numbers[:planeWordBits] {
				word = word<<1 | x>>(s.shift&63)&1
			}
			dst[filled] = word
			filled++
		}
		if err != nil {
			return filled, err
		}
	}
	return filled, nil
}

func (s *bitPlaneSource) Jump(n int64) error {
	for n > 0 {
		step := min(n, math.MaxInt64/planeWordBits)
		if err := stream.Skip(s.source, step*planeWordBits); err != nil {
			return err
		}
		n -= step
	}
	return nil
}

func (s *bitPlaneSource) Close() error { return stream.Close(s.source) }

package filter

import (
	"context"
	"errors"
	"fmt"
	"math/bits"

	"github.com/rnglab/rnglab/generators/stream"
	"github.com/rnglab/rnglab/internal/kernel"
)

// These filters change each number by itself, so they commute with jumping and
// with decimation.

func roundToFloat32(g *stream.Generator, _ int64) (*stream.Generator, error) {
	lost := max(g.Range.Width()-24, 0)
	largest := g.Range.Max >> lost << lost
	return mapWords(g, g.Range, wordMap{wide: float32Words(largest), narrow: float32Words(uint32(largest))}), nil
}

func float32Words[W stream.Word](largest W) func([]W) {
	return func(words []W) {
		for i, word := range words {
			x := uint64(min(word, largest))
			if lost := bits.Len64(x) - 24; lost > 0 {
				underHalf, odd := uint64(1)<<(lost-1)-1, x>>lost&1
				x = (x + underHalf + odd) >> lost << lost
			}
			words[i] = W(x)
		}
	}
}

// KeepTop returns the generator of ⌊X·2^width/M⌋.
func KeepTop(g *stream.Generator, width int64) (*stream.Generator, error) {
	change := wordMap{wide: topWords[uint64](g.Range, uint(width)), narrow: topWords[uint32](g.Range, uint(width))}
	if width == 32 && g.Range.PowerOfTwo() {
		change.above = g.Range.Width() - 32
	}
	return mapWords(g, stream.Bits(int(width)), change), nil
}

func topWords[W stream.Word](r stream.Range, width uint) func([]W) {
	have, m := uint(r.Width()), r.Max+1
	switch {
	case r.PowerOfTwo():
		right, left := (have-min(have, width))&63, (width-min(have, width))&63
		return func(words []W) {
			for i, x := range words {
				words[i] = x >> right << left
			}
		}
	case have+width <= 64:
		reciprocal := ^uint64(0) / m // its quotients are at most one short
		return func(words []W) {
			for i, x := range words {
				scaled := uint64(x) << (width & 63)
				q, _ := bits.Mul64(scaled, reciprocal)
				_, exact := bits.Sub64(scaled-q*m, m, 0)
				words[i] = W(q + 1 - exact)
			}
		}
	}
	return func(words []W) {
		for i, x := range words {
			q, _ := bits.Div64(uint64(x)>>(64-width), uint64(x)<<width, m)
			words[i] = W(q)
		}
	}
}

func keepLow(g *stream.Generator, width int64) (*stream.Generator, error) {
	if have := g.Range.Width(); int(width) > have {
		return nil, fmt.Errorf("asks for %d bits of a %d-bit word", width, have)
	}
	r := stream.Bits(int(width))
	low := mapWords(g, r, wordMap{wide: lowWords(r.Max), narrow: lowWords(uint32(r.Max))})
	if g.Range.Max&r.Max != r.Max {
		low.Warnings = append(low.Warnings, fmt.Sprintf(
			"M = %v is no multiple of 2^%d, so the low %[2]d bits of even a perfect source are not quite uniform", g.Range.M(), width))
	}
	return low, nil
}

func lowWords[W stream.Word](mask W) func([]W) {
	return func(words []W) {
		for i := range words {
			words[i] &= mask
		}
	}
}

var errNoHalves = errors.New("needs a word of at least 2 bits")

// keepHighHalf takes the middle bit of a word of odd width.
func keepHighHalf(g *stream.Generator, _ int64) (*stream.Generator, error) {
	if g.Range.Width() < 2 {
		return nil, errNoHalves
	}
	return KeepTop(g, int64(g.Range.Width()+1)/2)
}

func keepLowHalf(g *stream.Generator, _ int64) (*stream.Generator, error) {
	if g.Range.Width() < 2 {
		return nil, errNoHalves
	}
	return keepLow(g, int64(g.Range.Width())/2)
}

func reverseBits(g *stream.Generator, _ int64) (*stream.Generator, error) {
	if !g.Range.PowerOfTwo() {
		return nil, fmt.Errorf("needs M to be a power of two, not %v; put the filter top before it", g.Range.M())
	}
	width := g.Range.Width()
	return mapWords(g, g.Range, wordMap{wide: reversedWords[uint64](width), narrow: reversedWords[uint32](width)}), nil
}

func reversedWords[W stream.Word](width int) func([]W) {
	return func(words []W) {
		for i, x := range words {
			words[i] = W(bits.Reverse64(uint64(x)) >> (uint(64-width) & 63))
		}
	}
}

// A wordMap changes a block in place. narrow serves where the numbers fit in
// 32 bits both before and after.
type wordMap struct {
	wide   func([]uint64)
	narrow func([]uint32)
	above  int // if over 0, the change keeps the 32 bits above so many
}

// mapWords returns g with change applied, which gives numbers in r.
func mapWords(g *stream.Generator, r stream.Range, change wordMap) *stream.Generator {
	mapped := filteredCopy(g, r)
	mapped.Cost += 0.5
	mapped.Open = func(ctx context.Context, start stream.Start) (stream.Source, error) {
		source, err := g.Open(ctx, start)
		if err != nil {
			return nil, err
		}
		wide := mappedSource{source, change}
		if narrow, ok := source.(stream.NarrowSource); ok && g.Range.Narrow() && r.Narrow() {
			return mappedNarrowSource{wide, narrow}, nil
		}
		if lender, ok := source.(wideLender); ok && change.above > 0 {
			return narrowedSource{wide, lender, kernel.Aligned[uint32](stream.Block / 2)}, nil
		}
		return wide, nil
	}
	if g.Decimated != nil {
		mapped.Decimated = func(k int64) *stream.Generator {
			if decimated := g.Decimated(k); decimated != nil {
				return mapWords(decimated, r, change)
			}
			return nil
		}
	}
	return mapped
}

type mappedSource struct {
	source stream.Source
	change wordMap
}

func (s mappedSource) Fill(dst []uint64) (int, error) {
	n, err := s.source.Fill(dst)
	s.change.wide(dst[:n])
	return n, err
}

func (s mappedSource) Jump(n int64) error { return stream.Skip(s.source, n) }
func (s mappedSource) Close() error       { return stream.Close(s.source) }

type mappedNarrowSource struct {
	mappedSource
	narrow stream.NarrowSource
}

func (s mappedNarrowSource) Fill32(dst []uint32) (int, error) {
	n, err := s.narrow.Fill32(dst)
	s.change.narrow(dst[:n])
	return n, err
}

type wideLender interface{ Lend(most int) []uint64 }

// A narrowedSource lends 32 bits of each number that its source lends.
type narrowedSource struct {
	mappedSource
	wide  wideLender
	block []uint32
}

func (s narrowedSource) Lend(most int) []uint32 {
	numbers := s.wide.Lend(min(most, len(s.block)))
	kernel.Narrow(s.block, numbers, s.change.above)
	return s.block[:len(numbers)]
}

func (s narrowedSource) Fill32(dst []uint32) (int, error) {
	for rest := dst; len(rest) > 0; {
		rest = rest[copy(rest, s.Lend(len(rest))):]
	}
	return len(dst), nil
}

package generators

import (
	"context"
	"fmt"
	"math"

	"github.com/rnglab/rnglab/internal/stream"
)

// Decimate returns the generator of X_k, X_2k, … for k ≥ 1.
func Decimate(g *stream.Generator, k int64) *stream.Generator {
	if k == 1 {
		return g
	}
	if g.Decimated != nil {
		if quick := g.Decimated(k); quick != nil {
			quick.Definition, quick.Warnings = decimatedDefinition(g, k), g.Warnings
			return quick
		}
	}
	kept := *g
	kept.Definition = decimatedDefinition(g, k)
	kept.Cost *= float64(k)
	kept.Length /= k
	kept.Decimated, kept.Congruence = nil, nil
	kept.Open = func(ctx context.Context, start stream.Start) (stream.Source, error) {
		source, err := g.Open(ctx, start)
		if err != nil {
			return nil, err
		}
		return &decimatedSource{source: source, reader: stream.NewReader(source, g.Range), k: k, ctx: ctx}, nil
	}
	return &kept
}

func decimatedDefinition(g *stream.Generator, k int64) string {
	return fmt.Sprintf("%s | decimate(k=%d)", g.Definition, k)
}

// decimatedSource computes every number and drops most. It reads none past
// the last that it keeps, so its reader is empty between calls.
type decimatedSource struct {
	source stream.Source
	reader *stream.Reader
	k      int64
	ctx    context.Context // one Fill can take long where k is large
}

func (s *decimatedSource) Fill(dst []uint64) (int, error) {
	if s.reader.Range.Narrow() {
		return keepEveryKth[uint32](s, dst)
	}
	return keepEveryKth[uint64](s, dst)
}

func (s *decimatedSource) Fill32(dst []uint32) (int, error) { return keepEveryKth[uint32](s, dst) }

func keepEveryKth[From, To stream.Word](s *decimatedSource, dst []To) (int, error) {
	n, next := 0, s.k-1 // next is the place of the next kept number in the coming block
	for n < len(dst) {
		if err := s.ctx.Err(); err != nil {
			return n, err
		}
		wanted := min(next, stream.Block) + 1 + int64(len(dst)-n-1)*min(s.k, stream.Block)
		block, err := stream.Next[From](s.reader, wanted)
		if err != nil {
			return n, err
		}
		size := int64(len(block))
		for next -= size; next < 0; next += s.k {
			dst[n] = To(block[size+next])
			n++
		}
	}
	return n, nil
}

func (s *decimatedSource) Jump(n int64) error {
	for n > 0 {
		part := min(n, math.MaxInt64/s.k)
		if err := stream.Skip(s.source, part*s.k); err != nil {
			return err
		}
		n -= part
	}
	return nil
}

func (s *decimatedSource) Close() error { return stream.Close(s.source) }

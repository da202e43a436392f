package filter

import (
	"context"
	"fmt"
	"math"

	"github.com/rnglab/rnglab/generators/stream"
)

// Decimate returns the generator of X_k, X_2k, … for k ≥ 1.
func Decimate(g *stream.Generator, k int64) *stream.Generator {
	if k == 1 {
		return g
	}
	kept := PlainlyDecimated(g, k)
	kept.Definition = fmt.Sprintf("%s | decimate(k=%d)", g.Definition, k)
	if g.Decimated != nil {
		if quick := g.Decimated(k); quick != nil {
			kept.Open, kept.Cost, kept.Jumps, kept.Congruence = quick.Open, quick.Cost, quick.Jumps, quick.Congruence
			kept.State = max(kept.State, quick.State)
		}
	}
	return kept
}

// longestDrop is the k beyond which a jump is quicker than computing numbers.
const longestDrop = 1 << 22

// PlainlyDecimated decimates by the definition.
func PlainlyDecimated(g *stream.Generator, k int64) *stream.Generator {
	kept := *g
	leaps := g.Jumps && k > longestDrop
	if kept.Cost = g.Cost*float64(k) + 0.4; leaps {
		kept.Cost = g.Cost * longestDrop
	}
	kept.Length /= k
	kept.Decimated, kept.Congruence = nil, nil
	kept.Open = func(ctx context.Context, start stream.Start) (stream.Source, error) {
		source, err := g.Open(ctx, start)
		if err != nil {
			return nil, err
		}
		return &decimatedSource{source: source, reader: stream.NewReader(source, g.Range), k: k, leaps: leaps, ctx: ctx}, nil
	}
	return &kept
}

// decimatedSource computes every number and drops most. It reads none past
// the last that it keeps, so its reader is empty between calls.
type decimatedSource struct {
	source stream.Source
	reader *stream.Reader
	k      int64
	leaps  bool            // it jumps from one kept number to the next
	ctx    context.Context // one Fill can take long where k is large
}

func (s *decimatedSource) Fill(dst []uint64) (int, error) {
	if s.reader.Range.Narrow() {
		return keepEveryKth(s, stream.Borrow[uint32], dst)
	}
	return keepEveryKth(s, stream.Borrow[uint64], dst)
}

func (s *decimatedSource) Fill32(dst []uint32) (int, error) {
	return keepEveryKth(s, stream.Borrow[uint32], dst)
}

func keepEveryKth[From, To stream.Word](s *decimatedSource, read func(*stream.Reader, int64) ([]From, error), dst []To) (int, error) {
	n, k, next := 0, s.k, s.k-1 // next is the place of the next kept number in the coming block
	for n < len(dst) {
		if err := s.ctx.Err(); err != nil {
			return n, err
		}
		wanted := min(next, stream.Block) + 1 + int64(len(dst)-n-1)*min(k, stream.Block)
		if s.leaps {
			if err := stream.Skip(s.source, next); err != nil {
				return n, err
			}
			next, wanted = 0, 1
		}
		block, err := read(s.reader, wanted)
		if err != nil {
			return n, err
		}
		size := int64(len(block))
		for next -= size; next < 0; next += k {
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

package filter

import (
	"context"
	"fmt"

	"github.com/rnglab/rnglab/generators/param"
	"github.com/rnglab/rnglab/generators/stream"
)

// Inject returns g with a planted defect: bit is set in each number whose
// index, from 1, is a multiple of period.
func Inject(g *stream.Generator, bit, period int64) (*stream.Generator, error) {
	width := int64(g.Range.Width())
	switch {
	case !g.Range.PowerOfTwo():
		return nil, param.Errorf("bit", "injection needs M to be a power of two, not %v; the filter {top: %d} makes it one", g.Range.M(), width-1)
	case bit < 1 || bit > width:
		return nil, param.Errorf("bit", "must be from 1 to %d, the generator's width, not %d", width, bit)
	case period < 1:
		return nil, param.Errorf("period", "must be at least 1, not %d", period)
	}
	injected := *g
	injected.Definition = fmt.Sprintf("%s | inject(bit=%d, period=%d)", g.Definition, bit, period)
	injected.Decimated, injected.Congruence = nil, nil
	injected.Open = func(ctx context.Context, start stream.Start) (stream.Source, error) {
		source, err := g.Open(ctx, start)
		if err != nil {
			return nil, err
		}
		wide := &injectedSource{source: source, mask: 1 << (width - bit), period: period, ahead: period - 1}
		if narrow, ok := source.(stream.NarrowSource); ok {
			return injectedNarrowSource{wide, narrow}, nil
		}
		return wide, nil
	}
	return &injected, nil
}

type injectedSource struct {
	source stream.Source
	mask   uint64
	period int64
	ahead  int64 // numbers before the next defect
}

func (s *injectedSource) Fill(dst []uint64) (int, error) {
	n, err := s.source.Fill(dst)
	plantDefects(s, dst[:n])
	return n, err
}

func plantDefects[W stream.Word](s *injectedSource, block []W) {
	size := int64(len(block))
	for s.ahead -= size; s.ahead < 0; s.ahead += s.period {
		block[size+s.ahead] |= W(s.mask)
	}
}

func (s *injectedSource) Jump(n int64) error {
	if s.ahead -= n % s.period; s.ahead < 0 {
		s.ahead += s.period
	}
	return stream.Skip(s.source, n)
}

func (s *injectedSource) Close() error { return stream.Close(s.source) }

type injectedNarrowSource struct {
	*injectedSource
	narrow stream.NarrowSource
}

func (s injectedNarrowSource) Fill32(dst []uint32) (int, error) {
	n, err := s.narrow.Fill32(dst)
	plantDefects(s.injectedSource, dst[:n])
	return n, err
}

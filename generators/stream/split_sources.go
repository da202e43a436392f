package stream

import (
	"context"
	"errors"
	"io"
	"math"
)

// OpenAt opens a stream of g, and passes over so many numbers.
func OpenAt(ctx context.Context, g *Generator, start Start, position int64) (Source, error) {
	source, err := g.Open(ctx, start)
	if err != nil {
		return nil, err
	}
	if err := SkipUntilDone(ctx, source, position, g.Jumps); err != nil {
		return nil, errors.Join(err, Close(source))
	}
	return source, nil
}

// blocks hands one source on from block to block, so that what is dropped is drawn only once.
type blocks struct {
	g            *Generator
	start        Start
	stride, skip int64
	idle         *block
}

type block struct {
	source      Source
	of          *blocks
	index, used int64
}

func (b *blocks) open(ctx context.Context, i int64) (_ Source, err error) {
	last := b.idle
	if last != nil && last.index < i && last.used <= b.stride {
		b.idle = nil
	} else {
		last = new(block)
		if last.source, err = b.g.Open(ctx, b.start); err != nil {
			return nil, err
		}
	}
	for last.index < i && err == nil {
		strides := min(i-last.index, math.MaxInt64/b.stride)
		err = SkipUntilDone(ctx, last.source, strides*b.stride-last.used, b.g.Jumps)
		last.index, last.used = last.index+strides, 0
	}
	if err == nil {
		err = SkipUntilDone(ctx, last.source, b.skip, b.g.Jumps)
	}
	if err != nil {
		return nil, errors.Join(err, Close(last.source))
	}
	return &block{last.source, b, i, b.skip}, nil
}

func (b *blocks) close() {
	if b.idle != nil {
		_ = Close(b.idle.source) // the numbers that were read stand
	}
	b.idle = nil
}

func (b *block) Fill(dst []uint64) (int, error) {
	n, err := b.source.Fill(dst)
	b.used += int64(n)
	return n, err
}

func (b *block) Jump(n int64) error {
	b.used += n
	return Skip(b.source, n)
}

func (b *block) Close() error {
	b.of.close()
	b.of.idle = b
	return nil
}

// leapfrog deals the seed's stream out once, and keeps each hand.
type leapfrog struct {
	g                             *Generator
	start                         Start
	streams, stride, skip, length int64
	hands                         []uint64 // stream after stream
}

func (l *leapfrog) open(ctx context.Context, i int64) (Source, error) {
	if l.hands == nil {
		if err := l.deal(ctx); err != nil {
			return nil, err
		}
	}
	return &hand{l.hands[i*l.length:][:l.length]}, nil
}

func (l *leapfrog) deal(ctx context.Context) error {
	source, err := OpenAt(ctx, l.g, l.start, l.skip*l.stride)
	if err != nil {
		return err
	}
	defer Close(source)
	const rounds = 16 // dealt at once, to fill whole cache lines
	hands, table := make([]uint64, l.streams*l.length), make([]uint64, rounds*l.streams)
	for first := int64(0); first < l.length; first += rounds {
		count := min(rounds, l.length-first)
		for round := range count {
			if first+round > 0 { // drawn, since a jump can cost more than a short gap
				err = SkipUntilDone(ctx, struct{ Source }{source}, l.stride-l.streams, false)
			}
			if err == nil {
				_, err = source.Fill(table[round*l.streams:][:l.streams])
			}
			if err != nil {
				return err
			}
		}
		for i := range l.streams {
			for round := range count {
				hands[i*l.length+first+round] = table[round*l.streams+i]
			}
		}
	}
	l.hands = hands
	return nil
}

type hand struct{ numbers []uint64 }

func (h *hand) Fill(dst []uint64) (int, error) {
	n := copy(dst, h.numbers)
	if h.numbers = h.numbers[n:]; n < len(dst) {
		return n, io.EOF
	}
	return n, nil
}

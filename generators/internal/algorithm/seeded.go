package algorithm

import (
	"context"
	"math/big"

	"github.com/rnglab/rnglab/generators/stream"
)

// fromSeed completes g, whose sources need nothing but a seed that passes g.CheckSeed.
func fromSeed(g stream.Generator, open func(seed uint64) stream.Source) *stream.Generator {
	g.Open = func(_ context.Context, start stream.Start) (stream.Source, error) {
		if g.CheckSeed != nil {
			if err := g.CheckSeed(start.Seed); err != nil {
				return nil, err
			}
		}
		return open(uint64(start.Seed)), nil
	}
	return &g
}

// fromTable completes g, whose sources start from a table of count words.
func fromTable(g stream.Generator, first laggedInit, count int, open func(table []uint64) stream.Source) *stream.Generator {
	g.CheckSeed, g.State = first.from.CheckSeed, 2*8*int64(count) // a history has as much room again
	g.Open = func(ctx context.Context, start stream.Start) (stream.Source, error) {
		table, err := first.table(ctx, start, count, g.Range)
		if err != nil {
			return nil, err
		}
		source := open(table)
		return source, stream.SkipUntilDone(ctx, source, first.warmup, g.Jumps)
	}
	return &g
}

// reseeded returns g under another library's seeding, which starts it at scramble(seed).
func reseeded(g *stream.Generator, definition string, check func(int64) error, scramble func(seed int64) int64) *stream.Generator {
	h := *g
	h.Definition, h.CheckSeed = definition, check
	h.Open = func(ctx context.Context, start stream.Start) (stream.Source, error) {
		if err := check(start.Seed); err != nil {
			return nil, err
		}
		return g.Open(ctx, stream.Start{Seed: scramble(start.Seed)})
	}
	if g.Decimated != nil {
		h.Decimated = func(k int64) *stream.Generator {
			if quick := g.Decimated(k); quick != nil {
				return reseeded(quick, definition, check, scramble)
			}
			return nil
		}
	}
	return &h
}

// fillFunc is a source that cannot fail.
type fillFunc func(dst []uint64)

func (f fillFunc) Fill(dst []uint64) (int, error) {
	f(dst)
	return len(dst), nil
}

// tableSource yields words, to a gfsr that takes them for its first table.
func tableSource(words []uint64) stream.Source {
	return fillFunc(func(dst []uint64) { words = words[copy(dst, words):] })
}

// dropNumbers passes over n numbers of s by computing them, for a Jump to
// which that is the quicker way.
func dropNumbers(s stream.Source, n int64) error {
	return stream.Skip(struct{ stream.Source }{s}, n)
}

func twoTo(n int) *big.Int { return new(big.Int).Lsh(big.NewInt(1), uint(n)) }

func lessOne(n *big.Int) *big.Int { return new(big.Int).Sub(n, big.NewInt(1)) }

func bigPower(base *big.Int, n int) *big.Int {
	return new(big.Int).Exp(base, big.NewInt(int64(n)), nil)
}

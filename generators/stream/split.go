package stream

import (
	"cmp"
	"context"
	"fmt"
	"math"

	"github.com/rnglab/rnglab/generators/param"
)

// The ways to split.
const (
	BySeed     = "seed"     // stream i has the seed plus i·Stride
	ByHash     = "hash"     // it has a hash of that
	ByBlock    = "block"    // it starts i·Stride numbers into the seed's stream
	ByLeapfrog = "leapfrog" // it is every Stride-th number of the seed's stream, from the i-th
)

// A Split says how a parallel code gets its streams from one generator.
type Split struct {
	By     string // BySeed if empty
	Stride int64  // 0 for the usual: 1 between seeds, 2^20 between blocks, and in a leapfrog the count of streams
	Skip   int64  // numbers that each stream drops at its start
}

// StrideOf returns the stride among so many streams.
func (s Split) StrideOf(streams int64) int64 {
	return cmp.Or(s.Stride, map[string]int64{ByBlock: 1 << 20, ByLeapfrog: streams}[s.By], 1)
}

// Seeded reports whether each stream has a seed of its own.
func (s Split) Seeded() bool { return s.By != ByBlock && s.By != ByLeapfrog }

const (
	mostLeapfrogged = 1 << 25 // numbers, which are all held in memory
	mostDropping    = 60e9    // nanoseconds, as the generator declares them
)

// Check returns why g cannot give so many streams of so many numbers, as a [*param.Error].
func (s Split) Check(g *Generator, streams, length int64) error {
	stride, reach := s.StrideOf(streams), float64(s.Skip)+float64(length)
	dropped := 0.0
	switch {
	case g.Members != nil && (cmp.Or(s.By, BySeed) != BySeed || stride != 1):
		return param.Errorf("split", "each file is one stream already, so files take no split or stride")
	case g.Members != nil && streams > int64(len(g.Members)):
		return param.Errorf("streams", "there are only %d files, not %d", len(g.Members), streams)
	case g.Members == nil && (g.Supply == File || g.Supply == Pipe):
		return param.Errorf("streams", "a file or a pipe is one stream; give a file for each, or a generator or a program")
	case s.By == ByBlock && reach > float64(stride):
		return param.Errorf("stride", "a block of %d numbers is shorter than the %.0f that each stream draws", stride, reach)
	case s.By == ByBlock:
		dropped = float64(streams) * float64(stride)
	case s.By == ByLeapfrog && stride < streams:
		return param.Errorf("stride", "a leapfrog by %d gives only so many streams, not %d", stride, streams)
	case s.By == ByLeapfrog && float64(streams)*float64(length) > mostLeapfrogged:
		return param.Errorf("samples", "a leapfrog holds its numbers in memory, so %d streams can have at most %d each", streams, mostLeapfrogged/streams)
	case s.By == ByLeapfrog && reach*float64(stride)*g.Cost > mostDropping:
		return param.Errorf("stride", "a leapfrog by %d would draw %.2g numbers, which takes too long", stride, reach*float64(stride))
	}
	if !g.Jumps && dropped*g.Cost > mostDropping {
		return param.Errorf("stride", "the generator cannot jump, and to draw and drop %.2g numbers takes too long; take a stride of at most %.0f",
			dropped, math.Floor(mostDropping/g.Cost/float64(streams)))
	}
	return nil
}

// Seed returns the seed of stream i, or an error if g does not take it.
func (s Split) Seed(g *Generator, seed, i int64) (int64, error) {
	if s.Seeded() {
		if s.StrideOf(0) > (math.MaxInt64-seed)/max(i, 1) && i > 0 {
			return 0, fmt.Errorf("the seed of stream %d would be over 2^63−1", i)
		}
		seed += i * s.StrideOf(0)
	}
	if s.By == ByHash {
		seed = hashSeed(g, seed)
	}
	if g.CheckSeed != nil {
		if err := g.CheckSeed(seed); err != nil {
			return 0, fmt.Errorf("stream %d cannot have the seed %d: %w", i, seed, err)
		}
	}
	return seed, nil
}

// hashSeed returns as many low bits of SplitMix64's first number as g takes, made odd if it must be.
func hashSeed(g *Generator, seed int64) int64 {
	z := uint64(seed) + 0x9e3779b97f4a7c15
	z = (z ^ z>>30) * 0xbf58476d1ce4e5b9
	z = (z ^ z>>27) * 0x94d049bb133111eb
	mask := int64(math.MaxInt64)
	if g.Supply == Program { // which may read its seed as an int
		mask = math.MaxInt32
	}
	for hash := int64(z ^ z>>31); mask > 0; mask >>= 1 {
		for _, seed := range []int64{hash & mask, hash&mask | 1} {
			if g.CheckSeed == nil || g.CheckSeed(seed) == nil {
				return seed
			}
		}
	}
	return 0
}

// Opener returns the function that opens stream i of so many, of which a test reads length
// numbers. It is for one goroutine, and quickest if each stream is closed before the next is opened.
// Calling done ends what the streams have shared.
func (s Split) Opener(g *Generator, start Start, streams, length int64) (open func(ctx context.Context, i int64) (Source, error), done func()) {
	stride := s.StrideOf(streams)
	switch s.By {
	case ByBlock:
		b := &blocks{g: g, start: start, stride: stride, skip: s.Skip}
		return b.open, b.close
	case ByLeapfrog:
		l := &leapfrog{g: g, start: start, streams: streams, stride: stride, skip: s.Skip, length: length}
		return l.open, func() {}
	}
	return func(ctx context.Context, i int64) (_ Source, err error) {
		own := start
		if g.Members != nil {
			own.Member = int(i)
		} else if own.Seed, err = s.Seed(g, start.Seed, i); err != nil {
			return nil, err
		}
		return OpenAt(ctx, g, own, s.Skip)
	}, func() {}
}

package filter

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/big"

	"github.com/rnglab/rnglab/generators/stream"
)

// mostInterleavedPrograms bounds the processes that one run starts.
const mostInterleavedPrograms = 64

// What a source holds that its State leaves out, and what a running program does.
const (
	buffers      = 32 << 10
	programState = 4 << 20
)

func interleave(g *stream.Generator, streams int64) (*stream.Generator, error) {
	switch {
	case g.Supply == stream.File || g.Supply == stream.Pipe:
		return nil, errors.New("needs a generator that takes seeds, which a file or a pipe does not")
	case g.Supply == stream.Program && streams > mostInterleavedPrograms:
		return nil, fmt.Errorf("starts at most %d copies of a program, not %d", mostInterleavedPrograms, streams)
	}
	mixed := filteredCopy(g, g.Range)
	mixed.Cost++
	each := g.State + buffers
	if g.Supply == stream.Program {
		each = max(each, programState)
	}
	mixed.State = streams * each
	if g.Period != nil {
		mixed.Period = new(big.Int).Mul(g.Period, big.NewInt(streams))
	}
	mixed.CheckSeed = func(seed int64) error {
		if seed > math.MaxInt64-(streams-1) {
			return fmt.Errorf("interleave needs %d seeds from %d on, and the largest is 2^63−1", streams, seed)
		}
		for i := int64(0); i < streams && g.CheckSeed != nil; i++ {
			if err := g.CheckSeed(seed + i); err != nil {
				return fmt.Errorf("interleave uses the seed %d: %w", seed+i, err)
			}
		}
		return nil
	}
	mixed.Open = func(ctx context.Context, start stream.Start) (stream.Source, error) {
		s := new(interleavedSource)
		for i := range streams {
			source, err := g.Open(ctx, stream.Start{Seed: start.Seed + i})
			if err != nil {
				return nil, errors.Join(err, s.Close())
			}
			s.sources = append(s.sources, source)
		}
		return s, nil
	}
	return mixed, nil
}

type interleavedSource struct {
	sources []stream.Source
	turn    int // whose number comes next
	scratch []uint64
}

func (s *interleavedSource) Fill(dst []uint64) (filled int, err error) {
	streams := len(s.sources)
	if most := len(dst)/streams + 1; len(s.scratch) < most {
		s.scratch = make([]uint64, most)
	}
	filled = len(dst)
	for first := 0; first < min(streams, filled); first++ {
		share := s.scratch[:(filled-first-1)/streams+1]
		n, shareErr := s.sources[(s.turn+first)%streams].Fill(share)
		for i, x := range share[:n] {
			dst[first+i*streams] = x
		}
		if n < len(share) {
			filled, err = first+n*streams, shareErr
		}
	}
	s.turn = (s.turn + filled) % streams
	return filled, err
}

func (s *interleavedSource) Jump(n int64) error {
	streams := int64(len(s.sources))
	for first := range min(streams, n) {
		if err := stream.Skip(s.sources[(int64(s.turn)+first)%streams], (n-first-1)/streams+1); err != nil {
			return err
		}
	}
	s.turn = int((int64(s.turn) + n%streams) % streams)
	return nil
}

func (s *interleavedSource) Close() (err error) {
	for _, source := range s.sources {
		err = errors.Join(err, stream.Close(source))
	}
	return err
}

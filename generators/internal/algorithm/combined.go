package algorithm

import (
	"context"
	"errors"
	"fmt"
	"math/big"
	"slices"

	"github.com/rnglab/rnglab/generators/param"
	"github.com/rnglab/rnglab/generators/stream"
)

var combinedFamily = &stream.Family{
	Type: "combined",
	Help: "two generators joined number by number: (X op Y) mod m, where op is add, subtract, multiply or xor",
	Params: []param.Decl{
		{Name: "first", Kind: param.Generator, Help: "the generator of X, which takes the seed"},
		{Name: "second", Kind: param.Generator, Help: "the generator of Y, which takes a hash of the seed"},
		operationParam,
		{Name: "m", Kind: param.Big, Optional: true, Min: 2, Help: "the modulus, by which X and Y are first reduced; by default the larger M of the two"},
	},
	Build: buildCombined,
}

func buildCombined(v param.Values) (*stream.Generator, error) {
	parts, err := newGeneratorPair(v, "first", "second")
	if err != nil {
		return nil, err
	}
	r := stream.Range{Max: max(parts.first.Range.Max, parts.second.Range.Max)}
	if v.Has("m") {
		if r, err = modulusRange(v); err != nil {
			return nil, err
		}
	}
	g := parts.generator(r, func(first, second stream.Source) (stream.Source, error) {
		return &combinedSource{first: first, second: second, op: v.Text("operation"), r: r}, nil
	})
	g.Jumps = parts.first.Jumps && parts.second.Jumps
	if p, q := parts.first.Period, parts.second.Period; p != nil && q != nil {
		g.Period = new(big.Int).Mul(p, q) // not their least common multiple, as each is only a bound
	}
	return g, nil
}

type combinedSource struct {
	first, second stream.Source
	op            string
	r             stream.Range
	scratch       []uint64
}

func (s *combinedSource) Fill(dst []uint64) (int, error) {
	if len(s.scratch) < len(dst) {
		s.scratch = make([]uint64, len(dst))
	}
	other := s.scratch[:len(dst)]
	if err := errors.Join(fillReduced(s.first, dst, s.r), fillReduced(s.second, other, s.r)); err != nil {
		return 0, err
	}
	joinWords(s.op, dst, dst, other, s.r)
	return len(dst), nil
}

// fillReduced fills dst with the numbers of source modulo M.
func fillReduced(source stream.Source, dst []uint64, r stream.Range) error {
	_, err := source.Fill(dst)
	for i, x := range dst {
		if x > r.Max {
			dst[i] = x % (r.Max + 1)
		}
	}
	return err
}

func (s *combinedSource) Jump(n int64) error {
	return errors.Join(stream.Skip(s.first, n), stream.Skip(s.second, n))
}

// A generatorPair is two generators that run from one seed.
type generatorPair struct{ first, second *stream.Generator }

func newGeneratorPair(v param.Values, first, second string) (pair generatorPair, err error) {
	if pair.first, err = computedPart(v, first); err == nil {
		pair.second, err = computedPart(v, second)
	}
	return pair, err
}

// computedPart reads a parameter that is a generator with a seed and no end.
func computedPart(v param.Values, name string) (*stream.Generator, error) {
	g := param.Get[*stream.Generator](v, name)
	if g.Supply != stream.Computed {
		return nil, param.Errorf(name, "must be a generator that takes a seed, not a file, pipe or program")
	}
	return g, nil
}

// generator returns the generator whose sources join makes from the pair's.
func (p generatorPair) generator(r stream.Range, join func(first, second stream.Source) (stream.Source, error)) *stream.Generator {
	return &stream.Generator{
		Range:    r,
		Cost:     p.first.Cost + p.second.Cost + 2,
		State:    p.first.State + p.second.State + 2*8*stream.Block, // the buffers of both, and its own
		Warnings: slices.Concat(p.first.Warnings, p.second.Warnings),
		CheckSeed: func(seed int64) error {
			_, err := p.secondSeed(seed)
			return err
		},
		Open: func(ctx context.Context, start stream.Start) (stream.Source, error) {
			seed, err := p.secondSeed(start.Seed)
			if err != nil {
				return nil, err
			}
			first, err := p.first.Open(ctx, start)
			if err != nil {
				return nil, err
			}
			second, err := p.second.Open(ctx, stream.Start{Seed: seed})
			if err != nil {
				return nil, err
			}
			return join(first, second)
		},
	}
}

// secondSeed checks the seed of the first generator and derives that of the
// second, which must differ: a generator less itself would be 0. It is a hash
// in the range that suits every named generator, halved until the second takes it.
func (p generatorPair) secondSeed(seed int64) (int64, error) {
	if p.first.CheckSeed != nil {
		if err := p.first.CheckSeed(seed); err != nil {
			return 0, err
		}
	}
	for hash := int64(splitMixWords(uint64(seed), 1)[0]%900_000_000) + 1; hash > 0; hash /= 2 {
		if hash != seed && (p.second.CheckSeed == nil || p.second.CheckSeed(hash) == nil) {
			return hash, nil
		}
	}
	return 0, fmt.Errorf("seed %d leads to no other seed that %s can take", seed, p.second)
}

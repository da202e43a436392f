package algorithm

import (
	"context"

	"github.com/rnglab/rnglab/generators/param"
	"github.com/rnglab/rnglab/generators/stream"
)

var (
	shuffledParam    = param.Decl{Name: "source", Kind: param.Generator, Help: "the generator whose numbers are shuffled, which takes the seed"}
	shuffleSizeParam = param.Decl{Name: "size", Kind: param.Int, Default: int64(128), Min: 2, Max: 1 << 20, Help: "how many numbers wait in the table"}
)

var maclarenMarsagliaFamily = &stream.Family{
	Type: "maclaren_marsaglia",
	Help: "shuffle after MacLaren and Marsaglia: a second generator picks each number from a table",
	Params: []param.Decl{
		shuffledParam,
		{Name: "index", Kind: param.Generator, Help: "the generator that picks, which takes a hash of the seed"},
		shuffleSizeParam,
	},
	Build: func(v param.Values) (*stream.Generator, error) {
		parts, err := newGeneratorPair(v, "source", "index")
		if err != nil {
			return nil, err
		}
		g := parts.generator(parts.first.Range, func(source, index stream.Source) (stream.Source, error) {
			s := &maclarenMarsagliaSource{source, stream.NewReader(index, parts.second.Range), make([]uint64, v.Int("size"))}
			_, err := source.Fill(s.table)
			return s, err
		})
		g.State += 8 * v.Int("size")
		return g, nil
	},
}

type maclarenMarsagliaSource struct {
	source stream.Source
	index  *stream.Reader
	table  []uint64
}

func (s *maclarenMarsagliaSource) Fill(dst []uint64) (int, error) {
	if _, err := s.source.Fill(dst); err != nil {
		return 0, err
	}
	for i := 0; i < len(dst); {
		picks, err := stream.Next[uint64](s.index, int64(len(dst)-i))
		if err != nil {
			return i, err
		}
		for _, pick := range picks {
			place := s.index.Range.Scale(pick, uint64(len(s.table)))
			dst[i], s.table[place] = s.table[place], dst[i]
			i++
		}
	}
	return len(dst), nil
}

var baysDurhamFamily = &stream.Family{
	Type:   "bays_durham",
	Help:   "shuffle after Bays and Durham: each number picks the next from a table",
	Params: []param.Decl{shuffledParam, shuffleSizeParam},
	Build: func(v param.Values) (*stream.Generator, error) {
		g, err := computedPart(v, "source")
		if err != nil {
			return nil, err
		}
		size := v.Int("size")
		return &stream.Generator{Range: g.Range, Cost: g.Cost + 6, State: g.State + 8*size, Warnings: g.Warnings, CheckSeed: g.CheckSeed,
			Open: func(ctx context.Context, start stream.Start) (stream.Source, error) {
				source, err := g.Open(ctx, start)
				if err != nil {
					return nil, err
				}
				first := make([]uint64, size+1)
				_, err = source.Fill(first)
				return &baysDurhamSource{source, g.Range, first[:size], first[size]}, err
			},
		}, nil
	},
}

type baysDurhamSource struct {
	source stream.Source
	r      stream.Range
	table  []uint64
	last   uint64
}

func (s *baysDurhamSource) Fill(dst []uint64) (int, error) {
	n, err := s.source.Fill(dst)
	last := s.last
	for i, x := range dst[:n] {
		place := s.r.Scale(last, uint64(len(s.table)))
		last, s.table[place] = s.table[place], x
		dst[i] = last
	}
	s.last = last
	return n, err
}

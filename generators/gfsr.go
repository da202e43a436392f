package generators

import (
	"context"
	"math/big"
	"slices"

	"github.com/rnglab/rnglab/internal/param"
	"github.com/rnglab/rnglab/internal/stream"
)

var gfsrFamily = &stream.Family{
	Type: "gfsr",
	Help: "generalised feedback shift register: each word is the xor of those at the lags before it",
	Params: slices.Concat([]param.Decl{
		{Name: "lags", Kind: param.Ints, Min: 1, Max: 200_000, Help: "two, four or any even count of lags, largest first"},
		{Name: "word_bits", Kind: param.Int, Default: int64(31), Min: 1, Max: 64, Help: "the bits in a word"},
	}, laggedInitParams),
	Build: buildGFSR,
}

const maxGFSRLags = 256

func buildGFSR(v param.Values) (*stream.Generator, error) {
	lags := v.Ints("lags")
	if len(lags) == 0 || len(lags)%2 != 0 || len(lags) > maxGFSRLags {
		return nil, param.Errorf("lags", "there must be an even number of lags, from 2 to %d, as in [250, 103]; found %d", maxGFSRLags, len(lags))
	}
	for i := 1; i < len(lags); i++ {
		if lags[i] >= lags[i-1] {
			return nil, param.Errorf("lags", "out of order: each lag must be less than the one before, but %d follows %d", lags[i], lags[i-1])
		}
	}
	by := initByBit
	if len(lags) == 2 {
		by = initByWord
	}
	first, err := newLaggedInit(v, by)
	if err != nil {
		return nil, err
	}
	r := stream.Bits(int(v.Int("word_bits")))
	period := new(big.Int).Lsh(big.NewInt(1), uint(lags[0]))
	return &stream.Generator{
		Range:     r,
		Period:    period.Sub(period, big.NewInt(1)),
		Cost:      2,
		Warnings:  lagWarnings(lags),
		CheckSeed: first.from.CheckSeed,
		Open: func(ctx context.Context, start stream.Start) (stream.Source, error) {
			table, err := first.table(ctx, start, int(lags[0]), r)
			if err != nil {
				return nil, err
			}
			source := &gfsrSource{lags: lags, x: table}
			return source, stream.Skip(source, first.warmup)
		},
	}, nil
}

type gfsrSource struct {
	lags []int64
	x    []uint64
}

func (s *gfsrSource) Fill(dst []uint64) (int, error) {
	for i := range dst {
		var word uint64
		for _, lag := range s.lags {
			word ^= s.x[len(s.x)-int(lag)]
		}
		s.x, dst[i] = append(s.x[1:], word), word
	}
	return len(dst), nil
}

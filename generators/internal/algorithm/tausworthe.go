package algorithm

import (
	"context"
	"slices"

	"github.com/rnglab/rnglab/generators/param"
	"github.com/rnglab/rnglab/generators/stream"
)

var tauswortheFamily = &stream.Family{
	Type: "tausworthe",
	Help: "Tausworthe: the bits x = x₋p xor x₋q, cut into words",
	Params: slices.Concat([]param.Decl{
		twoLagsParam(50_000),
		{Name: "word_bits", Kind: param.Int, Default: int64(32), Min: 1, Max: 64, Help: "the bits in a word, of which the first is the most significant"},
	}, laggedInitParams),
	Build: buildTausworthe,
}

// buildTausworthe rests on a gfsr. The bits also obey their recurrence with
// both lags times 64, so words of 64 bits obey it with the lags as they are.
func buildTausworthe(v param.Values) (*stream.Generator, error) {
	long, short, err := twoLags(v)
	if err != nil {
		return nil, err
	}
	first, err := newLaggedInit(v, initByBit)
	if err != nil {
		return nil, err
	}
	table := &stream.Generator{Range: stream.Bits(64), Open: func(ctx context.Context, start stream.Start) (stream.Source, error) {
		bits, err := first.table(ctx, start, long, stream.Bits(1))
		if err != nil {
			return nil, err
		}
		return tableSource(wordsEndingIn(bits, short)), nil
	}}
	packed := builtIn(gfsrFamily, param.Values{"lags": v["lags"], "word_bits": int64(64), "init": table, "init_by": initByWord})
	width := uint(v.Int("word_bits"))
	return &stream.Generator{
		Range: stream.Bits(int(width)), Period: packed.Period, Cost: packed.Cost + 2, State: packed.State, Jumps: packed.Jumps,
		Warnings: packed.Warnings, CheckSeed: first.from.CheckSeed,
		Open: func(ctx context.Context, start stream.Start) (stream.Source, error) {
			words, err := packed.Open(ctx, start)
			if err != nil {
				return nil, err
			}
			source := &tauswortheSource{words: words, width: width}
			return source, source.Jump(first.warmup)
		},
	}, nil
}

// wordsEndingIn runs the register backwards from last, and returns as many
// words of 64 bits as last has bits.
func wordsEndingIn(last []uint64, short int) []uint64 {
	long := len(last)
	bits, words := make([]uint8, 64*long), make([]uint64, long)
	for i := len(bits) - 1; i >= 0; i-- {
		if i >= 63*long {
			bits[i] = uint8(last[i-63*long])
		} else {
			bits[i] = bits[i+long] ^ bits[i+long-short]
		}
		words[i/64] |= uint64(bits[i]) << (63 - i%64)
	}
	return words
}

type tauswortheSource struct {
	words   stream.Source
	width   uint
	spare   uint64 // bits not yet given out, at its top
	have    uint   // how many; under 64
	scratch []uint64
}

func (s *tauswortheSource) Fill(dst []uint64) (int, error) {
	count := (len(dst)*int(s.width) - int(s.have) + 63) / 64
	s.scratch = slices.Grow(s.scratch[:0], count)[:count]
	if _, err := s.words.Fill(s.scratch); err != nil {
		return 0, err
	}
	words, width, spare, have := s.scratch, s.width, s.spare, s.have
	for i := range dst {
		if have >= width {
			dst[i], spare, have = spare>>(64-width), spare<<width, have-width
		} else {
			dst[i], spare, have = (spare|words[0]>>have)>>(64-width), words[0]<<(width-have), have+64-width
			words = words[1:]
		}
	}
	s.spare, s.have = spare, have
	return len(dst), nil
}

// Jump steps to the start of a packed word. From there, 64 numbers take width words.
func (s *tauswortheSource) Jump(n int64) error {
	for s.have != 0 && n > 0 {
		if err := dropNumbers(s, 1); err != nil {
			return err
		}
		n--
	}
	if err := stream.Skip(s.words, n/64*int64(s.width)); err != nil {
		return err
	}
	return dropNumbers(s, n%64)
}

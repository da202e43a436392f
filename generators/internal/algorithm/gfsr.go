package algorithm

import (
	"context"
	"errors"
	"math/big"
	"math/bits"
	"slices"

	"github.com/rnglab/rnglab/generators/internal/filter"
	"github.com/rnglab/rnglab/generators/param"
	"github.com/rnglab/rnglab/generators/stream"
	"github.com/rnglab/rnglab/internal/gf2"
	"github.com/rnglab/rnglab/internal/kernel"
)

var gfsrFamily = &stream.Family{
	Type: "gfsr",
	Help: "generalised feedback shift register: each word is the xor of those at the lags before it",
	Params: slices.Concat([]param.Decl{
		{Name: "lags", Kind: param.Ints, Min: 1, Max: 200_000, AnyOrder: true, Help: "two, four or any even count of lags, in any order"},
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
		if lags[i] == lags[i-1] {
			return nil, param.Errorf("lags", "the lag %d is repeated", lags[i])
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
	recurrence := make([]int, len(lags))
	for i, lag := range lags {
		recurrence[i] = int(lag)
	}
	g := newGFSR(recurrence, r, func(ctx context.Context, start stream.Start) ([]uint64, error) {
		return first.table(ctx, start, recurrence[0], r)
	}, lags[0]+first.warmup)
	g.Period, g.CheckSeed, g.Warnings = lessOne(twoTo(recurrence[0])), first.from.CheckSeed, lagWarnings(lags)
	g.Decimated = func(k int64) *stream.Generator { return decimateGFSR(g, recurrence, k) }
	return g, nil
}

// longestJumpingLag keeps a jump, whose cost is the lag squared, near 10 ms.
const longestJumpingLag = 25_000

// newGFSR returns the shift register that starts with table's words, less the
// first so many that are dropped.
func newGFSR(lags []int, r stream.Range, table func(context.Context, stream.Start) ([]uint64, error), dropped int64) *stream.Generator {
	cost := float64(len(lags)) * kernel.Cost(0.1, 0.026, 0.015)
	state := kernel.RegisterBytes(lags)
	if !r.Narrow() {
		cost, state = 2*cost+0.5, 2*state
	}
	return &stream.Generator{
		Range: r,
		Cost:  cost,
		State: state,
		Jumps: lags[0] <= longestJumpingLag,
		Open: func(ctx context.Context, start stream.Start) (stream.Source, error) {
			words, err := table(ctx, start)
			if err != nil {
				return nil, err
			}
			source := newGFSRSource(lags, r, words)
			return source, stream.Skip(source, dropped)
		},
	}
}

// decimateGFSR returns every kth number of g as a shift register of its own, or
// nil if that is no quicker than dropping numbers.
func decimateGFSR(g *stream.Generator, lags []int, k int64) *stream.Generator {
	// Doubling k leaves the lags as they are.
	if odd := k >> bits.TrailingZeros64(uint64(k)); odd > 1 {
		if lags = decimatedLags(lags, odd); lags == nil {
			return nil
		}
	}
	slow := filter.PlainlyDecimated(g, k)
	quick := newGFSR(lags, g.Range, func(ctx context.Context, start stream.Start) ([]uint64, error) {
		source, err := slow.Open(ctx, start)
		if err != nil {
			return nil, err
		}
		words := make([]uint64, lags[0])
		_, err = source.Fill(words)
		return words, err
	}, 0)
	if quick.Cost > slow.Cost || len(lags) > maxGFSRLags {
		return nil
	}
	return quick
}

// decimatedLags returns the lags that every kth word obeys from any start, or
// nil if they are not quickly found. It finds those of one such sequence. If
// they reach as far back as lags does, no other sequence can need more.
func decimatedLags(lags []int, k int64) []int {
	const mostWords = 1 << 22
	longest := lags[0]
	if longest > longestJumpingLag || k > int64(mostWords/longest) {
		return nil
	}
	impulse := make([]uint32, longest)
	impulse[0] = 1
	source := newNarrowGFSR(lags, impulse)
	sequence := make([]byte, 2*longest)
	for i := range sequence {
		sequence[i] = byte(source.Lend(1)[0])
		source.pass(k - 1)
	}
	if f := gf2.Shortest(sequence); f.Degree() == longest {
		return f.Lags()
	}
	return nil
}

func newGFSRSource(lags []int, r stream.Range, first []uint64) stream.Source {
	low, high := make([]uint32, len(first)), make([]uint32, len(first))
	for i, word := range first {
		low[i], high[i] = uint32(word), uint32(word>>32)
	}
	if r.Narrow() {
		return newNarrowGFSR(lags, low)
	}
	return wideGFSR{newNarrowGFSR(lags, low), newNarrowGFSR(lags, high)}
}

type narrowGFSR struct {
	lendingSource
	register *kernel.Register
	lags     []int
}

func newNarrowGFSR(lags []int, first []uint32) narrowGFSR {
	register := kernel.NewRegister(lags, first)
	return narrowGFSR{register.Lend, register, lags}
}

func (s narrowGFSR) Jump(n int64) error {
	if longest := int64(s.lags[0]); n < longest*longest/4+1<<16 {
		s.pass(n)
	} else {
		s.register.Leap(gf2.OfLags(s.lags).PowerOfX(big.NewInt(n)).Exponents())
	}
	return nil
}

// Packed needs only the first words packed: those a power of two apart obey the
// same lags.
func (s narrowGFSR) Packed(group int, pack func(words, numbers []uint32)) stream.Lender {
	first := make([]uint32, s.lags[0])
	pack(first, s.register.Peek(group*len(first)))
	return newNarrowGFSR(s.lags, first)
}

// wideGFSR runs the halves of its words apart, and in step.
type wideGFSR struct{ low, high narrowGFSR }

func (s wideGFSR) Fill(dst []uint64) (int, error) {
	for rest := dst; len(rest) > 0; {
		low := s.low.Lend(len(rest))
		high := s.high.Lend(len(low))
		for i, x := range low {
			rest[i] = uint64(high[i])<<32 | uint64(x)
		}
		rest = rest[len(low):]
	}
	return len(dst), nil
}

func (s wideGFSR) Jump(n int64) error { return errors.Join(s.low.Jump(n), s.high.Jump(n)) }

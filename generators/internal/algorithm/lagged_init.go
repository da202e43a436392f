package algorithm

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"github.com/rnglab/rnglab/generators/param"
	"github.com/rnglab/rnglab/generators/stream"
)

// The ways to make a table's words from another generator's numbers.
const (
	initByWord   = "word"
	initByBit    = "bit"
	initByLowBit = "low_bit"
)

// laggedInitParams are the parameters of every family that starts from a table.
var laggedInitParams = []param.Decl{
	{Name: "init", Kind: param.Generator, Optional: true,
		Help: "the generator that fills the first table from the seed; by default GGL"},
	{Name: "init_by", Kind: param.Choice, Optional: true, Choices: []string{initByWord, initByBit, initByLowBit},
		Help: "what the table takes from each of its numbers: the whole word, the top bit or the lowest bit"},
	{Name: "warmup", Kind: param.Int, Default: int64(0), Max: 1e9,
		Help: "how many numbers to drop before the first"},
}

// laggedInit says how a lagged generator gets from a seed to its first table.
// The generator's CheckSeed is from.CheckSeed, and its Open skips warmup numbers.
type laggedInit struct {
	from   *stream.Generator
	by     string
	warmup int64
}

// newLaggedInit reads laggedInitParams from v.
func newLaggedInit(v param.Values, defaultBy string) (laggedInit, error) {
	from := param.Get[*stream.Generator](v, "init")
	if from == nil {
		from = ggl()
	}
	if from.Supply != stream.Computed {
		return laggedInit{}, param.Errorf("init", "must be a generator that takes a seed, not a file, pipe or program")
	}
	if from.Range.Max == 0 {
		return laggedInit{}, param.Errorf("init", "yields nothing but 0")
	}
	return laggedInit{from, cmp.Or(v.Text("init_by"), defaultBy), v.Int("warmup")}, nil
}

// table returns count words in r, oldest first. Each is filled from its most
// significant bit down, with as many numbers as that takes.
func (l laggedInit) table(ctx context.Context, start stream.Start, count int, r stream.Range) ([]uint64, error) {
	source, err := l.from.Open(ctx, start)
	if err != nil {
		return nil, err
	}
	defer stream.Close(source)

	width, step := r.Width(), 1
	if l.by == initByWord {
		step = l.from.Range.Width()
	}
	perWord := (width + step - 1) / step
	words := make([]uint64, count)
	reader := stream.NewReader(source, l.from.Range)
	reader.Watch = func(int64) error { return ctx.Err() }
	var numbers []uint64
	for i := range words {
		for left := width; left > 0; left -= step {
			if len(numbers) == 0 {
				if numbers, err = stream.Next[uint64](reader, int64((count-i)*perWord)); err != nil {
					return nil, fmt.Errorf("filling the table from %s: %w", l.from, err)
				}
			}
			n := min(left, step)
			words[i] = words[i]<<n | l.take(numbers[0], n)
			numbers = numbers[1:]
		}
		if !r.PowerOfTwo() {
			words[i] %= r.Max + 1
		}
	}
	if slices.Max(words) == 0 {
		return nil, fmt.Errorf("from seed %d, %s fills the table with nothing but 0; take another seed, init or init_by", start.Seed, l.from)
	}
	return words, nil
}

// take returns the n bits that x gives to a word.
func (l laggedInit) take(x uint64, n int) uint64 {
	switch r := l.from.Range; {
	case l.by == initByLowBit:
		return x & 1
	case n == r.Width():
		return x
	default:
		return r.Scale(x, 1<<n)
	}
}

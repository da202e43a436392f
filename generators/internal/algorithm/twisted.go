package algorithm

import (
	"fmt"
	"math/big"
	"slices"

	"github.com/rnglab/rnglab/generators/param"
	"github.com/rnglab/rnglab/generators/stream"
	"github.com/rnglab/rnglab/internal/gf2"
)

var twistedFamily = &stream.Family{
	Type: "twisted_gfsr",
	Help: "twisted GFSR: X = X₋q xor (X₋p >> 1), xor a if X₋p is odd; not tempered",
	Params: slices.Concat([]param.Decl{
		twoLagsParam(1000),
		{Name: "a", Kind: param.Big, Min: 1, Help: "the twist, a word whose top bit is set"},
		{Name: "word_bits", Kind: param.Int, Default: int64(32), Min: 1, Max: 64, Help: "the bits in a word"},
	}, laggedInitParams),
	Build: buildTwisted,
}

func buildTwisted(v param.Values) (*stream.Generator, error) {
	long, short, err := twoLags(v)
	if err != nil {
		return nil, err
	}
	a, width := v.Big("a"), int(v.Int("word_bits"))
	if a.BitLen() != width {
		return nil, param.Errorf("a", "must have exactly word_bits = %d bits, or each step loses one; %#x has %d", width, a, a.BitLen())
	}
	first, err := newLaggedInit(v, initByWord)
	if err != nil {
		return nil, err
	}
	f := twist{long: long, short: short, width: width, a: a.Uint64()}
	g := f.describe("")
	g.Warnings = primitivityWarnings(fmt.Sprintf("the lags %v with the twist %#x", v.Ints("lags"), a), f.polynomial())
	return fromTable(g, first, long, f.openAfter), nil
}

// tt800 is Matsumoto and Kurita's generator with the tempering of 1996, seeded
// as GSL seeds it. Its first numbers are its table.
func tt800() *stream.Generator {
	f := twist{long: 25, short: 18, width: 32, a: 0x8ebfd028, temper: func(words []uint64) {
		for i, x := range words {
			x ^= x << 7 & 0x2b5b2500
			x ^= x << 15 & 0xdb8b0000
			words[i] = x ^ x>>16
		}
	}}
	g := f.describe("tt800")
	g.CheckSeed = gslSeeds
	return fromSeed(g, func(seed uint64) stream.Source { return f.open(gslSeedWords(seed, f.long)) })
}

// A twist is X = X₋short ⊕ (Y >> 1) ⊕ (a if Y is odd). Y is X₋long, but for
// its lowest split bits, which come from the word after.
type twist struct {
	long, short  int
	width, split int
	a            uint64
	temper       func(words []uint64) // nil to leave the words as they are
}

func (f twist) extend(x []uint64) {
	dst, low, a := x[f.long:], uint64(1)<<f.split-1, f.a
	oldest, after, near := x[:len(dst)], x[1:][:len(dst)], x[f.long-f.short:][:len(dst)]
	for i := range dst {
		y := oldest[i]&^low | after[i]&low
		dst[i] = near[i] ^ y>>1 ^ a&-(y&1)
	}
}

// polynomial returns the characteristic polynomial. It is that of the twist,
// whose coefficients are the bits of a, taken at xˡᵒⁿᵍ + xˡᵒⁿᵍ⁻ˢʰᵒʳᵗ by Horner's
// rule; for the split bits, both exponents are one less.
func (f twist) polynomial() gf2.Poly {
	p := gf2.Of(0)
	for bit := range f.width {
		top, terms := f.long, []int(nil)
		if bit < f.split {
			top--
		}
		for _, e := range p.Exponents() {
			terms = append(terms, e+top, e+top-f.short)
		}
		if f.a>>bit&1 == 1 {
			terms = append(terms, 0)
		}
		p = gf2.Of(terms...)
	}
	return p
}

func (f twist) describe(definition string) stream.Generator {
	return stream.Generator{Definition: definition, Range: stream.Bits(f.width),
		Period: lessOne(twoTo(f.long*f.width - f.split)), Cost: 2.5, Jumps: true}
}

// open returns the source whose first words are the table.
func (f twist) open(table []uint64) stream.Source {
	return &twistedSource{newHistory(table), f}
}

// openAfter returns the source of the words that follow the table.
func (f twist) openAfter(table []uint64) stream.Source {
	x := slices.Concat(table, table)
	f.extend(x)
	return f.open(x[f.long:])
}

// A twistedSource gives out each word as it leaves the state.
type twistedSource struct {
	history
	rule twist
}

func (s *twistedSource) Fill(dst []uint64) (int, error) {
	for rest := dst; len(rest) > 0; {
		x := s.grow(len(rest))
		s.rule.extend(x)
		n := copy(rest, x[:len(x)-s.order])
		if s.rule.temper != nil {
			s.rule.temper(rest[:n])
		}
		rest = rest[n:]
	}
	return len(dst), nil
}

func (s *twistedSource) Jump(n int64) error {
	if n < int64(s.order*s.rule.width)*int64(s.order)/8 {
		return dropNumbers(s, n)
	}
	s.rule.jump(s.state(), n)
	return nil
}

// jump moves state, oldest first, n steps on.
func (f twist) jump(state []uint64, n int64) {
	x := make([]uint64, f.long*(1+f.width))
	copy(x, state)
	f.extend(x)
	clear(state)
	for _, e := range f.polynomial().PowerOfX(big.NewInt(n)).Exponents() {
		for i, word := range x[e:][:len(state)] {
			state[i] ^= word
		}
	}
}

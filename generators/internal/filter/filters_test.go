package filter

import (
	"context"
	"io"
	"math/big"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/rnglab/rnglab/generators/stream"
)

// listedSource yields a fixed list of numbers, and then ends.
type listedSource struct{ rest []uint64 }

func (s *listedSource) Fill(dst []uint64) (int, error) {
	n := copy(dst, s.rest)
	if s.rest = s.rest[n:]; n < len(dst) {
		return n, io.EOF
	}
	return n, nil
}

func (s *listedSource) Fill32(dst []uint32) (int, error) {
	wide := make([]uint64, len(dst))
	n, err := s.Fill(wide)
	for i, x := range wide[:n] {
		dst[i] = uint32(x)
	}
	return n, err
}

// listedNumbers holds the ends of the range, ties for a float32, and numbers of every size.
func listedNumbers(r stream.Range, seed int64) []uint64 {
	numbers := []uint64{0, r.Max, r.Max / 2, min(1<<24+1, r.Max), min(1<<24+3, r.Max)}
	random := rand.New(rand.NewPCG(uint64(seed), 0))
	for len(numbers) < 5000 {
		numbers = append(numbers, random.Uint64N(r.Max)>>(random.IntN(2)*random.IntN(r.Width())))
	}
	return numbers
}

func listedGenerator(r stream.Range) *stream.Generator {
	return &stream.Generator{Definition: "listed", Range: r,
		Open: func(_ context.Context, start stream.Start) (stream.Source, error) {
			return &listedSource{listedNumbers(r, start.Seed)}, nil
		}}
}

func applyFilter(g *stream.Generator, name string, argument int64) (*stream.Generator, error) {
	return All[slices.IndexFunc(All, func(f *stream.Filter) bool { return f.Name == name })].Apply(g, argument)
}

// checkFiltered reads the filtered stream of seed 7 in uneven blocks, as each
// kind of word and after a jump.
func checkFiltered(t *testing.T, r stream.Range, name string, argument int64, want []uint64) {
	t.Helper()
	g, err := applyFilter(listedGenerator(r), name, argument)
	if err != nil {
		t.Fatal(err)
	}
	for _, skip := range []int64{0, 1, 38} {
		same := slices.Equal(drainFiltered[uint64](t, g, skip), want[skip:])
		if !same || g.Range.Narrow() && !slices.Equal(drainFiltered[uint32](t, g, skip), want[skip:]) {
			t.Errorf("%v with M = %v differs from its definition after a jump of %d", g, r.M(), skip)
		}
	}
	if slices.Max(want) > g.Range.Max {
		t.Errorf("%v leaves its range", g)
	}
}

func drainFiltered[W stream.Word](t *testing.T, g *stream.Generator, skip int64) (numbers []uint64) {
	source, err := g.Open(t.Context(), stream.Start{Seed: 7})
	if err != nil {
		t.Fatal(err)
	}
	if err := stream.Skip(source, skip); err != nil {
		t.Fatal(err)
	}
	reader := stream.NewReader(source, g.Range)
	for size := int64(1); ; size += 7 {
		block, err := stream.Next[W](reader, size)
		if err != nil {
			return numbers
		}
		for _, x := range block {
			numbers = append(numbers, uint64(x))
		}
	}
}

func TestFiltersMatchTheirDefinitions(t *testing.T) {
	for _, r := range []stream.Range{{Max: 99}, stream.Bits(24), {Max: 1e9 - 1}, stream.Bits(31), stream.Bits(32), {Max: 1e18}, stream.Bits(64)} {
		numbers, width := listedNumbers(r, 7), r.Width()
		each := func(name string, argument int, change func(x *big.Int) *big.Int) {
			var want []uint64
			for _, x := range numbers {
				want = append(want, change(new(big.Int).SetUint64(x)).Uint64())
			}
			checkFiltered(t, r, name, int64(argument), want)
		}
		top := func(w int) func(*big.Int) *big.Int {
			return func(x *big.Int) *big.Int { return x.Div(x.Lsh(x, uint(w)), r.M()) }
		}
		low := func(w int) func(*big.Int) *big.Int {
			return func(x *big.Int) *big.Int { return x.Mod(x, stream.Bits(w).M()) }
		}
		for _, w := range []int{1, 5, 30, 32, 34, 64} {
			each("top", w, top(w))
			each("low", min(w, width), low(min(w, width)))
		}
		each("high_half", 0, top((width+1)/2))
		each("low_half", 0, low(width/2))
		each("float32", 0, func(x *big.Int) *big.Int {
			rounded, _ := new(big.Float).SetPrec(24).SetInt(x).Int(nil)
			if rounded.Cmp(r.M()) >= 0 {
				rounded, _ = new(big.Float).SetPrec(24).SetMode(big.ToZero).SetUint64(r.Max).Int(nil)
			}
			return rounded
		})
		if r.PowerOfTwo() {
			each("reverse", 0, func(x *big.Int) *big.Int {
				reversed := new(big.Int)
				for i := range width {
					reversed.SetBit(reversed, i, x.Bit(width-1-i))
				}
				return reversed
			})
		}

		plane := make([]uint64, len(numbers)/31)
		for i, x := range numbers[:31*len(plane)] {
			plane[i/31] |= x >> (width - 3) & 1 << (30 - i%31)
		}
		checkFiltered(t, r, "bit_plane", 3, plane)

		var mixed []uint64
		second, third := listedNumbers(r, 8), listedNumbers(r, 9)
		for i, x := range numbers {
			mixed = append(mixed, x, second[i], third[i])
		}
		checkFiltered(t, r, "interleave", 3, mixed)
	}
}

func TestFiltersRefuse(t *testing.T) {
	decimal, file := listedGenerator(stream.Range{Max: 99}), listedGenerator(stream.Bits(1))
	file.Supply = stream.File
	for _, c := range []struct {
		g        *stream.Generator
		name     string
		argument int64
		want     string
	}{
		{decimal, "top", 0, "top takes 1 to 64"},
		{decimal, "low", 8, "8 bits of a 7-bit word"},
		{decimal, "bit_plane", 8, "bit 8 of a 7-bit word"},
		{decimal, "reverse", 0, "power of two"},
		{file, "low_half", 0, "at least 2 bits"},
		{file, "interleave", 2, "takes seeds"},
	} {
		if _, err := applyFilter(c.g, c.name, c.argument); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("%s %d: got %v, want %q", c.name, c.argument, err, c.want)
		}
	}
}

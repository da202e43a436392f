package algorithm

import (
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/rnglab/rnglab/generators/internal/filter"
	"github.com/rnglab/rnglab/generators/param"
	"github.com/rnglab/rnglab/generators/stream"
)

// A plainTwin gives the first n numbers of a generator by its definition.
type plainTwin struct {
	g       *stream.Generator
	numbers func(n int) []uint64
}

const twinSeed = 12345

// recur returns the n numbers that follow table.
func recur[W stream.Word](table []W, n int, next func(before []uint64) uint64) []uint64 {
	var x []uint64
	for _, word := range table {
		x = append(x, uint64(word))
	}
	for range n {
		x = append(x, next(x))
	}
	return x[len(table):]
}

func gfsrTwin(t *testing.T, width int, lags ...int64) plainTwin {
	g := builtIn(gfsrFamily, param.Values{"lags": lags, "word_bits": int64(width), "init_by": initByBit})
	table, err := laggedInit{from: ggl(), by: initByBit}.table(t.Context(), stream.Start{Seed: twinSeed}, int(lags[0]), g.Range)
	if err != nil {
		t.Fatal(err)
	}
	return plainTwin{g, func(n int) []uint64 {
		return recur(table, n, func(x []uint64) (word uint64) {
			for _, lag := range lags {
				word ^= x[len(x)-int(lag)]
			}
			return word
		})
	}}
}

func lcgTwin(a, c, largest uint64) plainTwin {
	step := affine{a, c, stream.Range{Max: largest}}
	g := builtIn(lcgFamily, param.Values{"a": new(big.Int).SetUint64(a), "c": new(big.Int).SetUint64(c), "m": step.r.M()})
	return plainTwin{g, func(n int) []uint64 {
		return recur([]uint64{twinSeed}, n, func(x []uint64) uint64 { return step.apply(x[len(x)-1]) })
	}}
}

func plainTwins(t *testing.T) []plainTwin {
	return []plainTwin{
		gfsrTwin(t, 31, 250, 103), gfsrTwin(t, 31, 31, 3), gfsrTwin(t, 32, 2, 1), gfsrTwin(t, 64, 521, 168),
		gfsrTwin(t, 7, 12, 6), gfsrTwin(t, 31, 1279, 598, 299, 216), gfsrTwin(t, 33, 9689, 471, 314, 157), gfsrTwin(t, 31, 4096, 1),
		lcgTwin(16807, 0, 1<<31-2), lcgTwin(69069, 1, 1<<32-1), lcgTwin(1<<31-5, 1<<31-2, 1<<31-2), lcgTwin(65539, 0, 1<<31-1),
		lcgTwin(421, 54773, 259199), lcgTwin(279470273, 0, 1<<32-6), lcgTwin(25214903917, 11, 1<<48-1), lcgTwin(1<<63+5, 3, 1<<64-60),
		{ran3(), func(n int) []uint64 {
			return recur(ran3Table(twinSeed), 220+n, func(x []uint64) uint64 { return (x[len(x)-55] + 1e9 - x[len(x)-24]) % 1e9 })[220:]
		}},
		{ranmar(), func(n int) []uint64 {
			y, c := recur(ranmarTable(twinSeed), n, func(x []uint64) uint64 { return x[len(x)-97] - x[len(x)-33] }), uint64(ranmarStart)
			for i := range y {
				c = (c + ranmarModulus - ranmarStep) % ranmarModulus
				y[i] = (y[i] - c) % (1 << 24)
			}
			return y
		}},
	}
}

func skipNumbers(t *testing.T, source stream.Source, n int64) {
	t.Helper()
	if err := stream.Skip(source, n); err != nil {
		t.Fatal(err)
	}
}

func TestShortcutsGiveTheDefinedNumbers(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for _, twin := range plainTwins(t) {
		all := twin.numbers(400_000)
		for _, k := range []int{1, 2, 3, 5, 12, 64} {
			g, defect := filter.Decimate(twin.g, int64(k)), uint64(0)
			if injected, err := filter.Inject(g, 2, 43); err == nil && k == 3 {
				g, defect = injected, 1<<(g.Range.Width()-2)
			}
			source := openAt(t, g, twinSeed)
			for at, n := 0, 1; (at+n)*k <= len(all); n = random.IntN(len(all) / k / 30) {
				for _, got := range takeNumbers(t, source, n) {
					at++
					want := all[at*k-1]
					if at%43 == 0 {
						want |= defect
					}
					if got != want {
						t.Fatalf("%s: number %d is %d, want %d", g, at, got, want)
					}
				}
				skip := random.IntN(1 + len(all)/k>>random.IntN(12)/3)
				skipNumbers(t, source, int64(skip))
				at += skip
			}
		}
	}
}

func TestLongJumpsEqualShortOnes(t *testing.T) {
	const short, many = 60_001, 500
	for _, twin := range plainTwins(t) {
		leaping, stepping := openAt(t, twin.g, twinSeed), openAt(t, twin.g, twinSeed)
		for range many {
			skipNumbers(t, stepping, short)
		}
		skipNumbers(t, leaping, short*many)
		want := takeNumbers(t, stepping, 10_000)
		if !slices.Equal(takeNumbers(t, leaping, 10_000), want) {
			t.Errorf("%s: one jump differs from %d short ones", twin.g, many)
		}
		if got := takeNumbers(t, openAt(t, filter.PlainlyDecimated(twin.g, short*many/2+1), twinSeed), 2)[1]; got != want[1] {
			t.Errorf("%s: decimation by jumps gives %d, want %d", twin.g, got, want[1])
		}
	}
}

func TestAJumpOfOnePeriodComesBack(t *testing.T) {
	for _, name := range []string{"GGL", "RAND", "R31", "ZIFF31", "PENTA31"} {
		g := thesisGenerator(t, name)
		source := openAt(t, g, twinSeed)
		skipNumbers(t, source, g.Period.Int64()<<30)
		if !slices.Equal(takeNumbers(t, source, 100), takeNumbers(t, openAt(t, g, twinSeed), 100)) {
			t.Errorf("%s does not repeat after %v numbers", name, g.Period)
		}
	}
}

// The polynomial of every third word is f(x)·f(ωx)·f(ω²x) in x³, where ω³ = 1.
func TestEveryThirdWordOfR250HasFourLags(t *testing.T) {
	if got, want := decimatedLags([]int{250, 103}, 3), []int{250, 201, 152, 103}; !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}

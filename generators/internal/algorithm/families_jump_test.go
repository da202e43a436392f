package algorithm

import (
	"math"
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/rnglab/rnglab/generators/internal/filter"
	"github.com/rnglab/rnglab/generators/stream"
)

// eachSpecimen runs check on every named generator beyond the thesis's, and on
// members of each family that between them take every branch of its arithmetic.
func eachSpecimen(t *testing.T, check func(*testing.T, *stream.Generator)) {
	for _, named := range slices.Concat(classicNamed, modernNamed) {
		t.Run(named.Name, func(t *testing.T) { check(t, named.New()) })
	}
	for _, definition := range []string{
		"multiple_recursive a=1,1 m=2^64", "multiple_recursive a=3,0,-2^63 m=2^64-59", "multiple_recursive a=6,4 m=1000",
		"lagged_fibonacci lags=17,5 operation=add m=2^64-1", "lagged_fibonacci lags=55,24 operation=subtract m=2^32",
		"lagged_fibonacci lags=17,5 operation=multiply m=2^64", "lagged_fibonacci lags=17,5 operation=xor m=1000",
		"tausworthe lags=31,3", "tausworthe lags=89,38 word_bits=64", "tausworthe lags=17,3 word_bits=7 warmup=3",
		"twisted_gfsr lags=13,11 a=0x9908b0df", "twisted_gfsr lags=2,1 a=2^63+27 word_bits=64",
		"add_with_carry lags=2,1 m=10", "add_with_carry lags=21,2 m=2^64", "add_with_carry lags=5,4 m=2^64-59",
		"add_with_carry lags=2,1 m=10 init=10,9",
		"subtract_with_borrow lags=12,5 m=2^64", "subtract_with_borrow lags=43,22 m=2^32-5 subtract=short",
		"subtract_with_borrow lags=5,2 m=10 block=11", "subtract_with_borrow lags=2,1 m=2 subtract=short init=2,1,0",
		"multiply_with_carry a=4294957665 m=2^32", "multiply_with_carry a=2^64-742 m=2^64 lag=3", "multiply_with_carry a=6 m=10 lag=2",
		"inversive a=9102 c=36884165 m=2^31-1", "middle_square",
		"blum_blum_shub p=2^64-189 q=2^61-1 step_bits=8 word_bits=16", "blum_blum_shub p=3 q=100003 word_bits=2",
		"combined first=PCG64 second=MRG32k3a operation=multiply", "combined first=minstd second=ChaCha8 operation=subtract m=1e9",
		"maclaren_marsaglia source=RANDU index=PCG64", "bays_durham source=RANDU",
	} {
		t.Run(definition, func(t *testing.T) { check(t, familyMember(t, definition)) })
	}
}

func TestAStreamIsTheSameHoweverItIsRead(t *testing.T) {
	eachSpecimen(t, func(t *testing.T, g *stream.Generator) {
		want := takeNumbers(t, openAt(t, g, 14159), 30_000)
		if slices.Max(want) > g.Range.Max {
			t.Fatalf("%d is outside M = %v", slices.Max(want), g.Range.M())
		}
		source, random := openAt(t, g, 14159), rand.New(rand.NewPCG(1, 2))
		narrow, _ := source.(stream.NarrowSource)
		for at := 0; at < len(want); {
			n := min(random.IntN(1<<random.IntN(12)), len(want)-at)
			var got []uint64
			switch way := random.IntN(3); {
			case way == 0:
				if err := stream.Skip(source, int64(n)); err != nil {
					t.Fatal(err)
				}
			case way == 1 && narrow != nil && g.Range.Narrow():
				words := make([]uint32, n)
				narrow.Fill32(words)
				for _, word := range words {
					got = append(got, uint64(word))
				}
			default:
				got = takeNumbers(t, source, n)
			}
			if !slices.Equal(got, want[at:at+len(got)]) {
				t.Fatalf("%d numbers from %d on differ", n, at)
			}
			at += n
		}
	})
}

func TestDecimatingKeepsEveryKthNumberOfAnyFamily(t *testing.T) {
	eachSpecimen(t, func(t *testing.T, g *stream.Generator) {
		all := takeNumbers(t, openAt(t, g, 14159), 3000)
		for _, k := range []int{2, 3} {
			for i, got := range takeNumbers(t, openAt(t, filter.Decimate(g, int64(k)), 14159), 1000) {
				if want := all[(i+1)*k-1]; got != want {
					t.Fatalf("k = %d: number %d is %d, want %d", k, i+1, got, want)
				}
			}
		}
	})
}

func TestAJumpEndsWhereSteppingDoes(t *testing.T) {
	eachSpecimen(t, func(t *testing.T, g *stream.Generator) {
		if !g.Jumps {
			return
		}
		after := func(pass func(stream.Source, int64) error, distances ...int64) []uint64 {
			source := openAt(t, g, 14159)
			for _, n := range distances {
				if err := pass(source, n); err != nil {
					t.Fatal(err)
				}
			}
			return takeNumbers(t, source, 1000)
		}
		jump := func(s stream.Source, n int64) error { return s.(stream.Jumper).Jump(n) }

		// A short jump may itself step. One of two long ones cannot, so a
		// long jump and n steps must end where a jump longer by n does.
		const far = math.MaxInt64 / 2
		long := openAt(t, g, 14159)
		if err := jump(long, far); err != nil {
			t.Fatal(err)
		}
		if got := takeNumbers(t, long, 1777)[777:]; !slices.Equal(got, after(jump, 5, far-1000, 1772)) || !slices.Equal(got, after(jump, far+777)) {
			t.Error("long jumps do not add up")
		}
		if n := int64(min(6e6, 3e7/g.Cost)); !slices.Equal(after(jump, n), after(dropNumbers, n)) {
			t.Errorf("a jump of %d differs from stepping", n)
		}
	})
}

// The rules with a carry avoid overflow by tricks; their plain twin needs none.
func TestCarryRulesMatchUnboundedArithmetic(t *testing.T) {
	for _, r := range []stream.Range{stream.Bits(64), stream.Bits(24), {Max: 1<<64 - 60}, {Max: 9}} {
		for _, rule := range []carryRule{addWithCarry(5, 2, r), subtractWithBorrow(5, 2, r), subtractWithBorrow(2, 5, r), multiplyWithCarry(r.Max-2, 5, r)} {
			x, carry := []uint64{r.Max, 0, r.Max, 7, r.Max / 3}, new(big.Int)
			got := takeNumbers(t, rule.open(x, 0), 2000)
			for range got {
				for lag, a := range rule.terms {
					carry.Add(carry, new(big.Int).Mul(a, new(big.Int).SetUint64(x[len(x)-lag])))
				}
				_, digit := carry.DivMod(carry, r.M(), new(big.Int))
				x = append(x, digit.Uint64())
			}
			if !slices.Equal(got, x[5:]) {
				t.Errorf("the rule %v modulo %v differs", rule.terms, r.M())
			}
		}
	}
}

func TestTauswortheMatchesARegisterOfSingleBits(t *testing.T) {
	bits := takeNumbers(t, openAt(t, ggl(), 12345), 89)
	for i := range bits {
		bits[i] >>= 30
	}
	for i, got := range takeNumbers(t, openAt(t, familyMember(t, "tausworthe lags=89,38 word_bits=23"), 12345), 1000) {
		var want uint64
		for range 23 {
			bits = append(bits[1:], bits[0]^bits[89-38])
			want = want<<1 | bits[88]
		}
		if got != want {
			t.Fatalf("number %d is %d, want %d", i+1, got, want)
		}
	}
}

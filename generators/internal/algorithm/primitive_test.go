package algorithm

import (
	"fmt"
	"testing"

	"github.com/rnglab/rnglab/internal/gf2"
)

func TestWarningsAgreeWithCountedPeriods(t *testing.T) {
	check := func(definition string, degree int) {
		g := familyMember(t, definition)
		full := 1<<degree - 1
		if period := cycleLength(t, g, 1, full); (period == full) != (len(g.Warnings) == 0) {
			t.Errorf("%s has period %d of %d, and the warnings %q", definition, period, full, g.Warnings)
		}
	}
	for p := 2; p <= 12; p++ {
		for q := 1; q < p; q++ {
			check(fmt.Sprintf("gfsr lags=%d,%d word_bits=1 init=2,1", p, q), p)
		}
	}
	for a := 16; a < 32; a++ {
		check(fmt.Sprintf("twisted_gfsr lags=2,1 a=%d word_bits=5 init=32,1", a), 10)
	}
}

func TestLagsThatAreNotPrimitiveGetAWarning(t *testing.T) {
	for _, definition := range []string{
		"gfsr lags=250,100", "gfsr lags=9689,471,314,156", "tausworthe lags=32,3", "twisted_gfsr lags=25,18 a=0x8ebfd029",
		"lagged_fibonacci lags=55,23 operation=add m=2^32", "lagged_fibonacci lags=55,23 operation=xor m=2^32",
		"gfsr lags=132049,33910", // too long for anything but the sieve
		"gfsr lags=162,81",       // irreducible, but it divides x²⁴³ − 1
	} {
		if len(familyMember(t, definition).Warnings) != 1 {
			t.Errorf("%s has no warning", definition)
		}
	}
	for _, named := range Named {
		if warnings := named.New().Warnings; len(warnings) > 0 {
			t.Errorf("%s: %q", named.Name, warnings)
		}
	}
	if warnings := familyMember(t, "twisted_gfsr lags=25,18 a=0x8ebfd028").Warnings; len(warnings) > 0 {
		t.Errorf("the recurrence of TT800: %q", warnings)
	}
}

func TestTheSieveFindsExactlyTheSmallFactors(t *testing.T) {
	// Up to twice largestField, a polynomial that has any factor has a small one.
	for _, p := range []int{17, 24, 31, 2 * largestField} {
		for q := 1; q < p; q++ {
			for _, terms := range [][]int{{0, q, p}, gf2.Of(0, 2, 7, q, p).Exponents()} {
				if got := hasSmallFactor(terms); got == gf2.Of(terms...).Irreducible() {
					t.Errorf("%v: got %v", terms, got)
				}
			}
		}
	}
	if hasSmallFactor([]int{0, 9842, 19937}) || hasSmallFactor([]int{0, 33912, 132049}) {
		t.Error("a primitive trinomial has a factor")
	}
}

func BenchmarkAHundredLongRegisters(b *testing.B) {
	for b.Loop() {
		for q := range 100 {
			notPrimitive(gf2.Of(0, 6000+q, 14000))
		}
	}
}

func TestMersenneNumbersAreFactoredWhollyUpTo64Bits(t *testing.T) {
	for n := 2; n <= 64; n++ {
		rest := uint64(1)<<n - 1
		for _, factor := range mersenneFactors(n) {
			if !factor.ProbablyPrime(0) {
				t.Errorf("2^%d − 1: %v is not prime", n, factor)
			}
			for rest%factor.Uint64() == 0 {
				rest /= factor.Uint64()
			}
		}
		if rest != 1 {
			t.Errorf("2^%d − 1: %d is left over", n, rest)
		}
	}
}

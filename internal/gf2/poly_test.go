package gf2

import (
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"
)

func sequence(lags []int, n int) []byte {
	s := make([]byte, n)
	s[lags[0]-1] = 1
	for i := lags[0]; i < n; i++ {
		for _, lag := range lags {
			s[i] ^= s[i-lag]
		}
	}
	return s
}

func someLags() [][]int {
	random := rand.New(rand.NewPCG(1, 2))
	dense := []int{200}
	for lag := 199; lag > 0; lag -= 1 + random.IntN(3) {
		dense = append(dense, lag)
	}
	return [][]int{{2, 1}, {31, 3}, {64, 63}, {128, 64}, {250, 103}, {89, 61, 38, 33}, dense}
}

func TestPowerOfXEntersASequenceAnywhere(t *testing.T) {
	for _, lags := range someLags() {
		s, f := sequence(lags, 3000), OfLags(lags)
		for n := 0; n < 2500; n += 37 {
			exponents := f.PowerOfX(big.NewInt(int64(n))).Exponents()
			for i := range lags[0] {
				var term byte
				for _, j := range exponents {
					term ^= s[i+j]
				}
				if term != s[n+i] {
					t.Fatalf("lags %v: term %d after a jump of %d is wrong", lags, i, n)
				}
			}
		}
	}
}

func TestShortestRecoversTheLags(t *testing.T) {
	for _, lags := range someLags() {
		if got := Shortest(sequence(lags, 2*lags[0])).Lags(); !slices.Equal(got, lags) {
			t.Errorf("got %v, want %v", got, lags)
		}
	}
}

// The counts are Gauss's: (1/n)·Σ μ(d)·2^(n/d) over the divisors d of n.
func TestIrreduciblesAreAsManyAsTheyShouldBe(t *testing.T) {
	for i, want := range []int{2, 1, 2, 3, 6, 9, 18, 30, 56, 99, 186, 335} {
		degree, got := i+1, 0
		for low := range uint64(1) << degree {
			if (Poly{1<<degree | low}).Irreducible() {
				got++
			}
		}
		if got != want {
			t.Errorf("degree %d: %d irreducible, want %d", degree, got, want)
		}
	}
	if !Of(9689, 471, 314, 157, 0).Irreducible() || Of(250, 102, 0).Irreducible() {
		t.Error("ZIFF9689's polynomial is irreducible, and a square is not")
	}
}

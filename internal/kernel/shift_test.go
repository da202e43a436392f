package kernel

import (
	"math/rand/v2"
	"slices"
	"testing"
)

func randomWords(random *rand.Rand, n int, below uint64) []uint32 {
	words := make([]uint32, n)
	for i := range words {
		words[i] = uint32(random.Uint64N(below))
	}
	return words
}

func TestRegisterObeysItsLags(t *testing.T) {
	atEachLevel(t, func(t *testing.T) {
		random := rand.New(rand.NewPCG(1, 2))
		for _, lags := range [][]int{
			{1}, {2, 1}, {31, 3}, {250, 103}, {256, 255}, {4096, 64}, {4423, 2098}, {700, 1}, {89, 69, 40, 20}, {1279, 598, 299, 216},
			{9689, 471, 314, 157}, {100, 90, 80, 7, 6, 5},
		} {
			want := randomWords(random, lags[0], 1<<32)
			r := NewRegister(lags, want)
			for len(want) < 200_000 {
				var word uint32
				for _, lag := range lags {
					word ^= want[len(want)-lag]
				}
				want = append(want, word)
			}
			for len(want) > 4*lags[0]+10_000 {
				if random.IntN(20) == 0 {
					offset := random.IntN(lags[0])
					r.Leap([]int{offset})
					want = want[offset:]
				}
				got := r.Lend(1 + random.IntN(8000))
				if len(got) == 0 || !slices.Equal(got, want[:len(got)]) {
					t.Fatalf("lags %v: wrong words, %d from the end", lags, len(want))
				}
				want = want[len(got):]
			}
		}
	})
}

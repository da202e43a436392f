package kernel

import (
	"math/rand/v2"
	"slices"
	"testing"
)

func TestCountFields(t *testing.T) {
	atEachLevel(t, func(t *testing.T) {
		random := rand.New(rand.NewPCG(1, 2))
		for n := range 200 {
			words, shift, cells := make([]uint64, n), uint(n%64), uint64(1)<<(n%11)
			scramble(random, words)
			got, want := make([]uint32, cells), make([]uint32, cells)
			CountFields(got, words, shift)
			for _, word := range words {
				want[word>>shift%cells]++
			}
			if !slices.Equal(got, want) {
				t.Fatalf("%d words into %d cells from bit %d: the counts differ", n, cells, shift)
			}
		}
	})
}

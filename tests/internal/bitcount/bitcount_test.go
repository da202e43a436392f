package bitcount

import (
	"math/rand/v2"
	"testing"

	"github.com/rnglab/rnglab/generators/stream"
)

func checkAdd[W stream.Word](t *testing.T, next func() uint64) {
	var got, want Ones
	for _, length := range []int{0, 1, 15, 16, 31, 255 * 16, 256 * 16, 10_007} {
		words := make([]W, length)
		for i := range words {
			words[i] = W(next())
			for position := range want {
				want[position] += int64(words[i] >> position & 1)
			}
		}
		if Add(&got, words); got != want {
			t.Fatalf("after %d more words: %v, want %v", length, got, want)
		}
	}
}

func TestAddAgreesWithCountingEachBit(t *testing.T) {
	for _, next := range []func() uint64{rand.NewPCG(1, 2).Uint64, func() uint64 { return 1<<64 - 1 }} {
		checkAdd[uint32](t, next)
		checkAdd[uint64](t, next)
	}
}

package kernel

import (
	"math/rand/v2"
	"testing"
)

func TestChaCha8IsTheStandardLibrarys(t *testing.T) {
	atEachLevel(t, func(t *testing.T) {
		key := [32]byte([]byte("each of these 32 bytes is in use"))
		fill, want := NewChaCha8(key), rand.NewChaCha8(key)
		for turns := 1; turns < 6; turns++ {
			dst := make([]uint64, turns*ChaChaTurn+1)
			fill(dst[:len(dst)-1])
			for i, got := range dst[:len(dst)-1] {
				if got != want.Uint64() {
					t.Fatalf("number %d of %d turns is wrong", i, turns)
				}
			}
			if dst[len(dst)-1] != 0 {
				t.Fatal("it wrote past the end")
			}
		}
	})
}

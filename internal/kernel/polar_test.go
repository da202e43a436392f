package kernel

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"
)

func TestPolarAndMidpointsAgreeWithTheirTwins(t *testing.T) {
	atEachLevel(t, func(t *testing.T) {
		random := rand.New(rand.NewPCG(1, 2))
		// Coarse grids put pairs on the centre and on the edge of the disc.
		for _, m := range []uint64{3, 5, 1000, 1 << 24, 1 << 32} {
			for _, size := range []int{0, 2, 14, 16, 18, 130, 4096} {
				words, u, want := make([]uint32, size), make([]float64, size), make([]float64, size)
				for i := range words {
					words[i] = uint32(random.Uint64N(m))
				}
				Midpoints(u, words, 1/float64(m))
				if midpointsGo(want, words, 1/float64(m)); !slices.Equal(u, want) {
					t.Fatalf("M = %d: the midpoints of %d words differ", m, size)
				}
				copy(u, []float64{1, 0.5, 0.5, 0.5, 1, 0.5 + 0x1p-27, 1, 1})
				got := make([]float64, size)
				if got, want = got[:Polar(got, u)], want[:polarGo(want, u, knots)]; !slices.Equal(got, want) {
					t.Fatalf("M = %d: %d deviates of %d numbers differ from the twin's %d", m, len(got), size, len(want))
				}
			}
		}
	})
}

func TestLogAgreesWithTheLibrary(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for i := range 100_000 {
		small := math.Ldexp(1-random.Float64(), -random.IntN(130))
		for _, x := range []float64{small, 1 - small/2, float64(i%4096+1) / 4096} {
			got, want := addLog1p(splitLog(x, (*[2 * knotCount]uint64)(knots))), math.Log(x)
			if !(math.Abs(got-want) <= 5e-16*max(1, -want)) || math.Abs(got-want) > -1e-12*want {
				t.Fatalf("ln %v = %v, want %v", x, got, want)
			}
		}
	}
}

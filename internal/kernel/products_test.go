package kernel

import (
	"math/rand/v2"
	"slices"
	"testing"
)

func TestAddSharedMatchesPlainGo(t *testing.T) {
	atEachLevel(t, func(t *testing.T) {
		random, columns := rand.New(rand.NewPCG(1, 2)), make([]Column, 5)
		for k := range columns[0] {
			columns[0][k] = ^uint64(0)
			for j := range columns[2:] {
				columns[2+j][k] = random.Uint64()
			}
		}
		got, want := make([]int64, 6), make([]int64, 6)
		for j := range columns {
			AddShared(got, &columns[j], columns)
			addSharedGo(want, &columns[j], columns)
		}
		if !slices.Equal(got, want) || got[0] < 2048 {
			t.Errorf("got %v, want %v", got, want)
		}
	})
}

func TestAddProducts(t *testing.T) {
	atEachLevel(t, func(t *testing.T) {
		random, numbers := rand.New(rand.NewPCG(1, 2)), make([]int16, 308)
		for _, draw := range []func(i int) int{
			func(int) int { return random.IntN(4096) - 2048 },
			func(i int) int { return i%2*4095 - 2048 },
		} {
			for i := range numbers {
				numbers[i] = int16(draw(i))
			}
			for _, n := range []int{16, 208} {
				sums := slices.Repeat([]int64{1 << 40}, 100)
				AddProducts(sums, numbers[:n], numbers[1:])
				for lag, got := range sums {
					want := int64(1 << 40)
					for i, x := range numbers[:n] {
						want += int64(x) * int64(numbers[1+i+lag])
					}
					if got != want {
						t.Fatalf("%d numbers at lag %d: got %d, want %d", n, lag, got, want)
					}
				}
			}
		}
	})
}

func TestXorShifted(t *testing.T) {
	atEachLevel(t, func(t *testing.T) {
		a, b := make([]uint64, 11), make([]uint64, 12)
		scramble(rand.New(rand.NewPCG(1, 2)), a, b)
		for by := range 64 {
			got := make([]uint64, by%len(b))
			XorShifted(got, a, b, by)
			for i := range got {
				if want := a[i] ^ (b[i+1]<<by | b[i]>>(64-by)); got[i] != want {
					t.Fatalf("word %d, shifted by %d: got %x, want %x", i, by, got[i], want)
				}
			}
		}
	})
}

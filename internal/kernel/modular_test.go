package kernel

import (
	"math/rand/v2"
	"testing"
)

func TestAffine(t *testing.T) {
	atEachLevel(t, func(t *testing.T) {
		random := rand.New(rand.NewPCG(1, 2))
		for _, m := range []uint64{2, 3, 259200, 1e9, 1<<31 - 1, 1 << 31, 1 << 32} {
			for _, ac := range [][2]uint64{{m - 1, m - 1}, {0, 1}, {random.Uint64N(m), 0}, {random.Uint64N(m), random.Uint64N(m)}} {
				src, dst := randomWords(random, 1000, m), make([]uint32, 1000)
				src[0], src[1] = 0, uint32(m-1)
				Affine(dst, src, ac[0], ac[1], m)
				for i, x := range src {
					if want := (ac[0]*uint64(x) + ac[1]) % m; uint64(dst[i]) != want {
						t.Fatalf("(%d·%d + %d) mod %d is %d, not %d", ac[0], x, ac[1], m, want, dst[i])
					}
				}
			}
		}
	})
}

func TestSubtractLagged(t *testing.T) {
	atEachLevel(t, func(t *testing.T) {
		for _, c := range []struct{ long, short, m, from int }{
			{55, 24, 1e9, 110}, {55, 24, 1e9, 256}, {97, 33, 1 << 24, 194}, {97, 33, 1 << 24, 256}, {17, 8, 1 << 30, 34}, {55, 24, 1 << 30, 256},
		} {
			x, m := randomWords(rand.New(rand.NewPCG(1, 2)), 5000, uint64(c.m)), uint32(c.m)
			SubtractLaggedPlain(x[:c.from], c.long, c.long, c.short, m)
			SubtractLagged(x, c.from, c.long, c.short, m)
			for i := c.long; i < len(x); i++ {
				if x[i] != (x[i-c.long]+m-x[i-c.short])%m {
					t.Fatalf("%+v: number %d is wrong", c, i)
				}
			}
		}
	})
}

func TestSubtractShifted(t *testing.T) {
	atEachLevel(t, func(t *testing.T) {
		const m, shift, mask = 1009, 700, 1<<10 - 1
		random := rand.New(rand.NewPCG(1, 2))
		x, y, dst := randomWords(random, 5000, mask+1), randomWords(random, 5000, m), make([]uint32, 5000)
		SubtractShifted(dst, x, y, shift, m, mask)
		for i, got := range dst {
			if got != (x[i]-(y[i]+shift)%m)&mask {
				t.Fatalf("x = %d and y = %d give %d", x[i], y[i], got)
			}
		}
	})
}

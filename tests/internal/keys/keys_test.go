package keys

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"
)

func TestKeysOfAnyKindAgreeWithAComparisonSort(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for _, n := range []int{1, 2, few, few + 1, 500, finest, finest + 1, 70_000} {
		for _, width := range []int{1, 9, 32, 64} {
			mask := ^uint64(0) >> (64 - width)
			for name, key := range map[string]func() uint64{
				"uniform":  random.Uint64,
				"constant": func() uint64 { return 5 },
				"skewed":   func() uint64 { return random.Uint64() >> random.IntN(64) },
				"sparse":   func() uint64 { return random.Uint64() & 0x8100_0420_8000_3001 },
			} {
				keys, scratch := make([]uint64, n), make([]uint64, n)
				for i := range keys {
					keys[i] = key() & mask
				}
				want, repeats := slices.Sorted(slices.Values(keys)), Repeats(slices.Clone(keys), scratch)
				if Sort(keys, scratch, width); !slices.Equal(keys, want) || repeats != int64(n-len(slices.Compact(want))) {
					t.Errorf("%d %s keys of %d bits are out of order, or have not %d repeats", n, name, width, repeats)
				}
			}
		}
	}
}

func BenchmarkKeys(b *testing.B) {
	for _, n := range []int{4096, 1 << 22} {
		keys, scratch, random := make([]uint64, n), make([]uint64, n), rand.NewPCG(1, 2)
		for name, work := range map[string]func(){
			"radix": func() { Sort(keys, scratch, 64) }, "repeats": func() { Repeats(keys, scratch) }, "comparisons": func() { slices.Sort(keys) }, "none": func() {},
		} {
			b.Run(fmt.Sprint(name, "/", n), func(b *testing.B) {
				for b.Loop() {
					for i := range keys {
						keys[i] = random.Uint64()
					}
					work()
				}
				b.ReportMetric(float64(b.Elapsed())/float64(b.N*n), "ns/key")
			})
		}
	}
}

package kernel

import (
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"
)

func randomLongs(random *rand.Rand, n int) []uint64 {
	words := make([]uint64, n)
	for i := range words {
		words[i] = random.Uint64()
	}
	return words
}

func TestNarrow(t *testing.T) {
	atEachLevel(t, func(t *testing.T) {
		src, dst := randomLongs(rand.New(rand.NewPCG(1, 2)), 200), make([]uint32, 200)
		for drop := range 64 {
			Narrow(dst, src, drop)
			for i, x := range src {
				if dst[i] != uint32(x>>drop) {
					t.Fatalf("%#x less %d bits gives %#x", x, drop, dst[i])
				}
			}
		}
	})
}

func TestWideBlocksCountAsDefined(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for _, largest := range []uint64{1 << 32, 1<<48 - 1, 1<<64 - 60, 1<<64 - 1} {
		// Numbers at the ends and the middle make ties, and sums that miss one narrowly.
		numbers, edges := randomLongs(random, 80_000), []uint64{0, largest, largest / 2, largest/2 + 1}
		for i, x := range numbers {
			if numbers[i] = x % largest; i%20_000 < 10_000 {
				numbers[i] = edges[x%2+uint64(i/40_000*2)]
			}
		}
		want := map[int64][3]int64{}
		for _, length := range someLengths {
			var signs [3]int64
			level, sum, word := new(big.Int).SetUint64(largest), new(big.Int), new(big.Int)
			level.Mul(level, big.NewInt(int64(length)))
			for block := range slices.Chunk(numbers[:len(numbers)-len(numbers)%length], length) {
				sum.SetInt64(0)
				for _, x := range block {
					sum.Add(sum, word.SetUint64(x))
				}
				signs[1+sum.Lsh(sum, 1).Cmp(level)]++
			}
			want[int64(length)] = signs
		}
		atEachLevel(t, func(t *testing.T) {
			var all []WideBlocks
			for _, length := range someLengths {
				all = append(all, WideBlocks{Length: int64(length), Left: int64(length)})
			}
			counter := WideBlockCounter{Largest: largest}
			inPieces(random, numbers, func(piece []uint64) {
				// The first length decides the stride.
				for part := range slices.Chunk(piece, 5000) {
					slices.Reverse(all)
					counter.Count(all, part)
				}
			})
			for _, b := range all {
				if signs := want[b.Length]; b.Below != signs[0] || b.Above != signs[2] {
					t.Errorf("M = %d + 1: got %+v, want %v below, at and above", largest, b, signs)
				}
			}
		})
	}
}

func TestTheLongestWideBlocksDoNotOverflow(t *testing.T) {
	const length, largest = 1<<30 - 1, 1<<64 - 1
	for _, x := range []uint64{0, 1<<32 - 1, largest - (1<<32 - 1), largest} {
		all := []WideBlocks{{Length: length, Left: 1, sum: wideSum{x * (length - 1), x >> 32 * (length - 1)}}}
		(&WideBlockCounter{Largest: largest}).Count(all, []uint64{x})
		if above := int64(x >> 63); all[0].Above != above || all[0].Below != 1-above {
			t.Errorf("a block of %#x gives %+v", x, all[0])
		}
	}
}

package kernel

import (
	"math/rand/v2"
	"slices"
	"testing"
)

var someLengths = []int{1, 2, 3, 7, 15, 16, 17, 31, 32, 33, 34, 35, 63, 64, 65, 100, 127, 128, 250, 1000, 4096, 5001, 8000, 32767, 32768, 70_001}

// inPieces calls feed with successive pieces of numbers, of all sizes.
func inPieces[W any](random *rand.Rand, numbers []W, feed func([]W)) {
	for len(numbers) > 0 {
		n := min(len(numbers), 1+random.IntN(1<<random.IntN(19)))
		if random.IntN(2) == 0 {
			n = min(len(numbers), (n+Group-1)&^(Group-1))
		}
		feed(numbers[:n])
		numbers = numbers[n:]
	}
}

func TestBlocksCountAsDefined(t *testing.T) {
	atEachLevel(t, func(t *testing.T) {
		random := rand.New(rand.NewPCG(1, 2))
		for _, m := range []int64{2, 3, 1e9, 1 << 31, 1 << 32} {
			numbers := randomWords(random, 400_000, uint64(m))
			var all []Blocks
			for _, length := range someLengths {
				all = append(all, Blocks{Length: int64(length), Left: int64(length), TwiceLevel: int64(length) * (m - 1)})
			}
			counter := BlockCounter{Largest: uint32(m - 1)}
			inPieces(random, numbers, func(piece []uint32) {
				// The first length decides which kernel counts.
				slices.Reverse(all)
				counter.Count(all, piece)
			})
			for _, b := range all {
				var above, below int64
				for block := range slices.Chunk(numbers[:len(numbers)-len(numbers)%int(b.Length)], int(b.Length)) {
					excess := -b.TwiceLevel
					for _, x := range block {
						excess += 2 * int64(x)
					}
					above, below = above+min(max(excess, 0), 1), below+min(max(-excess, 0), 1)
				}
				if b.Above != above || b.Below != below {
					t.Errorf("M = %d: got %+v, want %d above and %d below", m, b, above, below)
				}
			}
		}
	})
}

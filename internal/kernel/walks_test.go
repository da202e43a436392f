package kernel

import (
	"math/rand/v2"
	"slices"
	"testing"
)

func plainQuadrants(numbers []uint32, m uint64, length int) (quadrants [4]int64) {
	for walk := range slices.Chunk(numbers[:len(numbers)-len(numbers)%length], length) {
		var steps [4]int
		for _, x := range walk {
			steps[4*uint64(x)/m]++
		}
		switch x, y := steps[0]-steps[1], steps[2]-steps[3]; {
		case x > 0 && y >= 0:
			quadrants[0]++
		case x <= 0 && y > 0:
			quadrants[1]++
		case x < 0 && y <= 0:
			quadrants[2]++
		case x >= 0 && y < 0:
			quadrants[3]++
		}
	}
	return quadrants
}

func TestWalksEndAsDefined(t *testing.T) {
	atEachLevel(t, func(t *testing.T) {
		random := rand.New(rand.NewPCG(1, 2))
		for _, m := range []uint64{4, 7, 1 << 15, 1 << 16, 1e9, 1 << 31, 1 << 32} {
			numbers := randomWords(random, 600_000, m)
			// Long straight stretches fill the counts to the brim.
			for i := range 200_000 {
				numbers[i] = uint32(m / 4 * (m % 3))
			}
			var all []Walks
			for _, length := range someLengths {
				all = append(all, Walks{Length: int64(length), Left: int64(length)})
			}
			var counter WalkCounter
			inPieces(random, numbers, func(piece []uint32) {
				words := make([]uint32, (len(piece)+StepsPerWord-1)/StepsPerWord)
				PackSteps(words, piece, uint32(m-1))
				counter.Count(all, words, int64(len(piece)))
			})
			for _, w := range all {
				if want := plainQuadrants(numbers, m, int(w.Length)); w.Quadrants != want {
					t.Errorf("M = %d, length %d: got %v, want %v", m, w.Length, w.Quadrants, want)
				}
			}
		}
	})
}

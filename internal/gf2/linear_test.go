package gf2

import (
	"math/rand/v2"
	"reflect"
	"testing"
)

func TestComplexityIsTheDegreeOfTheShortestRecurrence(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for trial := range 3000 {
		sequence := make([]byte, 1+random.IntN(500))
		words, lag, rarity := make([]uint64, len(sequence)/64+1), 2+random.IntN(300), []int{2, 2, 150}[trial%3]
		for i := range sequence {
			if trial%2 == 0 && i >= lag && random.IntN(400) > 0 {
				sequence[i] = sequence[i-lag] ^ sequence[i-lag/2]
			} else if random.IntN(rarity) == 0 {
				sequence[i] = 1
			}
			words[i/64] |= uint64(sequence[i]) << (i % 64)
		}
		if got, want := Complexity(words, len(sequence)), Shortest(sequence).Degree(); got != want {
			t.Fatalf("got %d, want %d, for %v", got, want, sequence)
		}
	}
}

func TestRelationsFindsThePlantedOnes(t *testing.T) {
	random, vectors := rand.NewPCG(1, 2), make([][]uint64, 200)
	for i := range vectors {
		vectors[i] = []uint64{0, random.Uint64(), random.Uint64(), random.Uint64(), random.Uint64(), random.Uint64()}
	}
	for j := range vectors[0] {
		vectors[7][j], vectors[90][j], vectors[199][j] = 0, vectors[3][j], vectors[0][j]^vectors[64][j]^vectors[130][j]
	}
	if got, want := Relations(vectors), [][]int{{7}, {3, 90}, {0, 64, 130, 199}}; !reflect.DeepEqual(got, want) {
		t.Errorf("got %v", got)
	}
}

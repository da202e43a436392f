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

package cross

import (
	"math/rand/v2"
	"testing"
)

func TestABlockIsCountedAsItsPairsAre(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	own, earlier := make([]uint8, 4096), make([]uint8, 4096)
	var got, want [perTable]int64
	for i := range own {
		own[i], earlier[i] = uint8(random.Uint32()), uint8(random.Uint32())
		compare(&want, own[i], earlier[i])
	}
	if compareAll(&got, own, earlier); got != want {
		t.Errorf("got %v, want %v", got, want)
	}
}

package cut

import (
	"math/rand/v2"
	"testing"

	"github.com/rnglab/rnglab/generators/stream"
)

func TestAGridAgreesWithItsRange(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for _, largest := range []uint64{0, 1, 5, 1<<24 - 1, 1e9 - 1, 1<<32 - 1, 1<<61 - 2, 1<<64 - 2, 1<<64 - 1} {
		r := stream.Range{Max: largest}
		for _, cells := range []uint64{1, 4, 1000, 1 << 40} {
			for _, x := range []uint64{0, largest / 2, largest - largest/2, largest, min(largest, random.Uint64()>>(64-r.Width()))} {
				if got, want := Into(cells, r).Cell(x), r.Scale(x, cells); got != want {
					t.Errorf("%d of 0..%d in %d cells: got %d, want %d", x, largest, cells, got, want)
				}
			}
		}
	}
}

package ising

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/rnglab/rnglab/generators/stream"
)

// plainMetropolis moves one spin at a time. Its numbers are by site, and then by sweep.
func plainMetropolis(size int, below [2]uint64, numbers [][]uint64) (sums []int64) {
	spins := slices.Repeat([]int64{1}, size*size)
	at := func(x, y int) int64 { return spins[(y+size)%size*size+(x+size)%size] }
	bonds := int64(2 * size * size)
	for sweep := range numbers[0] {
		for site := range spins {
			x, y := site%size, site/size
			cost := 2 * at(x, y) * (at(x-1, y) + at(x+1, y) + at(x, y-1) + at(x, y+1))
			if cost <= 0 || numbers[site][sweep] < below[cost/4-1] {
				spins[site], bonds = -spins[site], bonds-cost
			}
		}
		sums = append(sums, bonds)
	}
	return sums
}

func TestRowsOfBitsMoveAsSingleSpinsDo(t *testing.T) {
	const sweeps = 300
	random := rand.New(rand.NewPCG(1, 2))
	for _, size := range []int{8, 9, 16, 31, 32} {
		m := NewMetropolis(size, sweeps, stream.Bits(64))
		for lattice := range 2 {
			numbers := make([][]uint64, size*size)
			for site := range numbers {
				for range sweeps {
					numbers[site] = append(numbers[site], random.Uint64())
				}
				m.Draw(site, 0, numbers[site][:7])
				m.Draw(site, 7, numbers[site][7:])
			}
			var got []int64
			m.Run(func(_ int, bonds int64) { got = append(got, bonds) })
			if want := plainMetropolis(size, m.below, numbers); !slices.Equal(got, want) {
				t.Errorf("side %d, lattice %d: got %v, want %v", size, lattice, got[:9], want[:9])
			}
		}
	}
}

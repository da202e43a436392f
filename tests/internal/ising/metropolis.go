package ising

import (
	"math"

	"github.com/rnglab/rnglab/generators/stream"
)

// Metropolis is a torus at the critical coupling, swept row by row, so that a flip bears at once on the
// site of the next stream. (Sweeping a chessboard's colours in turn hides related streams.) Each site has
// a number for each sweep. Those are all given before it runs, so the streams need not be open together.
type Metropolis struct {
	size, sweeps int
	pitch        int       // from site to site in allowed: an odd count of cache lines, or they would all share a few
	below        [2]uint64 // a number under these allows a flip that costs 4 or 8
	allowed      []uint8   // site after site, for each sweep: the most neighbours that may agree with a spin that flips
}

// NewMetropolis returns one for numbers in r.
func NewMetropolis(size, sweeps int, r stream.Range) *Metropolis {
	chance := 3 - 2*math.Sqrt2 // exp(−4K)
	below := [2]uint64{uint64(math.Ceil(chance * r.Float())), uint64(math.Ceil(chance * chance * r.Float()))}
	pitch := (sweeps+63)&^63 | 64
	return &Metropolis{size, sweeps, pitch, below, make([]uint8, size*size*pitch)}
}

// Draw gives a site its numbers, from a sweep on.
func (m *Metropolis) Draw(site, sweep int, numbers []uint64) {
	allowed := m.allowed[site*m.pitch+sweep:][:len(numbers)]
	for i, x := range numbers {
		allowed[i] = 2 + bit(x < m.below[0]) + bit(x < m.below[1])
	}
}

func bit(set bool) uint8 {
	if set {
		return 1
	}
	return 0
}

// Run starts with all spins up, and reports Σsᵢsⱼ after each sweep.
func (m *Metropolis) Run(report func(sweep int, bonds int64)) {
	type site struct{ own, left, right, up, down, numbers int }
	var order []site
	at := func(x, y int) int { return (y+m.size)%m.size*m.size + (x+m.size)%m.size }
	for y := range m.size {
		for x := range m.size {
			order = append(order, site{at(x, y), at(x-1, y), at(x+1, y), at(x, y-1), at(x, y+1), at(x, y) * m.pitch})
		}
	}
	spins, bonds := make([]uint8, m.size*m.size), 2*int64(m.size*m.size)
	for sweep := range m.sweeps {
		for _, s := range order {
			own := spins[s.own]
			agreeing := 4 - (own ^ spins[s.left]) - (own ^ spins[s.right]) - (own ^ spins[s.up]) - (own ^ spins[s.down])
			flips := bit(agreeing <= m.allowed[s.numbers+sweep])
			spins[s.own] = own ^ flips
			bonds += int64(flips) * (8 - 4*int64(agreeing))
		}
		report(sweep, bonds)
	}
}

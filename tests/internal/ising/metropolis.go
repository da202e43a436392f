package ising

import (
	"math"
	"math/bits"

	"github.com/rnglab/rnglab/generators/stream"
)

// Metropolis is a torus at the critical coupling, swept row by row, so that a flip bears at once on the
// site of the next stream. (Sweeping a chessboard's colours in turn hides related streams.) Each site has
// a number for each sweep. Those are all given before it runs, so the streams need not be open together.
type Metropolis struct {
	below   [2]uint64  // a number under these allows a flip that costs 4 or 8
	allowed [][]uint64 // by row and sweep, a bit a column for each of those: the first in the low half
}

// NewMetropolis returns one of up to 32 sites a side, for numbers in r.
func NewMetropolis(size, sweeps int, r stream.Range) *Metropolis {
	chance := 3 - 2*math.Sqrt2 // exp(−4K)
	m := &Metropolis{below: [2]uint64{uint64(math.Ceil(chance * r.Float())), uint64(math.Ceil(chance * chance * r.Float()))}}
	for range size {
		m.allowed = append(m.allowed, make([]uint64, sweeps))
	}
	return m
}

// Draw gives a site its numbers, from a sweep on.
func (m *Metropolis) Draw(site, sweep int, numbers []uint64) {
	size, cheap, dear := len(m.allowed), m.below[0], m.below[1]
	allowed, column := m.allowed[site/size][sweep:][:len(numbers)], uint64(1)<<(site%size)
	for i, x := range numbers {
		_, underCheap := bits.Sub64(x, cheap, 0)
		_, underDear := bits.Sub64(x, dear, 0)
		allowed[i] |= (underDear<<32 | underCheap) * column
	}
}

// Run starts with all spins up, reports Σsᵢsⱼ after each sweep, and forgets the numbers.
func (m *Metropolis) Run(report func(sweep int, bonds int64)) {
	size := len(m.allowed)
	last, rows := uint(size-1)&63, make([]uint64, size)
	for sweep := range m.allowed[0] {
		up := rows[size-1]
		for y, own := range rows {
			down, allowed := rows[wrap(y+1, size)], m.allowed[y][sweep]
			// The first site is the last one's right neighbour, and has moved by then.
			first := sweepRow(own, own>>last, own>>1, up, down, allowed) & 1
			up = sweepRow(own, own>>last, own>>1|first<<last, up, down, allowed) & (2<<last - 1)
			rows[y] = up
		}
		unlike := 0
		for _, own := range rows {
			unlike += bits.OnesCount64((own^up)<<32 | own ^ (own>>1 | own&1<<last))
			up = own
		}
		report(sweep, int64(2*size*size-2*unlike))
	}
	for _, row := range m.allowed {
		clear(row)
	}
}

// sweepRow moves the spins of a row from its lowest bit up, given the one left of that. A spin that ends as 1
// beside a 0 does so beside a 1 too, so the new spins are the carries of a sum.
func sweepRow(own, left, right, up, down, allowed uint64) uint64 {
	a, b, c := own^right, own^up, own^down
	anyUnlike, twoUnlike := a|b|c, a&b|c&(a|b)
	flipsIfLike, flipsIfUnlike := twoUnlike|anyUnlike&allowed|allowed>>32, anyUnlike|allowed
	besideZero, besideOne := flipsIfLike&^own|own&^flipsIfUnlike, flipsIfUnlike&^own|own&^flipsIfLike
	return ((besideZero + besideOne + left) ^ besideZero ^ besideOne) >> 1
}

func wrap(i, size int) int {
	if i == size {
		return 0
	}
	return i
}

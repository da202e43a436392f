// Package cluster measures the small clusters of periodic square lattices with
// two colours. A lattice's score is Σs² over its clusters of s ≤ Largest sites.
package cluster

import (
	"sync"

	"github.com/rnglab/rnglab/internal/kernel"
)

// Largest is the size of the largest cluster that counts.
const Largest = 17

// laneCount is how many lattices a batch scores at once, one in each bit of a word.
const laneCount = 64

// MaxSize is the widest lattice whose scores fit in kernel.Squares.
const MaxSize = 1024

// So many sweeps pour the weight, and so many more only spread the marks. They leave so few sites
// to be searched that another would hardly pay. Any numbers give the same scores.
const pourings, spreadings = 5, 4

const width = kernel.StripWidth

// A batch scores lattices of one size without labelling their clusters.
//
// Every site starts with weight 1 and a bond to each like neighbour. Sweeps pour
// the weight along the bonds, to and fro, and a site that has poured through its
// only bond drops out. A small cluster ends as one site that holds its size. In
// a large one the weight soon heaps up past Largest, and a mark spreads from
// there. All of this is Boolean algebra, so it runs in every lane at once. The
// few clusters that outlast the sweeps are searched one at a time.
//
// Sites are stored by diagonal, x + y mod size. No bond joins two sites of one
// diagonal, so vector instructions can pour a whole strip of it into the next.
type batch struct {
	// colours holds the lattices row by row, lattice i in bit i.
	colours []uint64

	size, across int // across is the number of strips in a diagonal
	strips       []kernel.Strip
	skewed       []uint64 // colours by diagonal, with the margins that kernel.Join reads
	rounds       [2]round // forth and back
	squares      *kernel.Squares
	queue        [4 * Largest]visit // search's, which would spend a third of its time clearing its own
}

// newBatch returns a batch for size × size lattices, Largest < size ≤ MaxSize.
func newBatch(size int) *batch {
	b := &batch{colours: make([]uint64, size*size), size: size, across: (size + width - 1) / width}
	b.strips = make([]kernel.Strip, size*b.across)
	b.skewed = make([]uint64, (kernel.Before+size+kernel.After)*(kernel.ToLeft+size+kernel.ToRight)+kernel.Overrun)
	b.rounds = [2]round{b.newRound(1, kernel.Forth), b.newRound(-1, kernel.Back)}
	b.squares = new(kernel.Squares)
	return b
}

// batches keeps the megabytes of a batch from one short run to the next.
var batches sync.Pool

func borrowBatch(size int) *batch {
	if b, ok := batches.Get().(*batch); ok && b.size == size {
		return b
	}
	return newBatch(size)
}

// scores returns the score of each of the first n lattices.
func (b *batch) scores(n int) []int64 {
	b.join(^uint64(0) >> (laneCount - n))
	for sweep := range pourings + spreadings {
		if round := b.rounds[sweep%2]; sweep < pourings {
			round.pour(sweep == 0)
		} else {
			round.spread()
		}
	}
	var scores [laneCount]int64
	for x := 0; x < b.size; x += width {
		b.collect(x, &scores)
	}
	return scores[:n]
}

// place is a site's diagonal and column.
type place struct{ d, x int }

func (b *batch) at(p place) (strip *kernel.Strip, index int) {
	return &b.strips[p.d*b.across+int(uint(p.x)/width)], kernel.Overrun + int(uint(p.x)%width)
}

func (b *batch) neighbour(p place, direction int) place {
	step := steps[direction]
	return place{wrap(p.d+step.x+step.y, b.size), wrap(p.x+step.x, b.size)}
}

// join bonds like neighbours in the given lanes.
func (b *batch) join(lanes uint64) {
	size, stride := b.size, kernel.ToLeft+b.size+kernel.ToRight
	for row := range kernel.Before + size + kernel.After {
		d, diagonal := wrap(row-kernel.Before, size), b.skewed[row*stride:][:stride]
		colours := diagonal[kernel.ToLeft:]
		gather(colours[:d+1], b.colours, d*size, 1-size)
		gather(colours[d+1:size], b.colours, (size-1)*size+d+1, 1-size)
		copy(diagonal[:kernel.ToLeft], colours[size-kernel.ToLeft:])
		copy(colours[size:], colours)
	}
	for d := range size {
		for x := 0; x < size; x += width {
			strip, _ := b.at(place{d, x})
			kernel.Join(strip, min(width, size-x), lanes, b.skewed[d*stride+x:], stride)
		}
	}
}

func gather(to, from []uint64, start, stride int) {
	for ; len(to) >= 4; to, start = to[4:], start+4*stride {
		to[0], to[1], to[2], to[3] = from[start], from[start+stride], from[start+2*stride], from[start+3*stride]
	}
	for i := range to {
		to[i] = from[start]
		start += stride
	}
}

var steps = [4]struct{ x, y int }{kernel.Right: {1, 0}, kernel.Left: {-1, 0}, kernel.Down: {0, 1}, kernel.Up: {0, -1}}

// wrap returns i mod size, for an i less than one turn out of range.
func wrap(i, size int) int {
	if i < 0 {
		return i + size
	}
	if i >= size {
		return i - size
	}
	return i
}

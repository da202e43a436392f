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

// sweeps leaves so few sites to be searched that another would hardly pay. Any number gives the same scores.
const sweeps = 7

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
	skewed       []uint64 // colours by diagonal, with one more at each end of each
	squares      *kernel.Squares
}

// newBatch returns a batch for size × size lattices, Largest < size ≤ MaxSize.
func newBatch(size int) *batch {
	b := &batch{colours: make([]uint64, size*size), size: size, across: (size + width - 1) / width}
	b.strips = make([]kernel.Strip, size*b.across)
	b.skewed = make([]uint64, size*(size+2)+kernel.Overrun)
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
	for sweep := range sweeps {
		// A sweep goes once round the torus. Its first diagonal only sends, and receives at the end.
		flow, step := kernel.Forth, 1
		if sweep%2 == 1 {
			flow, step = kernel.Back, -1
		}
		const all = ^uint64(0)
		b.pour(0, step, flow, 0, all)
		for d := wrap(step, b.size); d != 0; d = wrap(d+step, b.size) {
			b.pour(d, step, flow, all, all)
		}
		b.pour(0, step, flow, all, 0)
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

// join resets the sites, and bonds like neighbours in the given lanes.
func (b *batch) join(lanes uint64) {
	size := b.size
	diagonal := func(d int) []uint64 { return b.skewed[wrap(d, size)*(size+2):] }
	for d := range size {
		colours := diagonal(d)
		gather(colours[1:d+2], b.colours, d*size, 1-size)
		gather(colours[d+2:size+1], b.colours, (size-1)*size+d+1, 1-size)
		colours[0], colours[size+1] = colours[size], colours[1]
	}
	for d := range size {
		for x := 0; x < size; x += width {
			strip, _ := b.at(place{d, x})
			kernel.Join(strip, min(width, size-x), lanes, diagonal(d - 1)[x:], diagonal(d)[x:], diagonal(d + 1)[x:], diagonal(d + 2)[x:])
		}
	}
}

func gather(to, from []uint64, start, stride int) {
	for i := range to {
		to[i] = from[start]
		start += stride
	}
}

// pour is kernel.Pour into diagonal d, from the one a step before.
func (b *batch) pour(d, step int, flow kernel.Flow, receiving, sending uint64) {
	source := wrap(d-step, b.size)
	for x := 0; x < b.size; x += width {
		to, _ := b.at(place{d, x})
		from, first := b.at(place{source, x})
		n, beside := min(width, b.size-x), -1
		if step < 0 {
			beside = n
		}
		other, i := b.at(place{source, wrap(x+beside, b.size)})
		from.CopySite(first+beside, other, i)
		kernel.Pour(to, from, n, flow, receiving, sending)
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

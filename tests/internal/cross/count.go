// Package cross compares the numbers that different streams have at the same position.
//
// Each number is cut down to two symbols: which sixteenth of the range it is in, and its lowest
// four bits. Two streams' symbols are compared by their difference, which shows a seed that enters
// a congruence, and by their exclusive or, which shows one that enters a shift register.
package cross

import (
	"github.com/rnglab/rnglab/generators/stream"
	"github.com/rnglab/rnglab/tests/internal/cut"
)

const (
	symbols   = 16
	views     = 4 // difference and exclusive or, of the top symbol and of the low one
	perTable  = views * symbols
	mostPairs = 2048    // unless the next neighbours alone are more
	mostHeld  = 1 << 27 // numbers of earlier streams
	side      = 64      // of the picture
)

// Shape is the size of a comparison.
type Shape struct{ Streams, Samples, Positions int64 }

// neighbours returns how many earlier streams each is compared with along its length.
func (s Shape) neighbours() int64 {
	return max(1, min(s.Streams-1, mostPairs/s.Streams, mostHeld/s.Samples))
}

// A layout names the parts of a tally.
type layout struct {
	symbols   []int64 // counts of the top symbols, then of the low ones
	picture   []int64 // a word a stream, and a bit a position
	positions []int64 // a table each, of next neighbours
	pairs     []int64 // a table for each stream and each of its neighbours
}

// Size returns the length of a tally.
func (s Shape) Size() int {
	return 2*symbols + side + perTable*int(s.Positions+s.Streams*s.neighbours())
}

func (s Shape) layout(sums []int64) layout {
	tables := sums[2*symbols+side:]
	return layout{sums[:2*symbols], sums[2*symbols:][:side], tables[:perTable*s.Positions], tables[perTable*s.Positions:]}
}

// A Counter tallies one stream after another.
type Counter struct {
	Shape
	layout
	r    stream.Range
	held [][]uint8 // the latest streams in turn, as top symbol·16 + low symbol
}

// NewCounter returns a Counter that adds to sums.
func NewCounter(s Shape, r stream.Range, sums []int64) *Counter {
	c := &Counter{Shape: s, layout: s.layout(sums), r: r}
	for range s.neighbours() + 1 {
		c.held = append(c.held, make([]uint8, s.Samples))
	}
	return c
}

// Add takes the next numbers of a stream.
func (c *Counter) Add(index, position int64, block []uint64) {
	of := func(i int64) []uint8 { return c.held[i%int64(len(c.held))][position:][:len(block)] }
	own, cells := of(index), min(symbols-1, c.r.Max)+1
	var seen joint
	grid := cut.Into(cells, c.r)
	for i, x := range block {
		own[i] = uint8(grid.Cell(x)*symbols + x%symbols)
		seen[own[i]]++
	}
	seen.addMargins(c.symbols, c.symbols[symbols:])
	for back := int64(1); back <= min(index, c.neighbours()); back++ {
		compareAll((*[perTable]int64)(c.pairs[perTable*(index*c.neighbours()+back-1):]), own, of(index-back))
	}
	if index == 0 || position >= max(c.Positions, side) {
		return
	}
	for i, earlier := range of(index - 1) {
		at := position + int64(i)
		if at < c.Positions {
			compare((*[perTable]int64)(c.positions[perTable*at:]), own[i], earlier)
		}
		if ahead := (uint64(own[i]/symbols) + cells - uint64(earlier/symbols)) % cells; at < side && index <= side && 2*ahead >= cells {
			c.picture[index-1] |= 1 << at
		}
	}
}

func compare(table *[perTable]int64, a, b uint8) {
	table[(a/symbols-b/symbols)%symbols]++
	table[symbols+(a^b)/symbols]++
	table[2*symbols+(a-b)%symbols]++
	table[3*symbols+(a^b)%symbols]++
}

// compareAll is compare for the pairs of a block, in half as many counts.
func compareAll(table *[perTable]int64, own, earlier []uint8) {
	var differences, xors joint
	for i, b := range earlier[:len(own)] {
		a := own[i]
		differences[(a-b&0xf0)&0xf0|(a-b)&0x0f]++
		xors[a^b]++
	}
	differences.addMargins(table[:], table[2*symbols:])
	xors.addMargins(table[symbols:], table[3*symbols:])
}

// A joint counts a top symbol and a low one together.
type joint [symbols * symbols]int32

func (j *joint) addMargins(top, low []int64) {
	for both, count := range j {
		top[both/symbols] += int64(count)
		low[both%symbols] += int64(count)
	}
}

// Package cut divides a stream's range into equal cells.
package cut

import (
	"math/bits"

	"github.com/rnglab/rnglab/generators/stream"
)

// A Grid is [stream.Range.Scale] for inner loops, with what does not change worked out beforehand.
type Grid struct {
	cells  uint64
	unused uint   // bits above the word
	m      uint64 // 0 for a power of two
}

// Into returns the grid of so many cells.
func Into(cells uint64, r stream.Range) Grid {
	if r.Max > 0 && r.PowerOfTwo() {
		return Grid{cells: cells, unused: uint(64 - r.Width())}
	}
	return Grid{cells: cells, m: r.Max + 1}
}

// Cell returns ⌊x·cells/M⌋.
func (g Grid) Cell(x uint64) uint64 {
	cell, low := bits.Mul64(x<<(g.unused&63), g.cells)
	if g.m != 0 {
		cell, _ = bits.Div64(cell, low, g.m)
	}
	return cell
}

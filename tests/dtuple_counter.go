package tests

import (
	"slices"

	"github.com/rnglab/rnglab/generators/stream"
	"github.com/rnglab/rnglab/internal/kernel"
)

// A tupleCounter counts the overlapping tuples of several windows.
//
// It weaves the latest d numbers together, so that bit j of the t-th newest lies at
// j·d + t. The tuple of any window is then a run of bits, which one shift finds.
type tupleCounter struct {
	tupleShape
	weaves []weave
	counts [][]uint32     // by window, and then by woven tuple
	spaced [3][256]uint64 // each byte of a field, with its bits d apart
	woven  []uint64
}

// A weave covers as many neighbouring windows as fit in a word.
type weave struct {
	field   window
	latest  uint64
	windows []int
	shifts  []uint
}

func newTupleCounter(s tupleShape, r stream.Range, bits []int64) *tupleCounter {
	c := &tupleCounter{tupleShape: s, woven: make([]uint64, 2048)}
	span := min(64/s.dimension, mostTupleBits)
	for bit := range span {
		for x := range 256 {
			c.spaced[bit/8][x] |= uint64(x>>(bit%8)&1) << (bit * s.dimension)
		}
	}
	var first int64
	for i, bit := range bits {
		if i == 0 || bit < first || bit+s.width > first+span {
			first, c.weaves = bit, append(c.weaves, weave{field: newWindow(r, bit, span)})
		}
		w := &c.weaves[len(c.weaves)-1]
		w.windows, w.shifts = append(w.windows, i), append(w.shifts, uint((first+span-bit-s.width)*s.dimension))
		c.counts = append(c.counts, make([]uint32, s.cells()))
	}
	return c
}

func (c *tupleCounter) space(field uint64) uint64 {
	return c.spaced[0][uint8(field)] | c.spaced[1][uint8(field>>8)] | c.spaced[2][uint8(field>>16)]
}

// addTuples counts the tuples that numbers end.
func addTuples[W stream.Word](c *tupleCounter, numbers []W) {
	older := ^c.space(^uint64(0))
	for part := range slices.Chunk(numbers, len(c.woven)) {
		woven := c.woven[:len(part)]
		for k := range c.weaves {
			w := &c.weaves[k]
			field, latest := w.field, w.latest
			for i, x := range part {
				latest = latest<<1&older | c.space(field.of(uint64(x)))
				woven[i] = latest
			}
			w.latest = latest
			for j, window := range w.windows {
				kernel.CountFields(c.counts[window], woven, w.shifts[j])
			}
		}
	}
}

// spread returns ψ²_d − ψ²_(d−1) as a whole number, which chi2 scales.
func (c *tupleCounter) spread(counts []uint32) int64 {
	newest := c.space(1<<c.width - 1)
	older := uint64(len(counts)-1) &^ newest
	var squares, prefixSquares int64
	// (x − mask) & mask is the next value of the bits under mask. Bit 0 is under newest, so the cells come in pairs.
	for prefix, i := uint64(0), c.prefixes(); i > 0; prefix, i = (prefix-older)&older, i-1 {
		var sum int64
		for last, rest := uint64(0), newest-1; ; {
			even, odd := int64(counts[prefix|last]), int64(counts[prefix|last|1])
			sum, squares = sum+even+odd, squares+even*even+odd*odd
			if last = (last - rest) & rest; last == 0 {
				break
			}
		}
		prefixSquares += sum * sum
	}
	return squares<<c.width - prefixSquares
}

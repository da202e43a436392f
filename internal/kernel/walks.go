package kernel

import "math/bits"

// StepsPerWord is how many steps of a walk a word holds.
//
// Seen along the diagonals, a walk on a square lattice is two walks on a line:
// each step moves both x+y and x−y by one. Bit i of a word says that step i
// lowers x+y, and bit 16+i that it lowers x−y. Two population counts then give
// the end point.
const StepsPerWord = 16

const bothHalves = 1<<StepsPerWord + 1 // times a 16-bit mask, puts it in each half

// PackSteps packs the steps of numbers, from 0 to largest ≥ 3, into words. A number
// steps +x, −x, +y or −y as it lies in the first to the fourth quarter of the
// range. What is left of the last word is zero.
func PackSteps(words, numbers []uint32, largest uint32) {
	m := uint64(largest) + 1
	limits := [3]uint32{uint32((m + 3) / 4), uint32((2*m + 3) / 4), uint32((3*m + 3) / 4)}
	whole := len(numbers) &^ (Group - 1)
	switch {
	case whole == 0:
	case m&(m-1) == 0:
		packTopBits(words[:whole/StepsPerWord], numbers[:whole], bits.Len32(largest))
	default:
		packSteps(words[:whole/StepsPerWord], numbers[:whole], limits)
	}
	packEachStep(words[whole/StepsPerWord:], numbers[whole:], limits)
}

// packTopBits takes the quarter from the top two of width bits, and packSteps
// from how many of the limits a number has reached.
var packTopBits, packSteps = packTopBitsGo, packStepsGo

func packTopBitsGo(words, numbers []uint32, width int) {
	if width < StepsPerWord { // there is no room for the quarters below the top one
		packEachStep(words, numbers, [3]uint32{1 << (width - 2), 2 << (width - 2), 3 << (width - 2)})
		return
	}
	const odd = 0xaaaa
	tops, shift := both(3<<(width-2)), uint(width-StepsPerWord)%32
	for w := range words {
		x := rowAt(numbers, w*StepsPerWord)
		two := func(i int) uint64 { return x.pair(i) & tops >> (14 - i) }
		// The quarters of the even numbers lie side by side in the low half, and those of the odd ones in the high.
		q := (two(0) | two(2) | two(4) | two(6) | two(8) | two(10) | two(12) | two(14)) >> shift
		steps := q<<1&both(odd) | (q^q<<1)&both(odd)<<StepsPerWord
		words[w] = uint32(steps)>>1 | uint32(steps>>32)
	}
}

func packStepsGo(words, numbers []uint32, limits [3]uint32) {
	if limits[2] > 3<<29 { // then a number may have its top bit set
		packEachStep(words, numbers, limits)
		return
	}
	packPairs(words, numbers, pairTops-both(limits[0]), pairTops-both(limits[1]), pairTops-both(limits[2]), pairTops)
}

// packPairs takes what to add so as to set the top bit of each half that has reached a limit.
//
//go:noinline
func packPairs(words, numbers []uint32, first, second, third, tops uint64) {
	for w := range words {
		x := rowAt(numbers, w*StepsPerWord)
		var middle, upper uint64
		two := func(i int) {
			p := x.pair(i)
			middle, upper = middle>>2|((p+first)^(p+third))&tops, upper>>2|(p+second)&tops
		}
		two(0)
		two(2)
		two(4)
		two(6)
		two(8)
		two(10)
		two(12)
		two(14)
		pairs := middle | (middle^upper)>>StepsPerWord
		words[w] = uint32(pairs)>>1 | uint32(pairs>>32)
	}
}

func packEachStep(words, numbers []uint32, limits [3]uint32) {
	first, second, third := uint64(limits[0]), uint64(limits[1]), uint64(limits[2])
	for w := 0; len(numbers) > 0; w++ {
		group := numbers[:min(len(numbers), StepsPerWord)]
		var middle, upper uint64 // bit i: number i is in the middle two quarters, the upper two
		for i := len(group) - 1; i >= 0; i-- {
			x := uint64(group[i])
			_, isMiddle := bits.Sub64(x-first, third-first, 0)
			middle, _ = bits.Add64(middle, middle, isMiddle)
			_, isUpper := bits.Sub64(second-1, x, 0)
			upper, _ = bits.Add64(upper, upper, isUpper)
		}
		words[w], numbers = uint32(middle<<StepsPerWord|middle^upper), numbers[len(group):]
	}
}

// SomeSteps returns count steps of word, from step from on, as a word.
func SomeSteps(word uint32, from, count int) uint32 {
	return word >> from & ((1<<count - 1) * bothHalves)
}

// Walks cuts a stream of steps into walks of one length, and counts the
// quadrants that they end in.
type Walks struct {
	Length    int64
	Left      int64 // steps that the walk in hand lacks, from 1 to Length
	Quadrants [4]int64
	Grid      *Grid  // if set, counts the end points too
	Squares   *int64 // if set, adds up their squared distances

	falls falls // of the walk in hand
}

// falls counts the steps that lower x+y in its low half, and x−y in its high.
type falls uint64

func (w *Walks) finish(f falls) {
	a, b := int64(uint32(f)), int64(f>>32)
	x, y := w.Length-a-b, b-a
	right, left, up, down := -x>>63, x>>63, -y>>63, y>>63 // each 0 or −1
	w.Quadrants[0] -= right &^ down
	w.Quadrants[1] -= up &^ right
	w.Quadrants[2] -= left &^ up
	w.Quadrants[3] -= down &^ left
	if w.Grid != nil {
		w.Grid.add(x, y)
	}
	if w.Squares != nil {
		*w.Squares += x*x + y*y
	}
}

// Grid counts points in Side × Side cells about the origin, each Width sites
// wide, row by row from the lowest y. It drops points outside.
type Grid struct {
	Side, Width int64
	Counts      []int64
}

func (g *Grid) add(x, y int64) {
	span := g.Side * g.Width
	if x, y = x+span/2, y+span/2; x >= 0 && x < span && y >= 0 && y < span {
		g.Counts[y/g.Width*g.Side+x/g.Width]++
	}
}

// A WalkCounter feeds one stream to many Walks. It counts bits once, and then
// each end point is the difference of two running totals.
type WalkCounter struct {
	words  []uint32
	totals []uint32 // of each half of the words before, in that half
}

const (
	mostWords     = 1 << 16 / StepsPerWord // so that a total fits in half a word
	longestVector = 1<<15 - 1              // so that a walk's counts fit in a signed half
)

// Count gives the first steps of words to each of all.
func (c *WalkCounter) Count(all []Walks, words []uint32, steps int64) {
	for ; steps > 0; words, steps = words[len(c.words):], steps-mostWords*StepsPerWord {
		c.words = words[:min(len(words), mostWords)]
		if len(c.totals) < len(c.words) {
			c.totals = Aligned[uint32](len(c.words))
		}
		whole := len(c.words) &^ (Group - 1)
		if whole > 0 {
			countBits(c.totals[:whole], c.words[:whole])
		}
		if last := max(whole-1, 0); whole < len(c.words) {
			countBitsFrom(c.totals[last:], c.words[last:], c.totals[last])
		}
		size := min(steps, mostWords*StepsPerWord)
		total := c.fallsOf(size)
		for i := range all {
			c.advance(&all[i], size, total)
		}
	}
}

// fallsOf returns the falls of the first n steps, for n of 1 or more.
func (c *WalkCounter) fallsOf(n int64) falls {
	i, last := uint64(n-1)/StepsPerWord, uint64(n-1)%StepsPerWord
	total, word := c.totals[i], c.words[i]
	a := int(uint16(total)) + bits.OnesCount16(uint16(word)<<(15-last))
	b := int(total>>16) + bits.OnesCount16(uint16(word>>16)<<(15-last))
	return falls(a) | falls(b)<<32
}

func (c *WalkCounter) advance(w *Walks, size int64, total falls) {
	end, before := w.Left, -w.falls
	for ; end <= size; end += w.Length {
		through := c.fallsOf(end)
		w.finish(through - before)
		before = through
		if end+4*w.Length <= size && countWalks != nil && w.Grid == nil && w.Squares == nil && w.Length <= longestVector {
			count := int64(uint32(size-end) / uint32(w.Length))
			countWalks(&w.Quadrants, c.words, c.totals, int(end), int(w.Length), int(count))
			end += count * w.Length
			before = c.fallsOf(end)
		}
	}
	w.Left, w.falls = end-size, total-before
}

// countWalks, where there is assembly, does what the loop of advance does for
// count whole walks that follow the first start steps.
var countWalks func(quadrants *[4]int64, words, totals []uint32, start, length, count int)

var countBits = countBitsGo

func countBitsGo(totals, words []uint32) { countBitsFrom(totals, words, 0) }

func countBitsFrom(totals, words []uint32, total uint32) {
	totals = totals[:len(words)]
	for i, word := range words {
		totals[i] = total
		total += uint32(bits.OnesCount32(word<<16) + bits.OnesCount32(word>>16)<<16)
	}
}

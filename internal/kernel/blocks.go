package kernel

import "unsafe"

// Blocks cuts a stream into blocks of one length, and counts those whose sum
// is above or below a level.
type Blocks = struct { // an alias, so that the assembly's stub can spell it out
	Length       int64
	TwiceLevel   int64
	Left         int64 // numbers that the block in hand lacks, from 1 to Length
	Sum          int64 // of those that it has
	Above, Below int64
}

// A BlockCounter feeds one stream to many Blocks. It adds the numbers up once,
// and then each block's sum is the difference of two running totals.
type BlockCounter struct {
	Largest uint32 // no number is larger
	totals  []uint64
}

// totalsLead is how many zeros the running totals start with.
const totalsLead = 8

// Count gives the next numbers to each of all.
func (c *BlockCounter) Count(all []Blocks, numbers []uint32) {
	if len(all) == 0 {
		return
	}
	if need := totalsLead + len(numbers)/2; len(c.totals) < need {
		c.totals = Aligned[uint64](need)
	}
	whole := len(numbers) &^ (Group - 1)
	switch {
	case whole == 0:
	case c.Largest < 1<<31 && all[0].Length >= longBlock*int64(len(all)):
		countLongBlocks(all, numbers[:whole], c.totals)
	default:
		countBlocks(all, numbers[:whole], c.totals)
	}
	if whole < len(numbers) {
		countBlocksGo(all, numbers[whole:], c.totals)
	}
}

// longBlock is how far apart the ends of blocks must be, on average, before it
// pays to keep fewer totals and add more at each end.
const longBlock = 128

// countBlocks keeps a total for each pair of numbers. countLongBlocks keeps
// far fewer, and needs two numbers to add up within 32 bits.
var countBlocks, countLongBlocks = countBlocksGo, countLongBlocksGo

func countBlocksGo(all []Blocks, numbers []uint32, totals []uint64) {
	totals = totals[totalsLead-1:][:1+len(numbers)/2]
	addPairs(totals[1:], numbers)
	cutBlocks(all, int64(len(numbers)), func(n int64) int64 { return int64(totals[n>>1]) + int64(numbers[n-1])&-(n&1) })
}

func countLongBlocksGo(all []Blocks, numbers []uint32, totals []uint64) {
	const size = Group / 4
	totals = totals[totalsLead-1:][:1+len(numbers)/size]
	var sum uint64
	for i := range totals[1:] {
		pairs := (*[size / 2]uint64)(unsafe.Pointer(&numbers[i*size]))
		a, b, c, d := pairs[0]+pairs[1], pairs[2]+pairs[3], pairs[4]+pairs[5], pairs[6]+pairs[7]
		high := a>>32 + b>>32 + c>>32 + d>>32
		sum += a + b + c + d - high<<32 + high
		totals[i+1] = sum
	}
	cutBlocks(all, int64(len(numbers)), func(n int64) int64 {
		total := int64(totals[n/size])
		for _, x := range numbers[n&^(size-1) : n] {
			total += int64(x)
		}
		return total
	})
}

// cutBlocks gives size numbers to each of all, given the total of the first n.
func cutBlocks(all []Blocks, size int64, totalOf func(n int64) int64) {
	whole := totalOf(size)
	for i := range all {
		b := &all[i]
		end, before, above, below := b.Left, -b.Sum, b.Above, b.Below
		for ; end <= size; end += b.Length {
			total := totalOf(end)
			excess := 2*(total-before) - b.TwiceLevel
			before, above, below = total, above-(-excess>>63), below-(excess>>63)
		}
		b.Left, b.Sum, b.Above, b.Below = end-size, whole-before, above, below
	}
}

// addPairs sets totals[i] to the sum of the first i+1 pairs of numbers.
func addPairs(totals []uint64, numbers []uint32) {
	var sum uint64
	i := 0
	for ; i+4 <= len(totals); i += 4 {
		x, t := (*[8]uint32)(numbers[2*i:2*i+8]), (*[4]uint64)(totals[i:i+4])
		a, b := uint64(x[0])+uint64(x[1]), uint64(x[2])+uint64(x[3])
		c, d := uint64(x[4])+uint64(x[5]), uint64(x[6])+uint64(x[7])
		t[0], t[1], t[2] = sum+a, sum+a+b, sum+a+b+c
		sum += a + b + c + d
		t[3] = sum
	}
	for ; i < len(totals); i++ {
		sum += uint64(numbers[2*i]) + uint64(numbers[2*i+1])
		totals[i] = sum
	}
}

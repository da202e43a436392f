package kernel

// Narrow sets dst[i] to the 32 bits of src[i] that lie above its lowest drop.
func Narrow(dst []uint32, src []uint64, drop int) {
	whole := len(src) &^ (Group - 1)
	if whole > 0 {
		narrow(dst[:whole], src[:whole], drop)
	}
	narrowGo(dst[whole:], src[whole:], drop)
}

var narrow = narrowGo

func narrowGo(dst []uint32, src []uint64, drop int) {
	dst = dst[:len(src)]
	for i, x := range src {
		dst[i] = uint32(x >> (drop & 63))
	}
}

// WideBlocks is Blocks for 64-bit numbers, with the level at the middle of
// their range. Length is below 2³⁰.
type WideBlocks struct {
	Length       int64
	Left         int64 // numbers that the block in hand lacks, from 1 to Length
	Above, Below int64

	sum wideSum // of those that it has
}

// A wideSum is a sum modulo 2⁶⁴, beside that of the numbers' high halves. It
// needs no carries, and for fewer than 2³² numbers it tells the true sum.
type wideSum = struct{ wrapped, high uint64 } // an alias, so that the assembly's stub can spell it out

// A WideBlockCounter is a BlockCounter for WideBlocks.
type WideBlockCounter struct {
	Largest uint64    // the end of the range
	totals  []wideSum // of the numbers before each stride
}

// A stride is 2^strideBits numbers, unless blocks end so often that it pays to
// keep a total for each number.
const strideBits = 4

// Count gives the next numbers to each of all.
func (c *WideBlockCounter) Count(all []WideBlocks, numbers []uint64) {
	if len(all) == 0 {
		return
	}
	bits := strideBits
	if all[0].Length < 8*int64(len(all)) {
		bits = 0
	}
	strides := len(numbers) >> bits
	if len(c.totals) <= strides {
		c.totals = make([]wideSum, strides+1)
	}
	if bits == 0 {
		var total wideSum
		for i, x := range numbers {
			total = wideSum{total.wrapped + x, total.high + x>>32}
			c.totals[i+1] = total
		}
	} else if strides > 0 {
		addWide(c.totals[1:][:strides], numbers[:strides<<bits])
	}
	totalOf := func(n int64) wideSum {
		total := c.totals[n>>bits]
		for _, x := range numbers[n>>bits<<bits : n] {
			total = wideSum{total.wrapped + x, total.high + x>>32}
		}
		return total
	}

	size := int64(len(numbers))
	whole := totalOf(size)
	for i := range all {
		b := &all[i]
		highLevel, lowLevel := b.Length*int64(c.Largest>>32), b.Length*int64(uint32(c.Largest))
		end, before := b.Left, wideSum{-b.sum.wrapped, -b.sum.high}
		for ; end <= size; end += b.Length {
			total := totalOf(end)
			high := int64(total.high - before.high)
			low := int64(total.wrapped-before.wrapped) - high<<32
			// Twice the sum exceeds twice the level by 2³²·high + low.
			high, low = 2*high-highLevel, 2*low-lowLevel
			b.Above -= (-high + -low>>32) >> 63
			b.Below -= (high + low>>32) >> 63
			before = total
		}
		b.Left, b.sum = end-size, wideSum{whole.wrapped - before.wrapped, whole.high - before.high}
	}
}

// addWide sets totals[i] to the sum of the first i+1 strides.
var addWide = addWideGo

func addWideGo(totals []wideSum, numbers []uint64) {
	var total wideSum
	for i := range totals {
		for j := 0; j < 1<<strideBits; j += 4 {
			x := (*[4]uint64)(numbers[i<<strideBits+j:])
			total.wrapped += x[0] + x[1] + x[2] + x[3]
			total.high += x[0]>>32 + x[1]>>32 + x[2]>>32 + x[3]>>32
		}
		totals[i] = total
	}
}

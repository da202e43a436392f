package main

import (
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

func init() { files["blocks"] = []func(isa){countBlocks, countLongBlocks} }

// The fields of kernel.Blocks, by their offsets.
const (
	blocksLength = 8 * iota
	blocksTwiceLevel
	blocksLeft
	blocksSum
	blocksAbove
	blocksBelow
	blocksSize
)

const blocksSignature = "func(all []struct{ Length, TwiceLevel, Left, Sum, Above, Below int64 }, numbers []uint32, totals []uint64)"

// totalsLead is kernel.totalsLead, in 32-bit words.
const totalsLead = 16

// countBlocks keeps a running total in each 64-bit lane, and stores the vector
// after each step. The total of the first n pairs is then the sum of the
// vector that ends at pair n, wherever that is: adding across lanes is left to
// the ends of blocks.
func countBlocks(s isa) {
	s.function("countBlocks", blocksSignature)
	numbers, size, totals := s.base("numbers"), s.length("numbers"), s.base("totals")
	i, total, pairs := s.zeroInteger(), s.zero(), pairAdder(s)
	// Two vectors a step halve the chain of additions to the total.
	s.loop("group", i, size, group, func() {
		for offset := 0; offset < group; offset += 2 * s.lanes {
			first, second := pairs(s.load(at(numbers, i, offset))), pairs(s.load(at(numbers, i, offset+s.lanes)))
			s.move(s.result(s.VPADDQ, first, total), at(totals, i, totalsLead+offset))
			s.VPADDQ(s.result(s.VPADDQ, first, second), total, total)
			s.move(total, at(totals, i, totalsLead+offset+s.lanes))
		}
	})
	cutBlocks(s, size, func(n reg.Register) reg.Register {
		even, odd := s.GP64(), s.GP64()
		s.MOVQ(n, even)
		s.ANDQ(operand.I8(-2), even)
		sum := s.YMM()
		s.VMOVDQU(at(totals, even, totalsLead-8), sum)
		if s.wide() {
			s.VPADDQ(at(totals, even, totalsLead-16), sum, sum)
		}
		total := sumOfFour(s, sum)
		s.SUBQ(n, even)
		s.MOVL(at(numbers, n, -1), odd.As32())
		s.ANDQ(even, odd)
		s.ADDQ(odd, total)
		return total
	})
}

// countLongBlocks stores its vector of totals before each group only. The end of
// a block adds the start of its group to that, through a mask.
func countLongBlocks(s isa) {
	s.function("countLongBlocks", blocksSignature)
	numbers, size, totals := s.base("numbers"), s.length("numbers"), s.base("totals")
	i, total, pairs := s.zeroInteger(), s.zero(), pairAdder(s)
	sumOfGroup := func(part func(offset int) op) (sum vector) {
		for offset := 0; offset < group; offset += 2 * s.lanes {
			four := pairs(s.result(s.VPADDD, part(offset), s.load(part(offset+s.lanes))))
			if sum != nil {
				s.VPADDQ(sum, four, four)
			}
			sum = four
		}
		return sum
	}
	totalBefore := func(i reg.Register) operand.Mem {
		return operand.Mem{Base: totals, Index: i, Scale: 1, Disp: 4 * totalsLead}
	}
	s.loop("group", i, size, group, func() {
		s.move(total, totalBefore(i))
		s.VPADDQ(sumOfGroup(func(offset int) op { return at(numbers, i, offset) }), total, total)
	})

	masks := s.GP64()
	s.LEAQ(s.words("onesThenZeros", 2*group, func(i int) uint32 { return uint32(i/group - 1) }), masks)
	cutBlocks(s, size, func(n reg.Register) reg.Register {
		start, back := s.GP64(), s.GP64()
		s.LEAQ(operand.Mem{Base: n, Disp: -1}, start)
		s.ANDQ(operand.I8(-group), start)
		s.MOVQ(start, back)
		s.SUBQ(n, back)
		sum := sumOfGroup(func(offset int) op {
			x := s.load(at(masks, back, group+offset))
			s.and(at(numbers, start, offset), x, x)
			return x
		})
		s.VPADDQ(totalBefore(start), sum, sum)
		if s.wide() {
			upper := s.YMM()
			s.VEXTRACTI64X4(operand.U8(1), sum, upper)
			s.VPADDQ(upper, sum.AsY(), sum.AsY())
		}
		return sumOfFour(s, sum)
	})
}

// sumOfFour adds up the first four 64-bit lanes of v, which it spoils.
func sumOfFour(s isa, v vector) reg.GPVirtual {
	other, sum := s.XMM(), s.GP64()
	s.VEXTRACTI128(operand.U8(1), v.AsY(), other)
	s.VPADDQ(other, v.AsX(), v.AsX())
	s.VPUNPCKHQDQ(v.AsX(), v.AsX(), other)
	s.VPADDQ(other, v.AsX(), other)
	s.VMOVQ(other, sum)
	return sum
}

// pairAdder returns a function that adds each two words into 64 bits.
func pairAdder(s isa) func(vector) vector {
	low := s.result(s.VPSRLQ, operand.U8(32), s.constant(1<<32-1))
	return func(x vector) vector {
		high := s.result(s.VPSRLQ, operand.U8(32), x)
		s.and(low, x, x)
		return s.result(s.VPADDQ, high, x)
	}
}

// cutBlocks is kernel.cutBlocks.
func cutBlocks(s isa, size reg.Register, totalOf func(n reg.Register) reg.Register) {
	whole := s.AllocLocal(8)
	s.MOVQ(totalOf(size), whole)

	b, count := s.base("all"), s.length("all")
	field := func(offset int) operand.Mem { return operand.Mem{Base: b, Disp: offset} }
	end, before, above, below := s.GP64(), s.GP64(), s.GP64(), s.GP64()
	s.Label("blocks")
	s.MOVQ(field(blocksLeft), end)
	s.XORQ(before, before)
	s.SUBQ(field(blocksSum), before)
	s.CMPQ(end, size)
	s.JGT(operand.LabelRef("carry"))
	s.MOVQ(field(blocksAbove), above)
	s.MOVQ(field(blocksBelow), below)

	s.Label("block")
	total := totalOf(end)
	s.SUBQ(total, before)
	s.IMUL3Q(operand.I8(-2), before, before) // twice the block's sum
	s.CMPQ(field(blocksTwiceLevel), before)
	s.ADCQ(operand.U8(0), above)
	s.CMPQ(before, field(blocksTwiceLevel))
	s.ADCQ(operand.U8(0), below)
	s.MOVQ(total, before)
	s.ADDQ(field(blocksLength), end)
	s.CMPQ(end, size)
	s.JLE(operand.LabelRef("block"))
	s.MOVQ(above, field(blocksAbove))
	s.MOVQ(below, field(blocksBelow))

	s.Label("carry")
	s.SUBQ(size, end)
	s.MOVQ(end, field(blocksLeft))
	s.NEGQ(before)
	s.ADDQ(whole, before)
	s.MOVQ(before, field(blocksSum))
	s.ADDQ(operand.U8(blocksSize), b)
	s.DECQ(count)
	s.JNZ(operand.LabelRef("blocks"))
	s.done()
}

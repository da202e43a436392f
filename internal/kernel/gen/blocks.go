package main

import (
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

func init() { files["blocks"] = []func(isa){countBlocks} }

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

// totalsLead is kernel.totalsLead, in 32-bit words.
const totalsLead = 16

// countBlocks keeps a running total in each 64-bit lane, and stores the vector
// after each step. The total of the first n pairs is then the sum of the
// vector that ends at pair n, wherever that is: adding across lanes is left to
// the ends of blocks.
func countBlocks(s isa) {
	s.function("countBlocks", "func(all []struct{ Length, TwiceLevel, Left, Sum, Above, Below int64 }, numbers []uint32, totals []uint64)")
	numbers, size, totals := s.base("numbers"), s.length("numbers"), s.base("totals")
	addPairs(s, numbers, size, totals)

	totalOf := func(n reg.Register) reg.Register {
		even, odd, total := s.GP64(), s.GP64(), s.GP64()
		s.MOVQ(n, even)
		s.ANDQ(operand.I8(-2), even)
		sum, other := s.YMM(), s.XMM()
		s.VMOVDQU(at(totals, even, totalsLead-8), sum)
		if s.wide() {
			s.VPADDQ(at(totals, even, totalsLead-16), sum, sum)
		}
		s.VEXTRACTI128(operand.U8(1), sum, other)
		s.VPADDQ(other, sum.AsX(), sum.AsX())
		s.VPUNPCKHQDQ(sum.AsX(), sum.AsX(), other)
		s.VPADDQ(other, sum.AsX(), other)
		s.VMOVQ(other, total)
		s.SUBQ(n, even)
		s.MOVL(at(numbers, n, -1), odd.As32())
		s.ANDQ(even, odd)
		s.ADDQ(odd, total)
		return total
	}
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

func addPairs(s isa, numbers, size, totals reg.Register) {
	i, total, low := s.zeroInteger(), s.zero(), s.constant(1<<32-1)
	s.VPSRLQ(operand.U8(32), low, low)
	pairs := func(offset int) vector {
		x := s.load(at(numbers, i, offset))
		high := s.result(s.VPSRLQ, operand.U8(32), x)
		s.and(low, x, x)
		return s.result(s.VPADDQ, high, x)
	}
	// Two vectors a step halve the chain of additions to the total.
	s.loop("group", i, size, group, func() {
		for offset := 0; offset < group; offset += 2 * s.lanes {
			first, second := pairs(offset), pairs(offset+s.lanes)
			s.move(s.result(s.VPADDQ, first, total), at(totals, i, totalsLead+offset))
			s.VPADDQ(s.result(s.VPADDQ, first, second), total, total)
			s.move(total, at(totals, i, totalsLead+offset+s.lanes))
		}
	})
}

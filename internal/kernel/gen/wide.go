package main

import "github.com/mmcloughlin/avo/operand"

func init() { files["wide"] = []func(isa){narrow, addWide} }

// The operands of VSHUFPS that take the low and the high halves of the 64-bit
// words of two vectors: in each 16 bytes, two from one and two from the other.
const (
	lowHalves  = operand.U8(0b10_00_10_00)
	highHalves = operand.U8(0b11_01_11_01)
)

func narrow(s isa) {
	s.function("narrow", "func(dst []uint32, src []uint64, drop int)")
	dst, src, end, i := s.base("dst"), s.base("src"), s.length("src"), s.zeroInteger()
	drop := s.spreadLong("drop")
	join := s.narrower("narrow")
	s.eachVector(i, end, func(offset int) {
		first := s.result(s.VPSRLVQ, drop, s.load(longAt(src, i, offset)))
		second := s.result(s.VPSRLVQ, drop, s.load(longAt(src, i, offset+s.longs())))
		s.move(join(first, second), at(dst, i, offset))
	})
	s.done()
}

// stride is 1<<kernel.strideBits.
const stride = 16

func addWide(s isa) {
	s.function("addWide", "func(totals []struct{ wrapped, high uint64 }, numbers []uint64)")
	totals, numbers, end, i, total := s.base("totals"), s.base("numbers"), s.length("numbers"), s.zeroInteger(), s.zero().AsX()
	s.loop("stride", i, end, stride, func() {
		wrapped := s.load(longAt(numbers, i, 0))
		high := s.result(s.VPSRLQ, operand.U8(32), wrapped)
		for offset := s.longs(); offset < stride; offset += s.longs() {
			x := s.load(longAt(numbers, i, offset))
			s.VPADDQ(x, wrapped, wrapped)
			s.VPADDQ(s.result(s.VPSRLQ, operand.U8(32), x), high, high)
		}
		both, upper := s.result(s.VPADDQ, s.result(s.VPUNPCKLQDQ, high, wrapped), s.result(s.VPUNPCKHQDQ, high, wrapped)), s.vector()
		if s.wide() {
			s.VEXTRACTI64X4(operand.U8(1), both, upper.AsY())
			s.VPADDQ(upper.AsY(), both.AsY(), both.AsY())
		}
		s.VEXTRACTI128(operand.U8(1), both.AsY(), upper.AsX())
		s.VPADDQ(upper.AsX(), both.AsX(), both.AsX())
		s.VPADDQ(both.AsX(), total, total)
		s.VMOVDQU(total, operand.Mem{Base: totals, Index: i, Scale: 1}) // 16 bytes for 16 numbers
	})
	s.done()
}

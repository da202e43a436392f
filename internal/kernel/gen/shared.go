package main

import "github.com/mmcloughlin/avo/operand"

func init() { files["shared"] = []func(isa){addShared} }

// column is the length of a kernel.Column.
const column = 32

// addShared has only an AVX2 form.
func addShared(s isa) {
	if s.wide() {
		return
	}
	s.function("addShared", "func(sums []int64, own *[32]uint64, others [][32]uint64)")
	sums, end, own, other, j := s.base("sums"), s.length("sums"), s.integer("own"), s.base("others"), s.zeroInteger()
	count, zero := byteBitCounter(s, "sharedBits"), s.zero()
	s.loop("column", j, end, 1, func() {
		bytes := zero
		for k := 0; k < column; k += s.longs() {
			both := s.anded(operand.Mem{Base: own, Disp: 8 * k}, s.load(operand.Mem{Base: other, Disp: 8 * k}))
			bytes = s.result(s.VPADDB, count(both), bytes)
		}
		longs, upper, total := s.vector(), s.vector(), s.GP64()
		s.VPSADBW(zero, bytes, longs)
		s.VEXTRACTI128(operand.U8(1), longs, upper.AsX())
		longs = s.plus(upper, longs)
		s.VMOVQ(s.plus(s.result(s.VPUNPCKHQDQ, longs, longs), longs).AsX(), total)
		s.ADDQ(total, longAt(sums, j, 0))
		s.ADDQ(operand.U32(8*column), other)
	})
	s.done()
}

package main

import "github.com/mmcloughlin/avo/operand"

func init() {
	files["products"] = []func(isa){onlyAVX2(addShared), onlyAVX2(addProducts), onlyAVX2(xorShifted)}
}

// column is the length of a kernel.Column.
const column = 32

func addShared(s isa) {
	s.function("addShared", "func(sums []int64, own *[32]uint64, others [][32]uint64)")
	sums, end, own, other, j := s.base("sums"), s.length("sums"), s.integer("own"), s.base("others"), s.zeroInteger()
	count, zero := byteBitCounter(s, "sharedBits"), s.zero()
	s.loop("column", j, end, 1, func() {
		bytes := zero
		for k := 0; k < column; k += s.longs() {
			both := s.anded(operand.Mem{Base: own, Disp: 8 * k}, s.load(operand.Mem{Base: other, Disp: 8 * k}))
			bytes = s.result(s.VPADDB, count(both), bytes)
		}
		s.VPSADBW(zero, bytes, bytes)
		s.ADDQ(sumOfFour(s, bytes), longAt(sums, j, 0))
		s.ADDQ(operand.U32(8*column), other)
	})
	s.done()
}

func addProducts(s isa) {
	s.function("addProducts", "func(sums []int64, a, b []int16)")
	sums, lags, a, end, b, lag := s.base("sums"), s.length("sums"), s.base("a"), s.length("a"), s.base("b"), s.zeroInteger()
	zero := s.zero()
	s.loop("lag", lag, lags, 1, func() {
		i, total, sum := s.zeroInteger(), s.load(zero), s.GP64()
		s.loop("vector", i, end, 2*s.lanes, func() {
			s.VPADDD(s.result(s.VPMADDWD, operand.Mem{Base: a, Index: i, Scale: 2}, s.load(operand.Mem{Base: b, Index: i, Scale: 2})), total, total)
		})
		// Only the low half of each word counts, so what the high halves carry does no harm.
		s.MOVLQSX(sumOfFour(s, s.result(s.VPADDD, s.result(s.VPSRLQ, operand.U8(32), total), total)).As32(), sum)
		s.ADDQ(sum, longAt(sums, lag, 0))
		s.ADDQ(operand.U8(2), b)
	})
	s.done()
}

func xorShifted(s isa) {
	s.function("xorShifted", "func(dst, a, b []uint64, by int)")
	dst, end, a, b, i, left := s.base("dst"), s.length("dst"), s.base("a"), s.base("b"), s.zeroInteger(), s.spreadLong("by")
	rest := s.integer("by")
	s.NEGQ(rest)
	s.ADDQ(operand.U8(64), rest)
	right := s.spreadWord(rest)
	s.loop("vector", i, end, s.longs(), func() {
		shifted := s.xored(s.result(s.VPSLLVQ, left, s.load(longAt(b, i, 1))), s.result(s.VPSRLVQ, right, s.load(longAt(b, i, 0))))
		s.move(s.xored(longAt(a, i, 0), shifted), longAt(dst, i, 0))
	})
	s.done()
}

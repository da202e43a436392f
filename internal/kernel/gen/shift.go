package main

import "github.com/mmcloughlin/avo/operand"

func init() { files["shift"] = []func(isa){xorLagged} }

func xorLagged(s isa) {
	s.function("xorLagged", "func(ring []uint32, from, to int, lags []int)")
	ring, size, i, to := s.base("ring"), s.length("ring"), s.integer("from"), s.integer("to")
	lags, count := s.base("lags"), s.length("lags")
	s.SUBQ(operand.U32(group), size)
	behind := func(lag operand.Mem) operand.Mem {
		j, wrapped := s.GP64(), s.GP64()
		s.MOVQ(i, j)
		s.SUBQ(lag, j)
		s.LEAQ(operand.Mem{Base: j, Index: size, Scale: 1}, wrapped)
		s.CMOVQLT(wrapped, j)
		return at(ring, j, 0)
	}
	s.loop("group", i, to, group, func() {
		sums := make([]vector, group/s.lanes)
		first := behind(operand.Mem{Base: lags})
		for v := range sums {
			sums[v] = s.load(first.Offset(4 * v * s.lanes))
		}
		n := s.GP64()
		s.MOVQ(operand.U32(1), n)
		s.CMPQ(n, count)
		s.JEQ(operand.LabelRef("store"))
		s.loop("lag", n, count, 1, func() {
			next := behind(operand.Mem{Base: lags, Index: n, Scale: 8})
			for v, sum := range sums {
				s.xor(next.Offset(4*v*s.lanes), sum, sum)
			}
		})
		s.Label("store")
		for v, sum := range sums {
			s.move(sum, at(ring, i, v*s.lanes))
		}
	})
	s.done()
}

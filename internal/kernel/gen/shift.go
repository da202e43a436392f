package main

import (
	"fmt"

	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

func init() { files["shift"] = []func(isa){xorAt} }

// xorAt keeps two or four sources in registers, and loops over any other count.
func xorAt(s isa) {
	s.function("xorAt", "func(x []uint32, from, to int, offsets []int)")
	x, i, to := s.base("x"), s.integer("from"), s.integer("to")
	offsets, count := s.base("offsets"), s.length("offsets")
	source := func(offset operand.Mem) reg.Register {
		r := s.GP64()
		s.MOVQ(offset, r)
		s.LEAQ(at(x, r, 0), r)
		return r
	}
	sums := make([]vector, group/s.lanes)
	start := func(source reg.Register) {
		for v := range sums {
			sums[v] = s.load(at(source, i, v*s.lanes))
		}
	}
	add := func(source reg.Register) {
		for v, sum := range sums {
			s.xor(at(source, i, v*s.lanes), sum, sum)
		}
	}
	store := func() {
		for v, sum := range sums {
			s.move(sum, at(x, i, v*s.lanes))
		}
	}

	first := source(operand.Mem{Base: offsets})
	for _, n := range []int{2, 4} {
		s.CMPQ(count, operand.U8(n))
		s.JNE(operand.LabelRef(fmt.Sprint("not", n)))
		var others []reg.Register
		for k := 1; k < n; k++ {
			others = append(others, source(operand.Mem{Base: offsets, Disp: 8 * k}))
		}
		s.loop(fmt.Sprint("groupOf", n), i, to, group, func() {
			start(first)
			for _, other := range others {
				add(other)
			}
			store()
		})
		s.done()
		s.Label(fmt.Sprint("not", n))
	}
	s.loop("group", i, to, group, func() {
		start(first)
		left := s.GP64()
		s.MOVQ(count, left)
		s.Label("source")
		s.DECQ(left)
		s.JZ(operand.LabelRef("store"))
		add(source(operand.Mem{Base: offsets, Index: left, Scale: 8}))
		s.JMP(operand.LabelRef("source"))
		s.Label("store")
		store()
	})
	s.done()
}

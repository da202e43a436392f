package main

import (
	"github.com/mmcloughlin/avo/attr"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

func init() { files["strips"] = []func(isa){deposit, join, pour, addSquares} }

// The words in a Plane, the planes of a Strip, and those of Squares.
const (
	plane = 256 + 8

	rightPlane, leftPlane, downPlane, upPlane = 0, 1, 2, 3
	weightPlane, largePlane                   = 4, 9

	openPlane = 19
)

func deposit(s isa) {
	s.function("deposit", "func(colours []uint64, numbers []uint32, shift int, mask uint64, lane int)")
	colours, numbers, end, i := s.base("colours"), s.base("numbers"), s.length("numbers"), s.zeroInteger()
	shift, mask, lane := s.spreadLong("shift"), s.spreadLong("mask"), s.spreadLong("lane")
	s.loop("group", i, end, group, func() {
		for offset := 0; offset < group; offset += s.longs() {
			field := s.anded(mask, s.result(s.VPSRLVQ, shift, s.result(s.VPMOVZXDQ, at(numbers, i, offset))))
			s.move(s.ored(longAt(colours, i, offset), s.result(s.VPSLLVQ, lane, field)), longAt(colours, i, offset))
		}
	})
	s.done()
}

func join(s isa) {
	s.functionOn("join", "func(s *Strip, n int, lanes uint64, before, here, after, beyond []uint64)", "Strip")
	strip, n, i, lanes, zero := s.integer("s"), s.integer("n"), s.zeroInteger(), s.spreadLong("lanes"), s.zero()
	before, here, after, beyond := s.base("before"), s.base("here"), s.base("after"), s.base("beyond")
	s.loop("vector", i, n, s.longs(), func() {
		colour := s.load(longAt(here, i, 1))
		differs := func(diagonal reg.Register, column int) vector { return s.xored(longAt(diagonal, i, column), colour) }
		set := func(k int, v vector) { s.move(v, longAt(strip, i, k*plane)) }
		likeBelow := s.without(lanes, differs(after, 1))
		set(downPlane, likeBelow)
		set(upPlane, s.without(lanes, differs(before, 1)))
		set(leftPlane, s.without(lanes, s.ored(differs(before, 0), s.without(likeBelow, differs(here, 0)))))
		set(rightPlane, s.without(lanes, s.ored(differs(after, 2), s.without(likeBelow, differs(beyond, 2)))))
		set(weightPlane, lanes)
		for k := weightPlane + 1; k <= largePlane; k++ {
			set(k, zero)
		}
	})
	s.done()
}

// lastWords returns the address of a vector of zeros that follows one of ones.
func (s isa) lastWords() operand.Mem {
	address := s.StaticGlobal("lastWords" + s.name)
	s.DataAttributes(attr.RODATA | attr.NOPTR)
	for i := range 2 * s.longs() {
		s.AddDatum(8*i, operand.I64(i/s.longs()-1))
	}
	return address.Offset(8 * s.longs())
}

// pour takes the sites past the last whole vector by hiding the bonds of the rest.
func pour(s isa) {
	s.functionOn("pour", "func(from *Strip, i int, to *Strip, j, direction, n int)", "Strip")
	from, to, n, i := s.integer("from"), s.integer("to"), s.integer("n"), s.zeroInteger()
	s.LEAQ(longAt(from, s.integer("i"), 0), from)
	s.LEAQ(longAt(to, s.integer("j"), 0), to)
	bondsOf := func(strip reg.Register, turn uint8) reg.Register {
		r := s.integer("direction")
		s.XORQ(operand.U8(turn), r)
		s.IMUL3Q(operand.U32(8*plane), r, r)
		s.ADDQ(strip, r)
		return r
	}
	bonds, opposite := bondsOf(from, 0), bondsOf(to, 1)
	a, b, c := bondsOf(from, 1), bondsOf(from, 2), bondsOf(from, 3)
	across := func(bond vector) {
		cut := s.without(bond, s.ored(longAt(a, i, 0), s.ored(longAt(b, i, 0), s.load(longAt(c, i, 0)))))
		s.move(s.xored(longAt(bonds, i, 0), cut), longAt(bonds, i, 0))
		s.move(s.xored(longAt(opposite, i, 0), cut), longAt(opposite, i, 0))
		var sum [5]vector
		var carry vector
		for k := range sum {
			digit := longAt(from, i, (weightPlane+k)*plane)
			weight := s.load(digit)
			s.move(s.without(weight, bond), digit)
			sum[k], carry = s.addInto(longAt(to, i, (weightPlane+k)*plane), s.anded(weight, bond), carry)
		}
		over := s.ored(carry, s.anded(sum[4], s.ored(sum[3], s.ored(sum[2], sum[1]))))
		large := longAt(to, i, largePlane*plane)
		s.move(s.ored(large, s.ored(over, s.anded(longAt(from, i, largePlane*plane), bond))), large)
	}
	s.SUBQ(operand.U8(s.longs()), n)
	s.JLE(operand.LabelRef("last"))
	s.loop("vector", i, n, s.longs(), func() { across(s.load(longAt(bonds, i, 0))) })
	s.Label("last")
	masks := s.GP64()
	s.LEAQ(s.lastWords(), masks)
	s.SUBQ(i, n)
	s.NEGQ(n)
	across(s.anded(longAt(masks, n, -s.longs()), s.load(longAt(bonds, i, 0))))
	s.done()
}

func addSquares(s isa) {
	s.functionOn("addSquares", "func(q *Squares, s *Strip, n int)", "Squares", "Strip")
	squares, strip, n, i := s.integer("q"), s.integer("s"), s.integer("n"), s.zeroInteger()
	site := func(k int) operand.Mem { return longAt(strip, i, k*plane) }
	anyOf := func(from, to int) vector {
		v := s.load(site(from))
		for k := from + 1; k < to; k++ {
			v = s.ored(site(k), v)
		}
		return v
	}
	and, or, xor, without := s.anded, s.ored, s.xored, s.without
	s.loop("vector", i, n, s.longs(), func() {
		bonded, large := anyOf(0, weightPlane), s.load(site(largePlane))
		s.move(without(and(anyOf(weightPlane, largePlane), bonded), large), longAt(squares, i, openPlane*plane))
		hidden := or(bonded, large)
		digit := func(k int) vector { return without(site(weightPlane+k), hidden) }
		a, b, c, d, e := digit(0), digit(1), digit(2), digit(3), digit(4)
		var carry vector
		k := 0
		add := func(v vector) {
			_, carry = s.addInto(longAt(squares, i, k*plane), v, carry)
			k++
		}
		add(a)
		add(nil)
		add(without(b, a))
		add(and(a, xor(b, c)))
		add(xor(without(c, without(b, a)), and(a, d)))
		add(or(and(b, xor(c, d)), and(a, or(and(c, d), e))))
		add(without(d, without(c, b)))
		add(and(c, d))
		add(e)
		for k < openPlane {
			add(nil)
		}
	})
	s.done()
}

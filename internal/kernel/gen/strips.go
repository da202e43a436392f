package main

import (
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

func init() { files["strips"] = []func(isa){deposit, join, pour, addSquares} }

// The words in a Plane, the planes of a Strip, and those of Squares.
const (
	overrun = 8
	plane   = overrun + 256 + overrun

	rightPlane, leftPlane, downPlane, upPlane = 0, 1, 2, 3
	weightPlane, largePlane, gonePlane        = 4, 9, 10

	openPlane = 19
)

// siteAt addresses site i of the k-th plane from base.
func siteAt(base, i reg.Register, k int) operand.Mem { return longAt(base, i, k*plane+overrun) }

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
		set := func(k int, v vector) { s.move(v, siteAt(strip, i, k)) }
		likeBelow := s.without(lanes, differs(after, 1))
		set(downPlane, likeBelow)
		set(upPlane, s.without(lanes, differs(before, 1)))
		set(leftPlane, s.without(lanes, s.ored(differs(before, 0), s.without(likeBelow, differs(here, 0)))))
		set(rightPlane, s.without(lanes, s.ored(differs(after, 2), s.without(likeBelow, differs(beyond, 2)))))
		set(weightPlane, lanes)
		for k := weightPlane + 1; k <= gonePlane; k++ {
			set(k, zero)
		}
	})
	s.done()
}

func pour(s isa) {
	s.functionOn("pour", "func(to, from *Strip, n, first, second, firstSource, secondSource int, receiving, sending uint64)", "Strip")
	to, n, i := s.integer("to"), s.integer("n"), s.zeroInteger()
	receiving, sending := s.spreadLong("receiving"), s.spreadLong("sending")
	source := func(name string) reg.Register {
		r := s.integer("from")
		s.LEAQ(longAt(r, s.integer(name), 0), r)
		return r
	}
	bond := func(strip reg.Register, direction string, turn uint8) operand.Mem {
		r := s.integer(direction)
		s.XORQ(operand.U8(turn), r)
		s.IMUL3Q(operand.U32(8*plane), r, r)
		s.ADDQ(strip, r)
		return siteAt(r, i, 0)
	}
	one, two := source("firstSource"), source("secondSource")
	fromOne, fromTwo, toFirst, toSecond := bond(to, "first", 1), bond(to, "second", 1), bond(to, "first", 0), bond(to, "second", 0)
	onesFirst, twosFirst, twosSecond := bond(one, "first", 0), bond(two, "first", 0), bond(two, "second", 0)
	and, or, without := s.anded, s.ored, s.without
	s.loop("vector", i, n, s.longs(), func() {
		a, b, gone := s.load(fromOne), s.load(fromTwo), s.load(siteAt(to, i, gonePlane))
		large := or(siteAt(to, i, largePlane), or(and(siteAt(one, i, largePlane), a), and(siteAt(two, i, largePlane), b)))
		byFirst, bySecond := and(a, receiving), without(and(b, receiving), s.load(twosFirst))
		var sum, carry, again, over vector
		for k := weightPlane; k < largePlane; k++ {
			sum, carry = s.added(without(siteAt(to, i, k), gone), and(siteAt(one, i, k), byFirst), carry)
			sum, again = s.added(sum, and(siteAt(two, i, k), bySecond), again)
			s.move(sum, siteAt(to, i, k))
			switch k - weightPlane {
			case 1:
				over = sum
			case 2, 3:
				over = or(over, sum)
			}
		}
		s.move(or(or(large, and(over, sum)), or(carry, again)), siteAt(to, i, largePlane))

		a, b = s.load(onesFirst), s.load(twosSecond)
		s.move(a, fromOne)
		s.move(b, fromTwo)
		free, c, d := without(sending, or(a, b)), s.load(toFirst), s.load(toSecond)
		s.move(without(c, without(free, d)), toFirst)
		s.move(without(d, without(free, c)), toSecond)
		s.move(and(or(c, d), sending), siteAt(to, i, gonePlane))
	})
	s.done()
}

func addSquares(s isa) {
	s.functionOn("addSquares", "func(q *Squares, s *Strip, n int)", "Squares", "Strip")
	squares, strip, n, i := s.integer("q"), s.integer("s"), s.integer("n"), s.zeroInteger()
	site := func(k int) operand.Mem { return siteAt(strip, i, k) }
	anyOf := func(from, to int) vector {
		v := s.load(site(from))
		for k := from + 1; k < to; k++ {
			v = s.ored(site(k), v)
		}
		return v
	}
	and, or, xor, without := s.anded, s.ored, s.xored, s.without
	s.loop("vector", i, n, s.longs(), func() {
		bonded, large := anyOf(0, weightPlane), anyOf(largePlane, gonePlane+1)
		s.move(without(and(anyOf(weightPlane, largePlane), bonded), large), siteAt(squares, i, openPlane))
		hidden := or(bonded, large)
		digit := func(k int) vector { return without(site(weightPlane+k), hidden) }
		a, b, c, d, e := digit(0), digit(1), digit(2), digit(3), digit(4)
		var carry vector
		k := 0
		add := func(v vector) {
			var sum vector
			sum, carry = s.added(s.load(siteAt(squares, i, k)), v, carry)
			s.move(sum, siteAt(squares, i, k))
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

package main

import (
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

func init() {
	files["strips"] = []func(isa){deposit(false), deposit(true), join, pour("pour"), pour("pourThrough"), pour("pourFresh"), spread, addSquares}
}

// The words in a Plane, the planes of a Strip, and those of Squares.
const (
	overrun = 8
	plane   = overrun + 256 + overrun

	rightPlane, leftPlane, downPlane, upPlane = 0, 1, 2, 3
	weightPlane, largePlane, gonePlane        = 4, 9, 10

	seldomCarried, openPlane = 12, 19
)

// siteAt addresses site i of the k-th plane from base.
func siteAt(base, i reg.Register, k int) operand.Mem { return longAt(base, i, k*plane+overrun) }

func deposit(long bool) func(isa) {
	return func(s isa) {
		name, word := "deposit", "uint32"
		if long {
			name, word = "depositLong", "uint64"
		}
		s.function(name, "func(colours []uint64, numbers []"+word+", shift int, mask uint64, lane int)")
		colours, numbers, end, i := s.base("colours"), s.base("numbers"), s.length("numbers"), s.zeroInteger()
		shift, mask, lane := s.spreadLong("shift"), s.spreadLong("mask"), s.spreadLong("lane")
		s.eachLongVector(i, end, func(offset int) {
			var x vector
			if long {
				x = s.load(longAt(numbers, i, offset))
			} else {
				x = s.result(s.VPMOVZXDQ, at(numbers, i, offset))
			}
			field := s.anded(mask, s.result(s.VPSRLVQ, shift, x))
			s.move(s.ored(longAt(colours, i, offset), s.result(s.VPSLLVQ, lane, field)), longAt(colours, i, offset))
		})
		s.done()
	}
}

func join(s isa) {
	s.functionOn("join", "func(s *Strip, n int, lanes uint64, colours []uint64, stride int)", "Strip")
	strip, n, i, lanes := s.integer("s"), s.integer("n"), s.zeroInteger(), s.spreadLong("lanes")
	diagonals, stride := map[int]reg.Register{-1: s.base("colours")}, s.integer("stride")
	for d := range 5 {
		diagonals[d] = s.GP64()
		s.LEAQ(longAt(diagonals[d-1], stride, 0), diagonals[d])
	}
	and, or, without := s.anded, s.ored, s.without
	s.loop("vector", i, n, s.longs(), func() {
		colour := s.load(longAt(diagonals[0], i, 1))
		differs := func(dx, dy int) vector { return s.xored(longAt(diagonals[dx+dy], i, 1+dx), colour) }
		set := func(k int, v vector) { s.move(v, siteAt(strip, i, k)) }
		below, right, between, rim := differs(0, 1), differs(1, 0), differs(1, 1), or(differs(0, 2), differs(1, 2))
		set(downPlane, without(lanes, below))
		set(upPlane, without(lanes, differs(0, -1)))
		open := or(differs(-1, 1), and(below, or(or(rim, differs(-1, 2)), or(between, right))))
		set(leftPlane, and(open, without(lanes, differs(-1, 0))))
		open = or(below, and(between, or(or(rim, differs(2, 2)), or(differs(2, 1), differs(2, 0)))))
		set(rightPlane, and(open, without(lanes, right)))
	})
	s.done()
}

// pour writes that kernel or a shorter form: pourThrough for every lane, and pourFresh for sites that also start anew.
func pour(name string) func(isa) { return func(s isa) { writePour(s, name) } }

func writePour(s isa, name string) {
	through, fresh, and, or, without := name != "pour", name == "pourFresh", s.anded, s.ored, s.without
	s.functionOn(name, "func(to, from *Strip, n, first, second, firstSource, secondSource int, receiving, sending uint64)", "Strip")
	to, n, i := s.integer("to"), s.integer("n"), s.zeroInteger()
	var receiving, sending vector
	if fresh || !through {
		receiving, sending = s.spreadLong("receiving"), s.spreadLong("sending")
	}
	within := func(lanes, v vector) vector {
		if through {
			return v
		}
		return and(lanes, v)
	}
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
	s.loop("vector", i, n, s.longs(), func() {
		a, b := s.load(fromOne), s.load(fromTwo)
		large := or(and(siteAt(one, i, largePlane), a), and(siteAt(two, i, largePlane), b))
		var gone vector
		if !fresh {
			gone, large = s.load(siteAt(to, i, gonePlane)), or(siteAt(to, i, largePlane), large)
		}
		byFirst, bySecond := within(receiving, a), without(within(receiving, b), s.load(twosFirst))
		var sum, carry, again, over vector
		for k := weightPlane; k < largePlane; k++ {
			own := func() vector { return without(siteAt(to, i, k), gone) }
			x, y := and(siteAt(one, i, k), byFirst), and(siteAt(two, i, k), bySecond)
			switch {
			case fresh && k == weightPlane:
				sum, carry = s.xored(s.xored(x, y), receiving), or(x, y)
			case fresh:
				sum, carry = s.added(x, y, carry)
			case !through:
				sum, carry = s.added(own(), x, carry)
				sum, again = s.added(sum, y, again)
			case k == weightPlane:
				sum, carry = s.added(x, y, own())
			default:
				sum, carry = s.added(or(own(), x), y, carry)
			}
			s.move(sum, siteAt(to, i, k))
			switch k - weightPlane {
			case 1:
				over = sum
			case 2, 3:
				over = or(over, sum)
			}
		}
		if !through {
			carry = or(carry, again)
		}
		s.move(or(or(large, and(over, sum)), carry), siteAt(to, i, largePlane))

		a, b = s.load(onesFirst), s.load(twosSecond)
		s.move(a, fromOne)
		s.move(b, fromTwo)
		held, c, d := or(a, b), s.load(toFirst), s.load(toSecond)
		if through {
			s.move(and(c, or(d, held)), toFirst)
			s.move(and(d, or(c, held)), toSecond)
		} else {
			free := without(sending, held)
			s.move(without(c, without(free, d)), toFirst)
			s.move(without(d, without(free, c)), toSecond)
		}
		s.move(within(sending, or(c, d)), siteAt(to, i, gonePlane))
	})
	s.done()
}

func spread(s isa) {
	s.functionOn("spread", "func(marks, oneBond, otherBond *Plane, one, other []uint64, n int)", "Plane")
	n, i, one, other := s.integer("n"), s.zeroInteger(), s.base("one"), s.base("other")
	marks, oneBond, otherBond := siteAt(s.integer("marks"), i, 0), siteAt(s.integer("oneBond"), i, 0), siteAt(s.integer("otherBond"), i, 0)
	s.loop("vector", i, n, s.longs(), func() {
		s.move(s.ored(marks, s.ored(s.anded(longAt(one, i, 0), s.load(oneBond)), s.anded(longAt(other, i, 0), s.load(otherBond)))), marks)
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
			if k == seldomCarried {
				s.skipIfZero(carry, "added")
			}
			add(nil)
		}
		s.Label("added")
	})
	s.done()
}

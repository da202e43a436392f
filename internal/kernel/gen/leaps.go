package main

import (
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

func init() {
	files["leaps"] = []func(isa){affineWide, permutePCG32, leapPCG64, combineThree, differences, sumWide}
}

func affineWide(s isa) {
	s.function("affineWide", "func(x []uint64, a, c, mask uint64)")
	x, end, i := s.base("x"), s.length("x"), s.zeroInteger()
	timesA, c, mask := s.times(s.spreadLong("a")), s.spreadLong("c"), s.spreadLong("mask")
	s.eachLongVector(i, end, func(offset int) {
		s.move(s.anded(mask, s.plus(c, timesA(s.load(longAt(x, i, offset))))), longAt(x, i, offset))
	})
	s.done()
}

func permutePCG32(s isa) {
	s.function("permutePCG32", "func(dst []uint32, states []uint64)")
	dst, states, end, i := s.base("dst"), s.base("states"), s.length("states"), s.zeroInteger()
	narrow, width := s.narrower("pcg"), s.constant(32)
	s.eachVector(i, end, func(offset int) {
		var words, turns [2]vector
		for half := range 2 {
			x := s.load(longAt(states, i, offset+half*s.longs()))
			words[half], turns[half] = s.right(s.xored(x, s.right(x, 18)), 27), s.right(x, 59)
		}
		word, turn := narrow(words[0], words[1]), narrow(turns[0], turns[1])
		if s.wide() {
			s.VPRORVD(turn, word, word)
		} else {
			word = s.ored(s.result(s.VPSRLVD, turn, word), s.result(s.VPSLLVD, s.result(s.VPSUBD, turn, width), word))
		}
		s.move(word, at(dst, i, offset))
	})
	s.done()
}

func (s isa) spreadAt(words reg.Register, i int) vector {
	return s.result(s.VPBROADCASTQ, operand.Mem{Base: words, Disp: 8 * i})
}

// leapPCG64 multiplies the low halves in four parts, each with room for a part of c.
func leapPCG64(s isa) {
	s.function("leapPCG64", "func(dst, high, low []uint64, ac *[4]uint64)")
	dst, high, low, ac, end, i := s.base("dst"), s.base("high"), s.base("low"), s.integer("ac"), s.length("dst"), s.zeroInteger()
	half, width := s.quads("lowHalf", 1<<32-1), s.quads("sixtyFour", 64)
	a0 := s.spreadAt(ac, 1)
	timesHigh, timesLow, a1 := s.times(s.spreadAt(ac, 0)), s.times(a0), s.right(a0, 32)
	cHigh, c0, c1 := s.spreadAt(ac, 2), s.anded(half, s.spreadAt(ac, 3)), s.right(s.spreadAt(ac, 3), 32)
	product := func(x, y vector) vector { return s.result(s.VPMULUDQ, x, y) }
	s.eachLongVector(i, end, func(offset int) {
		h, l := s.load(longAt(high, i, offset)), s.load(longAt(low, i, offset))
		word, turn := s.xored(h, l), s.right(h, 58)
		if s.wide() {
			s.VPRORVQ(turn, word, word)
		} else {
			word = s.ored(s.result(s.VPSRLVQ, turn, word), s.result(s.VPSLLVQ, s.minus(s.load(width), turn), word))
		}
		s.move(word, longAt(dst, i, offset))
		h = s.plus(s.plus(cHigh, timesLow(h)), timesHigh(l))
		lowest, l1 := s.plus(c0, product(l, a0)), s.right(l, 32)
		middle := s.plus(s.plus(c1, product(l, a1)), s.right(lowest, 32))
		second := s.plus(product(l1, a0), s.anded(half, middle))
		s.move(s.ored(s.left(second, 32), s.anded(half, lowest)), longAt(low, i, offset))
		s.move(s.plus(s.plus(h, product(l1, a1)), s.plus(s.right(middle, 32), s.right(second, 32))), longAt(high, i, offset))
	})
	s.done()
}

// raised adds m to those of x, from −m up, that are negative.
func (s isa) raised(x, m vector) vector { return s.plus(x, s.anded(m, s.right(x, 32))) }

func combineThree(s isa) {
	s.function("combineThree", "func(x []uint64, c *[3]uint64, m uint64)")
	x, end, factors, m, i := s.base("x"), s.length("x"), s.integer("c"), s.spreadLong("m"), s.zeroInteger()
	c := []vector{s.spreadAt(factors, 0), s.spreadAt(factors, 1), s.spreadAt(factors, 2)}
	fold := func(sum vector) vector { return s.minus(sum, s.result(s.VPMULUDQ, m, s.right(sum, 32))) }
	s.eachLongVectorWoven(i, end, func(offset int) {
		sum := s.result(s.VPMULUDQ, longAt(x, i, offset), c[0])
		for j := 1; j < len(c); j++ {
			sum = fold(s.plus(sum, s.result(s.VPMULUDQ, longAt(x, i, offset+j), c[j])))
		}
		s.move(s.raised(s.minus(fold(sum), m), m), longAt(x, i, offset))
	})
	s.done()
}

func differences(s isa) {
	s.function("differences", "func(dst []uint32, x, y []uint64, m uint64)")
	dst, x, y, end, m, i := s.base("dst"), s.base("x"), s.base("y"), s.length("dst"), s.spreadLong("m"), s.zeroInteger()
	narrow, one := s.narrower("differences"), s.longConstant(1)
	difference := func(offset int) vector {
		return s.plus(one, s.raised(s.minus(s.minus(s.load(longAt(x, i, offset)), longAt(y, i, offset)), one), m))
	}
	s.eachVector(i, end, func(offset int) {
		s.move(narrow(difference(offset), difference(offset+s.longs())), at(dst, i, offset))
	})
	s.done()
}

func sumWide(s isa) {
	s.function("sumWide", "func(dst, x, y []uint64, mask uint64)")
	dst, x, y, end, mask, i := s.base("dst"), s.base("x"), s.base("y"), s.length("dst"), s.spreadLong("mask"), s.zeroInteger()
	s.eachLongVector(i, end, func(offset int) {
		s.move(s.anded(mask, s.plus(longAt(x, i, offset), s.load(longAt(y, i, offset)))), longAt(dst, i, offset))
	})
	s.done()
}

package main

import (
	"fmt"

	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

func init() {
	files["xoshiro"] = []func(isa){
		xoshiro("xoshiroStar", func(s isa, x []vector) vector {
			turned := s.rotated(s.plus(x[1], s.left(x[1], 2)), 7)
			return s.plus(turned, s.left(turned, 3))
		}),
		xoshiro("xoshiroPlus", func(s isa, x []vector) vector { return s.plus(x[0], s.rotated(s.plus(x[0], x[3]), 23)) }),
	}
}

// xoshiroLanes is kernel.XoshiroLanes.
const xoshiroLanes = 8

// xoshiro makes two numbers a lane at a time, and stores each lane's two together.
func xoshiro(name string, output func(s isa, state []vector) vector) func(isa) {
	return func(s isa) {
		s.function(name, "func(dst []uint64, states *[4][8]uint64, leap *[256]uint64, stretch int)")
		dst, states, leap, stretch := s.base("dst"), s.integer("states"), s.integer("leap"), s.integer("stretch")
		for first := 0; first < xoshiroLanes; first += s.longs() {
			home := func(word int) operand.Mem { return operand.Mem{Base: states, Disp: 8 * (xoshiroLanes*word + first)} }
			x := []vector{s.load(home(0)), s.load(home(1)), s.load(home(2)), s.load(home(3))}
			step := func() {
				shifted, d := s.left(x[1], 17), s.xored(x[1], x[3])
				s.xorTwo(x[0], x[2], x[1])
				s.xorTwo(x[0], shifted, x[2])
				s.xor(d, x[0], x[0])
				s.move(s.rotated(d, 45), x[3])
			}
			starts := make([]reg.Register, s.longs())
			for lane := range starts {
				starts[lane] = s.GP64()
				s.MOVQ(dst, starts[lane])
				s.LEAQ(longAt(dst, stretch, 0), dst)
			}
			i := s.zeroInteger()
			s.loop(fmt.Sprint("two", first), i, stretch, 2, func() {
				one := output(s, x)
				step()
				other := output(s, x)
				step()
				for odd, unpack := range []func(...op){s.VPUNPCKLQDQ, s.VPUNPCKHQDQ} {
					pairs := s.result(unpack, other, one)
					for part := range s.longs() / 2 {
						s.storePart(pairs, part, longAt(starts[2*part+odd], i, 0))
					}
				}
			})
			sums, degree := []vector{s.zero(), s.zero(), s.zero(), s.zero()}, s.GP64()
			s.MOVQ(operand.U32(256), degree)
			i = s.zeroInteger()
			s.loop(fmt.Sprint("leap", first), i, degree, 1, func() {
				mask := s.result(s.VPBROADCASTQ, longAt(leap, i, 0))
				for word, sum := range sums {
					s.xorMasked(mask, x[word], sum)
				}
				step()
			})
			for word, sum := range sums {
				s.move(sum, home(word))
			}
		}
		s.done()
	}
}

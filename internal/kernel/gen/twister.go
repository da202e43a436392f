package main

import (
	"fmt"

	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

func init() {
	files["twister"] = []func(isa){
		twister{32, 624, 397, 0x9908b0df, []tempering{{-11, 0}, {7, 0x9d2c5680}, {15, 0xefc60000}, {-18, 0}}}.write,
		twister{64, 312, 156, 0xb5026f5aa96619e9, []tempering{{-29, 0x5555555555555555}, {17, 0x71d67fffeda60000}, {37, 0xfff7eee000000000}, {-43, 0}}}.write,
	}
}

type twister struct {
	width, long, middle int
	a                   uint64
	temperings          []tempering
}

// A tempering xors a word with itself shifted left, under a mask unless that is 0.
type tempering struct {
	shift int
	mask  uint64
}

func (t twister) write(s isa) {
	s.function(fmt.Sprint("twist", t.width), fmt.Sprintf("func(dst, x []uint%d)", t.width))
	dst, x, end, i := s.base("dst"), s.base("x"), s.length("dst"), s.zeroInteger()
	constant := func(word uint64) vector { return s.constant(uint32(word)) }
	address, each, left, right, test, maskedXor, equal := at, s.eachVector, s.VPSLLD, s.VPSRLD, s.VPTESTMD, s.VPXORD, s.VPCMPEQD
	if t.width == 64 {
		constant = s.longConstant
		address, each, left, right, test, maskedXor, equal = longAt, s.eachLongVector, s.VPSLLQ, s.VPSRLQ, s.VPTESTMQ, s.VPXORQ, s.VPCMPEQQ
	}
	low, one, a, masks := constant(1<<31-1), constant(1), constant(t.a), map[uint64]vector{}
	for _, step := range t.temperings {
		if step.mask != 0 {
			masks[step.mask] = constant(step.mask)
		}
	}
	word := func(base reg.Register, offset int) vector { return s.load(address(base, i, offset)) }
	each(i, end, func(offset int) {
		y, joined := word(x, offset), word(x, offset+1)
		if s.wide() {
			s.VPTERNLOGQ(operand.U8(0xe4), low, y, joined) // low ? joined : y
		} else {
			joined = s.ored(s.anded(low, joined), s.without(y, low))
		}
		next := s.xored(address(x, i, offset+t.middle), s.result(right, operand.U8(1), joined))
		if s.wide() {
			odd := s.K()
			test(one, joined, odd)
			maskedXor(a, next, odd, next)
		} else {
			s.xorMasked(a, s.result(equal, one, s.anded(one, joined)), next)
		}
		s.move(next, address(x, i, offset+t.long))
		for _, step := range t.temperings {
			shift := left
			if step.shift < 0 {
				shift = right
			}
			if shifted := s.result(shift, operand.U8(max(step.shift, -step.shift)), y); step.mask == 0 {
				s.xor(shifted, y, y)
			} else {
				s.xorMasked(masks[step.mask], shifted, y)
			}
		}
		s.move(y, address(dst, i, offset))
	})
	s.done()
}

package main

import (
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// This file has arithmetic on 64-bit words, into new vectors.

const swapHalves = operand.U8(0b10_11_00_01) // for VPSHUFD

func (s isa) longConstant(word uint64) vector {
	r := s.GP64()
	s.MOVQ(operand.U64(word), r)
	return s.spreadWord(r)
}

func (s isa) spreadWord(r reg.Register) vector {
	v := s.vector()
	s.VMOVQ(r, v.AsX())
	s.VPBROADCASTQ(v.AsX(), v)
	return v
}

// longTable returns the address of a vector whose 64-bit word i is word(i).
func (s isa) longTable(name string, word func(i int) uint64) operand.Mem {
	return s.table(name, func(i int) uint32 { return uint32(word(i/2) >> (i % 2 * 32)) })
}

func (s isa) plus(a op, b vector) vector    { return s.result(s.VPADDQ, a, b) }
func (s isa) minus(a vector, b op) vector   { return s.result(s.VPSUBQ, b, a) }
func (s isa) right(x vector, by int) vector { return s.result(s.VPSRLQ, operand.U8(by), x) }
func (s isa) left(x vector, by int) vector  { return s.result(s.VPSLLQ, operand.U8(by), x) }

func (s isa) rotated(x vector, by int) vector {
	if s.wide() {
		return s.result(s.VPROLQ, operand.U8(by), x)
	}
	return s.ored(s.left(x, by), s.right(x, 64-by))
}

// xorTwo sets x to x ^ a ^ b.
func (s isa) xorTwo(a op, b, x vector) {
	if s.wide() {
		s.VPTERNLOGQ(operand.U8(0x96), a, b, x)
	} else {
		s.xor(s.xored(a, b), x, x)
	}
}

// xorMasked sets x to x ^ y&mask.
func (s isa) xorMasked(mask op, y, x vector) {
	if s.wide() {
		s.VPTERNLOGQ(operand.U8(0x78), mask, y, x)
	} else {
		s.xor(s.anded(mask, y), x, x)
	}
}

// times returns what multiplies by factor, modulo 2⁶⁴. AVX2 multiplies only halves.
func (s isa) times(factor vector) func(x vector) vector {
	if s.wide() {
		return func(x vector) vector { return s.result(s.VPMULLQ, factor, x) }
	}
	swapped := s.result(s.VPSHUFD, swapHalves, factor)
	return func(x vector) vector {
		crossed := s.result(s.VPMULLD, swapped, x)
		low := s.result(s.VPMULUDQ, factor, x)
		return s.plus(low, s.left(s.plus(crossed, s.right(crossed, 32)), 32))
	}
}

// eachLongVector is eachVector for 64-bit words.
func (s isa) eachLongVector(i, end reg.Register, body func(offset int)) {
	s.loop("part", i, end, 4*s.longs(), func() {
		for v := range 4 {
			body(v * s.longs())
		}
	})
}

// eachLongVectorWoven is eachLongVector for a long body that needs few registers.
func (s isa) eachLongVectorWoven(i, end reg.Register, body func(offset int)) {
	s.loop("part", i, end, 4*s.longs(), func() { s.weave(4, func(v int) { body(v * s.longs()) }) })
}

// narrower returns what joins the low halves of two vectors' words, in order. It overwrites the first.
func (s isa) narrower(name string) func(first, second vector) vector {
	if !s.wide() {
		return func(first, second vector) vector {
			s.VSHUFPS(lowHalves, second, first, first)
			s.VPERMQ(operand.U8(0b11_01_10_00), first, first)
			return first
		}
	}
	evenWords := s.load(s.table(name+"EvenWords", func(i int) uint32 { return uint32(2 * i) }))
	return func(first, second vector) vector {
		s.VPERMT2D(second, evenWords, first)
		return first
	}
}

package main

import (
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// This file has 64-bit words, and Boolean algebra into new vectors. Only the
// first operand of each operation may be in memory.

// longs returns how many 64-bit words a vector holds.
func (s isa) longs() int { return s.lanes / 2 }

// longAt addresses the 64-bit word base[index+offset].
func longAt(base, index reg.Register, offset int) operand.Mem {
	return operand.Mem{Base: base, Index: index, Scale: 8, Disp: 8 * offset}
}

// spreadLong returns a vector with a 64-bit parameter in each word.
func (s isa) spreadLong(name string) vector { return s.spreadWord(s.integer(name)) }

func (s isa) xored(a op, b vector) vector {
	return s.result(func(o ...op) { s.xor(o[0], o[1], o[2]) }, a, b)
}

func (s isa) anded(a op, b vector) vector {
	return s.result(func(o ...op) { s.and(o[0], o[1], o[2]) }, a, b)
}

func (s isa) ored(a op, b vector) vector {
	if s.wide() {
		return s.result(s.VPORQ, a, b)
	}
	return s.result(func(o ...op) { s.VPOR(o[0], o[1], o[2]) }, a, b)
}

// without returns a &^ b.
func (s isa) without(a op, b vector) vector {
	if s.wide() {
		return s.result(s.VPANDNQ, a, b)
	}
	return s.result(func(o ...op) { s.VPANDN(o[0], o[1], o[2]) }, a, b)
}

// added is a full adder in every bit. It may overwrite a. One of b and c may be nil.
func (s isa) added(a, b, c vector) (sum, carry vector) {
	switch {
	case b == nil || c == nil:
		if b == nil {
			b = c
		}
		sum, carry = s.xored(a, b), s.anded(a, b)
	case s.wide():
		sum, carry = s.load(a), a
		s.VPTERNLOGQ(operand.U8(0x96), b, c, sum)
		s.VPTERNLOGQ(operand.U8(0xe8), b, c, carry)
	default:
		odd := s.xored(a, b)
		sum, carry = s.xored(odd, c), s.ored(s.anded(a, b), s.anded(odd, c))
	}
	return sum, carry
}

// skipIfZero jumps to label if no bit of v is set.
func (s isa) skipIfZero(v vector, label string) {
	if s.wide() {
		k := s.K()
		s.VPTESTMD(v, v, k)
		s.KORTESTW(k, k)
	} else {
		s.VPTEST(v, v)
	}
	s.JZ(operand.LabelRef(label))
}

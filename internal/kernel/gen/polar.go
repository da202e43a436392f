package main

import (
	"fmt"
	"math"

	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

func init() { files["polar"] = []func(isa){midpoints, polar} }

const (
	knotBits = 9
	knotStep = 1 << (52 - knotBits)
)

// quads returns the address of a vector with value in each 64-bit lane.
func (s isa) quads(name string, value uint64) operand.Mem {
	return s.table(name, func(i int) uint32 { return uint32(value >> (i % 2 * 32)) })
}

func (s isa) reals(name string, value float64) operand.Mem {
	return s.quads(name, math.Float64bits(value))
}

func midpoints(s isa) {
	s.function("midpoints", "func(dst []float64, words []uint32, scale float64)")
	dst, words, count, i := s.base("dst"), s.base("words"), s.length("words"), s.zeroInteger()
	scale := s.vector()
	s.VBROADCASTSD(s.Load(s.Param("scale"), s.XMM()), scale)
	// A word in the low bits of 2⁵² is that much more than 2⁵².
	large, nearly := s.load(s.reals("large", 1<<52)), s.load(s.reals("nearlyLarge", 1<<52-0.5))
	s.loop("vector", i, count, s.lanes/2, func() {
		x := s.result(s.VORPD, large, s.result(s.VPMOVZXDQ, at(words, i, 0)))
		s.VMOVUPD(s.result(s.VMULPD, scale, s.result(s.VSUBPD, nearly, x)), operand.Mem{Base: dst, Index: i, Scale: 8})
	})
	s.done()
}

// polar stretches every pair. Those that must be rejected come out as NaN.
func polar(s isa) {
	s.function("polar", "func(dst, u []float64, table []uint64) (n int)")
	dst, u, count, table := s.base("dst"), s.base("u"), s.length("u"), s.base("table")
	i, n := s.zeroInteger(), s.zeroInteger()
	one, minusTwo := s.load(s.reals("polarOne", 1)), s.load(s.reals("minusTwo", -2))
	centred := func(offset int) vector {
		v := s.load(operand.Mem{Base: u, Index: i, Scale: 8, Disp: 4 * offset})
		return s.result(s.VSUBPD, one, s.result(s.VADDPD, v, v))
	}
	s.loop("pairs", i, count, s.lanes, func() {
		a, b := centred(0), centred(s.lanes)
		x, y := s.result(s.VUNPCKLPD, b, a), s.result(s.VUNPCKHPD, b, a)
		z := s.result(s.VADDPD, s.result(s.VMULPD, x, x), s.result(s.VMULPD, y, y))
		factor := s.result(s.VDIVPD, z, minusTwo)
		stretch := s.result(s.VSQRTPD, s.result(s.VMULPD, factor, s.logarithm(z, table)))
		s.keepNumbers(s.result(s.VMULPD, a, s.result(s.VUNPCKLPD, stretch, stretch)), dst, n)
		s.keepNumbers(s.result(s.VMULPD, b, s.result(s.VUNPCKHPD, stretch, stretch)), dst, n)
	})
	s.Store(n, s.Return("n"))
	s.done()
}

// logarithm follows splitLog and addLog1p step by step.
func (s isa) logarithm(x vector, table reg.Register) vector {
	constants := 0
	quads := func(value uint64) op {
		constants++
		return s.quads(fmt.Sprint("logarithm", constants), value)
	}
	reals := func(value float64) op { return quads(math.Float64bits(value)) }
	plus := func(a vector, b op) vector { return s.result(s.VADDPD, b, a) }
	times := func(a vector, b op) vector { return s.result(s.VMULPD, b, a) }

	c := s.result(s.VANDPD, quads(1<<64-knotStep), s.result(s.VPADDQ, quads(knotStep/2), x))
	index := s.result(s.VANDPD, quads(2<<knotBits-2), s.result(s.VPSRLQ, operand.U8(51-knotBits), c))
	power := plus(s.result(s.VORPD, reals(1<<52), s.result(s.VPSRLQ, operand.U8(52), c)), reals(-(1<<52 + 1023)))
	logC := plus(times(power, reals(math.Ln2)), s.gatherQuads(table, index, 0))
	r := times(s.result(s.VSUBPD, c, x), s.result(s.VPSUBQ, c, s.gatherQuads(table, index, 1)))
	rr := times(r, r)
	series := plus(plus(times(r, reals(1.0/3)), reals(-0.5)), times(rr, plus(times(r, reals(0.2)), reals(-0.25))))
	return plus(logC, plus(r, times(rr, series)))
}

// gatherQuads returns table[index+offset] in each 64-bit lane.
func (s isa) gatherQuads(table reg.Register, index vector, offset int) vector {
	v, from := s.zero(), operand.Mem{Base: table, Index: index, Scale: 8, Disp: 8 * offset}
	if s.wide() {
		all := s.K()
		s.KXNORW(reg.K0, reg.K0, all)
		s.VGATHERQPD(from, all, v)
	} else {
		s.VGATHERQPD(s.result(s.VPCMPEQD, index, index), from, v)
	}
	return v
}

// keepNumbers appends to dst[:n] the pairs of v that are not NaN.
func (s isa) keepNumbers(v vector, dst reg.Register, n reg.GPVirtual) {
	const ordered = operand.U8(7)
	end, kept := operand.Mem{Base: dst, Index: n, Scale: 8}, s.GP64()
	if s.wide() {
		k := s.K()
		s.VCMPPD(ordered, v, v, k)
		s.VCOMPRESSPD(v, k, v)
		s.VMOVUPD(v, end)
		s.KMOVB(k, kept.As32())
		s.POPCNTQ(kept, kept)
		s.ADDQ(kept, n)
		return
	}
	s.VMOVMSKPD(s.result(s.VCMPPD, ordered, v, v), kept.As32())
	for half := range 2 {
		step := s.GP64()
		s.VEXTRACTF128(operand.U8(half), v, end)
		s.MOVQ(kept, step)
		s.ANDQ(operand.U8(2), step)
		s.ADDQ(step, n)
		s.SHRQ(operand.U8(2), kept)
	}
}

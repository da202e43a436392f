package main

import (
	"math/bits"

	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

func init() { files["walks"] = []func(isa){packTopBits, packSteps, countBits, countWalks} }

const (
	stepsPerWord = 16
	bothHalves   = 1<<stepsPerWord + 1
)

func packTopBits(s isa) {
	s.function("packTopBits", "func(words, numbers []uint32, width int)")
	unused := s.result(s.VPSUBD, s.spread(s.integer("width")), s.constant(32))
	packEach(s, func(x vector) (odd, middle reg.GPVirtual) {
		s.VPSLLVD(unused, x, x)
		middle, odd = s.signs(x), s.signs(s.result(s.VPADDD, x, x))
		s.XORL(odd.As32(), middle.As32())
		return odd, middle
	})
}

func packSteps(s isa) {
	s.function("packSteps", "func(words, numbers []uint32, limits [3]uint32)")
	// Comparisons are signed, so both sides have their top bit flipped.
	top := s.constant(1 << 31)
	var under [3]vector
	for n := range under {
		limit := s.GP64()
		s.Load(s.Param("limits").Index(n), limit.As32())
		under[n] = s.result(s.VPADDD, s.constant(1<<31-1), s.spread(limit))
	}
	packEach(s, func(x vector) (odd, middle reg.GPVirtual) {
		s.xor(top, x, x)
		if !s.wide() { // there, moving signs out of a vector is the slow part
			reached := func(n int) vector { return s.result(s.VPCMPGTD, under[n], x) }
			inner, second := reached(0), reached(1)
			s.xor(reached(2), inner, inner)
			s.xor(inner, second, second)
			return s.signs(second), s.signs(inner)
		}
		middle, odd = s.greater(x, under[0]), s.greater(x, under[1])
		s.XORL(s.greater(x, under[2]).As32(), middle.As32())
		s.XORL(middle.As32(), odd.As32())
		return odd, middle
	})
}

// packEach stores, for each vector of numbers, which are in an odd quarter
// (counting from 0) and which in the middle two.
func packEach(s isa, quarters func(x vector) (odd, middle reg.GPVirtual)) {
	words, numbers, end, i := s.base("words"), s.base("numbers"), s.length("numbers"), s.zeroInteger()
	s.loop("group", i, end, group, func() {
		for offset := 0; offset < group; offset += s.lanes {
			odd, middle := quarters(s.load(at(numbers, i, offset)))
			place := operand.Mem{Base: words, Disp: offset/stepsPerWord*4 + offset%stepsPerWord/8}
			if s.wide() {
				s.MOVW(odd.As16(), place)
				s.MOVW(middle.As16(), place.Offset(2))
			} else {
				s.MOVB(odd.As8(), place)
				s.MOVB(middle.As8(), place.Offset(2))
			}
		}
		s.ADDQ(operand.U8(4*group/stepsPerWord), words)
	})
	s.done()
}

// bitCounter returns a function that counts the bits in each half of each word.
func bitCounter(s isa, name string) func(vector) vector {
	count, ones := byteBitCounter(s, name), s.constant(0x01010101)
	return func(x vector) vector { return s.result(s.VPMADDUBSW, ones, count(x)) }
}

// byteBitCounter does so in each byte, in place, by looking each four bits up in a table.
func byteBitCounter(s isa, name string) func(vector) vector {
	table := s.load(s.table(name, func(i int) (word uint32) {
		for b := range 4 {
			word |= uint32(bits.OnesCount(uint(4*i+b)%16)) << (8 * b)
		}
		return word
	}))
	four := s.constant(0x0f0f0f0f)
	return func(x vector) vector {
		high := s.result(s.VPSRLD, operand.U8(4), x)
		s.and(four, x, x)
		s.and(four, high, high)
		s.VPADDB(s.result(s.VPSHUFB, x, table), s.result(s.VPSHUFB, high, table), x)
		return x
	}
}

func countBits(s isa) {
	s.function("countBits", "func(totals, words []uint32)")
	totals, words, end, i := s.base("totals"), s.base("words"), s.length("words"), s.zeroInteger()
	count, zero, total, last := bitCounter(s, "bitsInFour"), s.zero(), s.zero(), s.constant(uint32(s.lanes-1))
	s.eachVector(i, end, func(offset int) {
		own := count(s.load(at(words, i, offset)))
		through := s.load(own) // becomes the sum of the lanes up to each
		for by := 1; by < s.lanes; by *= 2 {
			var moved vector
			switch {
			case s.wide():
				moved = s.result(s.VALIGND, operand.U8(s.lanes-by), zero, through)
			case by < 4:
				moved = s.vector()
				s.VPSLLDQ(operand.U8(4*by), through, moved)
			default:
				moved = s.result(s.VPSHUFD, operand.U8(0xff), through)
				s.VPERM2I128(operand.U8(0x08), moved, moved, moved)
			}
			s.VPADDW(moved, through, through)
		}
		s.move(s.result(s.VPADDW, s.result(s.VPSUBW, own, through), total), at(totals, i, offset))
		s.VPADDW(s.result(s.VPERMD, through, last), total, total)
	})
	s.done()
}

// countWalks has the ends of successive walks in its lanes, so a vector settles
// one walk fewer than it has lanes. Counts wrap in their halves, harmlessly.
func countWalks(s isa) {
	s.function("countWalks", "func(quadrants *[4]int64, words, totals []uint32, start, length, count int)")
	words, totals, left := s.base("words"), s.base("totals"), s.integer("count")
	length, walks := s.spread(s.integer("length")), s.lanes-1
	one := s.constant(1)
	steps := s.result(s.VPSUBD, one, s.spread(s.integer("start"))) // the last of each walk
	final := s.result(s.VPADDD, steps, s.result(s.VPMULLD, length, s.spread(left)))
	s.VPADDD(s.result(s.VPMULLD, s.table("laneNumbers", func(i int) uint32 { return uint32(i) }), length), steps, steps)
	stride := s.result(s.VPMULLD, s.constant(uint32(walks)), length)
	every := func(name string, word uint32) operand.Mem { return s.table(name, func(int) uint32 { return word }) }
	fifteen, ones, twos, minusPlus := every("fifteen", 15), every("ones", bothHalves), every("twos", 2*bothHalves), every("minusPlus", 1<<16|0xffff)
	nextLane := s.load(s.table("nextLane", func(i int) uint32 { return uint32(min(i+1, walks)) }))
	count, zero := bitCounter(s, "stepsInFour"), s.zero()
	counts := [4]reg.GPVirtual{s.zeroInteger(), s.zeroInteger(), s.zeroInteger(), s.zeroInteger()}

	s.Label("walks")
	step := s.result(s.VPMINUD, final, steps)
	s.VPADDD(stride, steps, steps)
	index := s.result(s.VPSRLD, operand.U8(4), step)
	word, before := s.vector(), s.vector()
	if s.wide() {
		s.CMPQ(s.integer("length"), operand.U8(2*stepsPerWord))
		s.JGT(operand.LabelRef("gather"))
		pickNearby(s, index, []reg.Register{words, totals}, []vector{word, before})
		s.JMP(operand.LabelRef("gathered"))
		s.Label("gather")
	}
	s.gather(words, index, word)
	s.gather(totals, index, before)
	if s.wide() {
		s.Label("gathered")
	}
	s.and(fifteen, step, step)
	mask := s.result(s.VPSLLVD, step, s.load(twos))
	s.VPSUBD(ones, mask, mask)
	s.and(mask, word, word)
	through := s.result(s.VPADDW, count(word), before)
	falls := s.result(s.VPSUBW, through, s.result(s.VPERMD, through, nextLane))
	x := s.result(s.VPSUBD, s.result(s.VPMADDWD, ones, falls), length)
	y := s.result(s.VPMADDWD, minusPlus, falls)

	// An idle lane has no falls, so it ends on the right and is masked from there.
	right, up, leftward, down := s.greater(x, zero), s.greater(y, zero), s.greater(zero, x), s.greater(zero, y)
	busy := s.GP64()
	s.MOVQ(operand.U32(walks), busy)
	s.CMPQ(left, busy)
	s.CMOVQLT(left, busy)
	s.BZHIQ(busy, right, right)
	sides := []reg.GPVirtual{down, right, up, leftward, down}
	for q, sum := range counts {
		inside := s.GP64()
		s.ANDNQ(sides[q+1], sides[q], inside)
		s.POPCNTQ(inside, inside)
		s.ADDQ(inside, sum)
	}
	s.SUBQ(operand.U8(walks), left)
	s.JGT(operand.LabelRef("walks"))

	quadrants := s.integer("quadrants")
	for q, sum := range counts {
		s.ADDQ(sum, operand.Mem{Base: quadrants, Disp: 8 * q})
	}
	s.done()
}

// pickNearby is a quicker gather from each of the bases, for AVX-512 and indices
// within two vectors of the first. It reads nothing past the end of words.
func pickNearby(s isa, index vector, bases []reg.Register, to []vector) {
	first, room, inside, low, high := s.GP64(), s.length("words"), s.GP64(), s.K(), s.K()
	s.VMOVD(index.AsX(), first.As32())
	s.SUBQ(first, room)
	s.MOVQ(operand.U32(2*s.lanes), inside)
	s.CMPQ(room, inside)
	s.CMOVQGT(inside, room)
	s.MOVQ(operand.I32(-1), inside)
	s.BZHIQ(room, inside, inside)
	s.KMOVD(inside.As32(), low)
	s.KSHIFTRD(operand.U8(s.lanes), low, high)
	places := s.result(s.VPSUBD, s.result(s.VPBROADCASTD, index.AsX()), index)
	for i, base := range bases {
		s.VMOVDQU32_Z(at(base, first, 0), low, to[i])
		second := s.vector()
		s.VMOVDQU32_Z(at(base, first, s.lanes), high, second)
		s.VPERMT2D(second, places, to[i])
	}
}

// gather sets each lane of to to base[index].
func (s isa) gather(base reg.Register, index, to vector) {
	s.xor(index, index, to)
	if s.wide() {
		all := s.K()
		s.KXNORW(reg.K0, reg.K0, all)
		s.VPGATHERDD(at(base, index, 0), all, to)
		return
	}
	all := s.vector()
	s.VPCMPEQD(index, index, all)
	s.VPGATHERDD(all, at(base, index, 0), to)
}

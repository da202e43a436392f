package main

import (
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

func init() { files["modular"] = []func(isa){affine, subtractLagged, subtractShifted} }

// reduce brings x from below 2m to below m.
func (s isa) reduce(x, m vector) { s.VPMINUD(s.result(s.VPSUBD, m, x), x, x) }

func affine(s isa) {
	s.function("affine", "func(dst, src []uint32, a, scaled, c, m uint32)")
	dst, src, end, i := s.base("dst"), s.base("src"), s.length("dst"), s.zeroInteger()
	a, scaled, c, m := s.spreadParam("a"), s.spreadParam("scaled"), s.spreadParam("c"), s.spreadParam("m")
	s.eachVector(i, end, func(offset int) {
		x := s.load(at(src, i, offset))
		even := s.result(s.VPMULUDQ, scaled, x)
		odd := s.result(s.VPMULUDQ, scaled, s.result(s.VPSRLQ, operand.U8(32), x))
		quotient := s.result(s.VSHUFPS, operand.U8(0b11_01_11_01), odd, even) // the high words: 0, 2, 1, 3
		s.VPSHUFD(operand.U8(0b11_01_10_00), quotient, quotient)
		s.VPMULLD(a, x, x)
		s.VPSUBD(s.result(s.VPMULLD, m, quotient), x, x)
		s.reduce(x, m)
		s.VPADDD(c, x, x)
		s.reduce(x, m)
		s.move(x, at(dst, i, offset))
	})
	s.done()
}

// A window is the latest numbers in AVX-512 registers, oldest first.
type window []vector

// behind returns the vector that starts lag numbers before the window's end.
func (w window) behind(s isa, lag int) vector {
	first, shift := (len(w)*s.lanes-lag)/s.lanes, (len(w)*s.lanes-lag)%s.lanes
	if shift == 0 {
		return w[first]
	}
	return s.result(s.VALIGND, operand.U8(shift), w[first], w[first+1])
}

func subtractLagged(s isa) {
	s.function("subtractLagged", "func(x []uint32, from, long, short int, m uint32)")
	x, end, i := s.base("x"), s.length("x"), s.integer("from")
	long, short, m := s.integer("long"), s.integer("short"), s.spreadParam("m")
	behind := func(a, b reg.Register) reg.Register {
		r := s.GP64()
		s.LEAQ(operand.Mem{Base: a, Index: b, Scale: 1}, r)
		s.NEGQ(r)
		s.LEAQ(at(x, r, 0), r)
		return r
	}
	near, middle, far := behind(short, short), behind(short, long), behind(long, long)
	run := func(label string, usualLong, usualShort int, finish func(sum vector, near op)) {
		step := func(offset int, near op, middle, far vector) vector {
			sum := s.result(s.VPSUBD, s.result(s.VPADDD, middle, middle), far)
			finish(sum, near)
			s.move(sum, at(x, i, offset))
			return sum
		}
		// A load that spans two recent stores waits for both to reach the cache.
		// AVX-512 has the registers to hold all that the usual lags reach.
		if s.wide() {
			w := make(window, (2*usualLong+s.lanes-1)/s.lanes)
			for _, need := range []struct {
				r     reg.Register
				value int
				leave func(op)
			}{{long, usualLong, s.JNE}, {short, usualShort, s.JNE}, {i, len(w) * s.lanes, s.JLT}} {
				s.CMPQ(need.r, operand.U32(need.value))
				need.leave(operand.LabelRef(label))
			}
			for n := range w {
				w[n] = s.load(at(x, i, (n-len(w))*s.lanes))
			}
			s.loop(label+"InRegisters", i, end, group, func() {
				next := w
				for offset := 0; offset < group; offset += s.lanes {
					next = append(next, step(offset, next.behind(s, 2*usualShort), next.behind(s, usualShort+usualLong), next.behind(s, 2*usualLong)))
				}
				for n := range w {
					s.move(next[len(next)-len(w)+n], w[n])
				}
			})
			s.done()
		}
		s.loop(label, i, end, group, func() {
			for offset := 0; offset < group; offset += s.lanes {
				step(offset, at(near, i, offset), s.load(at(middle, i, offset)), s.load(at(far, i, offset)))
			}
		})
		s.done()
	}
	modulus, largest := s.GP64(), s.GP64()
	s.Load(s.Param("m"), modulus.As32())
	s.LEAQ(operand.Mem{Base: modulus, Disp: -1}, largest)
	mask, twice := s.spread(largest), s.result(s.VPADDD, m, m)
	s.TESTL(modulus.As32(), largest.As32())
	s.JNZ(operand.LabelRef("noPowerOfTwo"))
	run("powerOfTwo", 97, 33, func(sum vector, near op) { // RANMAR
		s.VPADDD(near, sum, sum)
		s.and(mask, sum, sum)
	})
	s.Label("noPowerOfTwo")
	run("anyModulus", 55, 24, func(sum vector, near op) { // RAN3
		s.VPADDD(twice, sum, sum) // it was above −2m
		s.VPADDD(near, sum, sum)
		s.reduce(sum, twice)
		s.reduce(sum, m)
	})
}

func subtractShifted(s isa) {
	s.function("subtractShifted", "func(dst, x, y []uint32, shift, m, mask uint32)")
	dst, x, y, end, i := s.base("dst"), s.base("x"), s.base("y"), s.length("dst"), s.zeroInteger()
	shift, m, mask := s.spreadParam("shift"), s.spreadParam("m"), s.spreadParam("mask")
	s.eachVector(i, end, func(offset int) {
		v := s.result(s.VPADDD, at(y, i, offset), shift)
		s.reduce(v, m)
		s.VPSUBD(v, s.load(at(x, i, offset)), v)
		s.and(mask, v, v)
		s.move(v, at(dst, i, offset))
	})
	s.done()
}

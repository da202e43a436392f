package main

import (
	"github.com/mmcloughlin/avo/attr"
	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// group is kernel.Group.
const group = 64

// isa is an instruction set to write a kernel in. Its methods hide where AVX2
// and AVX-512 differ. As in Go's assembly, the destination comes last.
type isa struct {
	*build.Context
	name  string
	lanes int // 32-bit words in a vector
}

type (
	op     = operand.Op
	vector = reg.VecVirtual
)

func (s isa) wide() bool { return s.lanes == 16 }

// onlyAVX2 is for a kernel whose AVX2 form serves both sets.
func onlyAVX2(write func(isa)) func(isa) {
	return func(s isa) {
		if !s.wide() {
			write(s)
		}
	}
}

func (s isa) function(name, signature string) {
	s.Function(name + s.name)
	s.Attributes(attr.NOSPLIT)
	s.Pragma("noescape")
	s.SignatureExpr(signature)
}

func (s isa) done() {
	s.VZEROUPPER()
	s.RET()
}

// integer, base and length load a parameter, or part of one.
func (s isa) integer(name string) reg.GPVirtual {
	r := s.GP64()
	s.Load(s.Param(name), r)
	return r
}

func (s isa) base(slice string) reg.Register   { return s.Load(s.Param(slice).Base(), s.GP64()) }
func (s isa) length(slice string) reg.Register { return s.Load(s.Param(slice).Len(), s.GP64()) }

// at addresses the word base[index+offset].
func at(base, index reg.Register, offset int) operand.Mem {
	return operand.Mem{Base: base, Index: index, Scale: 4, Disp: 4 * offset}
}

// loop runs body, then adds step to i, for as long as i is then below end.
func (s isa) loop(label string, i, end reg.Register, step int, body func()) {
	s.Label(label)
	body()
	s.ADDQ(operand.U32(step), i)
	s.CMPQ(i, end)
	s.JLT(operand.LabelRef(label))
}

// eachVector runs body for every vector from word i to end, a group at a time.
func (s isa) eachVector(i, end reg.Register, body func(offset int)) {
	s.loop("group", i, end, group, func() {
		for offset := 0; offset < group; offset += s.lanes {
			body(offset)
		}
	})
}

func (s isa) zeroInteger() reg.GPVirtual {
	r := s.GP64()
	s.XORQ(r, r)
	return r
}

func (s isa) vector() vector {
	if s.wide() {
		return s.ZMM()
	}
	return s.YMM()
}

func (s isa) zero() vector { return s.constant(0) }

// spread returns a vector with the low word of r in each lane.
func (s isa) spread(r reg.GPVirtual) vector {
	v := s.vector()
	s.VMOVD(r.As32(), v.AsX())
	s.VPBROADCASTD(v.AsX(), v)
	return v
}

func (s isa) constant(word uint32) vector {
	r := s.GP64()
	s.MOVL(operand.U32(word), r.As32())
	return s.spread(r)
}

// spreadParam returns a vector with a uint32 parameter in each lane.
func (s isa) spreadParam(name string) vector {
	r := s.GP64()
	s.Load(s.Param(name), r.As32())
	return s.spread(r)
}

// table returns the address of a vector whose lane i holds word(i).
func (s isa) table(name string, word func(i int) uint32) operand.Mem {
	return s.words(name, s.lanes, word)
}

// words is table for any count of words.
func (s isa) words(name string, count int, word func(i int) uint32) operand.Mem {
	address := s.StaticGlobal(name + s.name)
	s.DataAttributes(attr.RODATA | attr.NOPTR)
	for i := range count {
		s.AddDatum(4*i, operand.U32(word(i)))
	}
	return address
}

func (s isa) move(from, to op) {
	if s.wide() {
		s.VMOVDQU32(from, to)
	} else {
		s.VMOVDQU(from, to)
	}
}

func (s isa) load(from op) vector {
	v := s.vector()
	s.move(from, v)
	return v
}

func (s isa) xor(a, b, to op) {
	if s.wide() {
		s.VPXORD(a, b, to)
	} else {
		s.VPXOR(a, b, to)
	}
}

func (s isa) and(a, b, to op) {
	if s.wide() {
		s.VPANDD(a, b, to)
	} else {
		s.VPAND(a, b, to)
	}
}

// result runs an instruction into a new vector.
func (s isa) result(instruction func(...op), sources ...op) vector {
	v := s.vector()
	instruction(append(sources, v)...)
	return v
}

// greater returns a register whose bit i says that a > b in lane i, as signed words.
func (s isa) greater(a, b vector) reg.GPVirtual {
	bits := s.GP64()
	if s.wide() {
		k := s.K()
		s.VPCMPGTD(b, a, k)
		s.KMOVW(k, bits.As32())
	} else {
		s.VMOVMSKPS(s.result(s.VPCMPGTD, b, a), bits.As32())
	}
	return bits
}

// signs returns a register whose bit i is the top bit of lane i.
func (s isa) signs(v vector) reg.GPVirtual {
	bits := s.GP64()
	if s.wide() {
		k := s.K()
		s.VPMOVD2M(v, k)
		s.KMOVW(k, bits.As32())
	} else {
		s.VMOVMSKPS(v, bits.As32())
	}
	return bits
}

package main

import (
	"github.com/mmcloughlin/avo/attr"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

func init() { files["spins"] = []func(isa){grow, toss, onlyAVX2(tossLong), invert, unlike} }

// byteAt addresses the byte base[index+offset].
func byteAt(base, index reg.Register, offset int) operand.Mem {
	return operand.Mem{Base: base, Index: index, Scale: 1, Disp: offset}
}

// The offsets of the fields of a NarrowGrowth.
const (
	spinsField = 0
	stepsField = 24
	queueField = 48
	headField  = 72
	tailField  = 80
	coinsField = 88
	nextField  = 112
	endField   = 120
)

// joiners returns the address of the permutations that bring the steps to the
// sites that joined to the front. There is one for each of 4·joined + direction.
func (s isa) joiners() operand.Mem {
	address := s.StaticGlobal("joiners" + s.name)
	s.DataAttributes(attr.RODATA | attr.NOPTR)
	for row := range 32 {
		var picks []uint64
		for direction, joined := uint64(0), row/4; direction < 4; direction++ {
			if direction != uint64(row%4)^1 {
				if joined&1 == 1 {
					picks = append(picks, 2*direction|(2*direction+1)<<32)
				}
				joined >>= 1
			}
		}
		for i, pick := range append(picks, 0, 0, 0, 0)[:4] {
			s.AddDatum(32*row+8*i, operand.U64(pick))
		}
	}
	return address
}

// grow queues the sites that join with one store, since later loads wait until
// the address of each store is known.
func grow(s isa) {
	s.functionOn("grow", "func(growth *NarrowGrowth)", "NarrowGrowth")
	s.AllocLocal(8)
	const batch = 18 // visits that 56 coins are sure to last for
	limit := operand.NewStackAddr(0)
	field := func(offset int) operand.Mem { return operand.Mem{Base: s.integer("growth"), Disp: offset} }
	read := func(from op) reg.GPVirtual {
		r := s.GP64()
		s.MOVQ(from, r)
		return r
	}
	spins, steps, joiners := read(field(spinsField)), read(field(stepsField)), s.GP64()
	s.LEAQ(s.joiners(), joiners)
	head, tail := read(field(headField)), read(field(tailField))
	for _, end := range []reg.GPVirtual{head, tail} {
		s.SHLQ(operand.U8(3), end)
		s.ADDQ(field(queueField), end)
	}

	s.Label("refill")
	next, visits, coins, t := read(field(nextField)), read(field(endField)), s.GP64(), s.GP64()
	s.SUBQ(next, visits)
	s.IMUL3Q(operand.U32(1<<17/3+1), visits, visits)
	s.SHRQ(operand.U8(17), visits)
	s.JEQ(operand.LabelRef("done"))
	s.MOVQ(operand.U32(batch), t)
	s.CMPQ(visits, t)
	s.CMOVQGT(t, visits)
	s.LEAQ(operand.Mem{Base: head, Index: visits, Scale: 8}, t)
	s.MOVQ(t, limit)
	s.MOVQ(next, t)
	s.SHRQ(operand.U8(3), t)
	s.MOVQ(byteAt(read(field(coinsField)), t, 0), coins)
	s.ANDQ(operand.U8(7), next)
	s.SHRXQ(next, coins, coins)
	s.BTSQ(operand.U8(63), coins) // shows how far they have been shifted
	s.CMPQ(head, tail)
	s.JEQ(operand.LabelRef("done"))

	s.Label("visit")
	var sites, spin [3]reg.GPVirtual
	for i := range sites {
		sites[i], spin[i] = s.GP64(), s.GP64()
		s.MOVWLZX(operand.Mem{Base: head, Disp: 2 * i}, sites[i].As32())
	}
	for i, site := range sites {
		s.MOVBLZX(byteAt(spins, site, 0), spin[i].As32())
	}
	for i, site := range sites {
		after := s.GP64()
		s.ANDNQ(spin[i], coins, after)
		s.SHRXQ(spin[i], coins, coins)
		s.MOVB(after.As8(), byteAt(spins, site, 0))
		s.XORQ(after, spin[i])
	}
	joins, entry, row, order := spin, s.GP64(), s.GP64(), s.YMM()
	s.MOVWLZX(operand.Mem{Base: head, Disp: 6}, entry.As32())
	s.LEAQ(operand.Mem{Base: joins[0], Index: joins[1], Scale: 2}, t)
	s.LEAQ(operand.Mem{Base: t, Index: joins[2], Scale: 4}, t)
	s.MOVQ(entry, row)
	s.ANDQ(operand.U8(3), row)
	s.XORQ(row, entry)
	s.LEAQ(operand.Mem{Base: row, Index: t, Scale: 4}, row)
	s.SHLQ(operand.U8(5), row)
	s.VMOVDQU(byteAt(joiners, row, 0), order)
	s.VPERMD(operand.Mem{Base: steps, Index: entry, Scale: 8}, order, order)
	s.VMOVDQU(order, operand.Mem{Base: tail})
	s.ADDQ(joins[1], joins[0])
	s.ADDQ(joins[2], joins[0])
	s.LEAQ(operand.Mem{Base: tail, Index: joins[0], Scale: 8}, tail)
	s.ADDQ(operand.U8(8), head)
	s.CMPQ(head, tail)
	s.JEQ(operand.LabelRef("spent"))
	s.CMPQ(head, limit)
	s.JNE(operand.LabelRef("visit"))
	s.Label("spent")
	s.LZCNTQ(coins, coins)
	s.ADDQ(coins, field(nextField))
	s.CMPQ(head, tail)
	s.JNE(operand.LabelRef("refill"))

	s.Label("done")
	for i, end := range []reg.GPVirtual{head, tail} {
		s.SUBQ(field(queueField), end)
		s.SHRQ(operand.U8(3), end)
		s.MOVQ(end, field([]int{headField, tailField}[i]))
	}
	s.done()
}

func toss(s isa) {
	s.function("toss", "func(coins []uint8, numbers []uint32, limit uint32)")
	coins, numbers, end, i := s.base("coins"), s.base("numbers"), s.length("numbers"), s.zeroInteger()
	sign := s.constant(1 << 31)
	limit := s.xored(sign, s.spreadParam("limit"))
	s.loop("group", i, end, group, func() {
		for offset := 0; offset < group; offset += s.lanes {
			below, to := s.greater(limit, s.xored(at(numbers, i, offset), sign)), operand.Mem{Base: coins, Disp: offset / 8}
			if s.wide() {
				s.MOVW(below.As16(), to)
			} else {
				s.MOVB(below.As8(), to)
			}
		}
		s.ADDQ(operand.U8(group/8), coins)
	})
	s.done()
}

func tossLong(s isa) {
	s.function("tossLong", "func(coins []uint8, numbers []uint64, limit uint64)")
	coins, numbers, end, i := s.base("coins"), s.base("numbers"), s.length("numbers"), s.zeroInteger()
	sign := s.result(s.VPSLLQ, operand.U8(63), s.constant(1))
	limit, join := s.xored(sign, s.spreadLong("limit")), s.narrower("tossed")
	below := func(offset int) vector { return s.result(s.VPCMPGTQ, s.xored(longAt(numbers, i, offset), sign), limit) }
	s.loop("group", i, end, group, func() {
		for offset := 0; offset < group; offset += 8 {
			s.MOVB(s.signs(join(below(offset), below(offset+4))).As8(), operand.Mem{Base: coins, Disp: offset / 8})
		}
		s.ADDQ(operand.U8(group/8), coins)
	})
	s.done()
}

func invert(s isa) {
	s.function("invert", "func(spins []uint8, flips uint32)")
	spins, end, i, flips := s.base("spins"), s.length("spins"), s.zeroInteger(), s.spreadParam("flips")
	s.loop("vector", i, end, 4*s.lanes, func() { s.move(s.xored(byteAt(spins, i, 0), flips), byteAt(spins, i, 0)) })
	s.done()
}

func unlike(s isa) {
	s.functionOn("unlike", "func(spins []uint8, all []Bonds) int", "Bonds")
	spins, bonds, left := s.base("spins"), s.base("all"), s.length("all")
	zero, total := s.zero(), s.zero()
	s.Label("bonds")
	counted, end, others, i := s.GP64(), s.GP64(), s.GP64(), s.zeroInteger()
	s.MOVQ(operand.Mem{Base: bonds}, counted)
	s.MOVQ(operand.Mem{Base: bonds, Disp: 8}, end)
	s.MOVQ(operand.Mem{Base: bonds, Disp: 24}, others)
	s.ADDQ(spins, others)
	s.loop("vector", i, end, 4*s.lanes, func() {
		differ := s.anded(byteAt(counted, i, 0), s.xored(byteAt(others, i, 0), s.load(byteAt(spins, i, 0))))
		s.VPSADBW(zero, differ, differ)
		s.VPADDQ(differ, total, total)
	})
	s.ADDQ(operand.U8(32), bonds)
	s.DECQ(left)
	s.JNE(operand.LabelRef("bonds"))

	half, sum := s.YMM(), s.GP64()
	if s.wide() {
		s.VEXTRACTI64X4(operand.U8(1), total, half)
		s.VPADDQ(half, total.AsY(), total.AsY())
	}
	s.VEXTRACTI128(operand.U8(1), total.AsY(), half.AsX())
	s.VPADDQ(half.AsX(), total.AsX(), total.AsX())
	s.VPSRLDQ(operand.U8(8), total.AsX(), half.AsX())
	s.VPADDQ(half.AsX(), total.AsX(), total.AsX())
	s.VMOVQ(total.AsX(), sum)
	s.Store(sum, s.ReturnIndex(0))
	s.done()
}

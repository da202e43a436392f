package main

import (
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

func init() { files["hull"] = []func(isa){onlyAVX2(trace)} }

// trace has no vectors, only the conditional moves that Go will not put before a load.
// It loads both sites that it may come to before it knows which.
func trace(s isa) {
	const sitesField, markField, atField, stepsField, flipsField, hullEnd = 0, 3, 4, 5, 7, 254
	s.functionOn("trace", "func(h *Hull, coins uint64) uint64", "Hull")
	field := func(h reg.Register, word int) operand.Mem { return operand.Mem{Base: h, Disp: 8 * word} }
	copied := func(from op) reg.GPVirtual {
		r := s.GP64()
		s.MOVQ(from, r)
		return r
	}
	h, coins, site := s.integer("h"), s.integer("coins"), s.GP64()
	mark, at, flips := copied(field(h, markField)), copied(field(h, atField)), copied(field(h, flipsField))
	steps := []reg.GPVirtual{copied(field(h, stepsField)), copied(field(h, stepsField+1))}
	s.ADDQ(field(h, sitesField), at)
	s.MOVBQZX(field(at, 0), site)
	s.Label("two")
	for _, by := range steps {
		s.CMPQ(site, operand.U32(hullEnd))
		s.JAE(operand.LabelRef("end"))
		tossed, rest := copied(coins), copied(coins)
		s.ANDQ(operand.U8(1), tossed)
		s.ORQ(mark, tossed)
		s.SHRQ(operand.U8(1), rest)
		s.CMPQ(site, mark)
		s.CMOVQCS(tossed, site)
		s.CMOVQCS(rest, coins)
		s.MOVB(site.As8(), field(at, 0))
		s.XORQ(site, flips)
		back, behind := copied(at), s.GP64()
		s.SUBQ(by, back)
		s.ADDQ(by, at)
		s.MOVBQZX(field(at, 0), site)
		s.MOVBQZX(field(back, 0), behind)
		s.TESTB(operand.U8(1), flips.As8())
		s.CMOVQNE(back, at)
		s.CMOVQNE(behind, site)
	}
	s.XORQ(operand.U8(1), flips)
	s.CMPQ(coins, operand.U8(4))
	s.JAE(operand.LabelRef("two"))
	s.Label("end")
	s.SUBQ(field(h, sitesField), at)
	s.MOVQ(at, field(h, atField))
	s.MOVQ(flips, field(h, flipsField))
	s.Store(coins, s.ReturnIndex(0))
	s.RET()
}

package main

import (
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

func init() { files["fields"] = []func(isa){onlyAVX2(countFields)} }

// countFields has no vectors. It finds eight fields before it counts any, so that no load waits behind a count.
func countFields(s isa) {
	s.function("countFields", "func(counts []uint32, words []uint64, shift, width uint)")
	counts, words, end, i, field := s.base("counts"), s.base("words"), s.length("words"), s.zeroInteger(), s.integer("width")
	s.SHLQ(operand.U8(8), field)
	s.ORQ(s.integer("shift"), field)
	s.loop("eight", i, end, 8, func() {
		var cells [8]reg.Register
		for k := range cells {
			cells[k] = s.GP64()
			s.BEXTRQ(field, longAt(words, i, k), cells[k])
		}
		for _, cell := range cells {
			s.INCL(at(counts, cell, 0))
		}
	})
	s.done()
}

package main

import "github.com/mmcloughlin/avo/operand"

func init() { files["lags"] = []func(isa){addLagged} }

func addLagged(s isa) {
	s.function("addLagged", "func(sums *[32]float64, series []float64, span int)")
	to, series, end, span, i := s.integer("sums"), s.base("series"), s.length("series"), s.integer("span"), s.zeroInteger()
	latest := s.GP64()
	s.LEAQ(longAt(series, span, 0), latest)
	s.SUBQ(span, end)
	sums := make([]vector, 32/s.longs())
	for v := range sums {
		sums[v] = s.load(operand.Mem{Base: to, Disp: 8 * v * s.longs()})
	}
	s.loop("value", i, end, 1, func() {
		x := s.result(s.VBROADCASTSD, longAt(latest, i, 0))
		for v, sum := range sums {
			s.VADDPD(s.result(s.VMULPD, longAt(series, i, v*s.longs()), x), sum, sum)
		}
	})
	for v, sum := range sums {
		s.move(sum, operand.Mem{Base: to, Disp: 8 * v * s.longs()})
	}
	s.done()
}

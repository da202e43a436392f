package main

import (
	"fmt"

	"github.com/mmcloughlin/avo/operand"
)

func init() { files["counters"] = []func(isa){splitMix, philox} }

func splitMix(s isa) {
	const step = 0x9e3779b97f4a7c15
	s.function("splitMix", "func(dst []uint64, counter uint64)")
	dst, end, i := s.base("dst"), s.length("dst"), s.zeroInteger()
	counter, leap := s.spreadLong("counter"), s.longConstant(uint64(4*s.longs())*step)
	first, second := s.times(s.longConstant(0xbf58476d1ce4e5b9)), s.times(s.longConstant(0x94d049bb133111eb))
	s.loop("part", i, end, 4*s.longs(), func() {
		s.weave(4, func(n int) {
			offset := n * s.longs()
			z := s.plus(s.longTable(fmt.Sprint("splitMixSteps", n), func(i int) uint64 { return uint64(offset+i+1) * step }), counter)
			z = first(s.xored(z, s.right(z, 30)))
			z = second(s.xored(z, s.right(z, 27)))
			s.move(s.xored(z, s.right(z, 31)), longAt(dst, i, offset))
		})
		s.VPADDQ(leap, counter, counter)
	})
	s.done()
}

// philox keeps each of a counter's four words in the low half of a 64-bit word, where a
// product reads it. What the high halves hold does not matter.
func philox(s isa) {
	s.function("philox", "func(dst []uint32, keys *[20]uint64, counter uint64)")
	dst, end, keys, i := s.base("dst"), s.length("dst"), s.integer("keys"), s.zeroInteger()
	// Unpacking takes the even words of a vector and then the odd ones, so that is the counters' order.
	counter := s.plus(s.longTable("philoxOrder", func(i int) uint64 { return uint64(i/2 + i%2*s.longs()/2) }), s.spreadLong("counter"))
	leap := s.quads("philoxLeap", uint64(s.longs()))
	m0, m1 := s.longConstant(0xd2511f53), s.longConstant(0xcd9e8d57)
	together := s.longs() / 2 // sets of counters, to hide the latency of a product
	s.loop("counters", i, end, 4*s.longs()*together, func() {
		sets := make([][4]vector, together)
		for round := range 10 {
			k0, k1 := s.result(s.VPBROADCASTQ, operand.Mem{Base: keys, Disp: 16 * round}), s.result(s.VPBROADCASTQ, operand.Mem{Base: keys, Disp: 16*round + 8})
			for n, x := range sets {
				if round == 0 { // the last two words are 0
					p := s.result(s.VPMULUDQ, m0, counter)
					sets[n] = [4]vector{s.xored(k0, s.right(counter, 32)), nil, s.xored(k1, s.right(p, 32)), p}
					s.VPADDQ(leap, counter, counter)
					continue
				}
				p, q := s.result(s.VPMULUDQ, m0, x[0]), s.result(s.VPMULUDQ, m1, x[2])
				a, c := s.result(s.VPSHUFD, swapHalves, q), s.result(s.VPSHUFD, swapHalves, p)
				if x[1] == nil {
					s.xor(k0, a, a)
				} else {
					s.xorTwo(k0, x[1], a)
				}
				s.xorTwo(k1, x[3], c)
				sets[n] = [4]vector{a, q, c, p}
			}
		}
		for n, x := range sets {
			for half, unpack := range []func(...op){s.VPUNPCKLDQ, s.VPUNPCKHDQ} {
				words := s.result(s.VPUNPCKLQDQ, s.result(unpack, x[3], x[2]), s.result(unpack, x[1], x[0]))
				s.move(words, at(dst, i, (2*n+half)*s.lanes))
			}
		}
	})
	s.done()
}

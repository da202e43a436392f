package main

import (
	"fmt"
	"math/bits"
	"slices"

	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

func init() { files["chacha"] = []func(isa){chaCha8} }

// chaChaTurn is kernel.ChaChaTurn.
const chaChaTurn = 124

// chaCha8 has a counter in each lane, and each word of the cipher in a vector.
func chaCha8(s isa) {
	s.function("chaCha8", "func(dst []uint64, key *[32]byte)")
	dst, end, key, i := s.base("dst"), s.length("dst"), s.integer("key"), s.zeroInteger()
	c := chaChaLanes{isa: s, key: key, oldKey: s.AllocLocal(32), spare: s.GP64()}
	c.constants = s.words("chaChaConstants", 5, func(i int) uint32 { return [...]uint32{0x61707865, 0x3320646e, 0x79622d32, 0x6b206574, 0}[i] })
	counters := s.words("chaChaCounters", 16, func(i int) uint32 { return uint32(i) })
	if !s.wide() {
		c.byteRotations = map[int]operand.Mem{}
		for _, by := range []int{8, 16} {
			c.byteRotations[by] = s.table(fmt.Sprint("rotate", by), func(i int) uint32 { return bits.RotateLeft32(0x03020100, by) + uint32(i%4)*0x04040404 })
		}
		s.LEAQ(s.AllocLocal(5*32).Offset(31), c.spare)
		s.ANDQ(operand.I8(-32), c.spare)
		c.begun = s.AllocLocal(4 * 16)
		c.begin()
	}
	s.loop("turn", i, end, chaChaTurn, func() {
		old := s.YMM()
		s.VMOVDQU(operand.Mem{Base: key}, old)
		s.VMOVDQU(old, c.oldKey)
		// The next key comes from the last counters, so they go first.
		for first := 16 - s.lanes; first >= 0; first -= s.lanes {
			c.encipher(counters.Offset(4*first), first == 0, func(word int, x vector) {
				for part := range s.lanes / 4 {
					to := longAt(dst, i, 8*first+32*part+2*word)
					if past := to.Disp - 8*chaChaTurn; past >= 0 {
						to = operand.Mem{Base: key, Disp: past}
					}
					s.storePart(x, part, to)
				}
			})
		}
	})
	s.done()
}

// storePart stores one of the parts of 16 bytes that x has.
func (s isa) storePart(x vector, part int, to operand.Mem) {
	switch {
	case part == 0 && s.wide():
		s.VMOVDQU32(x.AsX(), to)
	case part == 0:
		s.VMOVDQU(x.AsX(), to)
	case s.wide():
		s.VEXTRACTI32X4(operand.U8(part), x, to)
	default:
		s.VEXTRACTI128(operand.U8(part), x, to)
	}
}

// chaChaLanes is the cipher's state. AVX2 has too few registers for it, so one
// of the words 8 to 11 waits in memory, each in turn.
type chaChaLanes struct {
	isa
	x                 [16]vector
	constants, oldKey operand.Mem
	begun             operand.Mem // what begin leaves, by word
	key, spare        reg.Register
	byteRotations     map[int]operand.Mem
}

func (c *chaChaLanes) keyWord(word int) vector {
	return c.result(c.VPBROADCASTD, c.oldKey.Offset(4*(word-4)))
}

// begin does the three quarters of the first round that no counter enters. It uses the
// integer units, which with AVX2 can do so for the next key while half a turn is still to go.
func (c *chaChaLanes) begin() {
	for column := 1; column < 4; column++ {
		x := [4]reg.Register{c.GP32(), c.GP32(), c.GP32(), c.GP32()}
		c.MOVL(c.constants.Offset(4*column), x[0])
		c.MOVL(operand.Mem{Base: c.key, Disp: 4 * column}, x[1])
		c.MOVL(operand.Mem{Base: c.key, Disp: 4 * (4 + column)}, x[2])
		c.XORL(x[3], x[3])
		for step, by := range chaChaRotations {
			sum := step % 2 * 2
			c.ADDL(x[sum+1], x[sum])
			c.XORL(x[sum], x[3-sum])
			c.ROLL(operand.U8(by), x[3-sum])
		}
		for row, word := range x {
			c.MOVL(word, c.begun.Offset(4*(4*row+column)))
		}
	}
}

var chaChaRotations = []int{16, 12, 8, 7}

func (c *chaChaLanes) encipher(counters operand.Mem, last bool, store func(word int, x vector)) {
	for word := range c.x {
		switch {
		case !c.wide() && word%4 > 0:
			c.x[word] = c.result(c.VPBROADCASTD, c.begun.Offset(4*word))
		case word < 4:
			c.x[word] = c.result(c.VPBROADCASTD, c.constants.Offset(4*word))
		case word < 12:
			c.x[word] = c.keyWord(word)
		case word == 12:
			c.x[word] = c.load(counters)
		default:
			c.x[word] = c.result(c.VPBROADCASTD, c.constants.Offset(4*4))
		}
		if word == 11 {
			c.putAway(word)
		}
	}
	for double := range 4 {
		columns := [][4]int{{0, 4, 8, 12}, {1, 5, 9, 13}, {2, 6, 10, 14}, {3, 7, 11, 15}}
		if double == 0 && !c.wide() {
			columns = columns[:1]
		}
		c.round(columns...)
		c.round([4]int{0, 5, 10, 15}, [4]int{1, 6, 11, 12}, [4]int{2, 7, 8, 13}, [4]int{3, 4, 9, 14})
		if double == 1 && last && !c.wide() {
			c.begin()
		}
	}
	for word := 15; word >= 0; word-- {
		c.bringBack(word)
		if word >= 4 && word < 12 {
			c.VPADDD(c.keyWord(word), c.x[word], c.x[word])
		}
		store(word, c.x[word])
	}
}

func (c *chaChaLanes) home(word int) operand.Mem {
	return operand.Mem{Base: c.spare, Disp: 32 * (word - 8)}
}

func (c *chaChaLanes) putAway(word int) {
	if !c.wide() && c.x[word] != nil {
		c.move(c.x[word], c.home(word))
		c.x[word] = nil
	}
}

func (c *chaChaLanes) bringBack(word int) {
	if c.x[word] == nil {
		c.x[word] = c.load(c.home(word))
	}
}

// round does its quarters step by step together. The one whose word waits goes last.
func (c *chaChaLanes) round(quarters ...[4]int) {
	for step, by := range chaChaRotations {
		waiting := slices.IndexFunc(quarters, func(words [4]int) bool { return c.x[words[2]] == nil })
		quarters = slices.Concat(quarters[waiting+1:], quarters[:waiting+1])
		for _, words := range quarters {
			sum, term, mixed := c.x[words[0]], c.x[words[1]], c.x[words[3]]
			if step%2 == 1 {
				if c.x[words[2]] == nil {
					c.putAway(quarters[0][2])
					c.bringBack(words[2])
				}
				sum, term, mixed = c.x[words[2]], mixed, term
			}
			c.VPADDD(term, sum, sum)
			c.xor(sum, mixed, mixed)
			c.rotate(mixed, by)
		}
	}
}

func (c *chaChaLanes) rotate(x vector, by int) {
	switch {
	case c.wide():
		c.VPROLD(operand.U8(by), x, x)
	case by%8 == 0:
		c.VPSHUFB(c.byteRotations[by], x, x)
	default:
		out := c.result(c.VPSRLD, operand.U8(32-by), x)
		c.VPSLLD(operand.U8(by), x, x)
		c.VPOR(out, x, x)
	}
}

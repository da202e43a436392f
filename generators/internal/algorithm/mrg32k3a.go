package algorithm

import (
	"math/big"

	"github.com/rnglab/rnglab/generators/stream"
	"github.com/rnglab/rnglab/internal/kernel"
)

// The moduli and multipliers of the two recursions, x and y.
const (
	mrgMX, mrgX2, mrgX3 = 1<<32 - 209, 1403580, 810728
	mrgMY, mrgY1, mrgY3 = 1<<32 - 22853, 527612, 1370589
)

// mrg32k3a is L'Ecuyer's difference of two recursions of order 3, with the
// seed in all six words. X/M is the real that RngStreams gives.
func mrg32k3a() *stream.Generator {
	period := new(big.Int).Mul(lessOne(bigPower(big.NewInt(mrgMX), 3)), lessOne(bigPower(big.NewInt(mrgMY), 3)))
	return fromSeed(stream.Generator{Definition: "mrg32k3a", Range: stream.Range{Max: mrgMX}, Period: period.Rsh(period, 1),
		Cost: kernel.Cost(3.5, 1, 0.5), Jumps: true, CheckSeed: seedBetween(1, mrgMY-1)},
		func(seed uint64) stream.Source {
			x := newRecursionLanes(recursion{[]recursionTerm{{3, mrgMX - mrgX3}, {2, mrgX2}}, stream.Range{Max: mrgMX - 1}}, seed)
			y := newRecursionLanes(recursion{[]recursionTerm{{3, mrgMY - mrgY3}, {1, mrgY1}}, stream.Range{Max: mrgMY - 1}}, seed)
			compute := func(batch []uint32) { kernel.Differences(batch, x.next(), y.next(), mrgMX) }
			if kernel.Active() == kernel.PlainGo { // where lanes only add products
				compute = func(batch []uint32) { stepMRG32k3a(batch, &x.state, &y.state) }
			}
			return inBatches(mrgLanes, compute, func(n int64) {
				x.jump(n)
				y.jump(n)
			})
		})
}

// stepMRG32k3a fills dst a number at a time. The states are oldest first.
func stepMRG32k3a(dst []uint32, x, y *[3]uint64) {
	x3, x2, x1, y3, y2, y1 := x[0], x[1], x[2], y[0], y[1], y[2]
	for i := range dst {
		x3, x2, x1 = x2, x1, (mrgX2*x2+mrgX3*(mrgMX-x3))%mrgMX
		y3, y2, y1 = y2, y1, (mrgY1*y1+mrgY3*(mrgMY-y3))%mrgMY
		dst[i] = uint32(subtractMod(x1, y1, 1, stream.Range{Max: mrgMX - 1}) + 1) // a difference of 0 counts as mrgMX
	}
	*x, *y = [3]uint64{x3, x2, x1}, [3]uint64{y3, y2, y1}
}

// mrgLanes is a length at which both recursions' leaps are as small as kernel.CombineThree needs.
const mrgLanes = 1088

// recursionLanes holds a block of successive numbers of a recursion of order 3, and two
// more. Each moves on by the length of the block at once, as a sum of itself and the next two.
type recursionLanes struct {
	rule  recursion
	leap  [3]uint64
	state [3]uint64 // the last numbers of the block
	block []uint64
	laid  bool
}

func newRecursionLanes(rule recursion, seed uint64) *recursionLanes {
	return &recursionLanes{rule: rule, leap: [3]uint64(rule.power(mrgLanes)), state: [3]uint64{seed, seed, seed}, block: kernel.Aligned[uint64](mrgLanes + 2)}
}

func (s *recursionLanes) next() []uint64 {
	if s.laid {
		kernel.CombineThree(s.block, &s.leap, s.rule.r.Max+1)
		s.rule.extend(s.block[mrgLanes-3:])
	} else {
		first := append(s.state[:], 0, 0, 0)
		s.rule.extend(first)
		copy(s.block, first[3:])
		s.rule.extend(s.block)
	}
	s.state, s.laid = [3]uint64(s.block[mrgLanes-3:]), true
	return s.block
}

func (s *recursionLanes) jump(n int64) {
	s.rule.jump(s.state[:], n)
	s.laid = false
}

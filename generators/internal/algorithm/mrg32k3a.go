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
			return inBatches(mrgLanes, func(batch []uint32) { kernel.Differences(batch, x.next(), y.next(), mrgMX) }, func(n int64) {
				x.jump(n)
				y.jump(n)
			})
		})
}

const mrgLanes = 1024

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

package algorithm

import (
	"fmt"
	"math/big"

	"github.com/rnglab/rnglab/generators/stream"
)

// ranluxBlocks holds the block of each luxury level.
var ranluxBlocks = [...]int{24, 48, 97, 223, 389}

// ranlux is RCARRY at one of Lüscher's luxury levels, seeded as James seeds it.
func ranlux(level int) func() *stream.Generator {
	const seedMultiplier, seedModulus = 40014, 2147483563
	return func() *stream.Generator {
		rule, block := subtractWithBorrow(10, 24, stream.Bits(24)), ranluxBlocks[level]
		g := rule.describe(block)
		g.Definition, g.CheckSeed = fmt.Sprintf("ranlux(block=%d)", block), seedBetween(1, seedModulus-1)
		g.Period.Quo(g.Period, big.NewInt(48)) // the states lie on 48 cycles of one length
		return fromSeed(g, func(x uint64) stream.Source {
			table := make([]uint64, rule.order)
			for i := len(table) - 1; i >= 0; i-- {
				x = seedMultiplier * x % seedModulus
				table[i] = x & rule.r.Max
			}
			return rule.open(table, block)
		})
	}
}

// A luxurySource keeps, of each block of numbers, as many as the state holds.
type luxurySource struct {
	all   *carrySource
	block int
	kept  int // so far, of this block
}

func (s *luxurySource) Fill(dst []uint64) (int, error)   { return fillLuxury(s, dst) }
func (s *luxurySource) Fill32(dst []uint32) (int, error) { return fillLuxury(s, dst) }

func fillLuxury[W stream.Word](s *luxurySource, dst []W) (int, error) {
	for rest := dst; len(rest) > 0; {
		n, _ := fillFromHistory(&s.all.history, rest[:min(len(rest), s.all.order-s.kept)], 0, s.all.extend)
		if s.kept += n; s.kept == s.all.order {
			s.all.pass(s.block - s.kept)
			s.kept = 0
		}
		rest = rest[n:]
	}
	return len(dst), nil
}

func (s *luxurySource) Jump(n int64) error {
	place, order := uint64(s.kept)+uint64(n), uint64(s.all.order)
	steps := new(big.Int).SetUint64(place / order)
	steps.Mul(steps, big.NewInt(int64(s.block)-int64(order)))
	s.all.jump(steps.Add(steps, big.NewInt(n)))
	s.kept = int(place % order)
	return nil
}

package algorithm

import (
	"math/big"

	"github.com/rnglab/rnglab/generators/stream"
)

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
		n, _ := fillFromLender(rest[:min(len(rest), s.all.order-s.kept)], s.all.Lend)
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

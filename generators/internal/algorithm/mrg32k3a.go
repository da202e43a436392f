package algorithm

import (
	"math/big"

	"github.com/rnglab/rnglab/generators/stream"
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
		Cost: 4, Jumps: true, CheckSeed: seedBetween(1, mrgMY-1)},
		func(seed uint64) stream.Source {
			words := [3]uint64{seed, seed, seed}
			return &mrg32k3aSource{words, words}
		})
}

type mrg32k3aSource struct{ x, y [3]uint64 } // oldest first

func (s *mrg32k3aSource) Fill(dst []uint64) (int, error)   { return fillMRG32k3a(s, dst) }
func (s *mrg32k3aSource) Fill32(dst []uint32) (int, error) { return fillMRG32k3a(s, dst) }

func fillMRG32k3a[W stream.Word](s *mrg32k3aSource, dst []W) (int, error) {
	x3, x2, x1, y3, y2, y1 := s.x[0], s.x[1], s.x[2], s.y[0], s.y[1], s.y[2]
	for i := range dst {
		x3, x2, x1 = x2, x1, (mrgX2*x2+mrgX3*(mrgMX-x3))%mrgMX
		y3, y2, y1 = y2, y1, (mrgY1*y1+mrgY3*(mrgMY-y3))%mrgMY
		dst[i] = W(subtractMod(x1, y1, 1, stream.Range{Max: mrgMX - 1}) + 1) // a difference of 0 counts as mrgMX
	}
	s.x, s.y = [3]uint64{x3, x2, x1}, [3]uint64{y3, y2, y1}
	return len(dst), nil
}

func (s *mrg32k3aSource) Jump(n int64) error {
	recursion{[]recursionTerm{{3, mrgMX - mrgX3}, {2, mrgX2}}, stream.Range{Max: mrgMX - 1}}.jump(s.x[:], n)
	recursion{[]recursionTerm{{3, mrgMY - mrgY3}, {1, mrgY1}}, stream.Range{Max: mrgMY - 1}}.jump(s.y[:], n)
	return nil
}

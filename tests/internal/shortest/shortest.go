// Package shortest finds the shortest vector of an integer lattice of a few
// dimensions: it reduces the basis, after Lenstra, Lenstra and Lovász, and then
// tries every combination that could be shorter than the best so far.
package shortest

import (
	"math"
	"math/big"
	"slices"
)

// Vector returns a shortest nonzero vector of the lattice that the independent
// rows of basis span, and its squared length. Of several it returns the first in
// dictionary order whose last nonzero entry is positive. It overwrites basis.
func Vector(basis [][]*big.Int) (vector []*big.Int, squared *big.Int) {
	l := newLattice(basis)
	l.reduce()
	s := search{lattice: l, weights: make([]int64, len(basis)), squared: dot(basis[0], basis[0])}
	s.descend(len(basis)-1, 0)
	return s.best, s.squared
}

// A lattice keeps its basis's Gram-Schmidt decomposition in integers. volume[i]
// is the Gram determinant of the first i rows, and lean[i][j]/volume[j+1] is
// row i's component along orthogonal vector j.
type lattice struct {
	basis, lean [][]*big.Int
	volume      []*big.Int
}

func newLattice(basis [][]*big.Int) lattice {
	l := lattice{basis: basis, volume: []*big.Int{big.NewInt(1)}}
	for i := range basis {
		l.lean = append(l.lean, make([]*big.Int, i+1))
		l.volume = append(l.volume, nil)
		l.decompose(i)
	}
	return l
}

func (l lattice) decompose(i int) {
	for j := range i + 1 {
		u := dot(l.basis[i], l.basis[j])
		for k := range j {
			u.Sub(u.Mul(u, l.volume[k+1]), product(l.lean[i][k], l.lean[j][k])).Quo(u, l.volume[k])
		}
		l.lean[i][j] = u
	}
	l.volume[i+1] = l.lean[i][i]
}

func (l lattice) reduce() {
	for i := 1; i < len(l.basis); {
		l.decompose(i)
		for j := i - 1; j >= 0; j-- {
			times := new(big.Int).Rsh(l.volume[j+1], 1)
			times.Add(times, l.lean[i][j]).Div(times, l.volume[j+1])
			subtract(l.basis[i], times, l.basis[j])
			subtract(l.lean[i], times, l.lean[j])
		}
		// Exchange two rows if that shrinks the volume between them.
		exchanged := product(l.volume[i-1], l.volume[i+1])
		if exchanged.Add(exchanged, product(l.lean[i][i-1], l.lean[i][i-1])).Cmp(product(l.volume[i], l.volume[i])) >= 0 {
			i++
			continue
		}
		l.basis[i-1], l.basis[i] = l.basis[i], l.basis[i-1]
		l.decompose(i - 1)
		i = max(1, i-1)
	}
}

// A search prunes in floating point, with a margin far over the rounding of a
// reduced basis, and compares what is left exactly.
type search struct {
	lattice
	weights []int64 // of the rows
	best    []*big.Int
	squared *big.Int
}

// descend tries the weights of row i, given those of the later rows and the
// squared length that they commit to.
func (s *search) descend(i int, spent float64) {
	if i < 0 {
		vector := make([]*big.Int, len(s.basis[0]))
		for k := range vector {
			vector[k] = new(big.Int)
		}
		for row, weight := range s.weights {
			subtract(vector, big.NewInt(weight), s.basis[row])
		}
		s.consider(vector)
		return
	}
	var centre float64
	for row := i + 1; row < len(s.weights); row++ {
		centre -= float64(s.weights[row]) * quotient(s.lean[row][i], s.volume[i+1])
	}
	height := quotient(s.volume[i+1], s.volume[i])
	room, _ := s.squared.Float64()
	reach := math.Sqrt(max(0, room*(1+1e-6)-spent) / height)
	for weight := math.Ceil(centre - reach); weight <= centre+reach; weight++ {
		s.weights[i] = int64(weight)
		s.descend(i-1, spent+(weight-centre)*(weight-centre)*height)
	}
}

// consider keeps vector if it is the best so far. The search also meets its opposite.
func (s *search) consider(vector []*big.Int) {
	sign := 0
	for _, x := range vector {
		if x.Sign() != 0 {
			sign = x.Sign()
		}
	}
	squared := dot(vector, vector)
	order := squared.Cmp(s.squared)
	if sign > 0 && (order < 0 || order == 0 && (s.best == nil || slices.CompareFunc(vector, s.best, (*big.Int).Cmp) < 0)) {
		s.best, s.squared = vector, squared
	}
}

func product(a, b *big.Int) *big.Int { return new(big.Int).Mul(a, b) }

func quotient(a, b *big.Int) float64 {
	q, _ := new(big.Float).Quo(new(big.Float).SetInt(a), new(big.Float).SetInt(b)).Float64()
	return q
}

func dot(a, b []*big.Int) *big.Int {
	sum := new(big.Int)
	for i := range a {
		sum.Add(sum, product(a[i], b[i]))
	}
	return sum
}

// subtract takes times·b from the start of a.
func subtract(a []*big.Int, times *big.Int, b []*big.Int) {
	for i := range b {
		a[i].Sub(a[i], product(times, b[i]))
	}
}

// Package ising simulates the critical Ising model on a periodic square lattice
// by Wolff's single-cluster updates, and knows its exact energy and specific heat.
package ising

import (
	"math/big"

	"github.com/rnglab/rnglab/generators/stream"
	"github.com/rnglab/rnglab/internal/kernel"
	"github.com/rnglab/rnglab/tests/internal/toss"
)

// JoinLimit returns ⌊(2−√2)M⌋. An aligned neighbour joins on a number below it.
func JoinLimit(r stream.Range) uint64 {
	m := r.M()
	twice := new(big.Int).Lsh(m, 1)
	root := new(big.Int).Sqrt(m.Mul(m, twice))
	return twice.Sub(twice, root).Uint64() - 1
}

// MaxSize is the widest lattice; its tables take 20 MB.
const MaxSize = 512

// A Lattice is a simulation that draws from one reader. Nothing that it measures
// changes if all spins are turned over, so it keeps them only up to that.
type Lattice interface {
	// Start draws the spins, then updates them until so many sweeps' worth have flipped.
	Start(sweeps int64) error
	// Resume sets the spins to what Spins returned.
	Resume(spins []uint8)
	// Spins returns the spins row by row, as 0 and 1.
	Spins() []uint8
	// Update flips one cluster, and returns its size.
	Update() (flipped int64, err error)
	// Measure returns Σsᵢsⱼ over the bonds, and ±Σsᵢ.
	Measure() (bonds, magnetisation int64)
	// Close gives the numbers that were not used back to the reader.
	Close()
}

// New returns a lattice whose spins are yet to be set.
func New(r *stream.Reader, size int) Lattice {
	if 4*size*size <= 1<<16 {
		return newLattice[uint16](r, size)
	}
	return newLattice[uint32](r, size)
}

type lattice[S kernel.Site] struct {
	kernel.Growth[S]
	size, area int
	ones       int
	bonds      []kernel.Bonds
	tosser     *toss.Tosser
}

func wholeGroups(n int) int { return (n + kernel.Group - 1) &^ (kernel.Group - 1) }

func newLattice[S kernel.Site](r *stream.Reader, size int) *lattice[S] {
	area := size * size
	l := &lattice[S]{size: size, area: area, Growth: kernel.Growth[S]{
		Spins: make([]uint8, wholeGroups(area+size)+2*kernel.Group),
		Steps: make([][4]kernel.Visit[S], area),
		Queue: make([]kernel.Visit[S], area+5),
	}}
	l.tosser = toss.New(r, JoinLimit(r.Range), &l.Coins)
	for site := range area {
		for direction, to := range l.neighbours(site) {
			step := &l.Steps[site][direction]
			step.Entry = 4*to + S(direction)
			around := l.neighbours(int(to))
			copy(step.Ahead[:], around[:direction^1])
			copy(step.Ahead[direction^1:], around[(direction^1)+1:])
		}
	}
	// The bonds within the square, and those across its two seams.
	for _, kind := range []struct {
		apart, end int
		has        func(site int) bool
	}{
		{1, area, func(site int) bool { return site%size != size-1 }},
		{size - 1, area, func(site int) bool { return site%size == 0 }},
		{size, area - size, func(int) bool { return true }},
		{area - size, size, func(int) bool { return true }},
	} {
		counted := make([]uint8, wholeGroups(kind.end))
		for site := range kind.end {
			if kind.has(site) {
				counted[site] = 1
			}
		}
		l.bonds = append(l.bonds, kernel.Bonds{Counted: counted, Apart: kind.apart})
	}
	return l
}

func (l *lattice[S]) neighbours(site int) [4]S {
	row := site - site%l.size
	return [4]S{
		kernel.Right: S(row + (site+1)%l.size), kernel.Left: S(row + (site+l.size-1)%l.size),
		kernel.Down: S((site + l.size) % l.area), kernel.Up: S((site + l.area - l.size) % l.area),
	}
}

func (l *lattice[S]) Close() { l.tosser.Close() }

func (l *lattice[S]) Spins() []uint8 { return l.Growth.Spins[:l.area] }

func (l *lattice[S]) Resume(spins []uint8) {
	l.ones = 0
	for i, spin := range spins {
		l.Spins()[i] = spin & 1
		l.ones += int(spin & 1)
	}
}

func (l *lattice[S]) Start(sweeps int64) error {
	spins := l.Spins()
	for i := range spins {
		spin, err := l.tosser.Pick(2)
		if err != nil {
			return err
		}
		spins[i] = uint8(spin)
	}
	l.Resume(spins)
	for left := sweeps * int64(l.area); left > 0; {
		flipped, err := l.Update()
		if err != nil {
			return err
		}
		left -= flipped
	}
	return nil
}

func (l *lattice[S]) Update() (int64, error) {
	site, err := l.tosser.Pick(l.area)
	if err != nil {
		return 0, err
	}
	start, spins := S(site), l.Growth.Spins
	old := spins[start]
	spins[start] ^= 1

	// The start has four neighbours to try, so it takes two visits.
	steps := &l.Steps[start]
	right, left, down, up := steps[kernel.Right].Entry/4, steps[kernel.Left].Entry/4, steps[kernel.Down].Entry/4, steps[kernel.Up].Entry/4
	l.Queue[0] = kernel.Visit[S]{Ahead: [3]S{right, left, down}, Entry: 4*start + kernel.Down}
	l.Queue[1] = kernel.Visit[S]{Ahead: [3]S{start, start, up}, Entry: 4*start + kernel.Up}
	for l.Head, l.Tail = 0, 2; l.Head < l.Tail; l.Head++ {
		// Grow turns ones to zeros. A cluster must be of some size to repay inverting a wide lattice.
		if l.size > 2 && l.Tail > l.area/1024 {
			kernel.Invert(spins[:wholeGroups(l.area)], uint32(old^1))
			l.ones, old = l.ones+int(old^1)*(l.area-2*l.ones), 1
			if kernel.Grow(&l.Growth); l.Head == l.Tail {
				break
			}
		}
		if err := l.visit(l.Queue[l.Head], old); err != nil {
			return 0, err
		}
	}
	flipped := l.Tail - 1
	l.ones += (1 - 2*int(old)) * flipped
	return int64(flipped), nil
}

// visit is one step of kernel.Grow, which can cross from one block to the next.
func (l *lattice[S]) visit(v kernel.Visit[S], old uint8) error {
	for i, site := range v.Ahead {
		if l.Growth.Spins[site] != old {
			continue
		}
		joins, err := l.tosser.Toss()
		if err != nil {
			return err
		}
		if joins == 1 {
			l.Growth.Spins[site] ^= 1
			l.Queue[l.Tail] = l.Steps[v.Entry/4][v.Direction(i)]
			l.Tail++
		}
	}
	return nil
}

func (l *lattice[S]) Measure() (bonds, magnetisation int64) {
	return int64(2*l.area - 2*kernel.Unlike(l.Growth.Spins, l.bonds)), int64(2*l.ones - l.area)
}

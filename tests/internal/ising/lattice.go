// Package ising simulates the critical Ising model on a periodic square lattice
// by Wolff's single-cluster updates, and knows its exact energy.
package ising

import (
	"encoding/binary"
	"math/big"
	"math/bits"

	"github.com/rnglab/rnglab/internal/kernel"
	"github.com/rnglab/rnglab/internal/stream"
)

// JoinLimit returns ⌊(2−√2)M⌋. An aligned neighbour joins on a number below it.
func JoinLimit(r stream.Range) uint64 {
	m := r.M()
	twice := new(big.Int).Lsh(m, 1)
	root := new(big.Int).Sqrt(m.Mul(m, twice))
	return twice.Sub(twice, root).Uint64() - 1
}

// A Lattice is a simulation that draws from one reader.
type Lattice struct {
	growth kernel.Growth
	size   int
	reader *stream.Reader
	limit  uint64
	narrow []uint32 // the latest block, in one of two widths
	wide   []uint64
}

// New returns a lattice whose spins are yet to be set. Call Close when done.
func New(r *stream.Reader, size int) *Lattice {
	area := size * size
	l := &Lattice{size: size, reader: r, limit: JoinLimit(r.Range), growth: kernel.Growth{
		Spins:      make([]uint8, area+size+8),
		Neighbours: make([][4]uint32, area),
		Queue:      make([]uint32, area+4),
		Coins:      make([]uint8, stream.Block/8+8),
	}}
	for i := range area {
		row := i - i%size
		l.growth.Neighbours[i] = [4]uint32{
			uint32(row + (i+1)%size), uint32(row + (i+size-1)%size), uint32((i + size) % area), uint32((i + area - size) % area),
		}
	}
	return l
}

// Close gives the numbers that were not used back to the reader.
func (l *Lattice) Close() { l.reader.Unread(l.growth.End - l.growth.Next) }

// Spins returns the spins themselves, row by row: 1 for up and 0 for down.
func (l *Lattice) Spins() []uint8 { return l.growth.Spins[:l.size*l.size] }

// Start draws the spins, then updates them until so many sweeps' worth have flipped.
func (l *Lattice) Start(sweeps int64) error {
	spins := l.Spins()
	for i := range spins {
		x, err := l.draw()
		if err != nil {
			return err
		}
		spins[i] = uint8(l.reader.Range.Scale(x, 2))
	}
	for left := sweeps * int64(len(spins)); left > 0; {
		flipped, err := l.Update()
		if err != nil {
			return err
		}
		left -= flipped
	}
	return nil
}

// Update flips one cluster, and returns its size.
func (l *Lattice) Update() (int64, error) {
	g := &l.growth
	x, err := l.draw()
	if err != nil {
		return 0, err
	}
	start := l.reader.Range.Scale(x, uint64(len(g.Neighbours)))
	g.Old, g.Queue[0], g.Head, g.Tail = g.Spins[start], uint32(start), 0, 1
	g.Spins[start] ^= 1
	for {
		if l.size > 2 {
			kernel.Grow(g)
		}
		if g.Head == g.Tail {
			return int64(g.Tail), nil
		}
		if err := l.visit(); err != nil {
			return 0, err
		}
	}
}

// visit is one step of kernel.Grow, which can cross from one block to the next.
func (l *Lattice) visit() error {
	g := &l.growth
	for _, site := range g.Neighbours[g.Queue[g.Head]] {
		if g.Spins[site] != g.Old {
			continue
		}
		x, err := l.draw()
		if err != nil {
			return err
		}
		if x < l.limit {
			g.Spins[site] ^= 1
			g.Queue[g.Tail] = site
			g.Tail++
		}
	}
	g.Head++
	return nil
}

func (l *Lattice) draw() (uint64, error) {
	g := &l.growth
	if g.Next == g.End {
		if err := l.refill(); err != nil {
			return 0, err
		}
	}
	g.Next++
	if l.wide != nil {
		return l.wide[g.Next-1], nil
	}
	return uint64(l.narrow[g.Next-1]), nil
}

func (l *Lattice) refill() (err error) {
	g := &l.growth
	if l.reader.Range.Narrow() {
		l.narrow, err = stream.Next[uint32](l.reader, stream.Block)
		kernel.Toss(g.Coins, l.narrow, uint32(l.limit))
	} else {
		l.wide, err = stream.Next[uint64](l.reader, stream.Block)
		kernel.Toss(g.Coins, l.wide, l.limit)
	}
	g.Next, g.End = 0, len(l.narrow)+len(l.wide)
	return err
}

// Measure returns Σsᵢsⱼ over the bonds, and Σsᵢ.
func (l *Lattice) Measure() (bonds, magnetisation int64) {
	size, area, spins := l.size, l.size*l.size, l.growth.Spins
	copy(spins[area:], spins[:size])
	word := func(i int) uint64 { return binary.LittleEndian.Uint64(spins[i:]) }
	var unlike, up int
	for i := 0; i < area; i += 8 {
		here, mask := word(i), ^uint64(0)>>(8*max(0, i+8-area))
		unlike += bits.OnesCount64((here ^ word(i+1) | (here^word(i+size))<<1) & mask)
		up += bits.OnesCount64(here & mask)
	}
	for end := size - 1; end < area; end += size {
		unlike += int(spins[end]^spins[end+1-size]) - int(spins[end]^spins[end+1])
	}
	return int64(2*area - 2*unlike), int64(2*up - area)
}

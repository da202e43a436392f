package cluster

import (
	"math/bits"
	"slices"

	"github.com/rnglab/rnglab/internal/kernel"
)

// collect adds to scores the clusters found in the strips that start at column x.
func (b *batch) collect(x int, scores *[laneCount]int64) {
	n := min(width, b.size-x)
	for d := range b.size {
		strip, _ := b.at(place{d, x})
		kernel.AddSquares(b.squares, strip, n)
		for i, open := range b.squares.Open[kernel.Overrun:][:n] {
			for ; open != 0; open &= open - 1 {
				lane := bits.TrailingZeros64(open)
				scores[lane] += b.search(place{d, x + i}, lane)
			}
		}
	}
	for k := range b.squares.Sum {
		for words := range slices.Chunk(b.squares.Sum[k][kernel.Overrun:][:n], 255) {
			addLanes(scores, words, k)
		}
	}
	clear(b.squares.Sum[:])
}

// addLanes adds 2^k to a lane's score for each of up to 255 words that has its bit set.
func addLanes(scores *[laneCount]int64, words []uint64, k int) {
	for low := range 8 {
		var counts uint64 // a byte for every eighth lane
		for _, word := range words {
			counts += word >> low & 0x0101010101010101
		}
		for lane := low; counts != 0; lane, counts = lane+8, counts>>8 {
			scores[lane] += int64(counts&0xff) << k
		}
	}
}

// search scores what the sweeps left of the cluster at start. It marks the sites
// that it visits as large, so that no cluster counts twice.
func (b *batch) search(start place, lane int) int64 {
	mask := uint64(1) << lane
	members := append(make([]place, 0, 2*Largest), start)
	weight := 0
	for next := 0; next < len(members) && weight <= Largest; next++ {
		strip, i := b.at(members[next])
		// Each member began with a weight of 1, wherever that has gone.
		if strip.Large[i]&mask != 0 || len(members) > Largest {
			return 0
		}
		strip.Large[i] |= mask
		for k := range strip.Weight {
			weight += int(strip.Weight[k][i]&^strip.Gone[i]>>lane&1) << k
		}
		for direction := range strip.Bond {
			if strip.Bond[direction][i]&mask != 0 {
				if p := b.neighbour(members[next], direction); !slices.Contains(members, p) {
					members = append(members, p)
				}
			}
		}
	}
	if weight > Largest {
		return 0
	}
	return int64(weight * weight)
}

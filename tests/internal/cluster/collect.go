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
		open := b.squares.Open[kernel.Overrun:][:n]
		for i := skipZeros(open, 0); i < n; i = skipZeros(open, i+1) {
			for lanes := open[i]; lanes != 0; lanes &= lanes - 1 {
				lane := bits.TrailingZeros64(lanes)
				scores[lane] += b.search(place{d, x + i}, lane)
			}
		}
	}
	for k := range b.squares.Sum {
		for words := range slices.Chunk(b.squares.Sum[k][kernel.Overrun:][:n], 255) {
			addLanes(scores, words[skipZeros(words, 0):], k)
		}
	}
	clear(b.squares.Sum[:])
}

// skipZeros returns the index of the first word from i on that is not 0, or else the length.
func skipZeros(words []uint64, i int) int {
	for ; i+8 <= len(words); i += 8 {
		if w := (*[8]uint64)(words[i:]); w[0]|w[1]|w[2]|w[3]|w[4]|w[5]|w[6]|w[7] != 0 {
			break
		}
	}
	for i < len(words) && words[i] == 0 {
		i++
	}
	return i
}

// addLanes adds 2^k to a lane's score for each of up to 255 words that has its bit set.
func addLanes(scores *[laneCount]int64, words []uint64, k int) {
	const ones = 0x0101010101010101
	for low := 0; low < 8; low += 4 {
		var a, b, c, d uint64 // each has a byte for every eighth lane
		for _, word := range words {
			word >>= low
			a, b, c, d = a+word&ones, b+word>>1&ones, c+word>>2&ones, d+word>>3&ones
		}
		for i, counts := range [...]uint64{a, b, c, d} {
			for lane := low + i; counts != 0; lane, counts = lane+8, counts>>8 {
				scores[lane] += int64(counts&0xff) << k
			}
		}
	}
}

type visit struct {
	place
	back uint64 // a bit for the direction of the bond that led here
}

// search scores what the sweeps left of the cluster at start. It marks the sites
// that it visits as large, so that no cluster counts twice.
func (b *batch) search(start place, lane int) int64 {
	queue := append(b.queue[:0], visit{place: start})
	weight, members := 0, 0
	for next := 0; next < len(queue); next++ {
		here := queue[next]
		strip, i := b.at(here.place)
		bit := func(plane *kernel.Plane) uint64 { return plane[i] >> (lane & 63) & 1 }
		if bit(&strip.Large) != 0 {
			if slices.ContainsFunc(queue[:next], func(v visit) bool { return v.place == here.place }) {
				continue // a loop has closed
			}
			return 0
		}
		strip.Large[i] |= 1 << (lane & 63)
		w, bond := &strip.Weight, &strip.Bond
		weight += int((bit(&w[0]) | bit(&w[1])<<1 | bit(&w[2])<<2 | bit(&w[3])<<3 | bit(&w[4])<<4) & (bit(&strip.Gone) - 1))
		// Each member began with a weight of 1, wherever that has gone.
		if members++; max(weight, members) > Largest {
			return 0
		}
		for bonds := (bit(&bond[0]) | bit(&bond[1])<<1 | bit(&bond[2])<<2 | bit(&bond[3])<<3) &^ here.back; bonds != 0; bonds &= bonds - 1 {
			direction := bits.TrailingZeros64(bonds) & 3
			queue = append(queue, visit{b.neighbour(here.place, direction), 1 << (direction ^ 1)})
		}
	}
	return int64(weight * weight)
}

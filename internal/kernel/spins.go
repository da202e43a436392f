package kernel

import (
	"encoding/binary"
	"math/bits"
)

// A Growth is a Wolff cluster as it grows, first in, first out.
type Growth struct {
	Spins      []uint8     // 0 or 1
	Neighbours [][4]uint32 // of each site, in the order that they are tried
	Queue      []uint32    // the cluster's sites, with room for four more than there are
	Head, Tail int
	Old        uint8   // the spin that the cluster had
	Coins      []uint8 // bit i says whether draw i lets a site join; eight bytes to spare
	Next, End  int     // the draws that are still to use
}

// Grow takes sites from the queue, and tries their neighbours, until the queue
// is empty or fewer than four draws are left. No two neighbours may be one site.
var Grow = grow

func grow(g *Growth) {
	spins, neighbours, queue := g.Spins, g.Neighbours, g.Queue
	head, tail, next, fresh := g.Head, g.Tail, g.Next, uint64(g.Old^1)
	for head < tail && g.End-next >= 4 {
		// A set bit above the coins shows how far they have been shifted.
		held := min(56, g.End-next)
		coins := binary.LittleEndian.Uint64(g.Coins[next>>3:])>>(next&7)&(1<<held-1) | 1<<held
		for ; head < tail && coins >= 1<<4; head++ {
			n := &neighbours[queue[head]]
			try := func(site uint32) {
				spin := uint64(spins[site])
				aligned := spin ^ fresh
				joins := aligned & coins
				coins >>= aligned & 63
				spins[site], queue[tail] = uint8(spin^joins), site
				tail += int(joins)
			}
			try(n[0])
			try(n[1])
			try(n[2])
			try(n[3])
		}
		next += held + 1 - bits.Len64(coins)
	}
	g.Head, g.Tail, g.Next = head, tail, next
}

// Toss sets bit i of coins to whether numbers[i] is below limit.
func Toss[W uint32 | uint64](coins []uint8, numbers []W, limit W) {
	below := func(x W) uint8 {
		if x < limit {
			return 1
		}
		return 0
	}
	for ; len(numbers) >= 8; coins, numbers = coins[1:], numbers[8:] {
		coins[0] = below(numbers[0]) | below(numbers[1])<<1 | below(numbers[2])<<2 | below(numbers[3])<<3 |
			below(numbers[4])<<4 | below(numbers[5])<<5 | below(numbers[6])<<6 | below(numbers[7])<<7
	}
	coins[0] = 0
	for i, x := range numbers {
		coins[0] |= below(x) << i
	}
}

package kernel

import (
	"encoding/binary"
	"math/bits"
)

// A Site is the index of a spin. The assembly takes the narrower kind.
type Site interface{ uint16 | uint32 }

// A Visit is a site in the queue of a Wolff cluster. It holds all that is needed
// to try the site's neighbours, since the time goes in waiting for loads.
type Visit[S Site] struct {
	Ahead [3]S // the neighbours in order, but for the one that it was reached from
	Entry S    // 4·site + the direction of the step to it
}

var aheadOf = [4][4]uint8{Right: {Right, Down, Up}, Left: {Left, Down, Up}, Down: {Right, Left, Down}, Up: {Right, Left, Up}}

// Direction returns that of the step to v.Ahead[i].
func (v Visit[S]) Direction(i int) uint8 { return aheadOf[v.Entry&3][i] }

// A Growth is a Wolff cluster as it grows, first in, first out.
type Growth[S Site] struct {
	Spins      []uint8       // 1 where a site may yet join
	Steps      [][4]Visit[S] // from each site, by direction
	Queue      []Visit[S]    // with room for four more than it will hold
	Head, Tail int
	Coins      // a 1 lets a site join
}

// Coins are tosses, of which those from Next up to End are still to use.
type Coins struct {
	Bits      []uint8 // from the lowest bit on, with eight bytes to spare
	Next, End int
}

// A NarrowGrowth has sites enough for a lattice 128 wide.
type NarrowGrowth = Growth[uint16]

// Grow makes the visits in the queue until it is empty or fewer than three draws
// are left. The lattice must be at least three sites wide.
func Grow[S Site](g *Growth[S]) {
	if narrow, ok := any(g).(*NarrowGrowth); ok {
		grow(narrow)
	} else {
		growGo(g)
	}
}

var grow = growGo[uint16]

func growGo[S Site](g *Growth[S]) {
	for g.Head < g.Tail && g.End-g.Next >= 3 {
		// A set bit above the coins shows how far they have been shifted.
		held := min(56, g.End-g.Next)
		coins := binary.LittleEndian.Uint64(g.Bits[g.Next>>3:])>>(g.Next&7)&(1<<held-1) | 1<<held
		g.Next += held + 1 - bits.Len64(spend(g, coins))
	}
}

func spend[S Site](g *Growth[S], coins uint64) (left uint64) {
	spins, head, tail := g.Spins, g.Head, g.Tail
	for ; head < tail && coins >= 1<<3; head++ {
		v := &g.Queue[head]
		steps, directions := &g.Steps[v.Entry>>2], &aheadOf[v.Entry&3]
		a, b, c := &spins[v.Ahead[0]], &spins[v.Ahead[1]], &spins[v.Ahead[2]]
		mayA, mayB, mayC := uint64(*a), uint64(*b), uint64(*c)
		joinsA, afterA := mayA&coins, coins>>(mayA&63)
		joinsB, afterB := mayB&afterA, afterA>>(mayB&63)
		joinsC := mayC & afterB
		coins = afterB >> (mayC & 63)
		*a, *b, *c = uint8(mayA^joinsA), uint8(mayB^joinsB), uint8(mayC^joinsC)
		free := g.Queue[tail : tail+4]
		free[0], free[joinsA&1], free[(joinsA+joinsB)&3] = steps[directions[0]&3], steps[directions[1]&3], steps[directions[2]&3]
		tail += int(joinsA + joinsB + joinsC)
	}
	g.Head, g.Tail = head, tail
	return coins
}

// Toss sets bit i of coins to whether numbers[i] is below limit.
func Toss[W uint32 | uint64](coins []uint8, numbers []W, limit W) {
	whole := len(numbers) &^ (Group - 1)
	if whole > 0 {
		switch numbers := any(numbers).(type) {
		case []uint32:
			toss(coins[:whole/8], numbers[:whole], uint32(limit))
		case []uint64:
			tossLong(coins[:whole/8], numbers[:whole], uint64(limit))
		}
	}
	tossGo(coins[whole/8:], numbers[whole:], limit)
}

var toss, tossLong = tossGo[uint32], tossGo[uint64]

func tossGo[W uint32 | uint64](coins []uint8, numbers []W, limit W) {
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
	for i, x := range numbers {
		coins[0] = coins[0]&^(1<<i) | below(x)<<i
	}
}

// Invert xors each of a whole number of groups of spins with flip.
func Invert(spins []uint8, flip uint32) { invert(spins, flip*0x01010101) }

var invert = invertGo

func invertGo(spins []uint8, flips uint32) {
	for word := uint64(flips)<<32 | uint64(flips); len(spins) >= 8; spins = spins[8:] {
		binary.LittleEndian.PutUint64(spins, binary.LittleEndian.Uint64(spins)^word)
	}
}

// A Bonds is a set of pairs of spins: i and i+Apart, wherever Counted[i] is 1.
type Bonds struct {
	Counted []uint8 // a whole number of groups
	Apart   int
}

// Unlike counts the pairs whose spins differ. Spins must reach Apart past each Counted.
func Unlike(spins []uint8, all []Bonds) int { return unlike(spins, all) }

var unlike = unlikeGo

func unlikeGo(spins []uint8, all []Bonds) (n int) {
	for _, bonds := range all {
		for i := 0; i < len(bonds.Counted); i += 32 {
			a, b, counted := (*[32]uint8)(spins[i:]), (*[32]uint8)(spins[i+bonds.Apart:]), (*[32]uint8)(bonds.Counted[i:])
			differ := func(j int) uint64 {
				return (binary.LittleEndian.Uint64(a[j:]) ^ binary.LittleEndian.Uint64(b[j:])) & binary.LittleEndian.Uint64(counted[j:])
			}
			n += bits.OnesCount64(differ(0) | differ(8)<<1 | differ(16)<<2 | differ(24)<<3)
		}
	}
	return n
}

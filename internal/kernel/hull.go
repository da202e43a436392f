package kernel

import (
	"encoding/binary"
	"math/bits"
)

// HullEnd is the least mark of a site at which a walk ends.
const HullEnd = 254

// A Hull is a walk that turns left or right at every site.
//
// So it moves along two axes in turn, and only the sign of a step is open. Each
// left turn reverses all the steps to come, and so do two right turns.
type Hull struct {
	// Sites holds an even mark, plus 1 where walks turn left. Below Mark, a coin
	// decides. Whatever is a step from a site that can be reached must exist.
	Sites []uint8
	Mark  int
	At    int
	Steps [2]int // the next two, if both turns are right and Flips is even
	Flips int
	Coins
}

// Step turns at the site, which must be marked, and moves along one of the two axes.
func (h *Hull) Step(axis int) {
	h.Flips ^= int(h.Sites[h.At])
	h.At += h.Steps[axis] * (1 - h.Flips&1*2)
	h.Flips ^= axis
}

// Trace takes steps by twos until fewer than two coins are left, or the walk is at its end.
func Trace(h *Hull) {
	for h.End-h.Next >= 2 && h.Sites[h.At] < HullEnd {
		// A set bit above the coins shows how far they have been shifted.
		held := min(56, h.End-h.Next)
		coins := binary.LittleEndian.Uint64(h.Bits[h.Next>>3:])>>(h.Next&7)&(1<<held-1) | 1<<held
		h.Next += held + 1 - bits.Len64(trace(h, coins))
	}
}

var trace = traceGo

// traceGo returns the coins that are left. It does not branch on them, as that would be a guess.
func traceGo(h *Hull, coins uint64) uint64 {
	sites, mark, at, flips, steps := h.Sites, h.Mark, h.At, h.Flips, h.Steps
	site := int(sites[at])
	step := func(by int) {
		ahead, behind := int(sites[at+by]), int(sites[at-by])
		fresh := (site - mark) >> 63
		site ^= (site ^ (mark | int(coins&1))) & fresh
		sites[at], coins, flips = uint8(site), coins>>(fresh&1), flips^site
		back := -(flips & 1)
		at, site = at+by-(2*by)&back, ahead^(ahead^behind)&back
	}
	for coins >= 4 && site < HullEnd {
		if step(steps[0]); site < HullEnd {
			step(steps[1])
			flips ^= 1
		}
	}
	h.At, h.Flips = at, flips
	return coins
}

package kernel

import (
	"slices"
	"unsafe"
)

// A Register runs a shift register, in which each word is the xor of those at
// the lags before it.
//
// Squaring a polynomial over GF(2) doubles its exponents, so the words also obey
// the recurrence with all lags doubled. The register doubles them until whole
// vectors of new words depend on none of each other.
type Register struct {
	lags    []int
	doubled []int
	// The latest words lie in a ring. The first Group are repeated after its
	// end, so that no vector has to wrap midway.
	ring      []uint32
	next, end int // the words of the ring that are made and not yet lent
}

const (
	cacheLine = 16 // words
	// A word is read back soonest after this many, by when its store is over.
	leastLag = 256
	// A ring up to this size leaves room in the fastest cache for its reader.
	cachedRing = 6000
	// The most words that are made at once.
	stretch = 4096
)

// NewRegister returns a register whose first words are first, which has as
// many as the first and largest of the lags.
func NewRegister(lags []int, first []uint32) *Register {
	longest, shortest := lags[0], lags[len(lags)-1]
	scale := 1
	for shortest*scale < Group || 2*longest*scale <= cachedRing && (scale < cacheLine || shortest*scale < leastLag) {
		scale *= 2
	}
	r := &Register{lags: lags, doubled: make([]int, len(lags))}
	for i, lag := range lags {
		r.doubled[i] = lag * scale
	}
	size := (max(longest*scale, stretch) + Group - 1) &^ (Group - 1)
	r.ring = Aligned[uint32](size + Group)
	r.restart(first)
	return r
}

func (r *Register) restart(first []uint32) {
	r.next, r.end = 0, len(r.ring)-Group
	copy(r.ring, first)
	extend(r.ring[:r.end], r.lags)
	copy(r.ring[r.end:], r.ring)
}

// extend computes the rest of x from its first lags[0] words, doubling the lags
// as soon as there are words enough behind.
func extend(x []uint32, lags []int) {
	for i, scale := lags[0], 1; i < len(x); {
		if i >= 2*scale*lags[0] {
			scale *= 2
		}
		dst := x[i:min(len(x), i+scale*lags[len(lags)-1])]
		copy(dst, x[i-scale*lags[0]:])
		for _, lag := range lags[1:] {
			for j, word := range x[i-scale*lag:][:len(dst)] {
				dst[j] ^= word
			}
		}
		i += len(dst)
	}
}

// Lend returns from one to most of the next words, valid until the next call.
func (r *Register) Lend(most int) []uint32 {
	if size := len(r.ring) - Group; r.next == r.end {
		if r.end == size {
			xorLagged(r.ring, 0, Group, r.doubled)
			copy(r.ring[size:], r.ring)
			r.next, r.end = 0, Group
		}
		from := r.end
		if r.end = r.next + stretch; r.end+stretch/2 > size {
			r.end = size
		}
		xorLagged(r.ring, from, r.end, r.doubled)
	}
	words := r.ring[r.next:min(r.end, r.next+most)]
	r.next += len(words)
	return words
}

// Peek returns a copy of the next n words, and does not advance.
func (r *Register) Peek(n int) []uint32 {
	ahead := *r
	ahead.ring = slices.Clone(r.ring)
	words := make([]uint32, 0, n)
	for len(words) < n {
		words = append(words, ahead.Lend(n-len(words))...)
	}
	return words
}

// Leap replaces the stream by the xor of the streams that start so many words
// on as offsets says. Each offset is less than the largest lag.
func (r *Register) Leap(offsets []int) {
	span := (r.lags[0] + Group - 1) &^ (Group - 1)
	words := r.Peek(3*span + Group)
	behind := make([]int, len(offsets))
	for i, offset := range offsets {
		behind[i] = 2*span - offset
	}
	xorLagged(words, 2*span, 3*span, behind)
	r.restart(words[2*span:][:r.lags[0]])
}

// xorLagged sets ring[i] to the xor of ring[i−lag] over one or more lags, for i
// from from up to to. Indices wrap as in a Register's ring. from is less than
// to, both are multiples of Group, and no lag is less than Group.
var xorLagged = xorLaggedGo

func xorLaggedGo(ring []uint32, from, to int, lags []int) {
	size := len(ring) - Group
	sixteenAt := func(i int) *[8]uint64 { return (*[8]uint64)(unsafe.Pointer((*[16]uint32)(ring[i : i+16]))) }
	for i := from; i < to; i += 16 {
		var a, b, c, d, e, f, g, h uint64
		for _, lag := range lags {
			j := i - lag
			if j < 0 {
				j += size
			}
			x := sixteenAt(j)
			a, b, c, d, e, f, g, h = a^x[0], b^x[1], c^x[2], d^x[3], e^x[4], f^x[5], g^x[6], h^x[7]
		}
		x := sixteenAt(i)
		x[0], x[1], x[2], x[3], x[4], x[5], x[6], x[7] = a, b, c, d, e, f, g, h
	}
}

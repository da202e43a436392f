package kernel

import (
	"crypto/subtle"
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
	scale   int   // what the lags are multiplied by
	offsets []int // scratch for compute
	// The latest words lie in a ring. The first Group are repeated after its
	// end, so that no vector has to wrap midway.
	ring      []uint32
	next, end int // the words of the ring that are made and not yet lent
}

const (
	// With lags doubled to a multiple of a cache line, no load straddles two.
	cacheLine = 16
	// A word is read back soonest after this many, by when its store is over.
	leastLag = 256
	// The most words that a ring grows to for the sake of speed alone.
	largeRing = 1 << 18
	// The most words that are made at once.
	stretch = 4096
)

// NewRegister returns a register whose first words are first, which has as
// many as the first and largest of the lags.
func NewRegister(lags []int, first []uint32) *Register {
	longest, shortest := lags[0], lags[len(lags)-1]
	scale := 1
	for shortest*scale < Group || 2*longest*scale <= largeRing && (scale < cacheLine || shortest*scale < leastLag) {
		scale *= 2
	}
	size := wholeGroups(max(longest*scale, stretch))
	r := &Register{lags: lags, scale: scale, offsets: make([]int, len(lags)), ring: Aligned[uint32](size + Group)}
	r.restart(first)
	return r
}

func wholeGroups(n int) int { return (n + Group - 1) &^ (Group - 1) }

// restart makes first the next words.
func (r *Register) restart(first []uint32) {
	r.next, r.end = 0, len(r.ring)-Group
	copy(r.ring, first)
	r.extend()
	copy(r.ring[r.end:], r.ring)
}

// extend fills the ring from its first words, doubling the lags as soon as there
// are words enough behind.
func (r *Register) extend() {
	x, longest, shortest := r.ring[:r.end], r.lags[0], r.lags[len(r.lags)-1]
	for i, scale := longest, 1; i < len(x); {
		if i >= 2*scale*longest {
			scale *= 2
		}
		if i%Group == 0 && scale*shortest >= Group {
			end := min(len(x), wholeGroups(2*scale*longest))
			r.compute(i, end, scale)
			i = end
			continue
		}
		x[i] = 0
		for _, lag := range r.lags {
			x[i] ^= x[i-scale*lag]
		}
		i++
	}
}

// compute makes the whole groups from i up to end, with the lags times scale.
func (r *Register) compute(i, end, scale int) {
	size := len(r.ring) - Group
	for i < end {
		stop := end // or where a lag next wraps
		for n, lag := range r.lags {
			if r.offsets[n] = -lag * scale; i < lag*scale {
				r.offsets[n] += size
				stop = min(stop, wholeGroups(lag*scale))
			}
		}
		xorAt(r.ring, i, stop, r.offsets)
		i = stop
	}
}

// Lend returns from one to most of the next words, valid until the next call.
func (r *Register) Lend(most int) []uint32 {
	if size := len(r.ring) - Group; r.next == r.end {
		if r.end == size {
			r.compute(0, Group, r.scale)
			copy(r.ring[size:], r.ring)
			r.next, r.end = 0, Group
		}
		from := r.end
		if r.end = r.next + stretch; r.end+stretch/2 > size {
			r.end = size
		}
		r.compute(from, r.end, r.scale)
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
// on as offsets says. There is at least one, and each is below the largest lag.
func (r *Register) Leap(offsets []int) {
	span := wholeGroups(r.lags[0])
	words := r.Peek(2 * span)
	xorAt(words, 0, span, offsets)
	r.restart(words[:r.lags[0]])
}

// xorAt sets x[i] to the xor of x[i+offset] over one or more offsets, for i from
// from up to to, which is whole groups further on. No offset is between −Group
// and 0, and none leads outside x.
var xorAt = xorAtGo

// xorAtGo goes through the standard library's xor, which has vectors on arm64 too.
func xorAtGo(x []uint32, from, to int, offsets []int) {
	var scratch [2048]byte
	piece := len(scratch) / 4
	for _, offset := range offsets {
		if offset < 0 {
			piece = min(piece, -offset&^(Group-1))
		}
	}
	bytes := unsafe.Slice((*byte)(unsafe.Pointer(&x[0])), 4*len(x))
	for i := from; i < to; i += piece {
		size := 4 * min(piece, to-i)
		sum := bytes[4*(i+offsets[0]):][:size]
		for _, offset := range offsets[1:] {
			subtle.XORBytes(scratch[:size], sum, bytes[4*(i+offset):][:size])
			sum = scratch[:size]
		}
		copy(bytes[4*i:], sum)
	}
}

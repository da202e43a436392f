package kernel

import "math/bits"

// AffineFits reports whether Affine works modulo largest+1.
func AffineFits(largest uint64) bool { return largest < 1<<31 || largest == 1<<32-1 }

// Affine sets dst[i] to (a·src[i] + c) mod m, where a and c are below m. dst
// may be src.
//
// It divides by Shoup's method: with ⌊a·2³²/m⌋ at hand, one product gives the
// quotient, or one less.
func Affine(dst, src []uint32, a, c, m uint64) {
	scaled, whole := uint32(a<<32/m), len(dst)&^(Group-1)
	if whole > 0 {
		affine(dst[:whole], src[:whole], uint32(a), scaled, uint32(c), uint32(m))
	}
	affineGo(dst[whole:], src[whole:], uint32(a), scaled, uint32(c), uint32(m))
}

var affine = affineGo

// affineGo goes by Lemire's method instead: in 64 bits of fixed point, (a·x + c)/m wraps to its fraction, which is the remainder over m.
func affineGo(dst, src []uint32, a, _, c, m uint32) {
	modulus := uint64(m-1) + 1 // 0 stands for 2³²
	overM := func(x uint32) uint64 {
		quotient, _ := bits.Div64(uint64(x), modulus-1, modulus) // rounded up
		return quotient
	}
	factor, term := overM(a), overM(c)
	next := func(x uint32) uint32 {
		remainder, _ := bits.Mul64(uint64(x)*factor+term, modulus)
		return uint32(remainder)
	}
	whole := len(dst) &^ (Group - 1)
	for i := 0; i < whole; i += 8 {
		to, from := (*[8]uint32)(dst[i:i+8]), (*[8]uint32)(src[i:i+8])
		to[0], to[1], to[2], to[3] = next(from[0]), next(from[1]), next(from[2]), next(from[3])
		to[4], to[5], to[6], to[7] = next(from[4]), next(from[5]), next(from[6]), next(from[7])
	}
	for i := whole; i < len(dst); i++ {
		dst[i] = next(src[i])
	}
}

// reduce returns x mod m for x below 2m: if x is below m, x−m wraps and is larger.
func reduce(x, m uint32) uint32 { return min(x, x-m) }

// SubtractLagged sets x[i] to (x[i−long] − x[i−short]) mod m, from i = from to
// the end. m is at most 2³⁰, and short is at least 8.
//
// A vector cannot wait for numbers so close behind it. The assembly therefore
// uses x[i−2·short] − 2·x[i−short−long] + x[i−2·long], which is the same once
// the recurrence has run for long steps. So it must have, before from.
func SubtractLagged(x []uint32, from, long, short int, m uint32) {
	end := len(x) - (len(x)-from)%Group
	if from < end {
		_ = x[from-2*long]
		subtractLagged(x[:end], from, long, short, m)
	}
	SubtractLaggedPlain(x, end, long, short, m)
}

var subtractLagged = subtractLaggedGo

func subtractLaggedGo(x []uint32, from, long, short int, m uint32) {
	masks, raise := both(m-1), both(m)-pairTops
	for i := from; i < len(x); i += Group {
		dst, far, near := groupAt(x, i), groupAt(x, i-long), groupAt(x, i-short)
		if m&(m-1) == 0 {
			dst.row(0).subtractMasked(far.row(0), near.row(0), pairTops, masks)
			dst.row(1).subtractMasked(far.row(1), near.row(1), pairTops, masks)
			dst.row(2).subtractMasked(far.row(2), near.row(2), pairTops, masks)
			dst.row(3).subtractMasked(far.row(3), near.row(3), pairTops, masks)
		} else {
			dst.row(0).subtractRaised(far.row(0), near.row(0), pairTops, raise, uint64(m))
			dst.row(1).subtractRaised(far.row(1), near.row(1), pairTops, raise, uint64(m))
			dst.row(2).subtractRaised(far.row(2), near.row(2), pairTops, raise, uint64(m))
			dst.row(3).subtractRaised(far.row(3), near.row(3), pairTops, raise, uint64(m))
		}
	}
}

//go:noinline
func (r *row) subtractMasked(x, y *row, tops, masks uint64) {
	two := func(j int) { r.put(j, (x.pair(j)+tops-y.pair(j))&masks) }
	two(0)
	two(2)
	two(4)
	two(6)
	two(8)
	two(10)
	two(12)
	two(14)
}

// subtractRaised adds m to each difference, and takes it off those that did not borrow their top bit.
//
//go:noinline
func (r *row) subtractRaised(x, y *row, tops, raise, m uint64) {
	two := func(j int) {
		p := x.pair(j) + tops - y.pair(j)
		r.put(j, p+raise-p&tops>>31*m)
	}
	two(0)
	two(2)
	two(4)
	two(6)
	two(8)
	two(10)
	two(12)
	two(14)
}

// SubtractLaggedPlain is SubtractLagged with no need for more than long
// numbers before from.
func SubtractLaggedPlain(x []uint32, from, long, short int, m uint32) {
	dst := x[from:]
	far, near := x[from-long:][:len(dst)], x[from-short:][:len(dst)]
	for i := range dst {
		difference := far[i] - near[i]
		dst[i] = min(difference, difference+m)
	}
}

// SubtractShifted sets dst[i] to (x[i] − (y[i] + shift) mod m) & mask. y and
// shift are below m, which is at most 2³⁰, as x and mask are.
func SubtractShifted(dst, x, y []uint32, shift, m, mask uint32) {
	whole := len(dst) &^ (Group - 1)
	if whole > 0 {
		subtractShifted(dst[:whole], x[:whole], y[:whole], shift, m, mask)
	}
	subtractEachShifted(dst[whole:], x[whole:], y[whole:], shift, m, mask)
}

var subtractShifted = subtractShiftedGo

func subtractShiftedGo(dst, x, y []uint32, shift, m, mask uint32) {
	wraps, lowers, masks := pairTops-both(m-shift), pairTops-both(shift), both(mask)
	for i := 0; i < len(dst); i += Group {
		dst, x, y := groupAt(dst, i), groupAt(x, i), groupAt(y, i)
		dst.row(0).subtractShifted(x.row(0), y.row(0), pairTops, wraps, lowers, uint64(m), masks)
		dst.row(1).subtractShifted(x.row(1), y.row(1), pairTops, wraps, lowers, uint64(m), masks)
		dst.row(2).subtractShifted(x.row(2), y.row(2), pairTops, wraps, lowers, uint64(m), masks)
		dst.row(3).subtractShifted(x.row(3), y.row(3), pairTops, wraps, lowers, uint64(m), masks)
	}
}

// subtractShifted takes what sets the top bit of each y that wraps, and what takes the shift off.
//
//go:noinline
func (r *row) subtractShifted(x, y *row, tops, wraps, lowers, m, masks uint64) {
	two := func(j int) {
		p := y.pair(j)
		r.put(j, ((p+wraps)&tops>>31*m+lowers-p+x.pair(j))&masks)
	}
	two(0)
	two(2)
	two(4)
	two(6)
	two(8)
	two(10)
	two(12)
	two(14)
}

func subtractEachShifted(dst, x, y []uint32, shift, m, mask uint32) {
	x, y = x[:len(dst)], y[:len(dst)]
	for i := range dst {
		dst[i] = (x[i] - reduce(y[i]+shift, m)) & mask
	}
}

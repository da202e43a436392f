package kernel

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

func affineGo(dst, src []uint32, a, scaled, c, m uint32) {
	src = src[:len(dst)]
	switch {
	case m&(m-1) == 0:
		for i, x := range src {
			dst[i] = (a*x + c) & (m - 1)
		}
	case c == 0:
		for i, x := range src {
			dst[i] = reduce(a*x-uint32(uint64(x)*uint64(scaled)>>32)*m, m)
		}
	default:
		for i, x := range src {
			dst[i] = reduce(reduce(a*x-uint32(uint64(x)*uint64(scaled)>>32)*m, m)+c, m)
		}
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

var subtractLagged = SubtractLaggedPlain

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
// shift are below m, which is at most 2³¹.
func SubtractShifted(dst, x, y []uint32, shift, m, mask uint32) {
	whole := len(dst) &^ (Group - 1)
	if whole > 0 {
		subtractShifted(dst[:whole], x[:whole], y[:whole], shift, m, mask)
	}
	subtractShiftedGo(dst[whole:], x[whole:], y[whole:], shift, m, mask)
}

var subtractShifted = subtractShiftedGo

func subtractShiftedGo(dst, x, y []uint32, shift, m, mask uint32) {
	x, y = x[:len(dst)], y[:len(dst)]
	for i := range dst {
		dst[i] = (x[i] - reduce(y[i]+shift, m)) & mask
	}
}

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
	affineEach(dst[whole:], src[whole:], uint32(a), scaled, uint32(c), uint32(m))
}

var affine = affineGo

func affineGo(dst, src []uint32, a, scaled, c, m uint32) {
	const mersenne = 1<<31 - 1 // a product's high bits fold onto its low ones
	if m != mersenne || c != 0 {
		affineEach(dst, src, a, scaled, c, m)
		return
	}
	for i := 0; i < len(dst); i += Group {
		to, from := (*[Group]uint32)(dst[i:]), (*[Group]uint32)(src[i:])
		two := func(j int) uint64 {
			p, q := uint64(from[j])*uint64(a), uint64(from[j+1])*uint64(a)
			pair := p&mersenne + p>>31 + (q&mersenne+q>>31)<<32
			return (pair + pair&pairTops>>31) &^ pairTops
		}
		for j := 0; j <= Group-4; j += 4 {
			putPair(to[j:j+2], two(j))
			putPair(to[j+2:j+4], two(j+2))
		}
	}
}

func affineEach(dst, src []uint32, a, scaled, c, m uint32) {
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

var subtractLagged = subtractLaggedGo

func subtractLaggedGo(x []uint32, from, long, short int, m uint32) {
	for i := from; i < len(x); i += Group {
		dst, far, near := (*[Group]uint32)(x[i:]), (*[Group]uint32)(x[i-long:]), (*[Group]uint32)(x[i-short:])
		two := func(j int) uint64 { return pairAt(far[j:j+2]) | pairTops - pairAt(near[j:j+2]) }
		if mask := both(m - 1); m&(m-1) == 0 {
			for j := 0; j <= Group-4; j += 4 {
				putPair(dst[j:j+2], two(j)&mask)
				putPair(dst[j+2:j+4], two(j+2)&mask)
			}
			continue
		}
		for j := 0; j <= Group-4; j += 4 {
			putPair(dst[j:j+2], raisePair(two(j), uint64(m)))
			putPair(dst[j+2:j+4], raisePair(two(j+2), uint64(m)))
		}
	}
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
	for i := 0; i < len(dst); i += Group {
		subtractShiftedGroup((*[Group]uint32)(dst[i:]), (*[Group]uint32)(x[i:]), (*[Group]uint32)(y[i:]), pairTops-both(m-shift), uint64(m), both(mask))
	}
}

func subtractShiftedGroup(dst, x, y *[Group]uint32, less, m, masks uint64) {
	two := func(j int) uint64 {
		return (pairAt(x[j:j+2]) | pairTops - raisePair(pairAt(y[j:j+2])+less, m)) & masks
	}
	for j := 0; j <= Group-4; j += 4 {
		putPair(dst[j:j+2], two(j))
		putPair(dst[j+2:j+4], two(j+2))
	}
}

func subtractEachShifted(dst, x, y []uint32, shift, m, mask uint32) {
	x, y = x[:len(dst)], y[:len(dst)]
	for i := range dst {
		dst[i] = (x[i] - reduce(y[i]+shift, m)) & mask
	}
}

package kernel

import "math/bits"

// A linear generator can hold a block of successive states, and move each on by the length of
// the block at once. These kernels do that, or make numbers of such states. All take whole groups.

// AffineWide sets each x to (a·x + c) & mask.
func AffineWide(x []uint64, a, c, mask uint64) { affineWide(groups(x), a, c, mask) }

// PermutePCG32 sets dst[i] to PCG's XSH RR output of states[i].
func PermutePCG32(dst []uint32, states []uint64) { permutePCG32(dst[:len(states)], groups(states)) }

// LeapPCG64 sets dst[i] to PCG's XSL RR output of the state high[i]:low[i], and then that state
// to a·state + c modulo 2¹²⁸. In ac are the high and the low half of a, then of c.
func LeapPCG64(dst, high, low []uint64, ac *[4]uint64) {
	leapPCG64(groups(dst), high[:len(dst)], low[:len(dst)], ac)
}

// CombineThree sets x[i] to Σ c[j]·x[i+j] mod m, for all but the last two. m is within 2¹⁵ under 2³²,
// and c[0] + c[1] is at most m, so that their products fit in one word.
//
// It folds a sum by taking off m times its high half. What is left is so small that a product can be added.
func CombineThree(x []uint64, c *[3]uint64, m uint64) {
	if c[0]+c[1] > m {
		panic("kernel: the first two products would overflow")
	}
	combineThree(groups(x[:len(x)-2]), c, m)
}

// Differences sets dst[i] to x[i] − y[i] mod m, from 1 to m. y[i] and x[i] are below m.
func Differences(dst []uint32, x, y []uint64, m uint64) {
	differences(groups(dst), x[:len(dst)], y[:len(dst)], m)
}

// SumWide sets dst[i] to (x[i] + y[i]) & mask. dst may lie a group or more after either, and have any length.
func SumWide(dst, x, y []uint64, mask uint64) {
	whole := len(dst) &^ (Group - 1)
	if whole > 0 {
		sumWide(dst[:whole], x[:whole], y[:whole], mask)
	}
	sumWideGo(dst[whole:], x[whole:], y[whole:], mask)
}

// groups keeps assembly, which checks nothing, within x.
func groups[W uint32 | uint64](x []W) []W {
	if len(x) == 0 || len(x)%Group != 0 {
		panic("kernel: not a whole number of groups")
	}
	return x
}

var (
	affineWide   = affineWideGo
	permutePCG32 = permutePCG32Go
	leapPCG64    = leapPCG64Go
	combineThree = combineThreeGo
	differences  = differencesGo
	sumWide      = sumWideGo
)

func affineWideGo(x []uint64, a, c, mask uint64) {
	for i := range x {
		x[i] = (a*x[i] + c) & mask
	}
}

func permutePCG32Go(dst []uint32, states []uint64) {
	dst = dst[:len(states)]
	for i, x := range states {
		dst[i] = bits.RotateLeft32(uint32((x^x>>18)>>27), -int(x>>59))
	}
}

func leapPCG64Go(dst, high, low []uint64, ac *[4]uint64) {
	high, low = high[:len(dst)], low[:len(dst)]
	for i := range dst {
		h, l := high[i], low[i]
		dst[i] = bits.RotateLeft64(h^l, -int(h>>58))
		over, product := bits.Mul64(l, ac[1])
		sum, carry := bits.Add64(product, ac[3], 0)
		high[i], low[i] = over+h*ac[1]+l*ac[0]+ac[2]+carry, sum
	}
}

func combineThreeGo(x []uint64, c *[3]uint64, m uint64) {
	fold := func(sum uint64) uint64 { return sum - sum>>32*m }
	second, third := x[1:][:len(x)], x[2:][:len(x)]
	for i := range x {
		sum := fold(fold(fold(c[0]*x[i]+c[1]*second[i]) + c[2]*third[i]))
		x[i] = sum - m + m&((sum-m)>>32)
	}
}

func differencesGo(dst []uint32, x, y []uint64, m uint64) {
	x, y = x[:len(dst)], y[:len(dst)]
	for i := range dst {
		less := x[i] - y[i] - 1
		dst[i] = uint32(less + m&(less>>32) + 1)
	}
}

func sumWideGo(dst, x, y []uint64, mask uint64) {
	x, y = x[:len(dst)], y[:len(dst)]
	for i := range dst {
		dst[i] = (x[i] + y[i]) & mask
	}
}

package kernel

import (
	"math"
	"math/bits"
	"slices"
)

// Every product here that feeds a sum is converted, so that no processor fuses
// the two and all forms give the same bits.

// Midpoints sets dst[i] to (words[i] + ½)·scale.
func Midpoints(dst []float64, words []uint32, scale float64) {
	whole := len(words) &^ (pointsAtOnce - 1)
	if whole > 0 {
		midpoints(dst[:whole], words[:whole], scale)
	}
	midpointsGo(dst[whole:], words[whole:], scale)
}

// Polar is Marsaglia's polar method. It makes two normal deviates of each pair
// of u that lands in the unit disc, off its centre, and returns how many it
// wrote. dst must be as long as u.
func Polar(dst, u []float64) (n int) {
	whole := len(u) &^ (pointsAtOnce - 1)
	if whole > 0 {
		n = polar(dst[:whole], u[:whole], knots)
	}
	return n + polarGo(dst[n:], u[whole:], knots)
}

// pointsAtOnce is how many numbers the assembly takes at a time.
const pointsAtOnce = 16

var (
	midpoints = midpointsGo
	polar     = polarGo
)

func midpointsGo(dst []float64, words []uint32, scale float64) {
	dst = dst[:len(words)]
	for i, x := range words {
		dst[i] = (float64(x) + 0.5) * scale
	}
}

// polarGo notes the accepted pairs in a mask, since a branch on each would
// often be guessed wrong.
func polarGo(dst, u []float64, table []uint64) (n int) {
	var points [64]struct{ x, y, z float64 }
	for pairs := range slices.Chunk(u, 2*len(points)) {
		var accepted uint64
		for i := len(pairs)/2 - 1; i >= 0; i-- {
			x, y := pairs[2*i]+pairs[2*i]-1, pairs[2*i+1]+pairs[2*i+1]-1
			z := float64(x*x) + float64(y*y)
			points[i].x, points[i].y, points[i].z = x, y, z
			_, inside := bits.Sub64(math.Float64bits(z)-1, math.Float64bits(1), 0) // 0 < z ≤ 1
			accepted += accepted + inside
		}
		for ; accepted != 0; accepted, n = accepted&(accepted-1), n+2 {
			p := &points[bits.TrailingZeros64(accepted)%64]
			stretch := math.Sqrt(-2 / p.z * addLog1p(splitLog(p.z, (*[2 * knotCount]uint64)(table))))
			dst[n], dst[n+1] = stretch*p.x, stretch*p.y
		}
	}
	return n
}

// The logarithm of a positive, normal x is addLog1p(splitLog(x)): math.Log to a
// few parts in 10¹⁶ of 1 or of the result. Its halves are small enough to inline.

const (
	knotCount = 512
	knotStep  = 1 << 52 / knotCount
)

// knots holds two words for each of some evenly spaced c in [1, 2): ln c, and
// the bits of 1/c plus those of c, a sum that stays the same when c is doubled.
var knots = func() (table []uint64) {
	for i := range knotCount {
		c := 1 + float64(i)/knotCount
		table = append(table, math.Float64bits(math.Log(c)), math.Float64bits(1/c)+math.Float64bits(c))
	}
	return table
}()

// splitLog writes x as c·(1 + r), where c is a knot times a power of two.
func splitLog(x float64, table *[2 * knotCount]uint64) (logC, r float64) {
	c := (math.Float64bits(x) + knotStep/2) &^ (knotStep - 1)
	i := c / knotStep % knotCount * 2
	return float64(float64(int64(c>>52)-1023)*math.Ln2) + math.Float64frombits(table[i]),
		float64((x - math.Float64frombits(c)) * math.Float64frombits(table[i+1]-c))
}

func addLog1p(logC, r float64) float64 {
	rr := r * r
	return logC + (r + float64(rr*(float64(r*(1.0/3))-0.5+float64(rr*(float64(r*0.2)-0.25)))))
}

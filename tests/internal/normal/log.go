package normal

import "math"

const (
	knotBits = 9
	knotStep = 1 << (52 - knotBits)
)

// knots holds ln c for evenly spaced c in [1, 2), and the bits of 1/c plus those
// of c: that sum stays the same when c is doubled.
var knots = func() (table [1 << knotBits]struct {
	log     float64
	inverse uint64
}) {
	for i := range table {
		c := 1 + float64(i)/(1<<knotBits)
		table[i].log, table[i].inverse = math.Log(c), math.Float64bits(1/c)+math.Float64bits(c)
	}
	return table
}()

// The logarithm of a positive, normal x is addLog1p(splitLog(x)): math.Log to a
// few parts in 10¹⁶ of 1 or of the result. It comes in halves that are small
// enough to inline, which lets the processor work on several at once.

// splitLog writes x as c·(1 + r), where c is a knot times a power of two.
func splitLog(x float64) (logC, r float64) {
	nearest := (math.Float64bits(x) + knotStep/2) &^ (knotStep - 1)
	knot := &knots[nearest/knotStep%(1<<knotBits)]
	inverse := math.Float64frombits(knot.inverse - nearest)
	return float64(float64(int64(nearest>>52)-1023)*math.Ln2) + knot.log, float64((x - math.Float64frombits(nearest)) * inverse)
}

func addLog1p(logC, r float64) float64 {
	rr := r * r
	return logC + (r + float64(rr*(float64(r*(1.0/3))-0.5+float64(rr*(float64(r*0.2)-0.25)))))
}

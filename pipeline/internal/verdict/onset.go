package verdict

import (
	"math"

	"github.com/rnglab/rnglab/pipeline/internal/matrix"
	"gonum.org/v1/gonum/mathext"
	"gonum.org/v1/gonum/stat/distuv"
)

// intervalTail is the chance left out at each end of an onset's interval.
const intervalTail = 0.005

// A point is one length of a sweep.
type point struct {
	length        int64
	fails         bool
	meanChiSquare float64
	seeds, quorum int
}

// onset has nil for a length that the sweep does not reach.
type onset struct{ length, low, high any }

// findOnset returns the first length from which the verdict is fail three
// times running, with the interval in which a repeat with other seeds would
// find it.
//
// A run's χ² is noncentral, and the mean at each length estimates by how much.
// That gives each length a chance to fail, and so the onset a distribution.
func findOnset(points []point, freedom int, threshold float64) onset {
	var o onset
	low, high, found := -1, -1, -1
	var streaks [matrix.LeastSweep]float64 // the chance of so many fails running, and no onset yet
	streaks[0] = 1
	streak, reached := 0, 0.0
	rejects := noncentralTail(freedom, threshold)
	for i, p := range points {
		first := i - matrix.LeastSweep + 1
		if streak++; !p.fails {
			streak = 0
		} else if streak == matrix.LeastSweep && found < 0 {
			found = first
		}
		chance := failChance(rejects(max(p.meanChiSquare-float64(freedom), 0)), p.seeds, p.quorum)
		before := reached
		reached += float64(streaks[len(streaks)-1] * chance)
		for n := len(streaks) - 1; n > 0; n-- {
			streaks[n] = streaks[n-1] * chance
		}
		streaks[0] = (1 - before) * (1 - chance)
		if low < 0 && (reached >= intervalTail || found >= 0) {
			low = first
		}
		if high < 0 && reached >= 1-intervalTail && found >= 0 {
			high = first
		}
	}
	if found >= 0 {
		o.length = points[found].length
	}
	if low == 0 {
		o.low = points[0].length
	} else if low > 0 {
		// A finer sweep could find it anywhere after the length before.
		o.low = points[low-1].length + 1
	}
	if high >= 0 {
		o.high = points[high].length
	}
	return o
}

func failChance(reject float64, seeds, quorum int) float64 {
	if reject <= 0 || reject >= 1 {
		return min(max(reject, 0), 1)
	}
	return mathext.RegIncBeta(float64(quorum), float64(seeds-quorum+1), reject)
}

// noncentralTail returns the chance that χ² exceeds threshold, as a function
// of its noncentrality: a Poisson mixture of central tails.
func noncentralTail(freedom int, threshold float64) func(noncentrality float64) float64 {
	var central []float64 // the lower tails, as far as they matter
	for len(central) == 0 || central[len(central)-1] > 1e-12 {
		central = append(central, mathext.GammaIncReg(float64(freedom)/2+float64(len(central)), threshold/2))
	}
	return func(noncentrality float64) float64 {
		if noncentrality == 0 {
			return 1 - central[0]
		}
		below := 0.0
		for j, tail := range central {
			below += float64(distuv.Poisson{Lambda: noncentrality / 2}.Prob(float64(j)) * tail)
		}
		return 1 - below
	}
}

// chiSquareAt returns the χ² whose upper tail is p.
func chiSquareAt(p float64, freedom int) float64 {
	return 2 * mathext.GammaIncRegCompInv(float64(freedom)/2, max(p, math.SmallestNonzeroFloat64*(1<<52)))
}

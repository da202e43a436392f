package numfile

import (
	"math"
	"slices"
)

// A grid is the points (i + phase)/steps, on which reals in [0, 1] lie.
type grid struct {
	steps float64 // 0 if there is none
	phase float64
}

// mostGapSteps bounds the search for a step in the least gap between two reals. Among
// 2^14 reals that gap is about 2^−28, so a grid of any step is found up to 2^38 steps.
const mostGapSteps = 1 << 12

// findGrid returns the coarsest grid that all the points are within an error of.
// They are sorted and distinct.
func findGrid(points []float64, err float64) grid {
	if len(points) < 2 {
		return grid{}
	}
	found := gridOfGaps(points, err)
	// A word's grid is also found where it is too fine for that, or hardly coarser than the digits.
	for steps := 2.0; steps <= 1<<52 && (found.steps == 0 || steps < found.steps); steps *= 2 {
		for _, g := range []grid{{steps - 1, 0}, {steps, 0}, {steps, 0.5}} {
			if g.holds(points, err) {
				return g
			}
		}
	}
	return found
}

// holds reports whether the points are on the grid, and not by chance.
func (g grid) holds(points []float64, err float64) bool {
	chance := 2 * err * g.steps
	if g.steps < 1 || chance > 0.9 || float64(len(points)-1)*math.Log(chance) > math.Log(1e-9) {
		return false
	}
	return !slices.ContainsFunc(points, func(u float64) bool {
		return math.Abs(math.FMA(u, g.steps, -math.Round(float64(u*g.steps)-g.phase))-g.phase) > err*g.steps
	})
}

// gridOfGaps tries each whole fraction of the least gap as the step. Ever longer
// distances either refute it or make it more exact.
func gridOfGaps(points []float64, err float64) grid {
	var distances []float64
	for i := 1; i < len(points); i++ {
		if gap := points[i] - points[i-1]; gap > 2*err {
			distances = append(distances, gap, points[i]-points[0])
		}
	}
	slices.Sort(distances)
	for parts := 1.0; parts <= mostGapSteps && len(distances) > 0 && distances[0]/parts > 4*err; parts++ {
		step, doubt := distances[0]/parts, 2*err/parts
		refuted := slices.ContainsFunc(distances, func(d float64) bool {
			n := math.Round(d / step)
			allowed := float64(n*doubt) + 2*err
			if math.Abs(d-float64(n*step)) > allowed {
				return true
			} else if allowed < step/2 && 2*err/n < doubt {
				step, doubt = d/n, 2*err/n
			}
			return false
		})
		for _, phase := range []float64{0, 0.5} {
			if g := (grid{math.Round(1 / step), phase}); !refuted && g.holds(points, err) {
				return g
			}
		}
	}
	return grid{}
}

// closed reports whether 1 is a point like any other, as in x/255, and not the
// half of 0's share that rounding gives it. Of count reals, ends were 0 or 1.
func (g grid) closed(count, ends int64) bool {
	logOdds := -7.0
	if n := uint64(g.steps); n&(n+1) == 0 || isPowerOfTen(n+1) {
		logOdds = 7
	}
	return g.phase == 0 && logOdds+float64(ends)*math.Ln2 > float64(count)/g.steps || g.steps == 1
}

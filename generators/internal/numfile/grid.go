package numfile

import (
	"cmp"
	"math"
	"math/bits"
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
	for parts := 1.0; parts <= mostGapSteps && len(distances) > 0 && distances[0]/parts > 8*err; parts++ {
		step, doubt := distances[0]/parts, 2*err/parts
		refuted := slices.ContainsFunc(distances, func(d float64) bool {
			n := math.Round(d / step)
			allowed := float64(n*doubt) + 2*err
			if allowed >= step/2 || math.Abs(d-float64(n*step)) > allowed {
				return true
			} else if 2*err/n < doubt {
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

// closed reports whether 1 is a point like any other, as in x/255, and not the half
// of 0's share that rounding gives it. It weighs how often the two occur.
func (g grid) closed(t tally) bool {
	n, ends, share := uint64(g.steps), float64(t.bottoms+t.tops), float64(t.count)/g.steps
	evidence := ends*math.Ln2 - share // the log of the odds
	if n&(n+1) == 0 || isPowerOfTen(n+1) {
		return g.phase == 0 && (evidence > -7 || n == 1)
	}
	// More than two shares, or two at one end, are a defect.
	return g.phase == 0 && evidence > 7 && max(float64(t.bottoms), float64(t.tops)) < share+5*math.Sqrt(share)
}

// measure finds the grid of the sample, and returns how many leading bits of u are even.
// They are aligned if the reals are exact, and no cell of those bits is straddled.
func (s *realScale) measure(sample []float64, p precision, unit bool) (resolution int, aligned bool) {
	width, largest := s.high-s.low, max(-s.low, s.high)
	var points []float64
	for _, v := range sample {
		if v >= s.low && v <= s.high {
			points = append(points, (v-s.low)/width)
		}
	}
	slices.Sort(points)
	points = slices.Compact(points)
	bit, digit := p.lastBit(under(largest))/width, p.lastDigit(under(largest))/width
	noise := 0x1p-52 * largest / width // of the arithmetic that made the reals, and of ours
	if !unit {
		noise, s.slack = 2*noise, p.step(largest)/2
	}
	if len(sample) >= leastSample {
		// A coarser grid may hide behind the rounding. Failing that, the rounded values may have one.
		if s.grid = findGrid(points, digit/2+bit/2+noise); s.grid.steps == 0 && max(digit, bit) > 2*noise {
			err := noise
			if p.single && !p.printed {
				err += bit / 2
			}
			if exact := findGrid(points, err); exact.steps*max(digit, bit) < 1.001 {
				s.grid = exact
			}
		}
	}
	if steps := math.Round(1 / digit); s.grid.steps == 0 && digit > 2*bit && steps >= 2 && math.Abs(steps*digit-1) < 1e-12 &&
		math.Abs(math.Remainder(s.low/width/digit, 1)) < 1e-3 {
		s.grid = grid{steps: steps}
		s.ragged = p.lastDigit(0) < p.lastDigit(under(largest))
	}
	steps := cmp.Or(s.grid.steps, 1/max(digit, bit, noise/2))
	s.topShare = 1 / steps
	resolution = bits.Len64(uint64(min(steps, 1<<53))) - 1
	whole := func(u float64) bool { x := u*steps - s.grid.phase; return x == math.Trunc(x) }
	switch n := uint64(s.grid.steps); {
	case n == 0 && unit && !p.single && digit <= bit:
		return 52, false
	case n == 0 && unit && p.single && !p.printed:
		return 23, false
	case n > 0 && n&(n-1) == 0 && !slices.ContainsFunc(points, func(u float64) bool { return !whole(u) }):
		return resolution - 1, true
	}
	return resolution - spareBits, false
}

// usualBits returns how many bits the digits of most reals carry, less three for
// rounding. That is less than the longest have if some writer was briefer than the rest.
func usualBits(sample []float64, low, high float64) int {
	var decimals []int
	for _, v := range sample[:min(len(sample), 2000)] {
		if _, n := digitsOf(v, 64); math.Abs(v) >= max(-low, high)/2 {
			decimals = append(decimals, n)
		}
	}
	slices.Sort(decimals)
	// One real in ten ends in 0.
	if len(decimals) < leastSample || decimals[len(decimals)/4] >= min(decimals[len(decimals)-1]-1, mostDecimals-1) {
		return 53
	}
	return int(math.Log2(high-low)+float64(decimals[len(decimals)/4])*math.Log2(10)) - 3
}

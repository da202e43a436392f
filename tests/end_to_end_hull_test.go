package tests

import (
	"math"
	"slices"
	"testing"

	"github.com/rnglab/rnglab/generators/param"
	"github.com/rnglab/rnglab/generators/stream"
)

// numbersOf returns a function that reads the stream of run, a number at a time.
func numbersOf(t *testing.T, run *trial) (next func() uint64, r *stream.Reader) {
	r = run.mustRead(t, 0)
	return func() uint64 {
		block, err := stream.Next[uint64](r, 1)
		if err != nil {
			t.Fatal(err)
		}
		return block[0]
	}, r
}

func assortedGenerators(t *testing.T) []*stream.Generator {
	return []*stream.Generator{
		namedGenerator(t, "R250"), namedGenerator(t, "RAN3"), soundGenerator(stream.Bits(64)), soundGenerator(stream.Range{Max: 1<<64 - 60}),
	}
}

func TestEndToEndIsAsDefined(t *testing.T) {
	for _, g := range assortedGenerators(t) {
		run := newTrial(t, endToEndTest, g, 12345, param.Values{"length": 101, "samples": 3000})
		next, _ := numbersOf(t, run)
		var want int64
		for range 3000 {
			var steps [4]int64
			for range 101 {
				steps[g.Range.Scale(next(), 4)]++
			}
			x, y := steps[0]-steps[1], steps[2]-steps[3]
			want += x*x + y*y
		}
		if got := run.tally(t).Sums[0]; got != want {
			t.Errorf("%s: sum_r2 = %d, want %d", g, got, want)
		}
	}
}

// addedUp returns the distribution of the sum of two independent whole numbers.
func addedUp(a, b []float64) []float64 {
	sum := make([]float64, len(a)+len(b)-1)
	for j, y := range b {
		for i := 0; i < len(a) && y > 0; i++ {
			sum[i+j] += a[i] * y
		}
	}
	return sum
}

// This takes the exact distribution of sum_r2, so it sees levels that no simulation could.
func TestEndToEndPValuesHoldFarIntoTheTails(t *testing.T) {
	for _, length := range []int{2, 3, 4, 7, 20, 41} {
		line := []float64{1}
		for range length {
			line = addedUp(line, []float64{0.5, 0.5})
		}
		one := make([]float64, length*length+1) // a walk is two walks on the diagonals
		for i, p := range line {
			for j, q := range line {
				u, v := 2*i-length, 2*j-length
				one[(u*u+v*v)/2] += p * q
			}
		}
		sum := []float64{1}
		for samples := int64(1); samples <= 40; samples++ {
			if sum = addedUp(sum, one); !slices.Contains([]int64{1, 3, 10, 40}, samples) {
				continue
			}
			alarms := map[float64]float64{1e-2: 0, 1e-3: 0, 1e-5: 0, 1e-7: 0}
			for total, chance := range sum {
				p := math.Exp(endToEndRow(int64(length), samples, int64(total)).LogP)
				for level := range alarms {
					if p <= level {
						alarms[level] += chance
					}
				}
			}
			for level, chance := range alarms {
				if chance > 1.1*level {
					t.Errorf("length %d, %d samples: p ≤ %g with chance %.3g", length, samples, level, chance)
				}
			}
		}
	}
}

// plainHull walks by Ziff's rule, and returns 0 for the top and 1 for the right.
func plainHull(size int, turnsLeft func() bool) int {
	type point struct{ x, y int }
	at, heading, taken := point{1, 1}, point{1, 1}, map[point]bool{{1, 1}: true} // a step is known by twice its midpoint
	visited := map[point]bool{}
	for at.x < size && at.y < size {
		left, right := point{-heading.y, heading.x}, point{heading.y, -heading.x}
		step := func(h point) point { return point{2*at.x + h.x, 2*at.y + h.y} }
		open := func(h point) bool { return !taken[step(h)] && at.x+h.x >= 0 && at.y+h.y >= 0 }
		if heading = right; !open(right) || open(left) && !visited[at] && turnsLeft() {
			heading = left
		}
		visited[at], taken[step(heading)] = true, true
		at = point{at.x + heading.x, at.y + heading.y}
	}
	return at.x / size
}

func TestHullIsAsDefined(t *testing.T) {
	for _, g := range assortedGenerators(t) {
		for _, size := range []int{2, 3, 4, 17, 40} {
			run := newTrial(t, hullTest, g, 12345, param.Values{"size": size, "samples": 300})
			next, r := numbersOf(t, run)
			want := []int64{0, 0}
			for range 300 {
				want[plainHull(size, func() bool { return g.Range.Scale(next(), 2) == 0 })]++
			}
			if got := run.tally(t); !slices.Equal(got.Sums, want) || got.Used != r.Used() {
				t.Errorf("%s, size %d: %v from %d numbers, want %v from %d", g, size, got.Sums, got.Used, want, r.Used())
			}
		}
	}
}

func TestEndToEndAndHullFalseAlarms(t *testing.T) {
	checkFalseAlarms(t, endToEndTest, stream.Bits(31), param.Values{"length": 50, "samples": 50}, 2000)
	checkFalseAlarms(t, hullTest, stream.Bits(31), param.Values{"size": 9, "samples": 100}, 2000)
}

func TestEndToEndAndHullCatchPlantedDefects(t *testing.T) {
	stuttering := flawedGenerator(stream.Bits(64), func(i int64, x, previous uint64) uint64 {
		if i%10 == 0 {
			return previous
		}
		return x
	})
	checkCaught(t, endToEndTest, stuttering, param.Values{"length": 100, "samples": 5000})
	checkCaught(t, hullTest, namedGenerator(t, "R31"), param.Values{"size": 128, "samples": 5000})
}

package autocorr

import (
	"math"

	"gonum.org/v1/gonum/stat"
)

// An Estimate describes a series. One that never varies has no Correlation.
type Estimate struct {
	Count, Mean, Variance float64
	Correlation           []float64 // C(t), from t = 0
}

// newEstimate reads sums laid out as in a block. If they hold the start of the
// series, then lag t has t products fewer than there are values.
func newEstimate(sums []float64, holdsStart bool) Estimate {
	e := Estimate{Count: sums[0], Mean: sums[1] / sums[0]}
	products, square := sums[blockHead:], float64(e.Mean*e.Mean)
	// The smallest variance is what rounding may leave of a constant series.
	if e.Variance = products[len(products)-1]/e.Count - square; !(e.Variance > 1e-9*square) {
		return Estimate{Count: e.Count, Mean: e.Mean}
	}
	for t := range products {
		count := e.Count
		if holdsStart {
			count -= float64(t)
		}
		e.Correlation = append(e.Correlation, (products[len(products)-1-t]/count-square)/e.Variance)
	}
	return e
}

// At returns C(t), or NaN if there is none.
func (e Estimate) At(t int) float64 {
	if t >= len(e.Correlation) {
		return math.NaN()
	}
	return e.Correlation[t]
}

// Sum returns ½ + C(1) + … + C(last).
func (e Estimate) Sum(last int) float64 {
	sum := 0.5
	for t := 1; t <= last; t++ {
		sum += e.At(t)
	}
	return sum
}

// Tau returns the integrated autocorrelation time for a window W ≥ 1: the sum
// below W, and a remainder that goes on decaying as C does from W−1 to W. It is
// NaN where C does not decay.
func (e Estimate) Tau(window int) float64 {
	decay := e.At(window) / e.At(window-1)
	if !(math.Abs(decay) < 1) {
		return math.NaN()
	}
	return e.Sum(window-1) + e.At(window)/(1-decay)
}

// TauWindow returns the widest window in which C falls steadily and stays well
// clear of its noise, since the remainder needs a ratio of two of its values.
func (e Estimate) TauWindow() int {
	window, floor := 1, 20/math.Sqrt(e.Count)
	for e.At(window+1) > floor && e.At(window+1) < e.At(window) {
		window++
	}
	return window
}

// SumWindow returns the first lag that is at least six times the Sum up to it.
// An exponential decay leaves a quarter of a per cent beyond that.
func (e Estimate) SumWindow() int {
	last := 1
	for last+1 < len(e.Correlation) && float64(last) < 6*e.Sum(last) {
		last++
	}
	return last
}

// MeanError returns the standard error of Mean, from the Sum up to last. It is
// never less than for independent values.
func (e Estimate) MeanError(last int) float64 {
	if e.Variance == 0 {
		return 0
	}
	// Measuring from the series' own mean takes 2·last+1 values' worth from the sum.
	return math.Sqrt(2 * max(e.Sum(last), 0.5) * e.Variance / max(e.Count-float64(2*last+1), 1))
}

// Jackknife returns the standard error of a figure from its values with each of
// n blocks left out.
func Jackknife(n int, without func(block int) float64) float64 {
	values := make([]float64, n)
	for b := range values {
		values[b] = without(b)
	}
	return math.Sqrt(float64(n-1) * stat.PopVariance(values, nil))
}

package stat

import "math"

// A Sample gathers numbers in [0, 1] for the Kolmogorov-Smirnov test against
// the uniform distribution.
//
// It needs no sorting. With as many equal buckets as numbers, the empirical
// distribution is furthest above the diagonal at some bucket's greatest
// number, and furthest below at some bucket's least.
type Sample struct{ buckets []bucket }

// A bucket holds the bits of its numbers, which order as the numbers do and
// compare without a branch. least is inverted, so that zero is an empty bucket.
type bucket struct{ count, least, greatest uint64 }

// NewSample returns an empty sample that takes exactly size numbers.
func NewSample(size int64) Sample { return Sample{make([]bucket, size)} }

// Add adds a number in [0, 1].
func (s Sample) Add(u float64) {
	b, bits := &s.buckets[min(int(u*float64(len(s.buckets))), len(s.buckets)-1)], math.Float64bits(math.Abs(u))
	*b = bucket{b.count + 1, max(b.least, ^bits), max(b.greatest, bits)}
}

// Drain returns Knuth's K⁺ and K⁻ of a full sample, and empties it.
func (s Sample) Drain() (plus, minus Kolmogorov) {
	n := float64(len(s.buckets))
	var (
		passed       int64
		above, below float64
	)
	for _, b := range s.buckets {
		// An empty bucket's least is NaN and its greatest is made so: both lose.
		if gap := float64(n*math.Float64frombits(^b.least)) - float64(passed); gap > below {
			below = gap
		}
		passed += int64(b.count)
		if gap := float64(passed) - float64(n*math.Float64frombits(b.greatest|-((b.count-1)>>63))); gap > above {
			above = gap
		}
	}
	clear(s.buckets)
	return Kolmogorov{above / math.Sqrt(n), n}, Kolmogorov{below / math.Sqrt(n), n}
}

// Kolmogorov is a one-sided Kolmogorov-Smirnov statistic: √N times the
// greatest gap between the distribution of N numbers and the true one.
type Kolmogorov struct{ K, N float64 }

// Level returns the chance of a smaller statistic.
func (k Kolmogorov) Level() float64 { return -math.Expm1(k.LogUpper()) }

// LogUpper returns the logarithm of the chance of a statistic as large. With
// t = K√N, that chance is exactly (Smirnov; Birnbaum and Tingey)
//
//	Σ t/(t+j) · C(N, j) · ((t+j)/N)^j · (1 − (t+j)/N)^(N−j), over 0 ≤ j < N−t.
func (k Kolmogorov) LogUpper() float64 {
	// A gap of the whole interval can only be a rounded one.
	t := min(k.K*math.Sqrt(k.N), k.N*(1-0x1p-52))
	switch {
	case t <= 0:
		return 0
	case k.N > 1e7 && k.K < 0.1:
		// The sum would take N terms, and its expansion in 1/√N is as good.
		return (-2*t*(t+1.0/3) + 4*k.K*k.K*(1-k.K*k.K)/9) / k.N
	case k.N >= 100 && t < 26:
		return math.Log(shortSum(k.N, t))
	}
	// The terms vary so smoothly that one in every stride gives their sum to
	// ten places: they rise over t² terms, and their peak spans (N−t)/4K or more.
	return logSmirnovSum(k.N, t, max(1, math.Floor(min(t*t/200, (k.N-t)/(16*k.K)))))
}

// shortSum returns the same chance as 1 less the terms with N−t ≤ j ≤ N, which
// are few. They alternate and reach e^(1.3t), so it takes twice the precision.
func shortSum(n, t float64) float64 {
	sum, factor := precise{1, 0}, quotient(-t, n)
	for i := 0.0; i <= t; i++ { // N − j
		gap := quotient(t-i, n)
		sum = sum.plus(factor.times(gap.power(i)).times(gap.plus(precise{1, 0}).power(n - i - 1)))
		factor = factor.times(quotient(i-n, i+1))
	}
	return sum.high
}

// logSmirnovSum writes C(N, j) by Stirling's formula, so that nothing large cancels.
func logSmirnovSum(n, t, stride float64) float64 {
	scale, sum := n*math.Log1p(-t/n), 1.0 // the term j = 0
	whole := stirlingError(n)
	for j := stride; j < n-t; j += stride {
		rest := n - j
		exponent := float64(j*math.Log1p(t/j)) + float64(rest*math.Log1p(-t/rest)) + whole - stirlingError(j) - stirlingError(rest)
		if exponent > scale+100 {
			scale, sum = exponent, sum*math.Exp(scale-exponent)
		}
		sum += float64(math.Exp(exponent-scale) * t / (t + j) * math.Sqrt(n/(2*math.Pi*j*rest)))
	}
	return min(0, scale+math.Log(sum*stride))
}

// stirlingError returns ln n! − ln(√(2πn)·(n/e)ⁿ).
func stirlingError(n float64) float64 {
	if n < 20 {
		return logGamma(n+1) - float64((n+0.5)*math.Log(n)) + n - math.Log(2*math.Pi)/2
	}
	x := 1 / n
	xx := x * x
	return x * (1.0/12 - xx*(1.0/360-xx*(1.0/1260-xx*(1.0/1680))))
}

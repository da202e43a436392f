package stat

import "math"

// precise is a real of about 32 digits: a float64, and what rounding left of it.
type precise struct{ high, low float64 }

func normalised(high, low float64) precise {
	sum := high + low
	return precise{sum, low - (sum - high)}
}

func quotient(a, b float64) precise {
	q := a / b
	return precise{q, math.FMA(-q, b, a) / b}
}

func (a precise) plus(b precise) precise {
	sum := a.high + b.high
	fromB := sum - a.high
	return normalised(sum, (a.high-(sum-fromB))+(b.high-fromB)+a.low+b.low)
}

func (a precise) times(b precise) precise {
	product := float64(a.high * b.high)
	return normalised(product, math.FMA(a.high, b.low, math.FMA(a.low, b.high, math.FMA(a.high, b.high, -product))))
}

// power takes a whole exponent.
func (a precise) power(exponent float64) precise {
	result := precise{1, 0}
	for n := int(exponent); n > 0; n, a = n/2, a.times(a) {
		if n%2 == 1 {
			result = result.times(a)
		}
	}
	return result
}

// Package stat holds the distributions that the tests share. Tail
// probabilities are natural logarithms, since a bad generator's are far too
// small for a float64. They are finite for every argument but NaN.
package stat

import (
	"math"

	"gonum.org/v1/gonum/mathext"
)

// tiny is the smallest probability that is computed before its logarithm.
const tiny = 1e-280

// LogChiSquareUpper returns ln P(χ² ≥ x).
func LogChiSquareUpper(x, freedom float64) float64 {
	_, upper := logGammaTails(freedom/2, x/2)
	return upper
}

// LogChiSquareLower returns ln P(χ² ≤ x). An x of 0 counts as a very small one.
func LogChiSquareLower(x, freedom float64) float64 {
	lower, _ := logGammaTails(freedom/2, x/2)
	return lower
}

// LogNormalBoth returns ln P(|Z| ≥ |z|) for a standard normal Z.
func LogNormalBoth(z float64) float64 { return LogChiSquareUpper(z*z, 1) }

// LogStudentBoth returns ln P(|T| ≥ |t|) for Student's T.
func LogStudentBoth(t, freedom float64) float64 {
	if math.IsNaN(t) {
		return t
	}
	t = min(math.Abs(t), 1e150)
	a, ratio := freedom/2, t*t/freedom
	if t < 1 {
		return math.Log1p(-mathext.RegIncBeta(0.5, a, ratio/(1+ratio)))
	}
	// The tail is I_x(a, ½) at x = 1/(1 + ratio); DLMF 8.17.22.
	x := 1 / (1 + ratio)
	fraction := continuedFraction(1, func(i float64) (float64, float64) {
		m := math.Floor(i / 2)
		if i == 2*m {
			return m * (0.5 - m) * x / ((a + i - 1) * (a + i)), 1
		}
		return -(a + m) * (a + m + 0.5) * x / ((a + i - 1) * (a + i)), 1
	})
	return -float64(a*math.Log1p(ratio)) - math.Log1p(1/ratio)/2 - mathext.Lbeta(a, 0.5) - math.Log(a*fraction)
}

// logGammaTails returns the logarithms of the regularised incomplete gamma
// functions P(a, x) and Q(a, x); DLMF 8.7.1 and 8.9.2.
func logGammaTails(a, x float64) (lower, upper float64) {
	if math.IsNaN(x) {
		return x, x
	}
	x = min(max(x, tiny), 1/tiny)
	front := float64(a*math.Log(x)) - x - logGamma(a)
	if x < a+1 {
		sum := 1 / a
		for n, term := a+1, sum; term > sum*1e-17; n++ {
			term = float64(term * (x / n))
			sum += term
		}
		lower = min(front+math.Log(sum), 0)
		return lower, math.Log1p(-math.Exp(lower))
	}
	upper = front - math.Log(continuedFraction(x+1-a, func(i float64) (float64, float64) {
		return i * (a - i), x + 1 - a + i + i
	}))
	return math.Log1p(-math.Exp(upper)), upper
}

// continuedFraction returns first + a₁/(b₁ + a₂/(b₂ + …)) by Lentz's method.
func continuedFraction(first float64, term func(i float64) (a, b float64)) float64 {
	value, c, d := first, first, 0.0
	for i, settled := 1.0, 0; settled < 2 && i < 1e6; i++ {
		a, b := term(i)
		c, d = b+a/c, 1/(b+float64(a*d))
		step := float64(c * d)
		value *= step
		if settled++; math.Abs(step-1) > 1e-15 {
			settled = 0
		}
	}
	return value
}

func logGamma(x float64) float64 {
	value, _ := math.Lgamma(x)
	return value
}

// LogPoisson returns ln P(N ≤ count) and ln P(N ≥ count) for a Poisson variable.
func LogPoisson(count int64, mean float64) (atMost, atLeast float64) {
	_, atMost = logGammaTails(float64(count+1), mean)
	if count > 0 {
		atLeast, _ = logGammaTails(float64(count), mean)
	}
	return atMost, atLeast
}

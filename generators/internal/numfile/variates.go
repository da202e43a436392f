package numfile

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"

	"github.com/rnglab/rnglab/generators/stream"
)

// This file reads reals that are not uniform in [0, 1).

// The distributions of variates.
const (
	Normal      = "normal"
	Exponential = "exponential"
)

// Distributions lists them all.
var Distributions = []string{Normal, Exponential}

// Variates says how reals are distributed, if not uniformly. A zero is the standard value.
type Variates struct {
	Distribution string
	Mean, SD     float64
	Stated       bool // Mean or SD was given
}

const (
	variateMemory = 8  // how many variates a number depends on
	variateWidth  = 48 // reaches 7.8 standard deviations
	// Libraries make a variate of as few as 32 random bits, and a float32 of 23.
	mostVariateBits, mostSingleVariateBits = 24, 23 - spareBits
)

// A variateMap is a distribution function.
type variateMap struct {
	normal        bool
	centre, scale float64
	precision
}

func (m *variateMap) cdf(v float64) float64 {
	z := (v - m.centre) / m.scale
	if m.normal {
		return math.Erfc(-z/math.Sqrt2) / 2
	}
	return -math.Expm1(-max(z, 0))
}

// cell returns the interval of uniform numbers whose variates are rounded to v.
func (m *variateMap) cell(v float64) (from, to float64) {
	down, up := m.step(under(v))/2, m.step(v)/2
	if v < 0 {
		down, up = up, down
	}
	return m.cdf(v - down), m.cdf(v + up)
}

// uniform picks a point in the cell of v, since the cells differ in size and no
// point fixed in each would be even. It picks by a hash of the last few variates,
// so that variates which repeat give numbers that do.
func (m *variateMap) uniform(v float64, recent *uint64) (float64, error) {
	if math.IsNaN(v) || math.IsInf(v, 0) {
		return 0, errNoNumber
	} else if v < 0 && !m.normal {
		return 0, errors.New("is negative, which no exponential variate is")
	}
	*recent = *recent<<(64/variateMemory) + scramble(math.Float64bits(v))
	from, to := m.cell(v)
	return from + float64((to-from)*float64(scramble(*recent)>>11)*0x1p-53), nil
}

func scramble(x uint64) uint64 {
	for range 3 {
		x = (x ^ x>>32 + 1) * 0x9e3779b97f4a7c15
	}
	return x ^ x>>32
}

func (r *Reader) fitVariates(sample []float64, p precision) error {
	m := &variateMap{normal: r.Distribution == Normal, scale: cmp.Or(r.Mean, 1), precision: p}
	r.Settings = append(r.Settings, "distribution="+r.Distribution)
	if m.normal {
		m.centre, m.scale = r.Mean, cmp.Or(r.SD, 1)
	}
	if m.centre != 0 || m.scale != 1 {
		r.Settings = append(r.Settings, fmt.Sprintf("centre=%v, scale=%v", m.centre, m.scale))
	}
	widest := 0x1p-53
	for _, v := range sample {
		from, to := m.cell(v)
		widest = max(widest, to-from)
	}
	r.Range = cmp.Or(r.Range, stream.Bits(variateWidth))
	if r.RealBits = min(int(-math.Log2(widest)), mostVariateBits, r.Range.Width()); p.single {
		r.RealBits = min(r.RealBits, mostSingleVariateBits)
	}
	r.scale.reals.variates = m
	r.scale.reals.cut(r.Range)
	if len(sample) >= leastSample && !r.Stated {
		mean, sd := stat.MeanStdDev(sample, nil)
		far := 0.2 + 5/math.Sqrt(float64(len(sample)))
		if m.normal && (math.Abs(mean) > far || math.Abs(sd-1) > far) && sd > 0 {
			r.Doubt = fmt.Sprintf("its variates have a mean of about %.3g and a standard deviation of %.3g; give those that they should have "+
				"as `mean` (--mean) and `sd` (--sd); to test them as standard ones, give %s", mean, sd, setting("sd", 1))
		} else if !m.normal && math.Abs(mean-1) > far && sd > 0 {
			r.Doubt = fmt.Sprintf("its variates have a mean of about %.3g; give the one that they should have as `mean` (--mean); "+
				"to test them as standard ones, give %s", mean, setting("mean", 1))
		}
	}
	if r.RealBits < 3 && r.Doubt == "" && len(sample) > 0 && slices.Min(sample) != slices.Max(sample) {
		return errors.New("its variates are rounded too coarsely to test; save them with more digits")
	}
	r.RealBits = max(1, r.RealBits)
	return nil
}

// settleSpan gives the scale the ends of uniform reals. It takes them from the sample only
// if they reach beyond [0, 1]: reals that fill a part of that may have a stuck bit.
func (r *Reader) settleSpan(sample []float64, p precision) error {
	if r.Span == "" && len(sample) >= leastSample && slices.Min(sample) != slices.Max(sample) {
		least, most := slices.Min(sample), slices.Max(sample)
		slack := (most - least) * 16 / float64(len(sample))
		low, high := -roundEnd(-least, slack, p), roundEnd(most, slack, p)
		flat, guess := level(sample, least, most), Span(plainly(low)+".."+plainly(high))
		switch beyond := outside(sample) > len(sample)/50; {
		case !beyond && flat && high-low < 0.91 && p.decimals > 2 && isRound(low) && isRound(high) && !r.hasRange():
			r.notef("its first reals fill only %s; if that is by design, give %s", guess, setting("range", guess))
		case !beyond:
		case flat && (low == 0 || low == -high || low == 1) && usualEnd(high):
			r.Span = guess
			r.notef("its range is taken to be %s; to settle that, give %s", guess, setting("range", guess))
		case flat:
			return fmt.Errorf("its first %d reals run from %.6g to %.6g, not from 0 to 1; give their range, such as %s", len(sample), least, most, setting("range", guess))
		default:
			return fmt.Errorf("its first %d reals run from %.6g to %.6g, and are not uniform in [0, 1); for variates, give %s; for uniform reals, give `range` (--range LOW..HIGH)",
				len(sample), least, most, likelyDistribution(sample))
		}
	}
	if s := r.scale.reals; r.Span == "0..1" {
		r.Span = ""
	} else if r.Span != "" {
		if s.low, s.high = r.Span.reals(); !(s.high-s.low > 1e-300 && s.high-s.low < 1e300) {
			return fmt.Errorf("the range %s is too wide or too narrow for reals", r.Span)
		}
		r.Settings = append(r.Settings, "range="+string(r.Span))
	}
	return nil
}

// roundEnd returns the likeliest end of a range from x to x + slack.
func roundEnd(x, slack float64, p precision) float64 {
	end := roundest(x, slack)
	for _, angle := range []float64{math.Pi, 2 * math.Pi} {
		if !usualEnd(end) && angle >= x-p.step(x) && angle <= x+slack {
			return angle
		}
	}
	return end
}

// usualEnd reports whether people end a range at x. At 1.1, the generator more likely overshoots.
func usualEnd(x float64) bool {
	digits, _ := digitsOf(x, 64)
	return digits == 1 || slices.Contains([]float64{180, 360, math.Pi, 2 * math.Pi}, x)
}

func likelyDistribution(sample []float64) string {
	if slices.Min(sample) >= 0 && stat.Skew(sample, nil) > 1 {
		return setting("distribution", Exponential)
	}
	return setting("distribution", Normal)
}

package numfile

import (
	"bytes"
	"math"
	"slices"
	"strconv"
)

// precision is how reals were rounded, as their values show. How they are spelt
// does not count, since 0.123400 and a float64 can both hold four decimals.
type precision struct {
	decimals, digits int  // the most that any has
	single           bool // each is a float32, or one that was printed
	printed          bool // some is not exactly the float32
}

// No float64 needs more than these.
const allDigits, allDecimals = 17, 340

// digitsOf counts the significant digits and the decimals in the shortest spelling of a float.
func digitsOf(v float64, size int) (digits, decimals int) {
	var space [32]byte
	mantissa, power, _ := bytes.Cut(strconv.AppendFloat(space[:0], math.Abs(v), 'e', -1, size), []byte("e"))
	exponent, _ := strconv.Atoi(string(power))
	digits = max(1, len(mantissa)-1)
	return digits, digits - 1 - exponent
}

func precisionOf(sample []float64) precision {
	p := precision{single: true, printed: slices.ContainsFunc(sample, func(v float64) bool { return float64(float32(v)) != v })}
	size := 32
	if p.printed {
		size = 64
	}
	for _, v := range sample {
		digits, decimals := digitsOf(v, size)
		if p.digits, p.decimals = max(p.digits, digits), max(p.decimals, decimals); p.digits == allDigits && p.decimals > allDigits {
			p.decimals = allDecimals
			break
		}
	}
	if len(sample) < leastSample { // a few may be round by chance
		return precision{decimals: allDecimals, digits: allDigits}
	}
	// A float32 is printed to a set number of digits, or as briefly as tells it from the next.
	p.single = p.single && !slices.ContainsFunc(sample, func(v float64) bool {
		near := float64(float32(v))
		if math.Abs(near-v) <= 0.501*p.lastDigit(v) {
			return false
		}
		brief, _ := strconv.ParseFloat(strconv.FormatFloat(near, 'e', -1, 32), 64)
		return brief != v
	})
	return p
}

// lastDigit returns the unit of the last digit of values as large as v.
func (p precision) lastDigit(v float64) float64 {
	if v == 0 {
		return math.Pow10(-p.decimals)
	}
	return math.Pow10(max(-p.decimals, int(math.Floor(math.Log10(math.Abs(v))+1e-13))+1-p.digits))
}

// lastBit returns the distance between floats as large as v.
func (p precision) lastBit(v float64) float64 {
	if v == 0 {
		return 0
	}
	_, exponent := math.Frexp(v)
	if p.single {
		return math.Ldexp(1, exponent-24)
	}
	return math.Ldexp(1, exponent-53)
}

// step returns the distance between the values that can be stored around v.
func (p precision) step(v float64) float64 { return max(p.lastDigit(v), p.lastBit(v)) }

// under returns a little less than v in size, where the steps may be finer.
func under(v float64) float64 { return v * (1 - 1e-11) }

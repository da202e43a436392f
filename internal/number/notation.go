package number

import (
	"fmt"
	"math"
	"strconv"
	"strings"
)

// Notation is a way to write numbers.
type Notation int

// The notations.
const (
	Typed   Notation = iota // 4e8, as in a spec
	Typeset                 // 4·10⁸
)

var superscripts = strings.NewReplacer("-", "⁻", "0", "⁰", "1", "¹", "2", "²", "3", "³", "4", "⁴", "5", "⁵", "6", "⁶", "7", "⁷", "8", "⁸", "9", "⁹")

// Power writes mantissa·10^exponent.
func (n Notation) Power(mantissa string, exponent int) string {
	if n == Typed {
		return fmt.Sprintf("%se%d", mantissa, exponent)
	}
	power := "10" + superscripts.Replace(strconv.Itoa(exponent))
	if mantissa == "1" {
		return power
	}
	return mantissa + "·" + power
}

// Int writes an integer exactly, and a big round one as a power of ten.
func (n Notation) Int(v int64) string {
	text := strconv.FormatInt(v, 10)
	if digits := strings.TrimRight(text, "0"); v >= 100_000 && len(digits) == 1 {
		return n.Power(digits, len(text)-1)
	}
	return text
}

// Real writes a number to some significant digits, but keeps all before the point.
func (n Notation) Real(v float64, digits int) string {
	size := math.Abs(v)
	switch {
	case math.IsNaN(v), math.IsInf(v, 0):
		return "–"
	case size == 0:
		return "0"
	case v < 0 && n == Typeset:
		return "−" + n.Real(size, digits)
	case size < 1e-4 || size >= 1e7:
		return n.scientific(v, digits)
	}
	return strconv.FormatFloat(v, 'f', max(0, digits-1-int(math.Floor(math.Log10(size)))), 64)
}

func (n Notation) scientific(v float64, digits int) string {
	mantissa, exponent, _ := strings.Cut(strconv.FormatFloat(v, 'e', digits-1, 64), "e")
	power, _ := strconv.Atoi(exponent)
	return n.Power(trimZeros(mantissa), power)
}

// Short is Real without trailing zeros, for numbers that are exact.
func (n Notation) Short(v float64, digits int) string {
	text := n.Real(v, digits)
	if strings.ContainsAny(text, "e·") {
		return text
	}
	return trimZeros(text)
}

func trimZeros(number string) string {
	if !strings.Contains(number, ".") {
		return number
	}
	return strings.TrimSuffix(strings.TrimRight(number, "0"), ".")
}

// P writes a probability given by its decimal logarithm, however small.
func (n Notation) P(log10 float64) string {
	if !(log10 < -3) {
		return n.Short(math.Pow(10, min(log10, 0)), 2)
	}
	exponent := math.Floor(max(log10, -1e15))
	mantissa := math.Round(math.Pow(10, log10-exponent))
	if mantissa == 10 || exponent < -99 {
		mantissa, exponent = 1, math.Round(max(log10, -1e15))
	}
	return n.Power(strconv.Itoa(int(mantissa)), int(exponent))
}

// Measured writes a value with its error in units of the last digit: 1.4531(2).
func (n Notation) Measured(v, spread float64) string {
	if !(spread > 1e-12 && spread < 1e6) || math.IsNaN(v) {
		return n.Real(v, 5)
	}
	decimals := max(0, int(math.Ceil(-math.Log10(spread/1.5)-1e-9)))
	return fmt.Sprintf("%.*f(%.0f)", decimals, v, spread*math.Pow10(decimals))
}

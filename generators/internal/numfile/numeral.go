package numfile

import (
	"bytes"
	"errors"
	"math/bits"
	"strconv"
)

var (
	errNoNumber   = errors.New("is not a number")
	errTooLarge   = errors.New("is over 64 bits")
	errFraction   = errors.New("has a fraction, and the other numbers are integers")
	errLostDigits = errors.New("has lost its last digits to an exponent; write integers out in full")
)

// A numeral is a decimal number taken apart: ±whole.fraction × 10^exponent.
type numeral struct {
	negative        bool
	whole, fraction []byte
	exponent        int
}

func cutSign(field []byte) (rest []byte, negative bool) {
	if len(field) > 0 && (field[0] == '-' || field[0] == '+') {
		return field[1:], field[0] == '-'
	}
	return bytes.CutPrefix(field, []byte("−"))
}

func cutDigits(field []byte) (digits, rest []byte) {
	n := 0
	for n < len(field) && field[n]-'0' < 10 {
		n++
	}
	return field[:n], field[n:]
}

// parseNumeral takes a comma for a point, since the scanner has split at every
// other comma, and Fortran's D for an E.
func parseNumeral(field []byte) (n numeral, ok bool) {
	field, n.negative = cutSign(field)
	n.whole, field = cutDigits(field)
	if len(field) > 0 && (field[0] == '.' || field[0] == ',') {
		n.fraction, field = cutDigits(field[1:])
	}
	if len(n.whole)+len(n.fraction) == 0 {
		return n, false
	}
	if len(field) == 0 {
		return n, true
	}
	if letter := field[0] | ' '; letter != 'e' && letter != 'd' {
		return n, false
	}
	exponent, err := strconv.ParseInt(string(field[1:]), 10, 12)
	n.exponent = int(exponent)
	return n, err == nil
}

// decimals returns the place of the last digit: 6 in 0.123456 and in 1.23456e-1.
func (n numeral) decimals() int { return len(n.fraction) - n.exponent }

func (n numeral) real() float64 {
	var space [64]byte
	text := append(append(append(space[:0], n.whole...), '.'), n.fraction...)
	if n.exponent != 0 {
		text = strconv.AppendInt(append(text, 'e'), int64(n.exponent), 10)
	}
	u, _ := strconv.ParseFloat(string(text), 64) // one too large is infinite
	if n.negative {
		return -u
	}
	return u
}

// magnitude returns the size of an integer, which may be written as 12.0 or 1.2e1.
func (n numeral) magnitude() (x uint64, err error) {
	if n.decimals() < 0 && len(n.fraction) > 0 {
		return 0, errLostDigits
	}
	units := len(n.whole) + n.exponent
	for i := range max(units, len(n.whole)+len(n.fraction)) {
		var digit uint64
		if i < len(n.whole) {
			digit = uint64(n.whole[i] - '0')
		} else if i-len(n.whole) < len(n.fraction) {
			digit = uint64(n.fraction[i-len(n.whole)] - '0')
		}
		if i >= units {
			if digit != 0 {
				return 0, errFraction
			}
			continue
		}
		over, tens := bits.Mul64(x, 10)
		if x = tens + digit; over != 0 || x < tens {
			return 0, errTooLarge
		}
	}
	return x, nil
}

// parseInteger reads decimal, or hex if that is marked by 0x or asked for.
func parseInteger(field []byte, hex bool) (magnitude uint64, negative bool, err error) {
	if x, ok := plainInteger(field); ok && !hex {
		return x, false, nil
	}
	digits, negative := cutSign(field)
	if len(digits) > 2 && digits[0] == '0' && digits[1]|' ' == 'x' {
		digits, hex = digits[2:], true
	}
	if hex {
		if magnitude, err = strconv.ParseUint(string(digits), 16, 64); errors.Is(err, strconv.ErrRange) {
			return 0, false, errTooLarge
		} else if err != nil {
			return 0, false, errNoNumber
		}
		return magnitude, negative && magnitude != 0, nil
	}
	n, ok := parseNumeral(field)
	if !ok {
		return 0, false, errNoNumber
	}
	magnitude, err = n.magnitude()
	return magnitude, negative && magnitude != 0, err
}

// plainInteger is a quick way through the usual case: digits, too few to overflow.
func plainInteger(field []byte) (x uint64, ok bool) {
	for _, b := range field {
		if b-'0' > 9 {
			return 0, false
		}
		x = 10*x + uint64(b-'0')
	}
	return x, len(field) < 20
}

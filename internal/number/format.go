package number

import (
	"fmt"
	"math"
	"math/big"
	"slices"
	"strconv"
	"strings"
)

// Ranges writes integers in order with their runs folded: "1–4, 9, 25–30".
func Ranges(values []int64) string {
	values = slices.Compact(slices.Sorted(slices.Values(values)))
	var parts []string
	for len(values) > 0 {
		n := 1
		for n < len(values) && values[n] == values[n-1]+1 {
			n++
		}
		if n < 3 {
			n = 1
			parts = append(parts, strconv.FormatInt(values[0], 10))
		} else {
			parts = append(parts, fmt.Sprintf("%d–%d", values[0], values[n-1]))
		}
		values = values[n:]
	}
	return strings.Join(parts, ", ")
}

// Short writes a count to three digits: 950, 12000, 4e8, 2.51e11.
func Short(x float64) string {
	if x < 1e5 {
		return Typed.Real(math.Round(x), 1)
	}
	return Typed.scientific(x, 3)
}

// Figure writes a real as tables of expectations do, and so never changes: to
// so many digits, or with more rather than an exponent.
func Figure(x float64, digits int) string {
	if size := math.Abs(x); size >= math.Pow10(digits-1) && size < 1e9 {
		return strconv.FormatFloat(x, 'f', 0, 64)
	}
	return strconv.FormatFloat(x, 'g', digits, 64)
}

// Duration writes seconds in the unit that suits them.
func Duration(seconds float64) string {
	switch {
	case seconds < 9.95:
		return fmt.Sprintf("%.1f s", seconds)
	case seconds < 100:
		return fmt.Sprintf("%.0f s", seconds)
	case seconds < 100*60:
		return fmt.Sprintf("%.0f min", seconds/60)
	case seconds < 48*3600:
		return fmt.Sprintf("%.1f h", seconds/3600)
	}
	return Short(seconds/86400) + " days"
}

// Count writes n with its noun: "1 run", "3 runs".
func Count(n int, noun string) string {
	if n == 1 {
		return "1 " + noun
	}
	return strconv.Itoa(n) + " " + noun + "s"
}

// Modulus writes M as a user would: 2^31, 10^9 or 100.
func Modulus(m *big.Int) string {
	text := m.String()
	if power := m.BitLen() - 1; power > 0 && int(m.TrailingZeroBits()) == power {
		return fmt.Sprint("2^", power)
	} else if len(text) > 4 && strings.TrimRight(text, "0") == "1" {
		return fmt.Sprint("10^", len(text)-1)
	}
	return text
}

package number

import (
	"math"
	"testing"
)

func TestNumbersAsPeopleWriteThem(t *testing.T) {
	for _, c := range [][2]string{
		{Typed.Int(4e8), "4e8"},
		{Typeset.Int(4e8), "4·10⁸"},
		{Typeset.Int(1e6), "10⁶"},
		{Typeset.Int(1_000_001), "1000001"},
		{Typeset.Real(-0.012345, 3), "−0.0123"},
		{Typed.Real(4094.4, 3), "4094"},
		{Typed.Real(2.5e-7, 3), "2.5e-7"},
		{Typed.Real(math.NaN(), 3), "–"},
		{Typed.Short(7.815, 5), "7.815"},
		{Typed.P(0), "1"},
		{Typed.P(math.Log10(0.042)), "0.042"},
		{Typeset.P(math.Log10(3.2e-12)), "3·10⁻¹²"},
		{Typeset.P(math.Log10(9.7e-12)), "10⁻¹¹"},
		{Typeset.P(-888.7), "10⁻⁸⁸⁹"},
		{Typed.Measured(1.453064, 0.00021), "1.4531(2)"},
		{Typed.Measured(1.453064, 0.00012), "1.45306(12)"},
		{Typed.Measured(1023.9, 5.2), "1024(5)"},
	} {
		if c[0] != c[1] {
			t.Errorf("got %s, want %s", c[0], c[1])
		}
	}
}

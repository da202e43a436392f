package number

import (
	"fmt"
	"math"
	"math/big"
	"strings"
	"testing"
)

func TestIntegersAreExact(t *testing.T) {
	for want, spellings := range map[string][]string{
		"1000000":              {"1000000", "1_000_000", "1e6", "1E6", "1.0e+6", "10^6", "10**6", " +1000000 ", "1000000.0", ".1e7", "0xF_4240"},
		"2147483647":           {"2^31-1", "2**31 - 1", "2 ^ 31 − 1", "0x7fffffff", "0X7FFFFFFF", "2.147483647e9"},
		"12345":                {"012345", "012345^1", "0_12345", "123450e-1"},
		"400000000":            {"4*10^8", "4e8"},
		"9007199254740993":     {"9.007199254740993e15", "2^53+1"}, // no float64 holds it
		"18446744073709551616": {"2^64", "18446744073709551616", "018446744073709551616", "0x10000000000000000"},
		"485":                  {"0x1e5"},
		"-8":                   {"-8", "-2^3", "−8"},
		"0":                    {"0", "000", "0e9", "-0"},
	} {
		for _, text := range spellings {
			if got, err := Integer(text); err != nil || got.String() != want {
				t.Errorf("Integer(%q) = %v, %v; want %s", text, got, err, want)
			}
		}
	}
}

func TestWhatIsNoIntegerSaysWhy(t *testing.T) {
	for cause, texts := range map[string][]string{
		"is not a whole number": {"1.5", "1e-1", "1.25e1", "", "ten", "1e", "0x", "0b11", "0o17", "1__0", "_1", "2^-1", "2^2^2", "1/2", "100-200", "1..5", "--1", "1 2", "Inf"},
		"thousands separator":   {"1,000", "1,000,000", "1.000.000", "1 000", "1'000", "1\u00a0000"},
		"separates thousands":   {"1.000", "10.500"},
		"has a comma":           {"1,5", "1,2e6"},
		"too large":             {"9^99999", "9^99999999999999999999", "1e999", "2^200*2^200"},
		"too long":              {strings.Repeat("1", 101)},
	} {
		for _, text := range texts {
			if got, err := Integer(text); err == nil || !strings.Contains(err.Error(), cause) {
				t.Errorf("Integer(%q) = %v, %v; want %q", text, got, err, cause)
			}
		}
	}
}

func TestInt64KeepsToItsBounds(t *testing.T) {
	for text, want := range map[string]string{
		"1":      "1 <nil>",
		"2^63-1": "9223372036854775807 <nil>",
		"0":      "0 must be at least 1, not 0",
		"2^63":   "0 must be at most 9223372036854775807, not 9223372036854775808",
	} {
		if n, err := Int64(text, 1, math.MaxInt64); fmt.Sprint(n, err) != want {
			t.Errorf("Int64(%q) = %v, %v", text, n, err)
		}
	}
}

func TestReal(t *testing.T) {
	for text, want := range map[string]float64{"0.001": 0.001, "1e-3": 0.001, ".5": 0.5, "−2.5": -2.5, "4424.": 4424, "2^10": 1024, "1_000": 1000, "0x10": 16, "1.000": 1} {
		if got, err := Real(text); err != nil || got != want {
			t.Errorf("Real(%q) = %v, %v", text, got, err)
		}
	}
	for text, cause := range map[string]string{"NaN": "not a number", "inf": "not a number", "1e999": "not a number", "": "not a number", "0,5": "decimal point"} {
		if got, err := Real(text); err == nil || !strings.Contains(err.Error(), cause) {
			t.Errorf("Real(%q) = %v, %v", text, got, err)
		}
	}
}

func TestWriting(t *testing.T) {
	for _, c := range [][2]string{
		{Ranges(nil), ""},
		{Ranges([]int64{30, 1, 2, 3, 4, 9, 9, 25, 26, 27, 28, 29}), "1–4, 9, 25–30"},
		{Ranges([]int64{1, 2, 64}), "1, 2, 64"},
		{Short(950), "950"}, {Short(12000), "12000"}, {Short(1e5), "1e5"}, {Short(4e8), "4e8"}, {Short(2.514e11), "2.51e11"},
		{Duration(0.04), "0.0 s"}, {Duration(9.96), "10 s"}, {Duration(150), "2 min"}, {Duration(9000), "2.5 h"}, {Duration(864000), "10 days"},
		{Count(0, "run"), "0 runs"}, {Count(1, "run"), "1 run"},
	} {
		if c[0] != c[1] {
			t.Errorf("got %q, want %q", c[0], c[1])
		}
	}
}

// FuzzInteger requires that what is read is bounded, and agrees with math/big
// on plain decimals and with Real on everything.
func FuzzInteger(f *testing.F) {
	for _, text := range []string{"012345", "1_000", "1.0e+6", "2^31-1", "4*10**8", "0x7fffffff", "1,000", "-1.5"} {
		f.Add(text)
	}
	f.Fuzz(func(t *testing.T, text string) {
		x, realErr := Real(text)
		if math.IsNaN(x) || math.IsInf(x, 0) {
			t.Fatalf("Real gives %v", x)
		}
		n, err := Integer(text)
		if err != nil {
			return
		}
		if plain, ok := new(big.Int).SetString(text, 10); ok && plain.Cmp(n) != 0 || n.BitLen() > 2*mostBits {
			t.Fatalf("Integer gives %v", n)
		}
		if want, _ := n.Float64(); realErr != nil || x != want {
			t.Fatalf("Integer gives %v, and Real %v, %v", n, x, realErr)
		}
	})
}

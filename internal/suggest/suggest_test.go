package suggest

import (
	"strings"
	"testing"
)

func TestASuggestionIsNearOrAbsent(t *testing.T) {
	known := []string{"m", "operation", "seeds", "length", "R250", "RANLUX0", "RANLUX1", "RANLUX4", "RANDU", "R250"}
	const none = "the choices are m, operation, seeds, length, R250, RANLUX0, RANLUX1, RANLUX4, RANDU"
	for typed, want := range map[string]string{
		"lenght":    `did you mean "length"?`,
		"lnegt":     none,
		"sedes":     `did you mean "seeds"?`,
		"r25":       `did you mean "R250"?`,
		"my_length": `did you mean "length"?`,
		"op":        `did you mean "operation"?`,
		"RANLUX":    `did you mean "RANLUX0", "RANLUX1" or "RANLUX4"?`,
		"ranlux7":   `did you mean "RANLUX0", "RANLUX1" or "RANLUX4"?`,
		"n":         none,
		"mm":        none,
		"speedy":    none,
		"":          none,
	} {
		if got := Hint(typed, known); got != want {
			t.Errorf("Hint(%q) = %s", typed, got)
		}
	}
	if got := Hint("ra", strings.Fields("ra1 ra2 ra3 ra4 ra5 ra6 ra7 ra8 ra9")); !strings.HasSuffix(got, "any of 9 names") {
		t.Errorf("with many near: %s", got)
	}
	if got := Hint("quick", nil); got != "there is none to choose from" {
		t.Errorf("with nothing known: %s", got)
	}
	if got := Hint("quick", strings.Split("abcdefghijklmnopqrstuvwxyz", "")); got != "none of the 26 choices is close to it" {
		t.Errorf("with many known: %s", got)
	}
}

package suggest

import "testing"

func TestHint(t *testing.T) {
	known := []string{"k", "seeds", "length", "generators", "R250"}
	for typed, want := range map[string]string{
		"lenght": `did you mean "length"?`,
		"r25":    `did you mean "R250"?`,
		"gener":  `did you mean "generators"?`,
		"n":      `did you mean "k"? The choices are k, seeds, length, generators, R250`,
	} {
		if got := Hint(typed, known); got != want {
			t.Errorf("Hint(%q) = %s", typed, got)
		}
	}
	if got := Hint("quick", nil); got != "there is none to choose from" {
		t.Errorf("with nothing known: %s", got)
	}
}

// Package suggest finds the name that a user most likely meant.
package suggest

import (
	"fmt"
	"slices"
	"strings"

	"github.com/agnivade/levenshtein"
)

// Hint names the nearest of known to typed. Where none is near, and they are
// few, it lists them too.
func Hint(typed string, known []string) string {
	if len(known) == 0 {
		return "there is none to choose from"
	}
	typed = strings.ToLower(typed[:min(len(typed), 100)])
	distance := func(name string) int {
		name = strings.ToLower(name)
		d := levenshtein.ComputeDistance(typed, name)
		if len(typed) >= 3 && (strings.Contains(name, typed) || len(name) >= 3 && strings.Contains(typed, name)) {
			return min(d, 2)
		}
		return d
	}
	nearest := slices.MinFunc(known, func(a, b string) int { return distance(a) - distance(b) })
	hint := fmt.Sprintf("did you mean %q?", nearest)
	if far := distance(nearest) > min(2, len(typed)/2); far && len(known) > 1 && len(known) <= 20 {
		hint += " The choices are " + strings.Join(known, ", ")
	}
	return hint
}

// Choose returns the item that typed names, in any letter case.
func Choose[T any](what, typed string, items []T, name func(T) string) (none T, err error) {
	var names []string
	for _, item := range items {
		if names = append(names, name(item)); strings.EqualFold(name(item), strings.TrimSpace(typed)) {
			return item, nil
		}
	}
	return none, fmt.Errorf("unknown %s %.60q; %s", what, typed, Hint(typed, names))
}

// Package suggest finds the name that a user most likely meant.
package suggest

import (
	"fmt"
	"slices"
	"strings"

	"github.com/agnivade/levenshtein"
)

const (
	mostNear   = 8  // more names than this are no suggestion
	mostListed = 20 // of the choices
)

// Hint names those of known that are nearest to typed, and takes no side among
// equals. Where none is near, it lists the choices if they are few.
func Hint(typed string, known []string) string {
	var distinct []string
	for _, name := range known {
		if !slices.Contains(distinct, name) {
			distinct = append(distinct, name)
		}
	}
	switch near := nearest(strings.ToLower(strings.TrimSpace(typed[:min(len(typed), 100)])), distinct); {
	case len(near) > 0 && len(near) <= mostNear:
		if last := len(near) - 1; last > 0 {
			return fmt.Sprintf("did you mean %s or %s?", strings.Join(near[:last], ", "), near[last])
		}
		return fmt.Sprintf("did you mean %s?", near[0])
	case len(near) > mostNear:
		return fmt.Sprintf("it could be short for, or a slip of, any of %d names", len(near))
	case len(distinct) == 0:
		return "there is none to choose from"
	case len(distinct) <= mostListed:
		return "the choices are " + strings.Join(distinct, ", ")
	}
	return fmt.Sprintf("none of the %d choices is close to it", len(distinct))
}

// nearest returns, in quotes, the names of the first kind that has any.
func nearest(typed string, known []string) (near []string) {
	for _, is := range []func(name string) bool{
		func(name string) bool { return name == typed },
		// It may be short for several, as RANLUX is for each of its levels.
		func(name string) bool { return len(typed) >= 2 && strings.HasPrefix(name, typed) },
		func(name string) bool { return len(typed) >= 3 && len(name) >= 2 && slips(typed, name) == 1 },
		func(name string) bool { return len(typed) >= 7 && slips(typed, name) == 2 },
		func(name string) bool {
			return len(typed) >= 3 && strings.Contains(name, typed) || len(name) >= 3 && 2*len(name) >= len(typed) && strings.Contains(typed, name)
		},
	} {
		for _, name := range known {
			if is(strings.ToLower(name)) {
				near = append(near, fmt.Sprintf("%q", name))
			}
		}
		if near != nil {
			break
		}
	}
	return near
}

// slips counts the edits from typed to name. One swap of neighbours counts as one.
func slips(typed, name string) int {
	least := levenshtein.ComputeDistance(typed, name)
	for i := 1; i < len(typed) && least > 1 && least <= 3; i++ {
		swapped := []byte(typed)
		swapped[i-1], swapped[i] = swapped[i], swapped[i-1]
		least = min(least, 1+levenshtein.ComputeDistance(string(swapped), name))
	}
	return least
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

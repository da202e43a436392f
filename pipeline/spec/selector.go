package spec

import (
	"fmt"
	"slices"
	"strings"

	"github.com/rnglab/rnglab/internal/number"
)

// A Selector picks rows by their key, as `exclude` and `where` do. A row must
// meet every condition.
type Selector []Condition

// Condition lists the values that one column may have.
type Condition struct {
	Column string
	Values []any // in the order of the spec; nil stands for none
	set    map[any]bool
}

// NewCondition returns the condition that column has one of values.
func NewCondition(column string, values ...any) Condition {
	c := Condition{Column: column, set: make(map[any]bool, len(values))}
	for _, v := range values {
		if n, ok := v.(int); ok {
			v = int64(n)
		}
		c.Values, c.set[v] = append(c.Values, v), true
	}
	return c
}

// Condition returns the one on column, or nil.
func (s Selector) Condition(column string) *Condition {
	for i := range s {
		if s[i].Column == column {
			return &s[i]
		}
	}
	return nil
}

// Allows reports whether the selector lets column have value.
func (s Selector) Allows(column string, value any) bool {
	c := s.Condition(column)
	return c == nil || c.set[value]
}

// With returns s with its conditions on the columns of other replaced by those.
func (s Selector) With(other ...Condition) Selector {
	merged := slices.Clone(s)
	for _, c := range other {
		if own := merged.Condition(c.Column); own != nil {
			*own = c
		} else {
			merged = append(merged, c)
		}
	}
	return merged
}

// MatchesSetup checks all conditions but those on seed and bit.
func (s Selector) MatchesSetup(setup *Setup) bool {
	for _, c := range s {
		if c.Column == "bit" && setup.Test.Window == nil {
			return false
		}
		inGroup := c.Column == "generator" && setup.Generator.Group != "" && c.set[setup.Generator.Group]
		if c.Column != "seed" && c.Column != "bit" && !inGroup && !c.set[setup.Cell(c.Column)] {
			return false
		}
	}
	return true
}

// String writes the selector for people: "R250, R521; k = 1, 2".
func (s Selector) String() string {
	var parts []string
	for _, c := range s {
		var words []string
		var integers []int64
		for _, v := range c.Values {
			switch v := v.(type) {
			case int64:
				if short := number.Short(float64(v)); c.Column != "seed" && v >= 1e5 && isExact(short, v) {
					words = append(words, short)
				} else {
					integers = append(integers, v)
				}
			case nil:
				words = append(words, "none")
			default:
				words = append(words, fmt.Sprint(v))
			}
		}
		if len(integers) > 0 {
			words = slices.Insert(words, 0, number.Ranges(integers))
		}
		if text := strings.Join(words, ", "); c.Column == "generator" || c.Column == "test" {
			parts = append(parts, text)
		} else {
			parts = append(parts, c.Column+" = "+text)
		}
	}
	if len(parts) == 0 {
		return "every run"
	}
	return strings.Join(parts, "; ")
}

func isExact(text string, value int64) bool {
	_, err := number.Int64(text, value, value)
	return err == nil
}

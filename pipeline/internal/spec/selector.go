package spec

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/rnglab/rnglab/generators"
	"github.com/rnglab/rnglab/internal/number"
	"github.com/rnglab/rnglab/internal/param"
	"github.com/rnglab/rnglab/internal/stattest"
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
	c := Condition{Column: column, Values: values, set: make(map[any]bool, len(values))}
	for _, v := range values {
		c.set[v] = true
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
		if c.Column != "seed" && c.Column != "bit" && !c.set[setup.Cell(c.Column)] {
			return false
		}
	}
	return true
}

// Cell returns the setup's value in a key column, or nil.
func (s *Setup) Cell(column string) any {
	switch column {
	case "test":
		return s.Test.Name
	case "generator":
		return s.Generator.Name
	case "definition":
		return s.Generator.Definition
	case "k":
		return s.K
	case "inject_bit", "inject_period":
		if s.Inject.Bit == 0 {
			return nil
		} else if column == "inject_bit" {
			return s.Inject.Bit
		}
		return s.Inject.Period
	}
	return s.Params[column]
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

// vocabulary is what the selectors and expectations of a spec can name.
type vocabulary struct {
	keys  map[string]param.Decl
	tests []*stattest.Test
	// partial is set if a test is not known, so that a key may be valid and yet not listed.
	partial bool
}

func (r *reader) vocabulary(blocks []*block) vocabulary {
	v := vocabulary{keys: map[string]param.Decl{
		"k": kDecl, "seed": {Name: "seed"}, "inject_bit": injectBitDecl, "inject_period": injectPeriodDecl,
	}}
	var generatorNames, testNames []string
	for _, b := range blocks {
		for _, g := range slices.Concat(b.generators, b.references) {
			generatorNames = append(generatorNames, g.value.Name)
		}
		if b.test == nil {
			v.partial = true
		} else if !slices.Contains(v.tests, b.test) {
			v.tests = append(v.tests, b.test)
			testNames = append(testNames, b.test.Name)
		}
	}
	// A profile may leave out generators that the selectors name.
	for _, n := range r.defined {
		generatorNames = append(generatorNames, lookup(n, "name").Value)
	}
	generatorNames = sortedSet(generatorNames)
	for _, named := range generators.Named() {
		generatorNames = append(generatorNames, named.Name)
	}
	v.keys["generator"] = param.Decl{Name: "generator", Kind: param.Choice, Choices: generatorNames}
	v.keys["test"] = param.Decl{Name: "test", Kind: param.Choice, Choices: testNames}
	for _, t := range v.tests {
		for _, d := range t.Params {
			if d.Name == stattest.Bits.Name {
				v.keys["bit"] = param.Decl{Name: "bit", Min: 1}
			} else {
				// Two tests may bound one name differently.
				v.keys[d.Name] = param.Decl{Name: d.Name, Kind: d.Kind, Choices: slices.Concat(v.keys[d.Name].Choices, d.Choices)}
			}
		}
	}
	return v
}

func (r *reader) selector(n *node, what string, words vocabulary) Selector {
	var s Selector
	for _, e := range r.entries(n, what) {
		d, known := words.keys[e.key.Value]
		switch {
		case words.partial:
			r.failures++
		case !known:
			r.unknownKey(e.key, what, slices.Sorted(maps.Keys(words.keys)))
		case e.key.Value == "bit" && what == "exclude":
			r.errorf(e.key, "a run reads all its bits at once; choose them with bits under params")
		case e.key.Value == "generator":
			s = append(s, NewCondition(e.key.Value, r.generatorNames(e.value, d.Choices)...))
		case d.Kind == param.Int && e.value.Value == "none":
			s = append(s, NewCondition(e.key.Value, nil))
		default:
			s = append(s, NewCondition(e.key.Value, valuesOf(r.axis(e.value, d))...))
		}
	}
	return s
}

// generatorNames reads names as generators does, short forms included.
func (r *reader) generatorNames(n *node, known []string) []any {
	var names []placed[any]
	for _, item := range r.list(n, "generator") {
		spelt := *item
		named, builtIn := generators.Lookup(item.Value)
		if builtIn && r.defined[strings.ToLower(item.Value)] == nil {
			spelt.Value = named.Name
		}
		names = append(names, placed[any]{r.choice(&spelt, "generator", known...), item})
	}
	return valuesOf(distinct(names))
}

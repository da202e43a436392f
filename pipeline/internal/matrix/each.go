package matrix

import (
	"fmt"
	"math/big"
	"slices"
	"strings"

	"github.com/rnglab/rnglab/generators/param"
	"github.com/rnglab/rnglab/pipeline/spec"
)

// mostMembers is how many generators one definition may stand for.
const mostMembers = 10_000

// A choice is a value that a parameter takes, and where on the axes that lies.
type choice struct {
	value    any
	settings []spec.Setting
}

// choices returns what a parameter takes in turn: one value, unless it is an
// Each or a generator that has axes itself.
func (x *Expander) choices(d *spec.Definition, decl param.Decl, given any) (all []choice) {
	items, isAxis := given.(spec.Each)
	switch {
	case !isAxis:
		items = spec.Each{given}
	case len(items) == 0:
		x.errorf(Place{d, decl.Name, nil}, "%s: each is an empty list", decl.Name)
	case decl.Kind == param.Path || decl.Kind == param.Command:
		x.errorf(Place{d, decl.Name, nil}, "%s cannot be an axis, since no table holds a path; list a generator for each", decl.Name)
		return nil
	}
	seen := map[any]bool{}
	add := func(value, shown any, inner ...spec.Setting) {
		c := choice{value: value}
		if isAxis {
			if c.settings = []spec.Setting{{Parameter: decl.Name, Value: shown}}; seen[shown] {
				return // as where a range overlaps a listed value
			}
			seen[shown] = true
		}
		for _, s := range inner {
			c.settings = append(c.settings, spec.Setting{Parameter: decl.Name + "." + s.Parameter, Value: s.Value})
		}
		all = append(all, c)
	}
	for _, item := range items {
		var value any
		switch inner, _ := item.(*spec.Definition); {
		case inner != nil:
			for _, g := range x.Members(inner) {
				add(g.Generator, g.Name, g.Settings()...)
			}
			continue
		case decl.Kind == param.Ints:
			value = decl.Ordered(typed[int64](x.values(d, decl, item)))
		case decl.Kind == param.Bigs:
			value = typed[*big.Int](x.values(d, decl, item))
		default:
			value = x.convert(d, decl, item)
		}
		add(value, AsSetting(value))
	}
	return all
}

// AsSetting returns a parameter's value as a [spec.Setting] holds it.
func AsSetting(value any) any {
	switch v := value.(type) {
	case int64:
		return v
	case *big.Int:
		if v.IsInt64() {
			return v.Int64()
		}
	case []int64, []*big.Int:
		return strings.ReplaceAll(fmt.Sprint(v), " ", ",")
	}
	return fmt.Sprint(value)
}

// product makes a generator of each way to take one choice from every axis, the
// last varying fastest. It stops at the first mistake, and then returns nil.
func (x *Expander) product(d *spec.Definition, axes [][]choice, build func(values []any) (*spec.Generator, Place, error)) (members []*spec.Generator) {
	size := 1.0
	for _, a := range axes {
		size *= float64(len(a))
	}
	if size > mostMembers {
		x.errorf(Place{In: d}, "the definition stands for %.0f generators, over the limit of %d", size, mostMembers)
		return nil
	}
	for i := range int(size) {
		var values []any
		var settings []spec.Setting
		stride := int(size)
		for _, a := range axes {
			stride /= len(a)
			c := a[i/stride%len(a)]
			values, settings = append(values, c.value), append(settings, c.settings...)
		}
		g, at, err := build(values)
		if err != nil {
			if settings != nil {
				err = fmt.Errorf("with%s: %w", suffix(settings), err)
			}
			x.fail(at, "", err)
			return nil
		}
		g.Place(settings)
		members = append(members, g)
	}
	return members
}

// suffix writes settings as they follow a name.
func suffix(settings []spec.Setting) (text string) {
	for _, s := range settings {
		text += fmt.Sprintf(" %s=%v", s.Parameter, s.Value)
	}
	return text
}

// repeatedAxis returns a parameter that two of the settings have, or "".
func repeatedAxis(settings []spec.Setting) string {
	for i, s := range settings {
		if slices.ContainsFunc(settings[:i], func(other spec.Setting) bool { return other.Parameter == s.Parameter }) {
			return s.Parameter
		}
	}
	return ""
}

package matrix

import (
	"cmp"
	"maps"
	"reflect"
	"slices"

	"github.com/rnglab/rnglab/generators/param"
	"github.com/rnglab/rnglab/internal/suggest"
	"github.com/rnglab/rnglab/pipeline/spec"
)

// declared returns those of decls that have a value, and refuses a value that is unknown or missing.
func (x *Expander) declared(in any, owner string, decls []param.Decl, given param.Values) (present []param.Decl) {
	var names []string
	for _, d := range decls {
		if names = append(names, d.Name); given.Has(d.Name) || d.Default != nil {
			present = append(present, d)
		} else if d.Required() {
			x.errorf(Place{in, "params", nil}, "%s needs %s: %s", owner, d.Name, d.Help)
		}
	}
	for _, name := range slices.Sorted(maps.Keys(given)) {
		if !slices.Contains(names, name) {
			x.errorf(Place{in, "params", nil}, "%s has no parameter %q; %s", owner, name, suggest.Hint(name, names))
		}
	}
	return present
}

// convert returns nil after a mistake.
func (x *Expander) convert(in any, d param.Decl, value any) any {
	converted, err := d.Convert(value)
	if err != nil {
		x.fail(Place{in, d.Name, nil}, "", err)
		return nil
	}
	return converted
}

// values converts a value, each of a slice, or each of a range: a map with from, to and step.
func (x *Expander) values(in any, d param.Decl, given any) (all []any) {
	switch v := reflect.ValueOf(given); v.Kind() {
	case reflect.Invalid:
	case reflect.Slice, reflect.Array:
		if v.Len() == 0 {
			x.errorf(Place{in, d.Name, nil}, "%s is an empty list", d.Name)
		}
		all = slices.Grow(all, v.Len())
		for i := range v.Len() {
			all = append(all, x.values(in, d, v.Index(i).Interface())...)
		}
	case reflect.Map:
		ends := map[string]any{"step": 1}
		for key, value := range v.Seq2() {
			ends[key.String()] = value.Interface()
		}
		span, err := Span(d, ends["from"], ends["to"], ends["step"])
		if err != nil {
			x.fail(Place{in, d.Name, nil}, "", err)
			return nil
		}
		return x.values(in, d, span)
	default:
		if value := x.convert(in, d, given); value != nil {
			return []any{value}
		}
	}
	return all
}

// Step is the third key of a range.
var Step = param.Decl{Name: "step", Min: 1, Default: int64(1), Help: "the distance between values"}

// Span returns the values of a range.
func Span(d param.Decl, from, to, step any) ([]int64, error) {
	d.Kind = param.Int
	first, err1 := d.Convert(from)
	last, err2 := d.Convert(to)
	by, err3 := Step.Convert(step)
	if err := cmp.Or(err1, err2, err3); err != nil {
		return nil, err
	}
	steps := uint64(last.(int64)-first.(int64)) / uint64(by.(int64))
	if last.(int64) < first.(int64) {
		return nil, param.Errorf(d.Name, "the range from %d to %d is empty", first, last)
	} else if steps >= MostRuns {
		return nil, param.Errorf(d.Name, "the range has %d values, over the limit of %d runs", steps+1, MostRuns)
	}
	values := make([]int64, steps+1)
	for i := range values {
		values[i] = first.(int64) + int64(i)*by.(int64)
	}
	return values, nil
}

func typed[T any](values []any) []T {
	items := make([]T, len(values))
	for i, value := range values {
		items[i] = value.(T)
	}
	return items
}

// Distinct drops repeats, as where a range overlaps a listed value.
func Distinct[T comparable](items []T) []T {
	seen := make(map[T]bool, len(items))
	return slices.DeleteFunc(items, func(item T) bool {
		repeat := seen[item]
		seen[item] = true
		return repeat
	})
}

// plain returns a selector that works however a program wrote it.
func plain(s spec.Selector) (fit spec.Selector) {
	for _, c := range s {
		fit = append(fit, spec.NewCondition(c.Column, c.Values...))
	}
	return fit
}

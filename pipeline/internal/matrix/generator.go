package matrix

import (
	"errors"
	"fmt"
	"maps"
	"math"
	"slices"
	"strings"

	"github.com/rnglab/rnglab/generators/param"
	"github.com/rnglab/rnglab/generators/stream"
	"github.com/rnglab/rnglab/pipeline/spec"
)

// longestDefinition stops generators that name each other from doubling in size at each step.
const longestDefinition = 4096

// Build makes the one generator of a definition. It returns nil after a mistake.
func (x *Expander) Build(d *spec.Definition) *spec.Generator {
	switch members := x.Members(d); {
	case len(members) == 1:
		return members[0]
	case members != nil:
		x.errorf(Place{In: d}, "with each, this stands for %d generators; only a spec can run several", len(members))
	}
	return nil
}

// Members makes the generators that a definition stands for. It returns nil after a mistake.
func (x *Expander) Members(d *spec.Definition) []*spec.Generator {
	members, done := x.built[d]
	if !done {
		if x.built == nil {
			x.built = map[*spec.Definition][]*spec.Generator{}
		}
		x.depth++
		members = x.build(d)
		x.built[d], x.depth = members, x.depth-1
	}
	if members == nil {
		x.failures++
	}
	return members
}

func (x *Expander) build(d *spec.Definition) (members []*spec.Generator) {
	name := strings.TrimSpace(d.Name)
	switch {
	case x.depth > 2*MostDepth+2:
		x.errorf(Place{In: d}, "generators are over the nesting limit of %d", MostDepth)
	case d.Numbers != nil:
		members = []*spec.Generator{{Name: d.Numbers.Definition, Generator: d.Numbers, Draws: 1}}
	case d.Type != "":
		members = x.ofFamily(d)
	case d.Use != nil:
		members = slices.Clone(x.Members(d.Use))
	default:
		if g := x.named(d); g != nil {
			members = append(members, g)
		}
		if d.Filters == nil {
			name = "" // the catalogue spells it
		}
	}
	for i := 0; i < len(d.Filters) && members != nil; i++ {
		members = x.filtered(d, i, members)
	}
	for i, made := range members {
		g := *made
		if g.Given = d; name != "" {
			if g.Name = name + suffix(g.Settings()); g.Settings() != nil {
				g.Group = name
			}
		}
		switch repeated := repeatedAxis(g.Settings()); {
		case g.Definition == "":
			x.errorf(Place{In: d}, "the generator %s needs a Definition, by which the cache knows it", g.Name)
		case len(g.Definition) > longestDefinition:
			x.errorf(Place{In: d}, "written out, the generator is over the limit of %d characters", longestDefinition)
		case repeated != "":
			x.errorf(Place{In: d}, "two of the generator's axes are named %s, and the tables could not tell them apart", repeated)
		default:
			members[i] = &g
			continue
		}
		return nil
	}
	return members
}

func (x *Expander) named(d *spec.Definition) *spec.Generator {
	for _, name := range slices.Sorted(maps.Keys(x.Source.Extra)) {
		if strings.EqualFold(name, d.Name) {
			return &spec.Generator{Name: name, Generator: x.Source.Extra[name], Draws: 1}
		}
	}
	named, err := x.Source.Catalog.Generator(d.Name)
	if err != nil {
		x.fail(Place{In: d}, "", err)
		return nil
	}
	return &spec.Generator{Name: named.Name, Generator: named.New(), Draws: 1}
}

func (x *Expander) ofFamily(d *spec.Definition) []*spec.Generator {
	family, err := x.Source.Catalog.Family(d.Type)
	if err != nil {
		x.fail(Place{d, "type", nil}, "", err)
		return nil
	}
	before := x.failures
	var names []string
	var axes [][]choice
	for _, decl := range x.declared(d, "a generator of type "+family.Type, family.Params, d.Params) {
		if d.Params.Has(decl.Name) {
			names, axes = append(names, decl.Name), append(axes, x.choices(d, decl, d.Params[decl.Name]))
		}
	}
	if x.failures > before {
		return nil
	}
	return x.product(d, axes, func(chosen []any) (*spec.Generator, Place, error) {
		values := param.Values{}
		for i, name := range names {
			values[name] = chosen[i]
		}
		g, err := x.member(family, values)
		return g, Place{d, blamed(err), nil}, err
	})
}

func (x *Expander) member(family *stream.Family, values param.Values) (*spec.Generator, error) {
	if x.Dry && family.Inspect != nil {
		name := fmt.Sprint(family.Type, values)
		return &spec.Generator{Name: name, Generator: &stream.Generator{Definition: name, Range: stream.Bits(64), Supply: stream.Program}, Draws: 1}, nil
	}
	g, err := family.New(values)
	if err != nil {
		return nil, err
	}
	return &spec.Generator{Name: g.Definition, Generator: g, Draws: 1}, checkState(g, 1)
}

// filtered applies the i-th of d's filters to each of the generators.
func (x *Expander) filtered(d *spec.Definition, i int, generators []*spec.Generator) []*spec.Generator {
	at := Place{d, "filter", i}
	filter, arguments, err := x.arguments(d, d.Filters[i])
	if err != nil {
		x.fail(at, "", err)
		return nil
	}
	var sources []choice
	for _, g := range generators {
		sources = append(sources, choice{g, g.Settings()})
	}
	return x.product(d, [][]choice{sources, arguments}, func(chosen []any) (*spec.Generator, Place, error) {
		g, err := x.filter(chosen[0].(*spec.Generator), filter, chosen[1].(int64))
		return g, at, err
	})
}

func (x *Expander) arguments(d *spec.Definition, f spec.Filter) (*stream.Filter, []choice, error) {
	filter, err := x.Source.Catalog.Filter(f.Name)
	switch {
	case err != nil:
		return nil, nil, err
	case filter.Argument == nil && f.Argument != nil:
		return nil, nil, fmt.Errorf("the filter %s takes no value; write its name alone", filter.Name)
	case filter.Argument == nil:
		return filter, []choice{{value: int64(0)}}, nil
	case f.Argument == nil:
		return nil, nil, fmt.Errorf("the filter %s needs a value, as in {%[1]s: 8} (--filter %[1]s=8): %s", filter.Name, filter.Argument.Help)
	}
	values, isAxis := f.Argument.(spec.Each)
	if !isAxis {
		values = spec.Each{f.Argument}
	}
	for _, value := range values {
		if _, err := filter.Argument.Convert(value); err != nil {
			return nil, nil, fmt.Errorf("the filter %s: %w", filter.Name, err)
		}
	}
	decl := *filter.Argument
	decl.Name = filter.Name
	return filter, x.choices(d, decl, f.Argument), nil
}

func (x *Expander) filter(g *spec.Generator, filter *stream.Filter, argument int64) (*spec.Generator, error) {
	name := g.Name + " | " + filter.Name
	if filter.Argument != nil {
		name += fmt.Sprint(" ", argument)
	}
	if x.Dry && g.Supply != stream.Computed { // whether the filter suits it depends on its numbers
		return &spec.Generator{Name: name, Generator: g.Generator, Draws: 1}, nil
	}
	filtered, err := filter.Apply(g.Generator, argument)
	if err != nil {
		return nil, err
	}
	return &spec.Generator{Name: name, Generator: filtered, Draws: g.Draws * max(1, g.Length/max(1, filtered.Length))}, checkState(filtered, 1)
}

// checkState refuses so many streams of g if they would not fit in memory.
func checkState(g *stream.Generator, streams int64) error {
	if bytes := float64(g.State) * float64(streams); bytes > mostState {
		return fmt.Errorf("a run would hold %.0f MiB of generators, over the limit of %d MiB on a generator's state; take fewer streams, or a smaller lag or table",
			math.Ceil(bytes/(1<<20)), mostState>>20)
	}
	return nil
}

// blamed returns the parameter that err blames, or "".
func blamed(err error) string {
	if e, ok := errors.AsType[*param.Error](err); ok {
		return e.Name
	}
	return ""
}

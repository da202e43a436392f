package matrix

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"math"
	"math/big"
	"slices"
	"strings"

	"github.com/rnglab/rnglab/generators/param"
	"github.com/rnglab/rnglab/generators/stream"
	"github.com/rnglab/rnglab/pipeline/spec"
)

// longestDefinition stops generators that name each other from doubling in size at each step.
const longestDefinition = 4096

// Build makes the generator of a definition. It returns nil after a mistake.
func (x *Expander) Build(d *spec.Definition) *spec.Generator {
	g, done := x.built[d]
	if !done {
		if x.built == nil {
			x.built = map[*spec.Definition]*spec.Generator{}
		}
		x.depth++
		g = x.build(d)
		x.built[d], x.depth = g, x.depth-1
	}
	if g == nil {
		x.failures++
	}
	return g
}

func (x *Expander) build(d *spec.Definition) (g *spec.Generator) {
	name := strings.TrimSpace(d.Name)
	switch {
	case x.depth > 2*MostDepth+2:
		x.errorf(Place{In: d}, "generators are over the nesting limit of %d", MostDepth)
	case d.Numbers != nil:
		g = &spec.Generator{Name: d.Numbers.Definition, Generator: d.Numbers, Draws: 1}
	case d.Type != "":
		g = x.member(d)
	case d.Use != nil:
		g = x.Build(d.Use)
	default:
		if g = x.named(d); d.Filters == nil {
			name = "" // the catalogue spells it
		}
	}
	for i := 0; i < len(d.Filters) && g != nil; i++ {
		var err error
		if g, err = x.filter(g, d.Filters[i]); err != nil {
			x.fail(Place{d, "filter", i}, "", err)
		}
	}
	switch {
	case g == nil:
	case g.Definition == "":
		x.errorf(Place{In: d}, "the generator %s needs a Definition, by which the cache knows it", cmp.Or(name, g.Name))
	case len(g.Definition) > longestDefinition:
		x.errorf(Place{In: d}, "written out, the generator is over the limit of %d characters", longestDefinition)
	default:
		return &spec.Generator{Name: cmp.Or(name, g.Name), Generator: g.Generator, Draws: g.Draws, Given: d}
	}
	return nil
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

func (x *Expander) member(d *spec.Definition) *spec.Generator {
	family, err := x.Source.Catalog.Family(d.Type)
	if err != nil {
		x.fail(Place{d, "type", nil}, "", err)
		return nil
	}
	before, values := x.failures, param.Values{}
	for _, decl := range x.declared(d, "a generator of type "+family.Type, family.Params, d.Params) {
		given := d.Params[decl.Name]
		switch inner, _ := given.(*spec.Definition); {
		case given == nil:
		case inner != nil:
			values[decl.Name] = cmp.Or(x.Build(inner), new(spec.Generator)).Generator
		case decl.Kind == param.Ints:
			values[decl.Name] = typed[int64](x.values(d, decl, given))
		case decl.Kind == param.Bigs:
			values[decl.Name] = typed[*big.Int](x.values(d, decl, given))
		default:
			values[decl.Name] = x.convert(d, decl, given)
		}
	}
	if x.failures > before {
		return nil
	}
	if x.Dry && family.Inspect != nil {
		name := fmt.Sprint(family.Type, values)
		return &spec.Generator{Name: name, Generator: &stream.Generator{Definition: name, Range: stream.Bits(64), Supply: stream.Program}, Draws: 1}
	}
	g, err := family.New(values)
	if err == nil {
		err = checkState(g, 1)
	}
	if err != nil {
		x.fail(Place{d, blamed(err), nil}, "", err)
		return nil
	}
	return &spec.Generator{Name: g.Definition, Generator: g, Draws: 1}
}

func (x *Expander) filter(g *spec.Generator, f spec.Filter) (*spec.Generator, error) {
	filter, err := x.Source.Catalog.Filter(f.Name)
	if err != nil {
		return nil, err
	}
	name, argument := g.Name+" | "+filter.Name, any(int64(0))
	switch {
	case filter.Argument == nil && f.Argument != nil:
		return nil, fmt.Errorf("the filter %s takes no value; write its name alone", filter.Name)
	case filter.Argument != nil && f.Argument == nil:
		return nil, fmt.Errorf("the filter %s needs a value, as in {%[1]s: 8} (--filter %[1]s=8): %s", filter.Name, filter.Argument.Help)
	case f.Argument != nil:
		if argument, err = filter.Argument.Convert(f.Argument); err != nil {
			return nil, fmt.Errorf("the filter %s: %w", filter.Name, err)
		}
		name += fmt.Sprint(" ", argument)
	}
	if x.Dry && g.Supply != stream.Computed { // whether the filter suits it depends on its numbers
		return &spec.Generator{Name: name, Generator: g.Generator, Draws: 1}, nil
	}
	filtered, err := filter.Apply(g.Generator, argument.(int64))
	if err == nil {
		err = checkState(filtered, 1)
	}
	if err != nil {
		return nil, err
	}
	return &spec.Generator{Name: name, Generator: filtered, Draws: g.Draws * max(1, g.Length/max(1, filtered.Length))}, nil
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

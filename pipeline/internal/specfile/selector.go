package specfile

import (
	"maps"
	"slices"
	"strings"

	"github.com/rnglab/rnglab/generators/param"
	"github.com/rnglab/rnglab/pipeline/internal/matrix"
	"github.com/rnglab/rnglab/pipeline/spec"
	"github.com/rnglab/rnglab/tests/stattest"
)

// vocabulary is what the selectors and expectations of a spec can name.
type vocabulary struct {
	keys  map[string]param.Decl
	tests []*stattest.Test
	// partial is set if a test is not known, so that a key may be valid and yet not listed.
	partial bool
	unsound bool // a block has a mistake, which may have kept a generator's axes out
}

func (r *reader) vocabulary(blocks []*block) vocabulary {
	v := vocabulary{keys: map[string]param.Decl{
		"k": matrix.K, "seed": {Name: "seed"}, "inject_bit": matrix.InjectBit, "inject_period": matrix.InjectPeriod,
	}}
	var generatorNames, testNames []string
	for _, b := range blocks {
		for _, d := range slices.Concat(b.Generators, b.Reference) {
			for _, g := range r.expander.Members(d) {
				generatorNames = append(generatorNames, g.Name)
				r.noteAxes(g)
			}
		}
		if v.unsound = v.unsound || !b.sound; b.test == nil {
			v.partial = true
		} else if !slices.Contains(v.tests, b.test) {
			v.tests = append(v.tests, b.test)
			testNames = append(testNames, b.test.Name)
		}
	}
	// A profile may leave out generators that the selectors name.
	for key, values := range r.named {
		r.named[key], v.keys[key] = matrix.Distinct(values), param.Decl{}
	}
	for _, name := range r.named["generator"] {
		generatorNames = append(generatorNames, name.(string))
	}
	generatorNames = append(sortedSet(append(generatorNames, r.definedNames()...)), r.source.Catalog.GeneratorNames()...)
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

func (r *reader) noteAxes(g *spec.Generator) {
	for _, s := range g.Settings() {
		key := spec.OfGenerator + s.Parameter
		r.named[key], r.named["generator"] = append(r.named[key], s.Value), append(r.named["generator"], g.Name)
	}
}

func (r *reader) selector(n *node, what string, words vocabulary) spec.Selector {
	var s spec.Selector
	for _, e := range r.entries(n, what) {
		d, known := words.keys[e.key.Value]
		switch {
		case words.partial, !known && words.unsound && strings.HasPrefix(e.key.Value, spec.OfGenerator):
			r.failures++
		case !known:
			r.unknownKey(e.key, what, slices.Sorted(maps.Keys(words.keys)))
		case e.key.Value == "bit" && what == "exclude":
			r.errorf(e.key, "a run reads all its bits at once; choose them with bits under params")
		case e.key.Value == "generator":
			s = append(s, spec.NewCondition(e.key.Value, r.generatorNames(e.value, d.Choices)...))
		case strings.HasPrefix(e.key.Value, spec.OfGenerator):
			s = append(s, spec.NewCondition(e.key.Value, r.settings(e.value, e.key.Value, r.named[e.key.Value])...))
		case d.Kind == param.Int && e.value.Value == "none":
			s = append(s, spec.NewCondition(e.key.Value, nil))
		default:
			s = append(s, spec.NewCondition(e.key.Value, matrix.Distinct(r.values(nil, e.value, d))...))
		}
	}
	return s
}

// generatorNames reads names as generators does, short forms included.
func (r *reader) generatorNames(n *node, known []string) []any {
	var names []any
	for _, item := range r.list(n, "generator") {
		spelt := *item
		if named, err := r.source.Catalog.Generator(item.Value); err == nil && r.defined[strings.ToLower(item.Value)] == nil {
			spelt.Value = named.Name
		}
		names = append(names, r.choice(&spelt, "generator", known...))
	}
	return matrix.Distinct(names)
}

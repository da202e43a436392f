package matrix

import (
	"cmp"
	"slices"
	"strings"

	"github.com/rnglab/rnglab/generators/param"
	"github.com/rnglab/rnglab/pipeline/internal/schema"
	"github.com/rnglab/rnglab/pipeline/spec"
	"github.com/rnglab/rnglab/tests/stattest"
)

// DefaultAlpha is the calibrated rule's level.
const DefaultAlpha = 0.001

// DefaultSeeds are the thesis's.
var DefaultSeeds = []int64{12345, 667790, 14159}

// The keys of a block that have bounds, as a spec names them.
var (
	K            = param.Decl{Name: "k", Min: 1, Help: "keep every k-th number"}
	Seeds        = param.Decl{Name: "seeds"}
	InjectBit    = param.Decl{Name: "inject bit", Min: 1, Max: 64, Help: "the bit to set, 1 being the most significant"}
	InjectPeriod = param.Decl{Name: "inject period", Min: 1, Help: "the distance between defects"}
	Rule         = param.Decl{Name: "rule", Kind: param.Choice, Choices: []string{spec.Calibrated, spec.Thesis}}
)

// block is a spec's block that is known to be sound, with its defaults filled in.
type block struct {
	spec.Block
	given                  *spec.Block
	number                 int // from 1
	test                   *stattest.Test
	generators, references []generator
	axes                   []axis
}

type generator struct {
	*spec.Generator
	at Place
}

type axis struct {
	name   string
	values []any
}

func (b *block) at(key string, value any) Place { return Place{b.given, key, value} }

func (x *Expander) checkAll(given []*spec.Block) (blocks []*block) {
	for i, g := range given {
		if b := x.check(g); b != nil {
			b.number, blocks = i+1, append(blocks, b)
		}
	}
	return blocks
}

// Check reports whether a block is sound, as far as that shows without expanding it.
func (x *Expander) Check(b *spec.Block) bool { return x.check(b) != nil }

func (x *Expander) check(given *spec.Block) *block {
	before, b := x.failures, &block{Block: *given, given: given}
	b.generators, b.references = x.generatorList(b, "generators", b.Generators), x.generatorList(b, "reference", b.Reference)
	b.K, b.Seeds = x.integers(b, K, b.K, 1), x.integers(b, Seeds, b.Seeds, DefaultSeeds...)
	b.InjectBits, b.InjectPeriods = x.integers(b, InjectBit, b.InjectBits, 0), x.integers(b, InjectPeriod, b.InjectPeriods, 0)
	b.Rule, _ = x.convert(b.given, Rule, cmp.Or(b.Rule, spec.Calibrated)).(string)
	if b.Alpha = cmp.Or(b.Alpha, DefaultAlpha); !(b.Alpha > 0 && b.Alpha < 1) {
		x.errorf(b.at("alpha", nil), "alpha must lie between 0 and 1, not %v", b.Alpha)
	}
	switch size := len(b.InjectBits) * len(b.InjectPeriods); {
	case len(given.InjectBits) == 0 != (len(given.InjectPeriods) == 0):
		x.errorf(b.at("inject", nil), "inject needs a bit and a period")
	case size > MostRuns:
		x.errorf(b.at("inject", nil), "inject has %d values, over the limit of %d runs", size, MostRuns)
	}

	var err error
	switch b.test, err = x.Source.Catalog.Test(b.Test); {
	case err != nil:
		x.fail(b.at("test", nil), "", err)
		return nil
	case len(b.references) > 0 && b.test.Compare == nil:
		x.errorf(b.at("reference", nil), "the test %s takes no reference", b.test.Name)
	case len(b.references) > 1 && b.test.References == stattest.SameSeed:
		x.errorf(b.at("reference", nil), "the test %s takes one reference, not %d", b.test.Name, len(b.references))
	}
	for _, d := range x.declared(b.given, "the test "+b.test.Name, b.test.Params, b.Params) {
		values := x.values(b.given, d, b.Params[d.Name])
		if d.Kind == param.Ints {
			values = []any{typed[int64](values)}
		} else if values = Distinct(values); !b.Params.Has(d.Name) {
			values = []any{d.Default}
		}
		b.axes = append(b.axes, axis{d.Name, values})
	}
	b.Exclude = slices.Clone(b.Exclude)
	for i, s := range b.Exclude {
		b.Exclude[i] = plain(s)
	}
	if x.failures > before {
		return nil
	}
	return b
}

func (x *Expander) generatorList(b *block, key string, definitions []*spec.Definition) (list []generator) {
	seen := map[string]bool{}
	for i, d := range definitions {
		for _, g := range x.Members(d) {
			if seen[g.Name] {
				x.errorf(b.at(key, i), "the generator %s is listed twice", g.Name)
				break
			}
			seen[g.Name], list = true, append(list, generator{g, b.at(key, i)})
		}
	}
	return list
}

// integers returns the values of a key, or the standard ones.
func (x *Expander) integers(b *block, d param.Decl, given []int64, standard ...int64) []int64 {
	if len(given) == 0 {
		return standard
	}
	return Distinct(typed[int64](x.values(b.given, d, given)))
}

// checkExcluded refuses a key that no run has, which would exclude nothing in silence.
func (x *Expander) checkExcluded(s *spec.Spec, blocks []*block) {
	known := map[string]bool{"test": true}
	for _, b := range blocks {
		for _, g := range slices.Concat(b.generators, b.references) {
			for _, setting := range g.Settings() {
				known[spec.OfGenerator+setting.Parameter] = true
			}
		}
	}
	for _, b := range s.Blocks {
		for _, c := range slices.Concat(b.Exclude...) {
			has := func(t *stattest.Test) bool { return schema.Runs(t).Index(c.Column) >= 0 }
			leftOut := strings.HasPrefix(c.Column, spec.OfGenerator) && (s.Profile != "" || x.failures > 0)
			if !known[c.Column] && !leftOut && !slices.ContainsFunc(x.Source.Catalog.Tests, has) {
				x.errorf(Place{b, "exclude", nil}, "exclude names %q, which is no column", c.Column)
			}
		}
	}
}

package spec

import (
	"cmp"
	"maps"
	"slices"
	"strings"

	"github.com/rnglab/rnglab/internal/param"
	"github.com/rnglab/rnglab/internal/stattest"
	"github.com/rnglab/rnglab/tests"
)

const defaultAlpha = 0.001

// block is one full product of generators, k, injections, axes and seeds.
type block struct {
	layer      // the top level, overridden by the matrix block and then the profile
	sound      bool
	test       *stattest.Test
	generators []placed[*Generator]
	references []placed[*Generator]
	k          []placed[int64]
	injections []placed[Injection]
	axes       []*axis
	seeds      []placed[int64]
	exclude    []Selector
	rule       string
	alpha      float64
}

type axis struct {
	name   string
	values []placed[any]
	places map[any]*node // made when a mistake first needs one
}

// placeOf returns where one of the axis's values is written.
func (a *axis) placeOf(value any) *node {
	if len(a.values) == 1 {
		return a.values[0].at
	}
	if a.places == nil {
		a.places = map[any]*node{}
		for _, v := range a.values {
			a.places[v.value] = v.at
		}
	}
	return a.places[value]
}

var (
	kDecl            = param.Decl{Name: "k", Min: 1, Help: "keep every k-th number"}
	injectBitDecl    = param.Decl{Name: "inject bit", Min: 1, Max: 64, Help: "the bit to set, 1 being the most significant"}
	injectPeriodDecl = param.Decl{Name: "inject period", Min: 1, Help: "the distance between defects"}
)

func (r *reader) blocks(top layer, matrix []layer, profile layer) []*block {
	chosen := make([]*stattest.Test, len(matrix))
	for i, own := range matrix {
		if n := cmp.Or(profile.keys["test"], own.keys["test"], top.keys["test"]); n != nil {
			chosen[i] = choose(r, n, "test", tests.All(), func(t *stattest.Test) string { return t.Name })
		}
	}
	r.readParams(&top, chosen...)
	r.readParams(&profile, chosen...)
	var blocks []*block
	for i, own := range matrix {
		r.readParams(&own, chosen[i])
		blocks = append(blocks, r.block(chosen[i], own.at, top, own, profile))
	}
	return blocks
}

func (r *reader) block(test *stattest.Test, at *node, layers ...layer) *block {
	before := r.failures
	b := &block{layer: layer{at: at, keys: map[string]*node{}}, test: test, rule: Calibrated, alpha: defaultAlpha}
	for _, l := range layers {
		maps.Copy(b.keys, l.keys)
		b.misspelt = b.misspelt || l.misspelt
	}
	r.need(b, "test")
	if n := r.need(b, "generators"); n != nil {
		b.generators = r.generatorList(r.list(n, "generators"))
	}
	b.k = []placed[int64]{{1, b.at}}
	if n := b.keys["k"]; n != nil {
		b.k = distinct(r.integers(n, kDecl))
	}
	b.seeds = r.seeds(b.keys["seeds"])
	b.injections = r.injections(b.keys["inject"])
	b.references = r.generatorList(r.optionalList(b.keys["reference"], "reference"))
	if n := b.keys["rule"]; n != nil {
		b.rule = r.choice(n, "rule", Calibrated, Thesis)
	}
	if n := b.keys["alpha"]; n != nil {
		failures := r.failures
		if b.alpha = r.real(n, "alpha"); r.failures == failures && (b.alpha <= 0 || b.alpha >= 1) {
			r.errorf(n, "alpha must lie between 0 and 1, not %s", n.Value)
		}
	}
	if b.test != nil {
		r.checkReferences(b)
		r.axes(b, layers)
	}
	b.sound = r.failures == before && test != nil
	return b
}

func (r *reader) need(b *block, key string) *node {
	if b.keys[key] == nil {
		r.missing(b.misspelt, b.at, "the key %s is missing", key)
	}
	return b.keys[key]
}

// missing reports an absent key, unless a misspelt one already explains it.
func (r *reader) missing(explained bool, at *node, format string, args ...any) {
	if explained {
		r.failures++
	} else {
		r.errorf(at, format, args...)
	}
}

func (r *reader) generatorList(items []*node) []placed[*Generator] {
	var list []placed[*Generator]
	seen := map[string]bool{}
	for _, item := range items {
		switch g := r.generator(item); {
		case g == nil:
		case seen[g.Name]:
			r.errorf(item, "the generator %s is listed twice", g.Name)
		default:
			seen[g.Name] = true
			list = append(list, placed[*Generator]{g, item})
		}
	}
	return list
}

func (r *reader) injections(n *node) []placed[Injection] {
	if n == nil || n.Value == "none" {
		return []placed[Injection]{{}}
	}
	l := r.layer(n, "inject", []string{"bit", "period"})
	if l.keys["bit"] == nil || l.keys["period"] == nil {
		r.missing(l.misspelt, n, "inject needs a bit and a period")
		return nil
	}
	bits := distinct(r.integers(l.keys["bit"], injectBitDecl))
	periods := distinct(r.integers(l.keys["period"], injectPeriodDecl))
	if len(bits)*len(periods) > mostRuns {
		r.errorf(n, "inject has %d values, over the limit of %d runs", len(bits)*len(periods), mostRuns)
		return nil
	}
	var list []placed[Injection]
	if r.spend(n, len(bits)*(len(periods)-1)) {
		for _, bit := range bits {
			for _, period := range periods {
				list = append(list, placed[Injection]{Injection{bit.value, period.value}, bit.at})
			}
		}
	}
	return list
}

func (r *reader) checkReferences(b *block) {
	switch n := b.keys["reference"]; {
	case len(b.references) == 0:
	case b.test.Compare == nil:
		r.errorf(n, "the test %s takes no reference", b.test.Name)
	case b.test.References == stattest.SameSeed && len(b.references) > 1:
		r.errorf(n, "the test %s takes one reference, not %d", b.test.Name, len(b.references))
	}
}

// axes merges params key by key.
func (r *reader) axes(b *block, layers []layer) {
	given := map[string]*node{}
	for _, l := range layers {
		maps.Copy(given, l.params)
	}
	for _, d := range b.test.Params {
		switch n := given[d.Name]; {
		case n != nil:
			b.axes = append(b.axes, &axis{name: d.Name, values: r.axis(n, d)})
		case d.Default != nil:
			b.axes = append(b.axes, &axis{name: d.Name, values: []placed[any]{{d.Default, b.at}}})
		case required(d):
			r.missing(b.misspelt, cmp.Or(b.keys["params"], b.at), "the test %s needs %s under params: %s", b.test.Name, d.Name, d.Help)
		}
	}
}

const paramsOf = "the params of "

// readParams reads the params of a layer that applies to these tests. Each
// test takes those that it knows.
func (r *reader) readParams(l *layer, tests ...*stattest.Test) {
	if l.keys["params"] == nil || len(tests) == 0 || slices.Contains(tests, nil) {
		return
	}
	var known, testNames []string
	for _, t := range tests {
		known = append(known, names(t.Params)...)
		testNames = append(testNames, t.Name)
	}
	params := r.layer(l.keys["params"], paramsOf+strings.Join(sortedSet(testNames), ", "), sortedSet(known))
	l.params, l.misspelt = params.keys, l.misspelt || params.misspelt
}

func sortedSet[T cmp.Ordered](items []T) []T {
	return slices.Compact(slices.Sorted(slices.Values(items)))
}

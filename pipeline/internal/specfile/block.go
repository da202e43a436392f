package specfile

import (
	"cmp"
	"maps"
	"slices"
	"strings"

	"github.com/rnglab/rnglab/generators/param"
	"github.com/rnglab/rnglab/pipeline/internal/matrix"
	"github.com/rnglab/rnglab/pipeline/spec"
	"github.com/rnglab/rnglab/tests/stattest"
)

// block is a spec's block, with the keys that it was read from.
type block struct {
	*spec.Block
	layer // the top level, overridden by the matrix block and then the profile
	test  *stattest.Test
	sound bool
}

func (r *reader) blocks(top layer, own []layer, profile layer) (blocks []*block) {
	chosen := make([]*stattest.Test, len(own))
	for i, l := range own {
		if n := cmp.Or(profile.keys["test"], l.keys["test"], top.keys["test"]); n != nil {
			chosen[i] = choose(r, n, "test", r.source.Catalog.Test)
		}
	}
	r.readParams(&top, chosen...)
	r.readParams(&profile, chosen...)
	for i, l := range own {
		r.readParams(&l, chosen[i])
		blocks = append(blocks, r.block(chosen[i], l.at, top, l, profile))
	}
	return blocks
}

func (r *reader) block(test *stattest.Test, at *node, layers ...layer) *block {
	before := r.failures
	b := &block{Block: &spec.Block{Params: param.Values{}}, layer: layer{at: at, keys: map[string]*node{}, params: map[string]*node{}}, test: test}
	for _, l := range layers {
		maps.Copy(b.keys, l.keys)
		maps.Copy(b.params, l.params)
		b.misspelt = b.misspelt || l.misspelt
	}
	r.note(b.Block, b.layer)
	for _, key := range blockKeys {
		switch n := b.keys[key]; {
		case n == nil && (key == "test" || key == "generators"):
			r.missing(b.misspelt, at, "the key %s is missing", key)
		case n == nil:
		case key == "generators":
			b.Generators = r.generatorList(b.Block, key, r.list(n, key))
		case key == "reference":
			b.Reference = r.generatorList(b.Block, key, r.optionalList(n, key))
		case key == "k":
			b.K = r.integers(b.Block, n, matrix.K)
		case key == "seeds":
			b.Seeds = r.seeds(b.Block, n)
		case key == "inject" && n.Value != spec.None:
			r.injections(b.Block, n)
		case key == "rule":
			b.Rule, _ = r.one(n, matrix.Rule).(string)
		case key == "alpha":
			failures := r.failures
			if b.Alpha = r.real(n, key); b.Alpha == 0 && r.failures == failures { // which would stand for the default
				r.errorf(n, "alpha must lie between 0 and 1, not %s", n.Value)
			}
		}
	}
	if test == nil {
		return b
	}
	b.Test = test.Name
	for _, d := range test.Params {
		if n := b.params[d.Name]; n != nil {
			if values := r.values(b.Block, n, d); values != nil {
				b.Params[d.Name] = values
			}
		}
	}
	b.sound = !r.stopped && r.expander.Check(b.Block) && r.failures == before
	return b
}

// missing reports an absent key, unless a misspelt one already explains it.
func (r *reader) missing(explained bool, at *node, format string, args ...any) {
	if explained {
		r.failures++
	} else {
		r.errorf(at, format, args...)
	}
}

func (r *reader) generatorList(b *spec.Block, key string, items []*node) (list []*spec.Definition) {
	for _, item := range items {
		if d := r.generator(item); d != nil {
			r.places[matrix.Place{In: b, Key: key, Value: len(list)}], list = item, append(list, d)
		}
	}
	return list
}

func (r *reader) injections(b *spec.Block, n *node) {
	l := r.layer(n, "inject", []string{"bit", "period"})
	if l.keys["bit"] == nil || l.keys["period"] == nil {
		r.missing(l.misspelt, n, "inject needs a bit and a period")
	} else if bits, periods := r.integers(b, l.keys["bit"], matrix.InjectBit), r.integers(b, l.keys["period"], matrix.InjectPeriod); bits != nil && periods != nil {
		b.InjectBits, b.InjectPeriods = bits, periods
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

package specfile

import (
	"slices"

	"github.com/rnglab/rnglab/pipeline/internal/matrix"
	"github.com/rnglab/rnglab/pipeline/internal/schema"
	"github.com/rnglab/rnglab/pipeline/spec"
	"github.com/rnglab/rnglab/tests/table"
)

var expectKeys = []string{"where", "says", "differs", "skip_in"}

// quantities returns the columns that an expectation can speak of.
func (v vocabulary) quantities() (map[string]table.Column, []string) {
	columns := map[string]table.Column{}
	var names []string
	for _, t := range v.tests {
		for _, c := range schema.Quantities(t) {
			columns[c.Name] = c
			names = append(names, c.Name)
		}
	}
	return columns, sortedSet(names)
}

func (r *reader) expectation(n *node, words vocabulary, profileNames []string) *spec.Expectation {
	x := new(spec.Expectation)
	r.note(x, layer{at: n})
	if words.partial {
		r.failures++
		return x
	}
	before := r.failures
	columns, names := words.quantities()
	f := r.fields(n, "an expectation", slices.Concat(expectKeys, names)...)
	if f["where"] != nil {
		x.Where = r.selector(f["where"], "where", words)
	}
	if f["says"] != nil {
		x.Says, _ = r.text(f["says"], "says")
	}
	notRun := ""
	for _, item := range r.optionalList(f["skip_in"], "skip_in") {
		if r.choice(item, "profile", profileNames...) == r.source.Profile {
			notRun = noPower
		}
	}
	for _, e := range r.entries(n, "an expectation") {
		if column, ok := columns[e.key.Value]; ok {
			x.Claims = append(x.Claims, &spec.Claim{Quantity: column.Name, NotRun: notRun, Published: r.want(e.value, column, x.Where, words)})
		}
	}
	if len(x.Claims) == 0 && r.failures == before {
		r.errorf(n, "the expectation states nothing; give a verdict, an onset or a column")
	}
	if f["differs"] != nil && len(x.Claims) > 0 {
		r.differs(f["differs"], x, words)
	}
	if r.failures > before {
		x.Claims = nil // half read, they would match no run
	}
	return x
}

func (r *reader) differs(n *node, x *spec.Expectation, words vocabulary) {
	known := []string{"because"}
	for _, c := range x.Claims {
		known = append(known, c.Quantity)
	}
	l := r.layer(n, "differs", known)
	if l.keys["because"] == nil || len(l.keys) < 2 {
		r.missing(l.misspelt, n, "differs needs what we get, such as %s, and because", x.Claims[0].Quantity)
		return
	}
	because, _ := r.text(l.keys["because"], "because")
	columns, _ := words.quantities()
	for _, c := range x.Claims {
		if ours := l.keys[c.Quantity]; ours != nil {
			c.Ours, c.Because = new(r.want(ours, columns[c.Quantity], x.Where, words)), because
			if c.Ours.Along != "" && c.Ours.Along != c.Published.Along {
				r.errorf(ours, "differs can list values only along the key that the published ones go along")
			}
		}
	}
}

const noPower = "this profile's sizes have no power for it"

// skipQuantities reads a profile's `skip`.
func (r *reader) skipQuantities(n *node, expectations []*spec.Expectation, words vocabulary) {
	_, names := words.quantities()
	for _, item := range r.optionalList(n, "skip") {
		quantity := r.choice(item, "quantity", names...)
		for _, x := range expectations {
			for _, c := range x.Claims {
				if c.Quantity == quantity {
					c.NotRun = noPower
				}
			}
		}
	}
}

// expect gives s the variant's expectations, and what they need of the variant without a profile.
func (v *variant) expect(s *spec.Spec, full *variant) {
	if s.Expect = v.expectations; v == full {
		return
	}
	for _, b := range full.blocks {
		s.Unprofiled = append(s.Unprofiled, b.Block)
	}
	for _, x := range v.expectations {
		x.Inherited = !v.ownExpect
	}
	if v.ownExpect {
		for _, x := range full.expectations {
			for _, c := range x.Claims {
				c.NotRun = matrix.Replaced
			}
		}
		s.Expect = append(s.Expect, full.expectations...)
	}
}

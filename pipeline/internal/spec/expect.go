package spec

import (
	"cmp"
	"slices"

	"github.com/rnglab/rnglab/internal/schema"
	"github.com/rnglab/rnglab/internal/stattest"
	"github.com/rnglab/rnglab/internal/table"
)

// Expectation is one item of `expect`.
type Expectation struct {
	Where  Selector
	Says   string
	Claims []*Claim

	at     *node
	skipIn []string
}

// Claim is what an expectation says of one quantity.
type Claim struct {
	Quantity  string
	Published Want
	Ours      *Want // set for a known disagreement, and then what is checked
	Because   string
	NotRun    string // why it is not checked under this profile, if so
	Tests     []*stattest.Test
}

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

func (r *reader) expectation(n *node, words vocabulary, profileNames []string) *Expectation {
	x := &Expectation{at: n}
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
	for _, item := range r.optionalList(f["skip_in"], "skip_in") {
		x.skipIn = append(x.skipIn, r.choice(item, "profile", profileNames...))
	}
	for _, e := range r.entries(n, "an expectation") {
		if column, ok := columns[e.key.Value]; ok {
			x.Claims = append(x.Claims, &Claim{Quantity: column.Name, Published: r.want(e.value, column, x.Where, words)})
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

func (r *reader) differs(n *node, x *Expectation, words vocabulary) {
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

// Why a claim is not checked.
const (
	LeftOut = "this profile leaves out its runs"
	noPower = "this profile's sizes have no power for it"
)

// skipQuantities reads a profile's `skip`.
func (r *reader) skipQuantities(n *node, expectations []*Expectation, words vocabulary) {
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

// attachExpectations gives e those of the chosen variant. One that matches no
// run is a mistake, unless it is the profile that left its runs out.
func (r *reader) attachExpectations(e *Experiment, chosen, full *variant) {
	var fullSetups []*Setup
	inFull := func() []*Setup {
		if fullSetups == nil {
			for _, d := range newReader(r.source).expand(full.blocks).setups {
				fullSetups = append(fullSetups, d.Setup)
			}
		}
		return fullSetups
	}
	for _, x := range chosen.expectations {
		for _, c := range x.Claims {
			if slices.Contains(x.skipIn, r.source.Profile) {
				c.NotRun = noPower
			}
			cause := c.bind(x.Where, e.Setups)
			if cause != "" && chosen != full && !chosen.ownExpect && c.bind(x.Where, inFull()) == "" {
				c.NotRun = cmp.Or(c.NotRun, LeftOut)
			} else if cause != "" {
				r.errorf(x.at, "%s", cause)
			}
		}
	}
	e.Expectations = chosen.expectations
	if chosen.ownExpect {
		for _, x := range full.expectations {
			for _, c := range x.Claims {
				c.bind(x.Where, inFull())
				c.NotRun = "this profile has expectations of its own"
			}
		}
		e.Expectations = append(e.Expectations, full.expectations...)
	}
}

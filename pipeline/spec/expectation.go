package spec

import (
	"strings"

	"github.com/rnglab/rnglab/tests/stattest"
)

// Expectation is one item of `expect`.
type Expectation struct {
	Where  Selector
	Says   string
	Claims []*Claim
	// Inherited says that it speaks of [Spec.Unprofiled], so that it is no mistake to match no run.
	Inherited bool
}

// Claim is what an expectation says of one quantity.
type Claim struct {
	Quantity  string
	Published Want
	Ours      *Want // set for a known disagreement, and then what is checked
	Because   string
	NotRun    string           // why it is not checked under this profile, if so
	Tests     []*stattest.Test // that it speaks of; expanding fills this in
	Omitted   []Omission       // expanding fills this in too
}

// An Omission is a part of a claim that no run can check.
type Omission struct {
	Item  int // which of [Want.Items]
	Where Selector
	Why   string
}

// Want is what a quantity should be. One form is set; with none of the others
// it is the range [Min, Max].
type Want struct {
	Text     string // as a report shows it; for About, its figures with ", " between
	Min, Max float64
	Word     string    // a verdict, true, false, or "none" for null
	About    []float64 // random figures, to be met within sampling error
	Errors   []float64 // the standard error of each of About; nil if it is that of one of our runs
	Along    string    // the key of `where` that About follows: a figure for each of its values, run after run
	Above    Selector  // rows whose mean this mean must exceed
}

// None is the word for a value that does not exist.
const None = "none"

// Item is one comparison: a want that goes along a key makes several.
type Item struct {
	Where Selector
	Want  Want
}

// Items returns the comparisons that w asks for on the rows of where.
func (w *Want) Items(where Selector) []Item {
	if w.Along == "" {
		return []Item{{where, *w}}
	}
	var items []Item
	values, figures := where.Condition(w.Along).Values, strings.Split(w.Text, ", ")
	for i, value := range values {
		var one Want
		var typed []string
		for j := i; j < len(w.About); j += len(values) {
			one.About, typed = append(one.About, w.About[j]), append(typed, figures[j])
			if w.Errors != nil {
				one.Errors = append(one.Errors, w.Errors[j])
			}
		}
		one.Text = strings.Join(typed, ", ")
		items = append(items, Item{where.With(NewCondition(w.Along, value)), one})
	}
	return items
}

package spec

import (
	"cmp"
	"fmt"
	"math"
	"strings"

	"gopkg.in/yaml.v3"

	"github.com/rnglab/rnglab/internal/table"
)

// Want is what a quantity should be. One form is set; with none of the others
// it is the range [Min, Max].
type Want struct {
	Text     string // as a report shows it
	Min, Max float64
	Word     string    // a verdict, true, false, or "none" for null
	About    []float64 // random figures, to be met within sampling error
	Along    string    // the key of `where` that About follows: a figure for each of its values, run after run
	Above    Selector  // rows whose mean this mean must exceed

	typed []string // About as the spec spells it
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
	values := where.Condition(w.Along).Values
	for i, value := range values {
		var one Want
		for j := i; j < len(w.About); j += len(values) {
			one.About, one.typed = append(one.About, w.About[j]), append(one.typed, w.typed[j])
		}
		one.Text = strings.Join(one.typed, ", ")
		items = append(items, Item{where.With(NewCondition(w.Along, value)), one})
	}
	return items
}

func (r *reader) want(n *node, column table.Column, where Selector, words vocabulary) Want {
	word := func(choices ...string) Want {
		w := r.choice(n, column.Name, choices...)
		return Want{Word: w, Text: w}
	}
	switch {
	case column.Type == table.Bool:
		return word("true", "false")
	case isVerdict(column):
		return word("pass", "fail")
	case column.Type == table.Text:
		text, _ := r.text(n, column.Name)
		return Want{Word: text, Text: text}
	case n.Value == None || isNull(n) && n.Value != "":
		return Want{Word: None, Text: None}
	case n.Kind != yaml.MappingNode:
		x := r.real(n, column.Name)
		return Want{Min: x, Max: x, Text: n.Value}
	}
	l := r.layer(n, column.Name, []string{"value", "within", "min", "max", "about", "along", "above"})
	f := l.keys
	only := func(a, b string) bool {
		for key := range f {
			if key != a && key != b {
				return false
			}
		}
		return true
	}
	switch {
	case f["value"] != nil && only("value", "within"):
		return r.wantValue(f["value"], f["within"])
	case len(f) > 0 && only("min", "max"):
		return r.wantRange(f["min"], f["max"])
	case f["about"] != nil && only("about", "along"):
		return r.wantAbout(f["about"], f["along"], where)
	case f["above"] != nil && len(f) == 1:
		above := r.selector(f["above"], "above", words)
		return Want{Above: above, Text: fmt.Sprint("above ", above)}
	}
	r.missing(l.misspelt, n, "%s takes {value, within}, {min, max}, {about, along} or {above}", column.Name)
	return Want{}
}

func isVerdict(c table.Column) bool { return strings.HasSuffix(c.Name, "verdict") }

func (r *reader) wantValue(value, within *node) Want {
	x := r.real(value, "value")
	if within == nil {
		return Want{Min: x, Max: x, Text: value.Value}
	}
	margin := r.real(within, "within")
	if margin < 0 {
		r.errorf(within, "within cannot be negative")
	}
	return Want{Min: x - margin, Max: x + margin, Text: value.Value + " ± " + within.Value}
}

func (r *reader) wantRange(least, most *node) Want {
	w := Want{Min: math.Inf(-1), Max: math.Inf(1)}
	if least != nil {
		w.Min, w.Text = r.real(least, "min"), "at least "+least.Value
	}
	if most != nil {
		w.Max, w.Text = r.real(most, "max"), "at most "+most.Value
	}
	if least != nil && most != nil {
		w.Text = least.Value + " to " + most.Value
	}
	if w.Min > w.Max {
		r.errorf(cmp.Or(least, most), "min is over max")
	}
	return w
}

func (r *reader) wantAbout(about, along *node, where Selector) Want {
	var w Want
	runs := []*node{about}
	if along != nil {
		if key, ok := r.text(along, "along"); where.Condition(key) != nil {
			w.Along = key
		} else if ok {
			r.errorf(along, "along must name a key that where lists values for, not %.60q", key)
		}
		if about.Kind == yaml.SequenceNode && len(about.Content) > 0 && about.Content[0].Kind == yaml.SequenceNode {
			runs = about.Content
		}
	}
	for _, run := range runs {
		figures := r.numberList(run, "about")
		for _, item := range figures {
			w.About, w.typed = append(w.About, r.real(item, "about")), append(w.typed, item.Value)
		}
		if c := where.Condition(w.Along); c != nil && len(c.Values) != len(figures) {
			r.errorf(run, "about has %d values, and where has %d of %s", len(figures), len(c.Values), w.Along)
		}
	}
	w.Text = strings.Join(w.typed, ", ")
	return w
}

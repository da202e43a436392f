package specfile

import (
	"cmp"
	"math"
	"regexp"
	"strconv"
	"strings"

	"gopkg.in/yaml.v3"

	"github.com/rnglab/rnglab/pipeline/spec"
	"github.com/rnglab/rnglab/tests/table"
)

func (r *reader) want(n *node, column table.Column, where spec.Selector, words vocabulary) spec.Want {
	word := func(choices ...string) spec.Want {
		w := r.choice(n, column.Name, choices...)
		return spec.Want{Word: w, Text: w}
	}
	switch {
	case column.Type == table.Bool:
		return word("true", "false")
	case isVerdict(column):
		return word("pass", "fail")
	case column.Type == table.Text:
		text, _ := r.text(n, column.Name)
		return spec.Want{Word: text, Text: text}
	case n.Value == spec.None || isNull(n) && n.Value != "":
		return spec.Want{Word: spec.None, Text: spec.None}
	case n.Kind == yaml.ScalarNode && strings.Contains(n.Value, "("):
		return r.wantAbout(n, nil, where)
	case n.Kind != yaml.MappingNode:
		x := r.real(n, column.Name)
		return spec.Want{Min: x, Max: x, Text: n.Value}
	}
	l := r.layer(n, column.Name, []string{"value", "within", "error", "min", "max", "about", "along", "above"})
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
	case f["value"] != nil && only("value", "error"):
		if l.misspelt {
			return spec.Want{}
		}
		return r.wantAbout(n, nil, where)
	case len(f) > 0 && only("min", "max"):
		return r.wantRange(f["min"], f["max"])
	case f["about"] != nil && only("about", "along"):
		return r.wantAbout(f["about"], f["along"], where)
	case f["above"] != nil && len(f) == 1:
		above := r.selector(f["above"], "above", words)
		return spec.Want{Above: above}
	}
	r.missing(l.misspelt, n, "%s takes {value, within}, {value, error}, {min, max}, {about, along} or {above}", column.Name)
	return spec.Want{}
}

func isVerdict(c table.Column) bool { return strings.HasSuffix(c.Name, "verdict") }

func (r *reader) wantValue(value, within *node) spec.Want {
	x := r.real(value, "value")
	if within == nil {
		return spec.Want{Min: x, Max: x, Text: value.Value}
	}
	margin := r.real(within, "within")
	if margin < 0 {
		r.errorf(within, "within cannot be negative")
	}
	return spec.Want{Min: x - margin, Max: x + margin, Text: value.Value + " ± " + within.Value}
}

func (r *reader) wantRange(least, most *node) spec.Want {
	w := spec.Want{Min: math.Inf(-1), Max: math.Inf(1)}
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

func (r *reader) wantAbout(about, along *node, where spec.Selector) spec.Want {
	var w spec.Want
	var typed []string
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
			typed = append(typed, r.addFigure(&w, item))
		}
		if c := where.Condition(w.Along); c != nil && len(c.Values) != len(figures) {
			r.errorf(run, "about has %d values, and where has %d of %s", len(figures), len(c.Values), w.Along)
		}
	}
	w.Text = strings.Join(typed, ", ")
	return w
}

// bracketed is a figure as papers print it, with the error of its last digits: 1.447(5) or 2.50(12)e-3.
var bracketed = regexp.MustCompile(`^([+-]?\d+(?:\.(\d+))?)\((\d+)\)(?:[eE]([+-]?\d{1,2}))?$`)

// addFigure reads a figure, with its error if it has one, and returns it as a report shows it.
func (r *reader) addFigure(w *spec.Want, n *node) (text string) {
	switch parts := bracketed.FindStringSubmatch(n.Value); {
	case parts != nil:
		exponent, _ := strconv.Atoi(parts[4])
		value, _ := strconv.ParseFloat(parts[1]+"e"+strconv.Itoa(exponent), 64)
		deviation, _ := strconv.ParseFloat(parts[3]+"e"+strconv.Itoa(exponent-len(parts[2])), 64)
		w.About, w.Errors = append(w.About, value), append(w.Errors, deviation)
	case strings.Contains(n.Value, "("):
		r.errorf(n, "%.60q is no figure with the error of its last digits, such as 1.447(5); or give {value, error}", n.Value)
		w.About = append(w.About, 0)
	case n.Kind == yaml.MappingNode:
		l := r.layer(n, "a figure", []string{"value", "error"})
		value, deviation := l.keys["value"], l.keys["error"]
		if value == nil || deviation == nil {
			r.missing(l.misspelt, n, "a figure is a number, or {value, error}")
			w.About = append(w.About, 0)
			break
		}
		w.About, w.Errors = append(w.About, r.real(value, "value")), append(w.Errors, r.real(deviation, "error"))
		if w.Errors[len(w.Errors)-1] < 0 {
			r.errorf(deviation, "error cannot be negative")
		}
		return value.Value + " ± " + deviation.Value
	default:
		w.About = append(w.About, r.real(n, "about"))
	}
	return n.Value
}

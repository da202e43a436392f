package specfile

import (
	"fmt"
	"path/filepath"
	"regexp"
	"strings"

	"github.com/rnglab/rnglab/generators/param"
	"github.com/rnglab/rnglab/internal/number"
	"github.com/rnglab/rnglab/pipeline/internal/matrix"
	"gopkg.in/yaml.v3"
)

// one reads a single value of a parameter. It returns nil after a mistake.
func (r *reader) one(n *node, d param.Decl) any {
	text, ok := r.text(n, d.Name)
	if !ok {
		return nil
	}
	value, err := d.Convert(text)
	if err != nil {
		r.errorf(n, "%v", err)
		return nil
	}
	return value
}

// values reads a value, a range of integers, or a list of both, and notes where in in they stand.
func (r *reader) values(in any, n *node, d param.Decl) (values []any) {
	r.places[matrix.Place{In: in, Key: d.Name}] = n
	for _, item := range r.numberList(n, d.Name) {
		if item.Kind == yaml.MappingNode && (d.Kind == param.Int || d.Kind == param.Ints) {
			for _, value := range r.span(item, d) {
				values = append(values, value)
			}
		} else if value := r.one(item, d); value != nil {
			values, r.places[matrix.Place{In: in, Key: d.Name, Value: fmt.Sprint(value)}] = append(values, value), item
		}
	}
	return values
}

func (r *reader) integers(in any, n *node, d param.Decl) (integers []int64) {
	for _, value := range r.values(in, n, d) {
		integers = append(integers, value.(int64))
	}
	return integers
}

func (r *reader) span(n *node, d param.Decl) []int64 {
	before := r.failures
	l := r.layer(n, "a range", []string{"from", "to", "step"})
	if l.keys["from"] == nil || l.keys["to"] == nil {
		r.missing(l.misspelt, n, "%s: a range needs from and to", d.Name)
		return nil
	}
	from, to, step := r.one(l.keys["from"], d), r.one(l.keys["to"], d), matrix.Step.Default
	if l.keys["step"] != nil {
		step = r.one(l.keys["step"], matrix.Step)
	}
	if r.failures > before {
		return nil
	}
	values, err := matrix.Span(d, from, to, step)
	if err != nil {
		r.errorf(n, "%v", err)
	}
	if !r.spend(n, len(values)) {
		return nil
	}
	return values
}

// value reads a family's parameter. After a mistake it is not to be used.
func (r *reader) value(in any, n *node, d param.Decl) any {
	switch r.places[matrix.Place{In: in, Key: d.Name}] = n; d.Kind {
	case param.Ints, param.Bigs:
		return r.values(in, n, d)
	case param.Path:
		return r.path(n, d.Name)
	case param.Paths:
		var paths []string
		for _, item := range r.list(n, d.Name) {
			paths = append(paths, r.path(item, d.Name))
		}
		return paths
	case param.Command:
		return r.program(n, d.Name)
	case param.Generator:
		return r.generator(n)
	case param.Interval:
		if n.Kind == yaml.SequenceNode {
			return r.interval(n, d)
		}
	}
	return r.one(n, d)
}

func (r *reader) path(n *node, what string) string {
	path, _ := r.text(n, what)
	if path == "-" || filepath.IsAbs(path) {
		return path
	}
	return filepath.Join(r.source.Dir, path)
}

// interval reads [1, 6] as 1..6.
func (r *reader) interval(n *node, d param.Decl) any {
	var ends []string
	for _, item := range r.numberList(n, d.Name) {
		end, ok := r.text(item, d.Name)
		if !ok {
			return nil
		}
		ends = append(ends, end)
	}
	if ends == nil { // numberList has said why
		return nil
	}
	return r.one(&node{Kind: yaml.ScalarNode, Tag: "!!str", Value: strings.Join(ends, ".."), Line: n.Line, Column: n.Column}, d)
}

func (r *reader) real(n *node, what string) float64 {
	text, ok := r.text(n, what)
	if !ok {
		return 0
	}
	value, err := number.Real(text)
	if err != nil {
		r.errorf(n, "%s: %v", what, err)
	}
	return value
}

var thousands = regexp.MustCompile(`^\d{1,3},0\d\d$`)

// numberList is list, less the trap that YAML reads [1,000] as two items.
func (r *reader) numberList(n *node, what string) []*node {
	items := r.list(n, what)
	for i := 1; i < len(items); i++ {
		before, item := items[i-1], items[i]
		if thousands.MatchString(before.Value+","+item.Value) && item.Line == before.Line && item.Column == before.Column+len(before.Value)+1 {
			r.errorf(before, "%s: \"%s,%s\" has a thousands separator; leave it out or use _", what, before.Value, item.Value)
			return nil
		}
	}
	return items
}

func (r *reader) program(n *node, what string) param.Program {
	if n.Kind == yaml.ScalarNode && strings.Contains(n.Value, " ") {
		r.errorf(n, "%s: no shell splits it into words, so write a list, such as [./gen, \"{seed}\"]", what)
	}
	program := param.Program{Dir: r.source.Dir}
	for _, item := range r.list(n, what) {
		if len(item.Content) == 2 && item.Content[0].Value == "seed" && isNull(item.Content[1]) {
			// Unquoted, {seed} is a mapping to YAML, and can mean only one thing here.
			program.Args = append(program.Args, "{seed}")
		} else if word, ok := r.text(item, "a word of "+what); ok {
			program.Args = append(program.Args, word)
		}
	}
	return program
}

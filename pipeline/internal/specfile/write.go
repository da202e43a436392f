package specfile

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"maps"
	"math"
	"math/big"
	"path/filepath"
	"reflect"
	"slices"
	"strings"

	"github.com/rnglab/rnglab/generators/param"
	"github.com/rnglab/rnglab/internal/number"
	"github.com/rnglab/rnglab/pipeline/spec"
	"gopkg.in/yaml.v3"
)

// mapping keeps its keys in order.
type mapping struct{ *node }

func newMapping(style yaml.Style) mapping {
	return mapping{&node{Kind: yaml.MappingNode, Style: style}}
}

// set leaves out a value that is zero.
func (m mapping) set(key string, value any) mapping {
	if v := reflect.ValueOf(value); v.IsValid() && !v.IsZero() {
		m.Content = append(m.Content, encode(key), encode(value))
	}
	return m
}

func encode(value any) *node {
	n := new(node)
	switch v := value.(type) {
	case *node:
		return v
	case mapping:
		return v.node
	case *big.Int:
		return &node{Kind: yaml.ScalarNode, Value: number.Modulus(v)}
	case spec.Selector:
		m := newMapping(yaml.FlowStyle)
		for _, c := range v {
			m.set(c.Column, c.Values)
		}
		return m.node
	case nil:
		return encode(spec.None)
	}
	if v := reflect.ValueOf(value); v.Kind() == reflect.Slice {
		n.Kind, n.Style = yaml.SequenceNode, yaml.FlowStyle
		for _, item := range v.Seq2() {
			n.Content = append(n.Content, encode(item.Interface()))
		}
		if len(n.Content) == 1 {
			return n.Content[0]
		}
	} else if err := n.Encode(value); err != nil {
		panic(err) // a spec that expands holds only numbers and text
	}
	n.Style &= yaml.FlowStyle | yaml.DoubleQuotedStyle
	return n
}

// writer spells each definition once, since a second one of the same name would hide the first.
type writer struct {
	written map[*spec.Definition]*node
	anchors int
	hiding  map[string]*spec.Definition // the listed ones, by the names that they take from the catalogue
	within  *spec.Definition
	err     error
}

// Write returns a spec that expands as YAML. Claims that are not run are left out.
func Write(s *spec.Spec) ([]byte, error) {
	w, root := writer{written: map[*spec.Definition]*node{}, hiding: map[string]*spec.Definition{}}, newMapping(0)
	root.set("name", s.Name).set("description", s.Description).set("cite", s.Cite).set("story", writeStory(s.Story))
	for _, b := range s.Blocks {
		for _, d := range slices.Concat(b.Generators, b.Reference) {
			if d.Type != "" || d.Filters != nil || d.Use != nil && cmp.Or(d.Use.Use, d.Use).Name != d.Name {
				w.hiding[strings.ToLower(d.Name)] = d
			}
		}
	}
	var top spec.Block // what all blocks share
	shared := func(same func(a, b *spec.Block) bool) bool {
		return !slices.ContainsFunc(s.Blocks, func(b *spec.Block) bool { return !same(b, s.Blocks[0]) })
	}
	if shared(func(a, b *spec.Block) bool { return slices.Equal(a.Seeds, b.Seeds) }) {
		top.Seeds = s.Blocks[0].Seeds
	}
	if shared(func(a, b *spec.Block) bool { return slices.Equal(a.Generators, b.Generators) }) {
		top.Generators = s.Blocks[0].Generators
	}
	root.set("seeds", top.Seeds).set("generators", w.definitions(top.Generators))
	blocks, expect := &node{Kind: yaml.SequenceNode}, &node{Kind: yaml.SequenceNode}
	for _, b := range s.Blocks {
		m := newMapping(yaml.FlowStyle).set("test", b.Test)
		if top.Generators == nil {
			m.set("generators", w.definitions(b.Generators))
		}
		if top.Seeds == nil {
			m.set("seeds", b.Seeds)
		}
		if b.InjectBits != nil {
			m.set("inject", newMapping(yaml.FlowStyle).set("bit", b.InjectBits).set("period", b.InjectPeriods))
		}
		m.set("k", b.K).set("reference", w.definitions(b.Reference)).set("exclude", b.Exclude).set("rule", b.Rule).set("alpha", b.Alpha)
		blocks.Content = append(blocks.Content, m.set("params", w.params(newMapping(yaml.FlowStyle), b.Params)).node)
	}
	for _, x := range s.Expect {
		expect.Content = append(expect.Content, expectations(x)...)
	}
	if root.set("matrix", blocks); expect.Content != nil {
		root.set("expect", expect)
	}
	var text bytes.Buffer
	encoder := yaml.NewEncoder(&text)
	encoder.SetIndent(2)
	err := errors.Join(w.err, encoder.Encode(root.node), encoder.Close())
	return text.Bytes(), err
}

func (w *writer) definitions(list []*spec.Definition) (nodes []*node) {
	for _, d := range list {
		w.within = d
		nodes = append(nodes, w.definition(d))
	}
	return nodes
}

func (w *writer) definition(d *spec.Definition) *node {
	if n := w.written[d]; n != nil {
		if n.Anchor == "" {
			w.anchors++
			n.Anchor = fmt.Sprint("g", w.anchors)
		}
		return &node{Kind: yaml.AliasNode, Alias: n, Value: n.Anchor}
	}
	if d.Use != nil && d.Type == "" && d.Name == "" && d.Filters == nil {
		return w.definition(d.Use)
	}
	if d.Type == "" && d.Use == nil {
		if d.Numbers != nil {
			w.err = fmt.Errorf("the generator %s is a Go value, which YAML cannot hold; name one of the catalogue", d.Name)
		} else if other := w.hiding[strings.ToLower(d.Name)]; other != nil && other != w.within {
			w.err = fmt.Errorf("%s names both a generator of the catalogue and one of the spec, which YAML cannot tell apart", d.Name)
		} else if d.Filters == nil {
			return encode(d.Name)
		}
	}
	m := w.params(newMapping(yaml.FlowStyle).set("name", d.Name).set("type", d.Type), d.Params)
	if d.Use != nil {
		m.set("use", w.definition(d.Use))
	}
	var filters []any
	for _, f := range d.Filters {
		if filters = append(filters, f.Name); f.Argument != nil {
			filters[len(filters)-1] = w.params(newMapping(yaml.FlowStyle), param.Values{f.Name: f.Argument})
		}
	}
	w.written[d] = m.set("filter", filters).node
	return m.node
}

func (w *writer) params(m mapping, values param.Values) mapping {
	for _, name := range slices.Sorted(maps.Keys(values)) {
		switch value := values[name].(type) {
		case nil:
		case *spec.Definition:
			m.set(name, w.definition(value))
		case spec.Each:
			items := &node{Kind: yaml.SequenceNode, Style: yaml.FlowStyle}
			for _, item := range value {
				items.Content = append(items.Content, w.item(item))
			}
			m.set(name, newMapping(yaml.FlowStyle).set(each, items))
		case param.Program:
			if m.set(name, value.Args); filepath.Clean(value.Dir) != "." {
				w.err = fmt.Errorf("the program %s runs in %s, and YAML can say only the spec's own folder", value.Args[0], value.Dir)
			}
		default:
			m.set(name, encode(value))
		}
	}
	return m
}

// item writes one value of an axis, where a list of one must stay a list.
func (w *writer) item(value any) *node {
	if d, ok := value.(*spec.Definition); ok {
		return w.definition(d)
	}
	if v := reflect.ValueOf(value); v.Kind() == reflect.Slice && v.Len() == 1 {
		return &node{Kind: yaml.SequenceNode, Style: yaml.FlowStyle, Content: []*node{encode(value)}}
	}
	return encode(value)
}

func expectations(x *spec.Expectation) []*node {
	m, ours := newMapping(yaml.FlowStyle).set("says", x.Says).set("where", x.Where), newMapping(yaml.FlowStyle)
	because, before := "", len(m.Content)
	for _, c := range x.Claims {
		if c.NotRun == "" {
			if m.set(c.Quantity, want(c.Published, x.Where)); c.Ours != nil {
				ours, because = ours.set(c.Quantity, want(*c.Ours, x.Where)), c.Because
			}
		}
	}
	if len(m.Content) == before {
		return nil
	} else if ours.Content != nil {
		m.set("differs", ours.set("because", because))
	}
	return []*node{m.node}
}

func want(w spec.Want, where spec.Selector) any {
	m, figures := newMapping(yaml.FlowStyle), make([]any, len(w.About))
	for i, x := range w.About {
		if figures[i] = x; w.Errors != nil {
			figures[i] = newMapping(yaml.FlowStyle).set("value", encode(x)).set("error", encode(w.Errors[i]))
		}
	}
	switch {
	case w.Word != "":
		return w.Word
	case w.Above != nil:
		return m.set("above", w.Above)
	case w.Along != "":
		return m.set("about", slices.Collect(slices.Chunk(figures, len(where.Condition(w.Along).Values)))).set("along", w.Along)
	case w.About != nil:
		return m.set("about", figures)
	}
	return m.set("min", encode(max(w.Min, -math.MaxFloat64))).set("max", encode(min(w.Max, math.MaxFloat64)))
}

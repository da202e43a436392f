package specfile

import (
	"maps"
	"slices"
	"strings"
	"unicode"

	"github.com/rnglab/rnglab/generators/param"
	"github.com/rnglab/rnglab/internal/suggest"
	"github.com/rnglab/rnglab/pipeline/internal/matrix"
	"github.com/rnglab/rnglab/pipeline/spec"
	"gopkg.in/yaml.v3"
)

// define notes the generators that a list gives names to, so that the name
// serves anywhere in the spec. A later definition of a name wins.
func (r *reader) define(list *node) {
	if list == nil {
		return
	}
	for _, item := range append([]*node{list}, list.Content...) {
		if name := lookup(item, "name"); name != nil {
			r.defined[strings.ToLower(name.Value)] = item
		}
	}
}

// generator reads a name or a definition, and builds it. It returns nil after a mistake.
func (r *reader) generator(n *node) *spec.Definition {
	if n.Kind != yaml.MappingNode {
		return r.namedGenerator(n)
	}
	if lookup(n, each) != nil {
		r.errorf(n, "each is for the parameters of a type or a filter; to try several generators, list them")
		return nil
	}
	d, done := r.read[n]
	if !done {
		r.pending[n] = true
		d = r.definition(n)
		delete(r.pending, n)
		r.read[n] = d
	}
	// Under another profile it may have been read without being opened.
	if d == nil || r.expander.Members(d) == nil {
		r.failures++
		return nil
	}
	return d
}

func (r *reader) namedGenerator(n *node) *spec.Definition {
	name, ok := r.text(n, "a generator")
	if !ok {
		return nil
	}
	name = strings.TrimSpace(name)
	// Inside its own definition a name means the catalogue's generator.
	definition := r.defined[strings.ToLower(name)]
	if definition != nil && !r.pending[definition] {
		if len(r.pending) > matrix.MostDepth {
			r.errorf(n, "generators are over the nesting limit of %d", matrix.MostDepth)
			return nil
		}
		return r.generator(definition)
	}
	known := slices.Sorted(maps.Keys(r.source.Extra))
	_, err := r.source.Catalog.Generator(name)
	switch {
	case err == nil || slices.ContainsFunc(known, func(extra string) bool { return strings.EqualFold(extra, name) }):
		return r.built(&spec.Definition{Name: name}, layer{at: n})
	case definition != nil:
		r.errorf(n, "the generator %q is defined in terms of itself", name)
	case strings.Contains(name, ","):
		r.errorf(n, "unknown generator %.60q; a list needs brackets: [%[1]s]", name)
	default:
		r.errorf(n, "unknown generator %.60q; %s", name, suggest.Hint(name, slices.Concat(known, r.definedNames(), r.source.Catalog.GeneratorNames())))
	}
	return nil
}

func (r *reader) definedNames() (names []string) {
	for _, n := range r.defined {
		names = append(names, lookup(n, "name").Value)
	}
	return sortedSet(names)
}

// built returns d if a generator can be made of it.
func (r *reader) built(d *spec.Definition, from layer) *spec.Definition {
	if r.note(d, from); r.expander.Members(d) == nil {
		return nil
	}
	return d
}

func (r *reader) definition(n *node) *spec.Definition {
	before, d := r.failures, new(spec.Definition)
	var l layer
	if kind := lookup(n, "type"); kind != nil {
		family := choose(r, kind, "type", r.source.Catalog.Family)
		if family == nil {
			return nil
		}
		l = r.layer(n, "a generator of type "+family.Type, append(names(family.Params), "name", "type", "filter"))
		d.Type, d.Params = family.Type, param.Values{}
		for _, decl := range family.Params {
			if given := l.keys[decl.Name]; given != nil {
				d.Params[decl.Name] = r.axis(d, given, decl)
			}
		}
	} else if l = r.layer(n, "a generator with no type", []string{"name", "use", "type", "filter"}); l.keys["use"] != nil {
		d.Use = r.generator(l.keys["use"])
	} else if l.keys["name"] != nil && !l.misspelt {
		d.Use = r.namedGenerator(l.keys["name"])
	} else {
		r.missing(l.misspelt, n, "a generator needs a type, or use with the name of another")
	}
	if l.keys["filter"] != nil {
		for i, item := range r.list(l.keys["filter"], "filter") {
			r.places[matrix.Place{In: d, Key: "filter", Value: i}], d.Filters = item, append(d.Filters, r.filter(d, item))
		}
	}
	if l.keys["name"] != nil {
		name, ok := r.text(l.keys["name"], "name")
		if d.Name = strings.TrimSpace(name); ok && (d.Name == "" || strings.ContainsFunc(d.Name, unicode.IsControl)) {
			r.errorf(l.keys["name"], "a generator's name must be one line of text")
		}
	}
	if r.failures > before {
		return nil
	}
	return r.built(d, l)
}

func (r *reader) filter(in *spec.Definition, n *node) (f spec.Filter) {
	var argument *node
	if n.Kind == yaml.MappingNode && len(n.Content) == 2 {
		n, argument = n.Content[0], n.Content[1]
	}
	filter := choose(r, n, "filter", r.source.Catalog.Filter)
	if filter == nil {
		return f
	}
	switch f.Name = filter.Name; {
	case argument == nil:
	case filter.Argument == nil:
		f.Argument = argument.Value // which the expander refuses
	default:
		decl := *filter.Argument
		decl.Name = filter.Name
		f.Argument = r.axis(in, argument, decl)
	}
	return f
}

// choose returns the item of the catalogue that n names, or nil.
func choose[T any](r *reader, n *node, what string, find func(string) (*T, error)) *T {
	name, ok := r.text(n, what)
	item, err := find(name)
	if ok && err != nil {
		r.errorf(n, "%v", err)
	}
	return item
}

func names(decls []param.Decl) []string {
	list := make([]string, len(decls))
	for i, d := range decls {
		list[i] = d.Name
	}
	return list
}

package spec

import (
	"cmp"
	"errors"
	"maps"
	"slices"
	"strconv"
	"strings"
	"sync"
	"unicode"

	"gopkg.in/yaml.v3"

	"github.com/rnglab/rnglab/generators"
	"github.com/rnglab/rnglab/internal/param"
	"github.com/rnglab/rnglab/internal/stream"
	"github.com/rnglab/rnglab/internal/suggest"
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

// generator reads a name or a definition. It returns nil after a mistake.
func (r *reader) generator(n *node) *Generator {
	if n.Kind != yaml.MappingNode {
		return r.namedGenerator(n)
	}
	g, done := r.built[n]
	if !done {
		r.pending[n] = true
		g = r.definition(n)
		delete(r.pending, n)
		r.built[n] = g
	}
	if g == nil {
		r.failures++
	}
	return g
}

func (r *reader) namedGenerator(n *node) *Generator {
	name, ok := r.text(n, "a generator")
	if !ok {
		return nil
	}
	name = strings.TrimSpace(name)
	// Inside its own definition a name means the built-in generator.
	definition := r.defined[strings.ToLower(name)]
	if definition != nil && !r.pending[definition] {
		if len(r.pending) > mostDepth {
			r.errorf(n, "generators are over the nesting limit of %d", mostDepth)
			return nil
		}
		return r.generator(definition)
	}
	known := slices.Sorted(maps.Keys(r.source.Extra))
	for _, extra := range known {
		if strings.EqualFold(extra, name) {
			return &Generator{Name: extra, Generator: r.source.Extra[extra], Draws: 1}
		}
	}
	if named, ok := generators.Lookup(name); ok {
		return builtIn(named)
	}
	if definition != nil {
		r.errorf(n, "the generator %q is defined in terms of itself", name)
		return nil
	}
	for _, key := range slices.Sorted(maps.Keys(r.defined)) {
		known = append(known, lookup(r.defined[key], "name").Value)
	}
	for _, named := range generators.Named() {
		known = append(known, named.Name)
	}
	hint := suggest.Hint(name, known)
	if strings.Contains(name, ",") {
		hint = "a list needs brackets: [" + name + "]"
	}
	r.errorf(n, "unknown generator %.60q; %s", name, hint)
	return nil
}

// builtIns are made once, so that specs share what a generator precomputes.
var builtIns sync.Map

func builtIn(named stream.Named) *Generator {
	g, ok := builtIns.Load(named.Name)
	if !ok {
		g, _ = builtIns.LoadOrStore(named.Name, &Generator{Name: named.Name, Generator: named.New(), Draws: 1})
	}
	return g.(*Generator)
}

// longestDefinition stops generators that name each other from doubling in size at each step.
const longestDefinition = 4096

func (r *reader) definition(n *node) *Generator {
	before := r.failures
	var g *Generator
	var f map[string]*node
	if kind := lookup(n, "type"); kind != nil {
		g, f = r.familyMember(n, kind)
	} else if f = r.fields(n, "a generator with no type", "name", "use", "type", "filter"); f["use"] != nil {
		g = r.generator(f["use"])
	} else if f["name"] != nil && r.failures == before {
		g = r.namedGenerator(f["name"])
	} else if r.failures == before {
		r.errorf(n, "a generator needs a type, or use with the name of another")
	}
	if g != nil && f["filter"] != nil {
		for _, item := range r.list(f["filter"], "filter") {
			if g = r.filter(g, item); g == nil {
				break
			}
		}
	}
	if g != nil && len(g.Definition) > longestDefinition {
		r.errorf(n, "written out, the generator is over the limit of %d characters", longestDefinition)
	}
	if g != nil && f["name"] != nil {
		name, ok := r.text(f["name"], "name")
		if name = strings.TrimSpace(name); ok && (name == "" || strings.ContainsFunc(name, unicode.IsControl)) {
			r.errorf(f["name"], "a generator's name must be one line of text")
		}
		g = &Generator{Name: name, Generator: g.Generator, Draws: g.Draws}
	}
	if r.failures > before {
		return nil
	}
	return g
}

func (r *reader) familyMember(n, kind *node) (*Generator, map[string]*node) {
	family := choose(r, kind, "type", generators.Families(), func(f *stream.Family) string { return f.Type })
	if family == nil {
		return nil, nil
	}
	before := r.failures
	f := r.fields(n, "a generator of type "+family.Type, append(names(family.Params), "name", "type", "filter")...)
	misspelt := r.failures > before
	values := param.Values{}
	for _, d := range family.Params {
		if f[d.Name] != nil {
			values[d.Name] = r.value(f[d.Name], d)
		} else if required(d) && !misspelt {
			r.errorf(n, "a generator of type %s needs %s: %s", family.Type, d.Name, d.Help)
		}
	}
	if r.failures > before {
		return nil, f
	}
	g, err := family.New(values)
	if err != nil {
		r.errorf(cmp.Or(f[blamed(err)], n), "%v", err)
		return nil, f
	}
	return &Generator{Name: g.Definition, Generator: g, Draws: 1}, f
}

func (r *reader) filter(g *Generator, n *node) *Generator {
	key, given := n, (*node)(nil)
	if n.Kind == yaml.MappingNode && len(n.Content) == 2 {
		key, given = n.Content[0], n.Content[1]
	}
	filter := choose(r, key, "filter", generators.Filters(), func(f *stream.Filter) string { return f.Name })
	if filter == nil {
		return nil
	}
	name, argument := g.Name+" | "+filter.Name, int64(0)
	switch {
	case filter.Argument == nil && given != nil:
		r.errorf(n, "the filter %s takes no value; write its name alone", filter.Name)
		return nil
	case filter.Argument != nil && given == nil:
		r.errorf(n, "the filter %s needs a value, as in {%s: 8}: %s", filter.Name, filter.Name, filter.Argument.Help)
		return nil
	case given != nil:
		var ok bool
		if argument, ok = r.integer(given, *filter.Argument); !ok {
			return nil
		}
		name += " " + strconv.FormatInt(argument, 10)
	}
	filtered, err := filter.Apply(g.Generator, argument)
	if err != nil {
		r.errorf(n, "%v", err)
		return nil
	}
	return &Generator{Name: name, Generator: filtered, Draws: g.Draws * max(1, g.Length/max(1, filtered.Length))}
}

// choose returns the item of a catalogue that n names, or nil.
func choose[T any](r *reader, n *node, what string, items []*T, name func(*T) string) *T {
	choices := make([]string, len(items))
	for i, item := range items {
		choices[i] = name(item)
	}
	if i := slices.Index(choices, r.choice(n, what, choices...)); i >= 0 {
		return items[i]
	}
	return nil
}

// blamed returns the parameter that err blames, or "".
func blamed(err error) string {
	if e, ok := errors.AsType[*param.Error](err); ok {
		return e.Name
	}
	return ""
}

func required(d param.Decl) bool { return d.Default == nil && !d.Optional }

func names(decls []param.Decl) []string {
	list := make([]string, len(decls))
	for i, d := range decls {
		list[i] = d.Name
	}
	return list
}

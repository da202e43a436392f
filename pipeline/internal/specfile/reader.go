package specfile

import (
	"cmp"
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"gopkg.in/yaml.v3"

	"github.com/rnglab/rnglab/generators/param"
	"github.com/rnglab/rnglab/internal/suggest"
	"github.com/rnglab/rnglab/pipeline/internal/matrix"
	"github.com/rnglab/rnglab/pipeline/spec"
	"github.com/rnglab/rnglab/tests/stattest"
)

// reader collects a spec's mistakes. Its methods note each and carry on, so
// that one reading reports them all.
type reader struct {
	source   spec.Source
	expander *matrix.Expander
	places   map[matrix.Place]*node
	mistakes []mistake
	failures int  // how often a mistake was met, repeats included
	spent    int  // values read so far
	stopped  bool // by the limit on values; what is unread would only seem missing

	defined map[string]*node // generators by lower-case name
	read    map[*node]*spec.Definition
	pending map[*node]bool
	named   map[string][]any // by a selector's key, the values of the generators with axes in any profile so far
}

type mistake struct {
	line, column int
	subject      string // a second mistake of the same place and subject is left out
	cause        string
}

func (r *reader) errorf(at *node, format string, args ...any) {
	cause := fmt.Sprintf(format, args...)
	r.add(mistake{at.Line, at.Column, cause, cause})
}

// report takes a mistake from the expander.
func (r *reader) report(p matrix.Place, subject string, err error) {
	at := r.place(p)
	r.add(mistake{at.Line, at.Column, cmp.Or(subject, err.Error()), err.Error()})
}

func (r *reader) add(m mistake) {
	same := func(other mistake) bool {
		return other.line == m.line && other.column == m.column && other.subject == m.subject
	}
	if r.failures++; !r.stopped && len(r.mistakes) <= mostErrors && !slices.ContainsFunc(r.mistakes, same) {
		r.mistakes = append(r.mistakes, m)
	}
}

// note keeps where something was read from, and each of its keys.
func (r *reader) note(in any, l layer) {
	r.places[matrix.Place{In: in}] = l.at
	for key, n := range l.keys {
		r.places[matrix.Place{In: in, Key: key}] = n
	}
}

// place returns the nearest to p that was noted.
func (r *reader) place(p matrix.Place) *node {
	return cmp.Or(r.places[p], r.places[matrix.Place{In: p.In, Key: p.Key}], r.places[matrix.Place{In: p.In}], &node{Line: 1, Column: 1})
}

// err returns the mistakes in the order of the file, or nil.
func (r *reader) err() error {
	slices.SortStableFunc(r.mistakes, func(a, b mistake) int {
		return cmp.Or(cmp.Compare(a.line, b.line), cmp.Compare(a.column, b.column))
	})
	var all []error
	for _, m := range r.mistakes {
		all = append(all, fmt.Errorf("%s:%d:%d: %s", r.source.File, m.line, m.column, m.cause))
	}
	if len(all) > mostErrors {
		all[mostErrors] = fmt.Errorf("%s: too many errors to list", r.source.File)
	}
	return errors.Join(all...)
}

// spend bounds the time and memory that reading takes.
func (r *reader) spend(at *node, values int) bool {
	if r.stopped {
		r.failures++
		return false
	}
	if r.spent += values; r.spent > mostValues {
		r.errorf(at, "the spec is over the limit of %d values in all, counting ranges and what blocks and profiles inherit", mostValues)
		r.stopped = true
	}
	return !r.stopped
}

type entry struct{ key, value *node }

// entries returns a mapping's pairs in order, with YAML's merge key applied.
func (r *reader) entries(n *node, what string) []entry {
	if n.Kind != yaml.MappingNode {
		r.errorf(n, "%s must be a mapping of key: value, not %s", what, describe(n))
		return nil
	}
	if !r.spend(n, len(n.Content)) {
		return nil
	}
	var own, merged []entry
	seen := map[string]*node{}
	for pair := range slices.Chunk(n.Content, 2) {
		key, value := pair[0], pair[1]
		switch first := seen[key.Value]; {
		case key.Tag == "!!merge":
			for _, item := range r.list(value, "<<") {
				merged = append(merged, r.entries(item, "what << merges")...)
			}
		case key.Kind != yaml.ScalarNode:
			r.errorf(key, "a key must be a word, not %s", describe(key))
		case isNull(value) && digits.MatchString(key.Value):
			r.errorf(key, "the comma before %s splits a number; write it with no thousands separator, or with _", key.Value)
		case first != nil:
			r.errorf(key, "the key %q is repeated; it is first on line %d", key.Value, first.Line)
		default:
			seen[key.Value] = key
			own = append(own, entry{key, value})
		}
	}
	for _, e := range merged {
		if seen[e.key.Value] == nil {
			seen[e.key.Value] = e.key
			own = append(own, e)
		}
	}
	return own
}

var digits = regexp.MustCompile(`^\d+$`)

// fields returns a mapping's values by key, and refuses keys that are not known.
func (r *reader) fields(n *node, what string, known ...string) map[string]*node {
	values := map[string]*node{}
	for _, e := range r.entries(n, what) {
		if slices.Contains(known, e.key.Value) {
			values[e.key.Value] = e.value
		} else {
			r.unknownKey(e.key, what, known)
		}
	}
	return values
}

func (r *reader) unknownKey(key *node, what string, known []string) {
	hint := suggest.Hint(key.Value, known)
	takes := func(t *stattest.Test) bool { return slices.Contains(names(t.Params), key.Value) }
	switch {
	case strings.Contains(key.Value, ":"):
		hint = "a colon needs a space after it"
	case slices.Contains(known, spec.OfGenerator+key.Value):
		hint = "a generator's axis is written " + spec.OfGenerator + key.Value
	case slices.Contains(known, "params") && slices.ContainsFunc(r.source.Catalog.Tests, takes):
		hint = "it belongs under params"
	case strings.HasPrefix(what, paramsOf) && slices.Contains(specKeys, key.Value):
		hint = "it belongs beside params, not under it"
	}
	r.errorf(key, "unknown key %.60q in %s; %s", key.Value, what, hint)
}

// list returns the items of a list, or a single value as its only item.
func (r *reader) list(n *node, what string) []*node {
	switch {
	case isNull(n):
		r.errorf(n, "%s has no value", what)
		return nil
	case n.Kind != yaml.SequenceNode:
		return []*node{n}
	case len(n.Content) == 0:
		r.errorf(n, "%s is an empty list", what)
	case !r.spend(n, len(n.Content)):
		return nil
	}
	return n.Content
}

// optionalList is list where [] has a use: to clear what is inherited.
func (r *reader) optionalList(n *node, what string) []*node {
	if n == nil || n.Kind == yaml.SequenceNode && len(n.Content) == 0 {
		return nil
	}
	return r.list(n, what)
}

// text returns a single value as it was typed.
func (r *reader) text(n *node, what string) (string, bool) {
	switch {
	case n.Kind != yaml.ScalarNode:
		r.errorf(n, "%s must be a single value, not %s", what, describe(n))
	case isNull(n) && n.Value == "":
		r.errorf(n, "%s has no value", what)
	default:
		return n.Value, true
	}
	return "", false
}

// choice returns which of choices n names, in any letter case, or "".
func (r *reader) choice(n *node, what string, choices ...string) string {
	chosen, _ := r.one(n, param.Decl{Name: what, Kind: param.Choice, Choices: choices}).(string)
	return chosen
}

func describe(n *node) string {
	switch {
	case n.Kind == yaml.MappingNode:
		return "a mapping"
	case n.Kind == yaml.SequenceNode:
		return "a list"
	case isNull(n):
		return "nothing"
	}
	return fmt.Sprintf("%.60q", n.Value)
}

// lookup returns the value of key in n without judging n; nil if there is none.
func lookup(n *node, key string) *node {
	if n == nil || n.Kind != yaml.MappingNode {
		return nil
	}
	for _, e := range new(reader).entries(n, "") {
		if e.key.Value == key {
			return e.value
		}
	}
	return nil
}

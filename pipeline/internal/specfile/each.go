package specfile

import (
	"cmp"
	"math/big"
	"slices"
	"strings"

	"gopkg.in/yaml.v3"

	"github.com/rnglab/rnglab/generators/param"
	"github.com/rnglab/rnglab/internal/number"
	"github.com/rnglab/rnglab/pipeline/internal/matrix"
	"github.com/rnglab/rnglab/pipeline/spec"
)

const each = "each"

// axis reads a parameter of a family or a filter: a value, or {each: values}.
func (r *reader) axis(in *spec.Definition, n *node, d param.Decl) any {
	single := slices.Contains([]param.Kind{param.Int, param.Big, param.Real, param.Choice, param.Text, param.Generator}, d.Kind)
	if lookup(n, each) == nil {
		if single && (n.Kind == yaml.SequenceNode || lookup(n, "from") != nil) {
			r.errorf(n, "%s must be a single value; to try several in turn, write {each: [...]} or {each: {from: ..., to: ...}}", d.Name)
			return nil
		}
		return r.value(in, n, d)
	}
	list := r.fields(n, "an axis", each)[each]
	if list == nil { // the reading has stopped
		return nil
	}
	var values spec.Each
	for _, item := range r.numberList(list, each) {
		switch {
		case (d.Kind == param.Ints || d.Kind == param.Bigs) && item.Kind != yaml.SequenceNode:
			r.errorf(list, "%s is a list, so each takes a list of lists, as in {each: [[250, 103], [521, 168]]}", d.Name)
		case (d.Kind == param.Int || d.Kind == param.Big) && item.Kind == yaml.MappingNode:
			for _, value := range r.span(item, d) {
				values = append(values, value)
			}
		default:
			values = append(values, r.value(in, item, d))
		}
	}
	r.places[matrix.Place{In: in, Key: d.Name}] = n
	return values
}

// settings reads the values that a selector allows on a generator's axis, which has the known ones.
func (r *reader) settings(n *node, key string, known []any) (values []any) {
	var words []string
	for _, value := range known {
		if word, ok := value.(string); ok {
			words = append(words, word)
		}
	}
	items := r.numberList(n, key)
	if n.Kind == yaml.SequenceNode && items != nil && items[0].Kind == yaml.ScalarNode && len(words) == len(known) && strings.HasPrefix(words[0], "[") {
		items = []*node{n} // where every value is a list, this is one of them
	}
	for _, item := range items {
		word := *item
		switch integer, err := number.Integer(item.Value); {
		case item.Kind == yaml.MappingNode:
			values = append(values, r.values(nil, item, param.Decl{Name: key})...)
			continue
		case item.Kind == yaml.SequenceNode:
			word.Kind, word.Value = yaml.ScalarNode, r.listSetting(item, key, words)
		case item.Value == spec.None && !slices.Contains(words, spec.None):
			values = append(values, nil)
			continue
		case err == nil || words == nil:
			if err != nil {
				r.errorf(item, "%s: %v", key, err)
			}
			values = append(values, matrix.AsSetting(cmp.Or(integer, new(big.Int))))
			continue
		default:
			if named, err := r.source.Catalog.Generator(item.Value); err == nil && slices.Contains(words, named.Name) {
				word.Value = named.Name
			}
		}
		values = append(values, r.choice(&word, key, words...))
	}
	return matrix.Distinct(values)
}

// listSetting writes a list as typed if that is known, and else as lags are kept.
func (r *reader) listSetting(n *node, key string, known []string) string {
	var list []*big.Int
	for _, item := range r.numberList(n, key) {
		integer, err := number.Integer(item.Value)
		if err != nil {
			r.errorf(item, "%s: %v", key, err)
			continue
		}
		list = append(list, integer)
	}
	if strings.HasSuffix(key, ".lags") && !slices.Contains(known, matrix.AsSetting(list).(string)) {
		slices.SortFunc(list, func(a, b *big.Int) int { return b.Cmp(a) })
	}
	return matrix.AsSetting(list).(string)
}

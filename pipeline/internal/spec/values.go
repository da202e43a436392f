package spec

import (
	"cmp"
	"math"
	"math/big"
	"path/filepath"
	"regexp"
	"strings"

	"gopkg.in/yaml.v3"

	"github.com/rnglab/rnglab/internal/number"
	"github.com/rnglab/rnglab/internal/param"
)

// placed is a value with the place where it was written.
type placed[T any] struct {
	value T
	at    *node
}

func valuesOf[T any](items []placed[T]) []T {
	values := make([]T, len(items))
	for i, item := range items {
		values[i] = item.value
	}
	return values
}

// distinct drops repeats, as where a range overlaps a listed value.
func distinct[T comparable](items []placed[T]) []placed[T] {
	seen := make(map[T]bool, len(items))
	var kept []placed[T]
	for _, item := range items {
		if !seen[item.value] {
			seen[item.value] = true
			kept = append(kept, item)
		}
	}
	return kept
}

func (r *reader) integer(n *node, d param.Decl) (int64, bool) {
	text, ok := r.text(n, d.Name)
	if !ok {
		return 0, false
	}
	value, err := number.Int64(text, d.Min, cmp.Or(d.Max, math.MaxInt64))
	if err != nil {
		r.errorf(n, "%s: %v", d.Name, err)
	}
	return value, err == nil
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

var twoTo64 = new(big.Int).Lsh(big.NewInt(1), 64)

func (r *reader) big(n *node, d param.Decl) *big.Int {
	text, ok := r.text(n, d.Name)
	if !ok {
		return nil
	}
	value, err := number.Integer(text)
	switch {
	case err != nil:
		r.errorf(n, "%s: %v", d.Name, err)
	case value.Cmp(big.NewInt(d.Min)) < 0:
		r.errorf(n, "%s: must be at least %d, not %v", d.Name, d.Min, value)
	case d.Max != 0 && value.Cmp(big.NewInt(d.Max)) > 0:
		r.errorf(n, "%s: must be at most %d, not %v", d.Name, d.Max, value)
	case value.Cmp(twoTo64) > 0:
		r.errorf(n, "%s: must be at most 2^64, not %v", d.Name, value)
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

// integers reads a value, a range, or a list of both.
func (r *reader) integers(n *node, d param.Decl) []placed[int64] {
	var values []placed[int64]
	for _, item := range r.numberList(n, d.Name) {
		if item.Kind == yaml.MappingNode {
			values = append(values, r.span(item, d)...)
		} else if value, ok := r.integer(item, d); ok {
			values = append(values, placed[int64]{value, item})
		}
	}
	return values
}

var stepDecl = param.Decl{Name: "step", Min: 1, Default: int64(1), Help: "the distance between values"}

func (r *reader) span(n *node, d param.Decl) []placed[int64] {
	before := r.failures
	f := r.fields(n, "a range", "from", "to", "step")
	if f["from"] == nil || f["to"] == nil {
		if r.failures == before {
			r.errorf(n, "%s: a range needs from and to", d.Name)
		}
		return nil
	}
	from, _ := r.integer(f["from"], d)
	to, _ := r.integer(f["to"], d)
	step := int64(1)
	if f["step"] != nil {
		step, _ = r.integer(f["step"], stepDecl)
	}
	if r.failures > before {
		return nil
	}
	if to < from {
		r.errorf(n, "%s: the range from %d to %d is empty", d.Name, from, to)
		return nil
	}
	steps := uint64(to-from) / uint64(step)
	if steps >= mostRuns {
		r.errorf(n, "%s: the range has %d values, over the limit of %d runs", d.Name, steps+1, mostRuns)
		return nil
	}
	if !r.spend(n, int(steps)+1) {
		return nil
	}
	values := make([]placed[int64], steps+1)
	for i := range values {
		values[i] = placed[int64]{from + int64(i)*step, n}
	}
	return values
}

// axis reads the values that a test's parameter takes in turn.
func (r *reader) axis(n *node, d param.Decl) []placed[any] {
	var values []placed[any]
	switch d.Kind {
	case param.Int:
		for _, v := range r.integers(n, d) {
			values = append(values, placed[any]{v.value, v.at})
		}
	case param.Choice:
		for _, item := range r.list(n, d.Name) {
			values = append(values, placed[any]{r.choice(item, d.Name, d.Choices...), item})
		}
	default:
		return []placed[any]{{r.value(n, d), n}}
	}
	return distinct(values)
}

// value reads one value of a parameter. After a mistake it is not to be used.
func (r *reader) value(n *node, d param.Decl) any {
	switch d.Kind {
	case param.Int:
		value, _ := r.integer(n, d)
		return value
	case param.Ints:
		return valuesOf(r.integers(n, d))
	case param.Big:
		return r.big(n, d)
	case param.Bigs:
		var values []*big.Int
		for _, item := range r.numberList(n, d.Name) {
			values = append(values, r.big(item, d))
		}
		return values
	case param.Choice:
		return r.choice(n, d.Name, d.Choices...)
	case param.Path:
		path, _ := r.text(n, d.Name)
		if path == "-" || filepath.IsAbs(path) {
			return path
		}
		return filepath.Join(r.source.Dir, path)
	case param.Command:
		return r.program(n, d.Name)
	}
	if g := r.generator(n); g != nil {
		return g.Generator
	}
	return nil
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

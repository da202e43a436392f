// Package param declares the parameters of generators and tests. One
// declaration gives the spec reader its checks, the schema and the help text.
package param

import (
	"cmp"
	"fmt"
	"math/big"
	"slices"
)

// Kind says which Go type a parameter's value has.
type Kind int

// The kinds of value. In a test, an Int, a Real or a Choice may be an axis.
const (
	Int       Kind = iota // int64
	Ints                  // []int64: the list is one value, never an axis
	Big                   // *big.Int, at most 2^64 in size
	Bigs                  // []*big.Int
	Choice                // string, one of Decl.Choices
	Path                  // string, resolved against the spec's folder
	Command               // Program
	Generator             // *stream.Generator
	Real                  // float64
	Text                  // string
	Interval              // string, such as "1..6" or "-0.5..0.5"
	Paths                 // []string, each resolved as a Path is
)

// Program is a command line and the folder that it runs in.
type Program struct {
	Args []string
	Dir  string
}

// Decl declares one parameter.
type Decl struct {
	Name     string
	Help     string
	Kind     Kind
	Default  any      // nil if there is none
	Optional bool     // may be absent although it has no default
	Min, Max int64    // bounds on each number; Max 0 means the kind's own limit
	Choices  []string // in lower case
	AnyOrder bool     // of Ints: they may come in any order, and are kept from the largest down
}

// Ordered returns a list of Ints as it is kept.
func (d Decl) Ordered(list []int64) []int64 {
	if !d.AnyOrder {
		return list
	}
	return slices.SortedFunc(slices.Values(list), func(a, b int64) int { return cmp.Compare(b, a) })
}

// Values holds parameters by name. An absent optional one reads as zero.
type Values map[string]any

// Get returns the value of name as a T.
func Get[T any](v Values, name string) T {
	value, _ := v[name].(T)
	return value
}

// Int returns an Int parameter.
func (v Values) Int(name string) int64 { return Get[int64](v, name) }

// Real returns a Real parameter.
func (v Values) Real(name string) float64 { return Get[float64](v, name) }

// Ints returns an Ints parameter.
func (v Values) Ints(name string) []int64 { return Get[[]int64](v, name) }

// Big returns a Big parameter.
func (v Values) Big(name string) *big.Int { return Get[*big.Int](v, name) }

// Text returns a parameter whose value is a string.
func (v Values) Text(name string) string { return Get[string](v, name) }

// Has reports whether name was given or has a default.
func (v Values) Has(name string) bool { return v[name] != nil }

// WithDefaults returns a copy of v with the defaults of decls filled in.
func (v Values) WithDefaults(decls []Decl) Values {
	full := make(Values, len(decls))
	for _, d := range decls {
		if v.Has(d.Name) {
			full[d.Name] = v[d.Name]
		} else if d.Default != nil {
			full[d.Name] = d.Default
		}
	}
	return full
}

// Error blames one parameter, so that the spec reader can point at its line.
type Error struct {
	Name  string
	Cause string
}

func (e *Error) Error() string { return e.Name + ": " + e.Cause }

// Errorf returns an *Error for the parameter name.
func Errorf(name, format string, args ...any) error {
	return &Error{Name: name, Cause: fmt.Sprintf(format, args...)}
}

package stream

import (
	"context"
	"math/big"
	"strings"

	"github.com/rnglab/rnglab/generators/param"
)

// A Generator is an algorithm with its parameters fixed, or a supply of
// outside numbers. It is immutable, and Open may be called concurrently.
type Generator struct {
	// Definition determines the numbers, given a Start. It goes into tables and
	// cache keys, so it holds no path and never changes between releases.
	Definition string
	Range      Range
	Period     *big.Int // no seed's cycle is longer; nil if unknown
	Cost       float64  // rough nanoseconds a number, to size and order work
	Jumps      bool     // its sources are Jumpers, and a jump is cheap however far
	State      int64    // rough bytes that a source holds; under 32 KiB it need not say
	Warnings   []string

	CheckSeed func(seed int64) error // nil if every seed from 0 up will do
	Open      func(ctx context.Context, start Start) (Source, error)

	// Decimated, if set, returns X_k, X_2k, … faster than by dropping numbers,
	// or nil for a k that has no shortcut.
	Decimated func(k int64) *Generator

	Congruence *Congruence // set if the numbers come from a linear congruence
	Supply     Supply
	Length     int64    // of a File: how many numbers it holds
	Members    []string // of several files that are a stream each: their names

	// Of outside numbers:
	RealBits int    // if they are reals, how many bits of X/M do not come from rounding
	Text     bool   // they are spelt out, which is slow
	Doubt    string // why they are probably being misread, and what would fix it
}

func (g *Generator) String() string { return g.Definition }

// Supply says where a generator's numbers come from.
type Supply int

// The supplies.
const (
	Computed Supply = iota
	File            // no seed: each run reads its slice
	Program         // started once a run
	Pipe            // read once: each Open goes on where the last stopped, one at a time
)

// Start picks one of a generator's streams.
type Start struct {
	Seed          int64
	Slice, Slices int // of a File: which of how many equal slices, from 0
	Member        int // of several files: which
}

// Congruence is X → (A·X + C) mod M.
type Congruence struct{ A, C, M *big.Int }

// A Family is a `type` in a spec.
type Family struct {
	Type   string
	Help   string
	Params []param.Decl
	// Build gets values that already fit Params. It may leave Definition empty.
	Build func(param.Values) (*Generator, error)
	// Inspect is set where the numbers come from outside. It is Build that always looks
	// at the first of them, and returns values that say all it found and serve in any folder.
	Inspect func(ctx context.Context, v param.Values, seed int64) (*Generator, param.Values, error)
}

// New builds the family's generator for values, with defaults filled in.
func (f *Family) New(values param.Values) (*Generator, error) {
	values = values.WithDefaults(f.Params)
	for _, d := range f.Params {
		if list := values.Ints(d.Name); list != nil {
			values[d.Name] = d.Ordered(list)
		}
	}
	g, err := f.Build(values)
	if err == nil && g.Definition == "" {
		g.Definition = param.Format(f.Type, f.Params, values)
	}
	return g, err
}

// Named is a generator that a spec can ask for by name alone.
type Named struct {
	Name  string
	Alias string // a shorter name, or one that spares a shell its stars
	Help  string
	New   func() *Generator
}

// Is reports whether name is the generator's, in any letter case.
func (n Named) Is(name string) bool {
	return name != "" && (strings.EqualFold(name, n.Name) || strings.EqualFold(name, n.Alias))
}

// A Filter makes one generator of another. A spec gives it as its name or, if
// it takes an argument, as {name: argument}.
type Filter struct {
	Name     string
	Help     string
	Argument *param.Decl // an Int; nil if there is none
	// Apply's result is defined as g.Definition + " | " + the filter.
	Apply func(g *Generator, argument int64) (*Generator, error)
}

package stream

import (
	"context"
	"math/big"

	"github.com/rnglab/rnglab/internal/param"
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
	Warnings   []string

	CheckSeed func(seed int64) error // nil if every seed from 0 up will do
	Open      func(ctx context.Context, start Start) (Source, error)

	// Decimated, if set, returns X_k, X_2k, … faster than by dropping numbers,
	// or nil for a k that has no shortcut.
	Decimated func(k int64) *Generator

	Congruence *Congruence // set if the numbers come from a linear congruence
	Supply     Supply
	Length     int64 // of a File: how many numbers it holds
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
}

// New builds the family's generator for values, with defaults filled in.
func (f *Family) New(values param.Values) (*Generator, error) {
	values = values.WithDefaults(f.Params)
	g, err := f.Build(values)
	if err == nil && g.Definition == "" {
		g.Definition = param.Format(f.Type, f.Params, values)
	}
	return g, err
}

// Named is a generator that a spec can ask for by name alone.
type Named struct {
	Name string
	Help string
	New  func() *Generator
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

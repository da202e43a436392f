// Package spec holds a [Spec], which says what to run, and the [Experiment] that it
// expands into. Package pipeline reads, writes, expands and runs them.
package spec

import (
	"github.com/rnglab/rnglab/generators/param"
	"github.com/rnglab/rnglab/generators/stream"
	"github.com/rnglab/rnglab/tests/table"
)

// A Spec is what a YAML spec says, once its profile is applied, each block has
// what it inherits, and ranges are written out.
type Spec struct {
	Name        string // of the output folder
	Description string
	Cite        string // the work that its expectations come from
	Story       table.Story
	Blocks      []*Block
	Expect      []*Expectation

	Profile    string
	Unprofiled []*Block // the blocks without it
}

// A Block is the product of generators, K, injections, axes and seeds, less Exclude.
// What is left at zero has the default that it has in YAML.
type Block struct {
	Test       string
	Generators []*Definition
	K, Seeds   []int64
	// Params has for each parameter a value or a slice of them, which is an axis but
	// for "bits". See [param.Decl.Convert] for what a value may be.
	Params                    param.Values
	InjectBits, InjectPeriods []int64
	Reference                 []*Definition
	Exclude                   []Selector
	Rule                      string
	Alpha                     float64
}

// The verdict rules.
const (
	Calibrated = "calibrated"
	Thesis     = "thesis"
)

// A Definition says how to make a generator. It starts from Numbers, Type or
// Use, whichever is set first, or else from the catalogue's generator of that Name.
type Definition struct {
	Name    string
	Numbers *stream.Generator // at hand, as a Go source or a pipe that is open
	Type    string            // a family
	Params  param.Values      // of the family; one that is a generator is a *Definition, and any may be an Each
	Use     *Definition
	Filters []Filter
}

// A Filter is applied to a generator.
type Filter struct {
	Name     string
	Argument any // an integer, or an Each of them; nil if it takes none
}

// Each makes an axis of a family's parameter or a filter's argument. Its
// definition then stands for a generator at each of these values.
type Each []any

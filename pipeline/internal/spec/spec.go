// Package spec reads a YAML spec and expands it into runs. It reports every
// mistake that it finds, each with its line, and touches no output.
package spec

import (
	"encoding/hex"

	"github.com/rnglab/rnglab/internal/param"
	"github.com/rnglab/rnglab/internal/stattest"
	"github.com/rnglab/rnglab/internal/stream"
)

// The limits of a spec.
const (
	MostBytes    = 1 << 20
	mostRuns     = 1_000_000
	mostDepth    = 32
	mostNodes    = 1_000_000 // once aliases are expanded
	mostValues   = 5_000_000 // read in all, since each block and profile reads again what it inherits
	mostProfiles = 100
	mostErrors   = 50
)

// Version is the newest version of the spec format.
const Version = 1

// The verdict rules.
const (
	Calibrated = "calibrated"
	Thesis     = "thesis"
)

// Source is a spec's text and where it came from.
type Source struct {
	File    string // as messages show it; its stem is the default name
	Dir     string // what paths in it are relative to
	Text    []byte
	Profile string
	// Extra are generators that the spec may name besides the built-in ones.
	Extra map[string]*stream.Generator `json:"-"`
}

// Experiment is a spec, expanded.
type Experiment struct {
	Source       Source
	Name         string
	Description  string
	Tests        []*stattest.Test
	Setups       []*Setup // in the order of the tables
	Expectations []*Expectation
	Warnings     []string
	Resolved     map[string]any // the spec with profile and defaults applied
}

// Runs returns the runs of all setups.
func (e *Experiment) Runs() []*Run {
	var runs []*Run
	for _, s := range e.Setups {
		runs = append(runs, s.Runs...)
	}
	return runs
}

// Generator is a generator under the name that a spec gives it.
type Generator struct {
	Name string
	*stream.Generator
	// Draws is how many outside numbers its filters take for each that they give.
	Draws int64
}

// Setup is one point of the matrix but for the seed: what gets a verdict.
type Setup struct {
	Test      *stattest.Test
	Generator *Generator
	K         int64
	Inject    Injection
	Params    param.Values

	Stream     *stream.Generator // decimated and injected
	Plan       stattest.Plan
	Rule       string
	Alpha      float64
	References []*Setup
	Runs       []*Run
}

// Injection is a planted defect. Its zero value is none.
type Injection struct{ Bit, Period int64 }

// Run is a setup at one seed.
type Run struct {
	*Setup
	Start stream.Start
	ID    ID
}

// ID is a hash of all that determines a run's numbers.
type ID [12]byte

func (id ID) String() string { return hex.EncodeToString(id[:]) }

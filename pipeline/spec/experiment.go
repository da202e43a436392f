package spec

import (
	"encoding/hex"
	"fmt"
	"math/big"
	"strings"

	"github.com/rnglab/rnglab/generators/param"
	"github.com/rnglab/rnglab/generators/stream"
	"github.com/rnglab/rnglab/internal/number"
	"github.com/rnglab/rnglab/pipeline/catalog"
	"github.com/rnglab/rnglab/tests/stattest"
)

// Source is a spec's text and where it came from.
type Source struct {
	File    string // as messages show it; its stem is the default name
	Dir     string // what paths in it are relative to
	Text    []byte
	Profile string
	Catalog *catalog.Catalog `json:"-"` // nil for the built-in one
	// Extra are generators that the spec may name besides the catalogue's.
	Extra map[string]*stream.Generator `json:"-"`
}

// Experiment is a spec, expanded.
type Experiment struct {
	Spec         *Spec
	Source       Source // with no Text, if the spec was not read from any
	Name         string
	Description  string
	Tests        []*stattest.Test
	Setups       []*Setup       // in the order of the tables
	Expectations []*Expectation // bound to the setups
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
	Given *Definition // that it was made from

	// Of one of the generators that a definition with an [Each] stands for:
	Group    string     // the definition's name, which stands for them all; it may have none
	settings *[]Setting // a pointer, so that generators can be compared
}

// Settings returns where the generator lies on each axis of its definition.
func (g *Generator) Settings() []Setting {
	if g.settings == nil {
		return nil
	}
	return *g.settings
}

// Place sets what Settings returns.
func (g *Generator) Place(settings []Setting) { g.settings = &settings }

// A Setting is where a generator lies on one axis of its definition.
type Setting struct {
	Parameter string // such as "a", "init.a", or a filter's name
	Value     any    // an int64 if it fits one, or else text
}

// OfGenerator, before the Parameter of a Setting, makes the key that a selector knows it by.
const OfGenerator = "generator."

// Cells returns the values by which a selector's key picks the generator, or nil if the key is not about generators.
func (g *Generator) Cells(key string) []any {
	parameter, isAxis := strings.CutPrefix(key, OfGenerator)
	switch {
	case key == "generator" && g.Group != "":
		return []any{g.Name, g.Group}
	case key == "generator":
		return []any{g.Name}
	case !isAxis:
		return nil
	}
	for _, s := range g.Settings() {
		if s.Parameter == parameter {
			return []any{s.Value}
		}
	}
	return []any{nil}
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

// TakesSeed returns an error unless the generator does.
func (g *Generator) TakesSeed(seed int64) error {
	if g.CheckSeed != nil {
		if err := g.CheckSeed(seed); err != nil {
			return fmt.Errorf("%s cannot take the seed %d: %w", g.Name, seed, err)
		}
	}
	return nil
}

// String names the setup in a message.
func (s *Setup) String() string {
	text := s.Test.Name + " of " + s.Generator.Name
	if s.K != 1 {
		text += fmt.Sprint(", k = ", s.K)
	}
	if s.Inject.Bit != 0 {
		text += fmt.Sprintf(", bit %d set every %d", s.Inject.Bit, s.Inject.Period)
	}
	for _, d := range s.Test.Params {
		if d.Name != stattest.Bits.Name && s.Params.Has(d.Name) && s.Params[d.Name] != d.Default {
			text += fmt.Sprintf(", %s = %v", d.Name, s.Params[d.Name])
		}
	}
	return text
}

// Cell returns the setup's value in a key column, or nil.
func (s *Setup) Cell(column string) any {
	switch column {
	case "test":
		return s.Test.Name
	case "generator":
		return s.Generator.Name
	case "definition":
		return s.Generator.Definition
	case "k":
		return s.K
	case "inject_bit", "inject_period":
		if s.Inject.Bit == 0 {
			return nil
		} else if column == "inject_bit" {
			return s.Inject.Bit
		}
		return s.Inject.Period
	}
	if cells := s.Generator.Cells(column); cells != nil {
		return cells[0]
	}
	return s.Params[column]
}

// Numbers returns how many numbers a run reads of each stream; about how many, if it is serial.
func (s *Setup) Numbers() int64 { return s.Plan.Units * s.Plan.PerUnit }

// Drawn returns how many of the generator's numbers it takes for a run to read used.
func (s *Setup) Drawn(used int64) *big.Int {
	return new(big.Int).Mul(big.NewInt(used), big.NewInt(s.K))
}

// TooShort says how many outside numbers the run needs.
func (run *Run) TooShort() error {
	g, about := run.Generator, ""
	if run.Plan.Serial {
		about = "about "
	}
	each := run.Drawn(run.Plan.Split.Skip + run.Numbers())
	each.Mul(each, big.NewInt(g.Draws))
	if g.Supply != stream.File {
		return fmt.Errorf("the numbers of %s ended early: %s needs %s%v of them for each seed", g.Name, run.Setup, about, each)
	}
	all := new(big.Int).Mul(each, big.NewInt(int64(run.Start.Slices)))
	return fmt.Errorf("the file of %s is too short: it has %d numbers, and %s needs %s%v (%s of %v, one a seed)",
		g.Name, g.Length*g.Draws, run.Setup, about, all, number.Count(run.Start.Slices, "slice"), each)
}

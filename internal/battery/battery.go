// Package battery puts a generator through all the tests, and says in words
// what they found. It writes specs and reads tables, as a user would.
package battery

import (
	"context"
	"fmt"
	"strings"

	"github.com/rnglab/rnglab/internal/stream"
	"github.com/rnglab/rnglab/internal/table"
	"github.com/rnglab/rnglab/pipeline"
)

// Level says how many numbers the battery reads, as a multiple of Quick's.
type Level struct {
	Name  string
	scale float64
}

// The levels.
var (
	Quick    = Level{"quick", 1}
	Standard = Level{"standard", 15}
	Deep     = Level{"deep", 200}
)

// A Subject is a generator to test.
type Subject struct {
	Name      string
	Generator *stream.Generator
	Use       string   // the generator as a spec gives it, in YAML on one line
	Filters   []string // likewise
	RealBits  int      // as in numfile.Survey
	Text      bool     // its numbers are spelt out
	Numbers   int64    // how many a pipe or a program has; 0 for no end
}

// A Battery is one use of the tests.
type Battery struct {
	Level Level
	Seed  int64
	// Compute runs one experiment, usually through the function of that name.
	Compute func(context.Context, *pipeline.Experiment) (*table.Result, error)
}

// Outcome is all that a battery found.
type Outcome struct {
	Diagnoses []*Diagnosis    // by subject
	Results   []*table.Result // the battery's own, then those that follow up its failures
}

// A Refusal says that nothing was run, and why.
type Refusal struct{ error }

// Compute returns the result of one experiment.
func Compute(ctx context.Context, e *pipeline.Experiment, o pipeline.Options) (result *table.Result, err error) {
	err = pipeline.Run(ctx, []*pipeline.Experiment{e}, o, func(r *table.Result) error {
		result = r
		return nil
	})
	return result, err
}

// Run tests the subjects in one experiment.
func (b Battery) Run(ctx context.Context, subjects ...Subject) (*Outcome, error) {
	var plans []*plan
	var blocks []block
	for _, s := range subjects {
		p, err := b.plan(s)
		if err != nil {
			return nil, Refusal{err}
		}
		plans, blocks = append(plans, p), append(blocks, p.blocks...)
	}
	name := subjects[0].Name
	if len(subjects) > 1 {
		name = fmt.Sprintf("%.50s-and-%d-more", name, len(subjects)-1)
	}
	result, err := b.run(ctx, b.folder(name), "What does the "+b.Level.Name+" battery find?", blocks)
	if err != nil {
		return nil, withNeeds(err, plans)
	}
	outcome := &Outcome{Results: []*table.Result{result}}
	for i, p := range plans {
		d, folder := diagnose(p, result), result.Name
		if len(plans) > 1 {
			folder += fmt.Sprint("-", i+1)
		}
		followUps, err := b.followUp(ctx, folder, p, d, result)
		if err != nil {
			return nil, err
		}
		d.Findings = b.findings(p, d)
		result.Findings = append(result.Findings, d.Findings...)
		outcome.Diagnoses, outcome.Results = append(outcome.Diagnoses, d), append(outcome.Results, followUps...)
	}
	return outcome, nil
}

func (b Battery) run(ctx context.Context, name, description string, blocks []block) (*table.Result, error) {
	s := spec{name: name, description: description, seed: b.Seed, blocks: blocks}
	e, err := pipeline.Load(s.source())
	if err != nil {
		return nil, Refusal{err}
	}
	result, err := b.Compute(ctx, e)
	if err != nil {
		return nil, err
	}
	result.SpecText = s.text(func(s *Subject) string { return s.Use })
	return result, nil
}

// folder returns a name that is safe on any system.
func (b Battery) folder(name string) string {
	name = strings.NewReplacer("**", "ss", "++", "pp").Replace(name)
	words := strings.FieldsFunc(name, func(r rune) bool {
		return !(r >= 'a' && r <= 'z' || r >= 'A' && r <= 'Z' || r >= '0' && r <= '9' || r == '.' || r == '_')
	})
	name = strings.TrimRight(fmt.Sprintf("test-%.64s", strings.Join(words, "-")), ".-")
	if b.Level != Standard {
		name += "-" + b.Level.Name
	}
	return name
}

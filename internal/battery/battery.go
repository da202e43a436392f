// Package battery puts a generator through the tests that have a place in it, and says in
// words what they found. It makes specs and reads tables, as a user would.
package battery

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"strings"
	"unicode"

	"github.com/rnglab/rnglab/generators/param"
	"github.com/rnglab/rnglab/pipeline"
	"github.com/rnglab/rnglab/pipeline/catalog"
	"github.com/rnglab/rnglab/pipeline/spec"
	"github.com/rnglab/rnglab/tests/stattest"
	"github.com/rnglab/rnglab/tests/table"
)

// Level says how many numbers the battery reads.
type Level struct {
	Name    string
	numbers func(stattest.Budget) float64
}

// The levels.
var (
	Express  = Level{"express", func(b stattest.Budget) float64 { return b.Express }}
	Quick    = Level{"quick", func(b stattest.Budget) float64 { return b.Quick }}
	Standard = Level{"standard", func(b stattest.Budget) float64 { return b.Standard }}
	Deep     = Level{"deep", func(b stattest.Budget) float64 { return b.Deep }}
	Levels   = []Level{Express, Quick, Standard, Deep}
)

// A Subject is a generator to test.
type Subject struct {
	Name    string
	Use     *spec.Definition // with its Numbers at hand, so that no file is hashed and no pipe opened twice
	Filters []spec.Filter
	Numbers int64 // how many a pipe or a program has; 0 for no end

	k []int64 // to decimate by; none or one
}

// A Battery is one use of the tests.
type Battery struct {
	Catalog *catalog.Catalog
	Level   Level
	Seed    int64
	Strict  bool // a note is a fail
	// Parallel, if set, has it judge how the streams of a parallel code bear on each other, and not one stream.
	Parallel Parallel
	// Compute runs one experiment, usually through the pipeline's function of that name.
	Compute func(context.Context, *pipeline.Experiment) (*table.Result, error)
}

// Outcome is all that a battery found.
type Outcome struct {
	Diagnoses []*Diagnosis    // by subject
	Results   []*table.Result // the battery's own, then those that follow up its failures
}

// A Refusal says that nothing was run, and why.
type Refusal struct{ error }

// Run tests the subjects in one experiment.
func (b Battery) Run(ctx context.Context, subjects ...Subject) (*Outcome, error) {
	var plans []*plan
	var blocks []*spec.Block
	subjects = slices.Clone(subjects)
	for i, s := range subjects {
		s.Name = distinctName(s.Name, subjects[:i])
		subjects[i] = s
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
	result, err := b.run(ctx, b.folder(name), "What does the "+b.title()+" find?", blocks...)
	if err != nil {
		return nil, withNeeds(err, plans)
	}
	outcome := &Outcome{Results: []*table.Result{result}}
	for i, p := range plans {
		d, folder := p.diagnose(result), result.Name
		if p.bits != nil && p.bits != p.whole { // both views warn of the one source
			result.Warnings = slices.DeleteFunc(result.Warnings, func(w string) bool { return strings.HasPrefix(w, p.bits.Name) })
		}
		if len(plans) > 1 {
			folder += fmt.Sprint("-", i+1)
		}
		followUp := p.followUp
		if b.Parallel != nil {
			followUp = p.tryCures
		}
		followUps, err := followUp(ctx, folder, d, result)
		if err != nil {
			return nil, err
		}
		d.Findings = p.findings(d)
		result.Findings = append(result.Findings, d.Findings...)
		outcome.Diagnoses, outcome.Results = append(outcome.Diagnoses, d), append(outcome.Results, followUps...)
	}
	return outcome, nil
}

func (b Battery) run(ctx context.Context, name, description string, blocks ...*spec.Block) (*table.Result, error) {
	e, err := pipeline.Expand(b.Catalog, &spec.Spec{Name: name, Description: description, Blocks: blocks})
	if err != nil {
		return nil, Refusal{err}
	}
	result, err := b.Compute(ctx, e)
	if err != nil {
		return nil, err
	}
	if result.SpecText, err = pipeline.Marshal(e); err != nil {
		result.SpecText, result.Warnings = nil, append(result.Warnings, "no spec.yaml can repeat the run: "+err.Error())
	}
	return result, nil
}

// retry tells whether a cure works. The express level goes first, since it finds most of what is left in a fraction of the time;
// but not for parallel streams, which take as long to seed at any level.
func (b Battery) retry(ctx context.Context, s Subject, name, question string) (result *table.Result, failed []TestVerdict, _ error) {
	levels := []Level{Express, b.Level}
	if b.Parallel != nil {
		levels = levels[1:]
	}
	for _, b.Level = range levels {
		p, err := b.plan(s)
		if err != nil {
			return nil, nil, Refusal{err}
		}
		if result, err = b.run(ctx, name, question, p.blocks...); err != nil {
			return nil, nil, err
		}
		if failed = p.diagnose(result).failed(); failed != nil {
			break
		}
	}
	return result, failed, nil
}

// One runs a single test on the subject as it is.
func (b Battery) One(ctx context.Context, s Subject, name string, params param.Values) (*Diagnosis, error) {
	test, err := b.Catalog.Test(name)
	if err != nil {
		return nil, err
	} else if test.Quorum == stattest.NoVerdict {
		return nil, fmt.Errorf("%s is a measurement or a picture, and gives no verdict", test.Name)
	}
	result, err := b.run(ctx, "test", "", &spec.Block{
		Test: name, Generators: []*spec.Definition{{Name: s.Name, Use: s.Use}}, Seeds: []int64{b.Seed}, Params: params,
	})
	if err != nil {
		return nil, err
	}
	v := judge(result, test, s.Name)
	d := &Diagnosis{Generator: s.Name, Verdict: v.Verdict, Tests: []TestVerdict{v}, Findings: []string{v.sentence()}}
	if v.finding.Says != "" {
		d.Findings = append(d.Findings, v.defect())
	}
	if d.Onset = firstOnset(result, test.Name, s.Name); d.Onset != nil {
		d.Findings = append(d.Findings, d.Onset.finding())
	}
	return d, nil
}

func (b Battery) title() string {
	if b.Parallel != nil {
		return b.Level.Name + " battery for parallel streams"
	}
	return b.Level.Name + " battery"
}

// folder returns a name that is safe on any system.
func (b Battery) folder(name string) string {
	name = strings.NewReplacer("**", "ss", "++", "pp", "*.", ".").Replace(name)
	words := strings.FieldsFunc(name, func(r rune) bool {
		return !(r >= 'a' && r <= 'z' || r >= 'A' && r <= 'Z' || r >= '0' && r <= '9' || r == '.' || r == '_')
	})
	name = strings.TrimRight(fmt.Sprintf("test-%.64s", strings.Join(words, "-")), ".-")
	if b.Parallel != nil {
		name += b.Parallel.suffix()
	}
	if b.Level.Name != Standard.Name {
		name += "-" + b.Level.Name
	}
	return name
}

// distinctName returns name as one line of text that no other subject has.
func distinctName(name string, others []Subject) string {
	name = strings.Join(strings.FieldsFunc(strings.ToValidUTF8(name, "?"), func(r rune) bool {
		return unicode.IsSpace(r) || unicode.IsControl(r)
	}), " ")
	name = cmp.Or(name, "numbers")
	distinct := name
	for n := 2; slices.ContainsFunc(others, func(s Subject) bool { return strings.EqualFold(s.Name, distinct) }); n++ {
		distinct = fmt.Sprintf("%s (%d)", name, n)
	}
	return distinct
}

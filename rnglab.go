// Package rnglab tests a random number generator for the correlations that
// spoil Monte Carlo simulations. It gives a Go project, in go test, the
// verdicts of the rnglab command.
//
// [Battery] runs the tests of `rnglab test`, and [Test] any one that gives a
// verdict. [Parallel] judges the streams of many seeds together. A sound generator fails each at most once in a thousand, and a
// given stream always gets the same report. None writes a file.
//
// The packages below this one follow the data:
//
//	spec → runs → streams → test → tallies → rows → verdicts → tables → report
//
// [github.com/rnglab/rnglab/pipeline] takes a spec to its tables, and
// [github.com/rnglab/rnglab/outputs] stores and shows them. To add a test, start
// from [github.com/rnglab/rnglab/tests/stattest].
package rnglab

import (
	"context"
	"fmt"
	"math/rand/v2"
	"strings"

	"github.com/rnglab/rnglab/generators/param"
	"github.com/rnglab/rnglab/generators/stream"
	"github.com/rnglab/rnglab/internal/battery"
	"github.com/rnglab/rnglab/pipeline"
	"github.com/rnglab/rnglab/pipeline/catalog"
	"github.com/rnglab/rnglab/pipeline/spec"
	"github.com/rnglab/rnglab/tests/table"
)

// Level says how many numbers [Battery] reads.
type Level int

// The levels.
const (
	Quick    Level = iota // 6·10⁸ numbers: a few seconds
	Standard              // 15 times as many
	Deep                  // 200 times as many
	Express               // a tenth as many as Quick: under a second
)

// Params holds the parameters of a test, as a spec names them. A value is an
// integer or a string; a slice of them gives a run for each, or for "bits" the
// bits to read.
type Params map[string]any

// A Report is what the tests found.
type Report struct {
	Passed bool
	Tests  []Result
	// CorrelationLength is an upper bound, or 0 if none was found.
	CorrelationLength int64
	// Notes name defects too remote to fail it, such as a linear bit of degree 19937.
	Notes []string
	// Findings say it all in sentences, whose wording may change.
	Findings []string
}

// String returns the findings, one a line.
func (r *Report) String() string { return strings.Join(r.Findings, "\n") }

// A Result is what one test found.
type Result struct {
	Test   string
	Passed bool
	// Log10P is the logarithm of its smallest p-value, corrected for how many there were.
	Log10P float64
	// FailingBits count from 1, the most significant.
	FailingBits []int64
}

// Battery puts source through the tests of `rnglab test`. Where a walk or a block mean is
// biased it also finds the correlation length, and tries decimation.
//
// It reads source from one goroutine at a time, and no test sees a number that
// another has seen. All 64 bits are tested; for a shorter word, use [Bits].
func Battery(ctx context.Context, source rand.Source, level Level) (*Report, error) {
	return run(ctx, newBattery(pipeline.Options{}), level, subject(source))
}

// Parallel judges how the streams of a parallel code bear on each other, as
// `rnglab test --parallel` does: those that open gives for the seeds 0 to streams−1.
// It calls open several times for each seed, from one goroutine at a time, and
// needs the same numbers each time. To try a cure it also passes other seeds, below 2^63.
func Parallel(ctx context.Context, open func(seed uint64) rand.Source, streams int, level Level) (*Report, error) {
	s := subject(open(0))
	g := s.Use.Numbers
	g.Supply = stream.Computed
	g.Open = func(_ context.Context, start stream.Start) (stream.Source, error) {
		return wordsOf(open(uint64(start.Seed))), nil
	}
	b := newBattery(pipeline.Options{Workers: 1})
	b.Parallel = battery.Parallel{"streams": streams}
	return run(ctx, b, level, s)
}

func run(ctx context.Context, b battery.Battery, level Level, s battery.Subject) (*Report, error) {
	levels := []battery.Level{Quick: battery.Quick, Standard: battery.Standard, Deep: battery.Deep, Express: battery.Express}
	if level < 0 || int(level) >= len(levels) {
		return nil, fmt.Errorf("rnglab: there is no level %d", level)
	}
	b.Level = levels[level]
	outcome, err := b.Run(ctx, s)
	if err != nil {
		return nil, fmt.Errorf("rnglab: %w", err)
	}
	return newReport(outcome.Diagnoses[0]), nil
}

// Test puts source through the one test of that name, such as "walk" or
// "wolff". The command `rnglab list NAME` shows its parameters and their defaults.
func Test(ctx context.Context, source rand.Source, name string, params Params) (*Report, error) {
	d, err := newBattery(pipeline.Options{}).One(ctx, subject(source), name, param.Values(params))
	if err != nil {
		return nil, fmt.Errorf("rnglab: %w", err)
	}
	return newReport(d), nil
}

// Bits marks a source that fills only the low width bits of its numbers, so that
// the others are not held against it. It panics unless width is from 1 to 64.
func Bits(source rand.Source, width int) rand.Source {
	if width < 1 || width > 64 {
		panic(fmt.Sprintf("rnglab: a word has 1 to 64 bits, not %d", width))
	}
	return words{source, stream.Bits(width)}
}

// words is a source and its range.
type words struct {
	rand.Source
	r stream.Range
}

func (w words) Fill(dst []uint64) (int, error) {
	for i := range dst {
		if dst[i] = w.Uint64(); dst[i] > w.r.Max {
			return i, fmt.Errorf("the number %d has more than %d bits", dst[i], w.r.Width())
		}
	}
	return len(dst), nil
}

func wordsOf(source rand.Source) words {
	if w, ok := source.(words); ok {
		return w
	}
	return words{source, stream.Bits(64)}
}

func subject(source rand.Source) battery.Subject {
	w := wordsOf(source)
	return battery.Subject{Name: "The source", Use: &spec.Definition{Numbers: &stream.Generator{
		Definition: "source", Range: w.r, Supply: stream.Pipe, Cost: 2,
		Open: func(context.Context, stream.Start) (stream.Source, error) { return w, nil },
	}}}
}

func newBattery(options pipeline.Options) battery.Battery {
	return battery.Battery{Catalog: catalog.BuiltIn(), Compute: func(ctx context.Context, e *pipeline.Experiment) (*table.Result, error) {
		return pipeline.Compute(ctx, e, options)
	}}
}

func newReport(d *battery.Diagnosis) *Report {
	r := &Report{Passed: d.Verdict == battery.Pass, Notes: d.Notes, Findings: d.Findings}
	for _, v := range d.Tests {
		r.Tests = append(r.Tests, Result{Test: v.Test, Passed: v.Verdict == battery.Pass, Log10P: v.Log10P, FailingBits: v.FailingBits})
	}
	if d.Onset != nil {
		r.CorrelationLength = d.Onset.Length
	}
	return r
}

// Package checks holds a statistical test to what the pipeline relies on.
package checks

import (
	"cmp"
	"context"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/rnglab/rnglab/generators/param"
	"github.com/rnglab/rnglab/generators/stream"
	"github.com/rnglab/rnglab/pipeline"
	"github.com/rnglab/rnglab/pipeline/catalog"
	"github.com/rnglab/rnglab/pipeline/internal/cache"
	"github.com/rnglab/rnglab/pipeline/internal/work"
	"github.com/rnglab/rnglab/pipeline/spec"
	"github.com/rnglab/rnglab/tests/stattest"
	"github.com/rnglab/rnglab/tests/table"
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat/distuv"
)

// seeds is how many runs of a sound generator a test's false alarms are counted in.
const seeds = 400

// Test checks a test on sound numbers of 31 and of 64 bits, and of a range that is no
// power of two, where it takes those. It makes some 400 runs, so params should ask for a small one.
//
//   - A run gives one tally however it is split, or stopped and resumed.
//   - It reads just the numbers that it says, and fails if one is missing.
//   - Its rows fit its columns.
//   - Its p-values raise no more false alarms than they claim.
func Test(t testing.TB, test *stattest.Test, params param.Values) {
	t.Helper()
	c, err := catalog.Join(&catalog.Catalog{Tests: []*stattest.Test{test}})
	if err != nil {
		t.Fatal(err)
	}
	var refusals []error
	for _, r := range []stream.Range{stream.Bits(31), stream.Bits(64), {Max: 1<<40 - 88}} {
		block := &spec.Block{Test: test.Name, Generators: []*spec.Definition{{Numbers: sound(r, math.MaxInt64)}}, Seeds: []int64{0}, Params: params}
		e, err := pipeline.Expand(c, &spec.Spec{Name: "check", Blocks: []*spec.Block{block}})
		if refusals = append(refusals, err); err != nil {
			continue
		}
		for _, s := range e.Setups {
			err := checkRun(s.Runs[0])
			if err == nil && !slices.Contains(refusals[:len(refusals)-1], nil) {
				err = checkFalseAlarms(s)
			}
			if err != nil {
				t.Errorf("%v: %v", s, err)
			}
		}
	}
	if !slices.Contains(refusals, nil) {
		t.Error(refusals[0])
	}
}

// sound returns ChaCha8 on r, which ends after length numbers as a file does.
func sound(r stream.Range, length int64) *stream.Generator {
	return &stream.Generator{Definition: "ChaCha8 below " + r.M().String(), Range: r, Jumps: true, Open: func(_ context.Context, s stream.Start) (stream.Source, error) {
		var key [32]byte
		binary.LittleEndian.PutUint64(key[:], uint64(s.Seed))
		return &source{rand.New(rand.NewChaCha8(key)), r, length}, nil
	}}
}

type source struct {
	*rand.Rand
	r    stream.Range
	left int64
}

func (s *source) Fill(dst []uint64) (int, error) {
	for i := range dst {
		if s.left--; s.left < 0 {
			return i, io.EOF
		} else if dst[i] = s.Uint64() & s.r.Max; !s.r.PowerOfTwo() {
			dst[i] = s.Uint64N(s.r.Max + 1)
		}
	}
	return len(dst), nil
}

// countAll tallies a whole run on so many numbers, in steps of so many units.
func countAll(run spec.Run, numbers, step int64) (*stattest.Tally, error) {
	setup := *run.Setup
	run.Setup, setup.Stream = &setup, sound(setup.Stream.Range, numbers)
	return work.Count(context.Background(), work.Span{Run: &run, Units: run.Plan.Units}, step)
}

// countInShards tallies a run in stretches of random length, each on a stream opened anew.
func countInShards(run *spec.Run) (*stattest.Tally, error) {
	sum, random := new(stattest.Tally), rand.New(rand.NewPCG(1, 2))
	for units := int64(1); sum.Units < run.Plan.Units; units = 1 + random.Int64N((run.Plan.Units-sum.Units)/2+1) {
		span := work.Span{Run: run, From: sum.Units, Units: units}
		if run.Plan.Serial {
			span.Resume, sum = &cache.Piece{Tally: sum}, new(stattest.Tally)
		}
		next, err := work.Count(context.Background(), span, units)
		if err != nil || next.Units == 0 {
			return nil, cmp.Or(err, errors.New("it tallies no unit"))
		}
		sum.Merge(next)
	}
	return sum, nil
}

func checkRun(run *spec.Run) error {
	units := run.Plan.Units
	whole, err := countAll(*run, math.MaxInt64, units)
	if err != nil {
		return err
	}
	if whole.Units != units || !run.Plan.Serial && whole.Used != run.Numbers() {
		return fmt.Errorf("it reads %d numbers in %d units, and its plan says %d in %d", whole.Used, whole.Units, run.Numbers(), units)
	}
	same := func(how string) func(*stattest.Tally, error) error {
		return func(got *stattest.Tally, err error) error {
			if err == nil && fmt.Sprint(*got) != fmt.Sprint(*whole) { // where NaN equals NaN
				err = errors.New("the tally is not that of one call")
			}
			if err != nil {
				return fmt.Errorf("%s: %w", how, err)
			}
			return nil
		}
	}
	if _, err := countAll(*run, whole.Used-1, units); err == nil && whole.Used > 0 {
		return errors.New("a file that is one number short gives no error")
	}
	return errors.Join(
		same("in several calls")(countAll(*run, math.MaxInt64, units/7+1)),
		same("split or resumed")(countInShards(run)),
		same("on a file of exactly the needed size")(countAll(*run, whole.Used, units)),
		checkRows(run, run.Test.Evaluate(run.Params, run.Stream, whole)),
	)
}

func checkRows(run *spec.Run, outcome *stattest.Outcome) error {
	if want := max(1, len(run.Params.Ints(stattest.Bits.Name))); len(outcome.Rows) != want {
		return fmt.Errorf("it gives %d rows, not %d", len(outcome.Rows), want)
	}
	var faults []error
	declared := table.Table{Name: run.Test.Name, Columns: run.Test.Statistics()}
	for _, row := range outcome.Rows {
		cells := make([]any, len(declared.Columns))
		for name, value := range row.Values {
			if declared.Index(name) < 0 {
				return fmt.Errorf("it declares no column %s", name)
			}
			cells[declared.Index(name)] = value
		}
		declared.Rows = append(declared.Rows, cells)
	}
	for _, d := range run.Test.Details {
		faults = append(faults, (&table.Table{Name: d.Name, Columns: d.Columns, Rows: outcome.Details[d.Name]}).Check())
	}
	if declared.Columns != nil {
		faults = append(faults, declared.Check())
	}
	return errors.Join(faults...)
}

// checkFalseAlarms wants no more p-values under each level than chance allows 9,999 times in 10,000.
func checkFalseAlarms(s *spec.Setup) error {
	logs := map[int64][]float64{} // by bit, since the rows of a run need not be independent
	for seed := range int64(seeds) {
		tally, err := countAll(spec.Run{Setup: s, Start: stream.Start{Seed: seed * max(1, s.Plan.Streams)}}, math.MaxInt64, s.Plan.Units)
		if err != nil {
			return err
		}
		for _, row := range s.Test.Evaluate(s.Params, s.Stream, tally).Rows {
			if logs[row.Bit] = append(logs[row.Bit], row.LogP); row.LogP > 0 || math.IsInf(row.LogP, 0) {
				return fmt.Errorf("the logarithm of its p-value is %v", row.LogP)
			}
		}
	}
	levels := []float64{0.5, 0.1, 0.01, 1e-3, 1e-4, 1e-6}
	for _, level := range levels {
		for _, all := range logs {
			alarms := floats.Count(func(logP float64) bool { return logP <= math.Log(level) }, all)
			if (distuv.Binomial{N: seeds, P: level}).Survival(float64(alarms-1)) < 1e-4/float64(len(logs)*len(levels)) {
				return fmt.Errorf("%d of %d p-values of a sound generator are under %v", alarms, seeds, level)
			}
		}
	}
	return nil
}

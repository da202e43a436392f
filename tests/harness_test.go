package tests

import (
	"context"
	"encoding/binary"
	"fmt"
	"io"
	"math"
	"math/rand/v2"
	"strings"
	"testing"

	"gonum.org/v1/gonum/stat/distuv"

	"github.com/rnglab/rnglab/generators"
	"github.com/rnglab/rnglab/generators/param"
	"github.com/rnglab/rnglab/generators/stream"
	"github.com/rnglab/rnglab/tests/stattest"
)

// namedGenerator returns a built-in generator.
func namedGenerator(t testing.TB, name string) *stream.Generator {
	t.Helper()
	for _, n := range generators.Named() {
		if strings.EqualFold(n.Name, name) {
			return n.New()
		}
	}
	t.Fatalf("no generator is named %s", name)
	return nil
}

// namedTest returns one of All.
func namedTest(t testing.TB, name string) *stattest.Test {
	t.Helper()
	for _, test := range All() {
		if test.Name == name {
			return test
		}
	}
	t.Fatalf("no test is named %s", name)
	return nil
}

type funcSource func() uint64

func (next funcSource) Fill(dst []uint64) (int, error) {
	for i := range dst {
		dst[i] = next()
	}
	return len(dst), nil
}

// funcGenerator yields what the function that start returns does.
func funcGenerator(r stream.Range, start func(seed int64) func() uint64) *stream.Generator {
	return &stream.Generator{
		Definition: "func", Range: r,
		Open: func(_ context.Context, s stream.Start) (stream.Source, error) {
			return funcSource(start(s.Seed)), nil
		},
	}
}

// soundNumbers returns ChaCha8's numbers, uniform on r.
func soundNumbers(r stream.Range, seed int64) func() uint64 {
	var key [32]byte
	binary.LittleEndian.PutUint64(key[:], uint64(seed))
	source := rand.NewChaCha8(key)
	if r.PowerOfTwo() {
		return func() uint64 { return source.Uint64() & r.Max }
	}
	below := rand.New(source).Uint64N
	return func() uint64 { return below(r.Max + 1) }
}

// soundGenerator is ChaCha8 on r.
func soundGenerator(r stream.Range) *stream.Generator {
	return funcGenerator(r, func(seed int64) func() uint64 { return soundNumbers(r, seed) })
}

// flawedGenerator is ChaCha8 on r, with each number passed through flaw along
// with its index from 0 and the number yielded before it.
func flawedGenerator(r stream.Range, flaw func(index int64, x, previous uint64) uint64) *stream.Generator {
	return funcGenerator(r, func(seed int64) func() uint64 {
		next, index, previous := soundNumbers(r, seed), int64(-1), uint64(0)
		return func() uint64 {
			index++
			previous = flaw(index, next(), previous)
			return previous
		}
	})
}

// constantGenerator yields x for ever.
func constantGenerator(r stream.Range, x uint64) *stream.Generator {
	return funcGenerator(r, func(int64) func() uint64 { return func() uint64 { return x } })
}

type finiteSource struct {
	stream.Source
	left int64
}

func (s *finiteSource) Fill(dst []uint64) (int, error) {
	n, err := s.Source.Fill(dst[:min(int64(len(dst)), s.left)])
	s.left -= int64(n)
	if err == nil && n < len(dst) {
		err = io.EOF
	}
	return n, err
}

// finiteGenerator ends after length numbers of g, as a file does.
func finiteGenerator(g *stream.Generator, length int64) *stream.Generator {
	return &stream.Generator{
		Definition: g.Definition, Range: g.Range, Congruence: g.Congruence,
		Open: func(ctx context.Context, s stream.Start) (stream.Source, error) {
			source, err := g.Open(ctx, s)
			return &finiteSource{source, length}, err
		},
	}
}

// A trial is one run of a test, driven as the pipeline drives it.
type trial struct {
	Test      *stattest.Test
	Generator *stream.Generator
	Seed      int64
	Params    param.Values // with defaults and bits filled in
	Plan      stattest.Plan
}

// planTrial fills p in and plans the run. An int in p stands for an int64.
func planTrial(test *stattest.Test, g *stream.Generator, seed int64, p param.Values) (*trial, error) {
	p = p.WithDefaults(test.Params)
	for name, value := range p {
		if n, ok := value.(int); ok {
			p[name] = int64(n)
		}
	}
	if test.Window != nil {
		p["bits"] = test.BitsOf(p, g.Range)
	}
	plan, err := test.Plan(p, g)
	return &trial{test, g, seed, p, plan}, err
}

// newTrial is planTrial for a run that must not be refused.
func newTrial(t testing.TB, test *stattest.Test, g *stream.Generator, seed int64, p param.Values) *trial {
	t.Helper()
	run, err := planTrial(test, g, seed, p)
	if err != nil {
		t.Fatalf("%s on %s: %v", test.Name, g, err)
	}
	return run
}

// reader opens the stream and passes over skip numbers.
func (run *trial) reader(skip int64) (*stream.Reader, error) {
	source, err := run.Generator.Open(context.Background(), stream.Start{Seed: run.Seed, Slices: 1})
	if err != nil {
		return nil, err
	}
	r := stream.NewReader(source, run.Generator.Range)
	r.Reopen = func() (*stream.Reader, error) { return run.reader(0) }
	r.Beside = func(i int64) (*stream.Reader, error) {
		next := *run
		next.Seed = run.Seed + i
		return next.reader(skip)
	}
	return r, stream.Skip(source, skip)
}

// step adds the next units on r to tally, through Count or Sweep.
func (run *trial) step(r *stream.Reader, units int64, tally *stattest.Tally) error {
	if run.Test.Count == nil {
		part := stattest.Part{Params: run.Params, Units: units, Tally: new(stattest.Tally)}
		if err := run.Test.Sweep(r, []stattest.Part{part}); err != nil {
			return err
		}
		if part.Tally.Units != units {
			return fmt.Errorf("the sweep tallied %d of %d units", part.Tally.Units, units)
		}
		tally.Merge(part.Tally)
		return nil
	}
	before := r.Used()
	err := run.Test.Count(r, run.Params, units, tally)
	tally.Units += units
	tally.Used += r.Used() - before
	return err
}

// count tallies the whole run in one step.
func (run *trial) count() (*stattest.Tally, error) {
	r, err := run.reader(0)
	if err != nil {
		return nil, err
	}
	tally := new(stattest.Tally)
	return tally, run.step(r, run.Plan.Units, tally)
}

// tally is count for a run that must finish.
func (run *trial) tally(t testing.TB) *stattest.Tally {
	t.Helper()
	tally, err := run.count()
	if err != nil {
		t.Fatalf("%s on %s: %v", run.Test.Name, run.Generator, err)
	}
	return tally
}

// runTest plans, counts and evaluates one run.
func runTest(t testing.TB, test *stattest.Test, g *stream.Generator, seed int64, p param.Values) *stattest.Outcome {
	t.Helper()
	run := newTrial(t, test, g, seed, p)
	return test.Evaluate(run.Params, g, run.tally(t))
}

// checkFalseAlarms runs test on ChaCha8 from the seeds 1 to seeds. At each of
// several levels, it wants no more p-values under the level than chance allows
// 9,999 times in 10,000. The rows of a run count as independent, so ask for
// windows that do not overlap.
func checkFalseAlarms(t *testing.T, test *stattest.Test, r stream.Range, p param.Values, seeds int) {
	t.Helper()
	var logs []float64
	for seed := range int64(seeds) {
		for _, row := range runTest(t, test, soundGenerator(r), seed+1, p).Rows {
			if !(row.LogP <= 0) || math.IsInf(row.LogP, 0) {
				t.Fatalf("seed %d: ln p = %v", seed+1, row.LogP)
			}
			logs = append(logs, row.LogP)
		}
	}
	for _, level := range []float64{0.5, 0.1, 0.01, 1e-3, 1e-4, 1e-6} {
		alarms := 0.0
		for _, logP := range logs {
			if logP <= math.Log(level) {
				alarms++
			}
		}
		if (distuv.Binomial{N: float64(len(logs)), P: level}).Survival(alarms-1) < 1e-4 {
			t.Errorf("%s: %v of %d p-values of a sound generator are under %v", test.Name, alarms, len(logs), level)
		}
	}
}

// checkCaught wants every row rejected by the thesis's rule and with p under
// 10⁻⁹, from each of three seeds.
func checkCaught(t *testing.T, test *stattest.Test, g *stream.Generator, p param.Values) {
	t.Helper()
	for _, seed := range []int64{12345, 667790, 14159} {
		rows := runTest(t, test, g, seed, p).Rows
		if len(rows) == 0 {
			t.Fatalf("%s gave no rows", test.Name)
		}
		for _, row := range rows {
			if !row.Rejected || !(row.LogP < math.Log(1e-9)) {
				t.Errorf("%s misses the defect from seed %d: %+v", test.Name, seed, row)
			}
		}
	}
}

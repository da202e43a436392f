package battery

import (
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"math/rand/v2"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/rnglab/rnglab/experiments"
	"github.com/rnglab/rnglab/generators"
	"github.com/rnglab/rnglab/generators/stream"
	"github.com/rnglab/rnglab/pipeline"
	"github.com/rnglab/rnglab/pipeline/catalog"
	"github.com/rnglab/rnglab/pipeline/spec"
	"github.com/rnglab/rnglab/tests"
	"github.com/rnglab/rnglab/tests/stattest"
	"github.com/rnglab/rnglab/tests/table"
)

func compute(ctx context.Context, e *pipeline.Experiment) (*table.Result, error) {
	return pipeline.Compute(ctx, e, pipeline.Options{})
}

var small = Battery{Catalog: catalog.BuiltIn(), Level: Level{"small", func(b stattest.Budget) float64 { return 0.03 * b.Quick }}, Seed: 12345, Compute: compute}

func entries() []*stattest.Test {
	return slices.DeleteFunc(tests.All(), func(t *stattest.Test) bool { return t.Battery == nil || t.Judges == stattest.Streams })
}

func builtIn(name string) Subject {
	named, _ := generators.Lookup(name)
	return Subject{Name: name, Use: &spec.Definition{Numbers: named.New(), Use: &spec.Definition{Name: name}}}
}

// function is a source whose numbers a function gives.
type function func() uint64

func (f function) Fill(dst []uint64) (int, error) {
	for i := range dst {
		dst[i] = f()
	}
	return len(dst), nil
}

// derived returns a subject in [0, m) that makes its numbers of sound ones.
func derived(m uint64, number func(*rand.Rand) uint64) Subject {
	return Subject{Name: "derived", Use: &spec.Definition{Numbers: &stream.Generator{Definition: "derived", Range: stream.Range{Max: m - 1},
		Open: func(context.Context, stream.Start) (stream.Source, error) {
			random := rand.New(rand.NewPCG(1, 2))
			return function(func() uint64 { return number(random) }), nil
		}}}}
}

func run(t *testing.T, s Subject) *Diagnosis {
	t.Helper()
	outcome, err := small.Run(t.Context(), s)
	if err != nil {
		t.Fatal(err)
	}
	return outcome.Diagnoses[0]
}

func expect(t *testing.T, d *Diagnosis, verdict string, words ...string) {
	t.Helper()
	findings := strings.Join(d.Findings, "\n")
	if d.Verdict != verdict || slices.ContainsFunc(words, func(w string) bool { return !strings.Contains(findings, w) }) {
		t.Errorf("want %s and %q:\n%s", verdict, words, findings)
	}
}

func TestASoundGeneratorPassesEveryTest(t *testing.T) {
	d := run(t, builtIn("PCG64"))
	if expect(t, d, Pass); len(d.Tests) != len(entries()) || len(d.LeftOut) > 0 || d.Onset != nil {
		t.Errorf("%+v", d)
	}
}

// Every second number of X = X₋₃₁ xor X₋₃ obeys it too, and every third is still linear.
func TestAShiftRegisterIsDiagnosedFromAnySupply(t *testing.T) {
	piped := builtIn("R31")
	source, _ := piped.Use.Numbers.Open(t.Context(), stream.Start{Seed: 1})
	piped.Use.Numbers = &stream.Generator{Definition: "pipe", Range: stream.Bits(31), Supply: stream.Pipe,
		Open: func(context.Context, stream.Start) (stream.Source, error) { return source, nil }}
	for _, s := range []Subject{builtIn("R31"), piped} {
		d := run(t, s)
		expect(t, d, Fail, "nblock fails", "the xor of those 31 and 3 before it", "correlation length is 31", "hides it")
		if !d.Onset.Exact || d.Decimation.Cure != 0 || !slices.Equal(d.Decimation.Fails, []int64{2}) {
			t.Errorf("%v: %+v, %+v", s.Use.Numbers, d.Onset, d.Decimation)
		}
	}
}

type endingSource struct {
	stream.Source
	left int
}

func (s *endingSource) Fill(dst []uint64) (int, error) {
	n, err := s.Source.Fill(dst[:min(len(dst), s.left)])
	if s.left -= n; n < len(dst) {
		err = io.EOF
	}
	return n, err
}

func TestAPipeThatEnds(t *testing.T) {
	pipe := func(count int, numbers int64) Subject {
		g := builtIn("R31").Use.Numbers
		source, _ := g.Open(t.Context(), stream.Start{Seed: 1})
		ending := &endingSource{source, count}
		piped := &stream.Generator{Definition: "pipe", Range: g.Range, Supply: stream.Pipe,
			Open: func(context.Context, stream.Start) (stream.Source, error) { return ending, nil }}
		return Subject{Name: "pipe", Use: &spec.Definition{Numbers: piped}, Numbers: numbers}
	}
	_, err := small.Run(t.Context(), pipe(1000, 0))
	if !errors.Is(err, pipeline.ErrBadInput) || !strings.Contains(err.Error(), "--numbers") || strings.Count(err.Error(), "\n") != 1 {
		t.Errorf("before the verdict: %v", err)
	}
	expect(t, run(t, pipe(5e6, 5e6)), Fail, "fitted to its 5e6 numbers", "xor of those 31 and 3")
	expect(t, run(t, pipe(1.6e7, 1.6e7)), Fail, "too few numbers to look further")
}

func TestARangeIsNoDefect(t *testing.T) {
	for m, want := range map[uint64]string{
		2: "walk (needs a finer range", 37: "needs a fair bit", 100: "top 2 bits", 1 << 15: "", 1e6: "top 19 bits", 1e9: "top 29 bits",
	} {
		t.Run(fmt.Sprint(m), func(t *testing.T) {
			expect(t, run(t, derived(m, func(r *rand.Rand) uint64 { return r.Uint64N(m) })), Pass, want)
		})
	}
	doubles := derived(1<<53, func(r *rand.Rand) uint64 { return uint64(r.Uint32()) << 21 })
	doubles.Use.Numbers.RealBits = 31
	expect(t, run(t, doubles), Pass, "top 31 bits")
}

func TestDefectsAreNamed(t *testing.T) {
	for want, number := range map[string]func(*rand.Rand) uint64{
		"equidistribution fails at bit 20:": func(r *rand.Rand) uint64 { return r.Uint64N(1<<24) | 1<<4 },
		"only 21 bits":                      func(r *rand.Rand) uint64 { return r.Uint64N(1 << 21) },
	} {
		expect(t, run(t, derived(1<<24, number)), Fail, want)
	}
}

func TestAConstantStreamFails(t *testing.T) {
	for _, x := range []uint64{0, 1 << 31, 1<<32 - 1} {
		expect(t, run(t, derived(1<<32, func(*rand.Rand) uint64 { return x })), Fail, "all its numbers are the same")
	}
}

func TestAFileGetsTheTestsThatFit(t *testing.T) {
	file := func(length int64) Subject {
		s := builtIn("MT19937")
		s.Use.Numbers.Supply, s.Use.Numbers.Length = stream.File, length
		return s
	}
	d := run(t, file(100_000))
	expect(t, d, Pass, "Left out: nblock from length 256 (needs 2.56e5 numbers)", "wolff (needs")
	for _, v := range d.Tests {
		if v.Numbers > 100_000 || v.Test == "uniformity" && v.Numbers < 100_000 {
			t.Errorf("%s read %d numbers", v.Test, v.Numbers)
		}
	}
	expect(t, run(t, file(1000)), Pass, "but that means little: in only 1000 numbers")
	_, err := small.Run(t.Context(), file(999))
	if _, refused := errors.AsType[Refusal](err); !refused || !strings.Contains(err.Error(), "needs 1000 numbers") {
		t.Error(err)
	}
}

func TestEachSpecRepeatsItsRun(t *testing.T) {
	odd := builtIn("R31")
	odd.Name, odd.Filters = `a "name": with, {marks} # in it`, []spec.Filter{{Name: "reverse"}}
	outcome, err := small.Run(t.Context(), odd, builtIn("RAN3"))
	if err != nil || len(outcome.Results) < 2 {
		t.Fatal(outcome, err)
	}
	for _, r := range outcome.Results {
		e, err := pipeline.Load(pipeline.Source{File: "spec.yaml", Text: r.SpecText})
		if err != nil {
			t.Fatal(err)
		}
		if again, err := compute(t.Context(), e); err != nil || !reflect.DeepEqual(again.Tables, r.Tables) {
			t.Errorf("%s is not repeated (%v) by\n%s", r.Name, err, r.SpecText)
		}
	}
}

func TestEveryLevelSuitsEveryGenerator(t *testing.T) {
	for _, named := range generators.Named() {
		for _, level := range Levels {
			p, err := Battery{Catalog: small.Catalog, Level: level, Seed: 12345}.plan(builtIn(named.Name))
			if err != nil || len(p.leftOut) > 0 {
				t.Errorf("%s, %s: %v, %+v", named.Name, level.Name, err, p)
			}
		}
	}
}

func TestTheCatalogueHasEveryGeneratorAndTest(t *testing.T) {
	for _, profile := range []string{"", "quick"} {
		listed := map[[2]string]bool{}
		for _, file := range []string{"league.yaml", "structure.yaml"} {
			text, _ := fs.ReadFile(experiments.FS, "catalogue/"+file)
			e, err := pipeline.Load(pipeline.Source{File: file, Text: text, Profile: profile})
			if err != nil {
				t.Fatal(err)
			}
			for _, s := range e.Setups {
				listed[[2]string{s.Generator.Name, s.Test.Name}] = true
			}
		}
		for _, named := range generators.Named() {
			for _, entry := range entries() {
				if !listed[[2]string{named.Name, entry.Name}] {
					t.Errorf("the profile %q lacks %s in %s", profile, named.Name, entry.Name)
				}
			}
		}
	}
}

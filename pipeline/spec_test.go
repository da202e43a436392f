package pipeline

import (
	"cmp"
	"fmt"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/rnglab/rnglab/generators/param"
	"github.com/rnglab/rnglab/pipeline/spec"
)

func gfsr(name string, lags ...int) *spec.Definition {
	return &spec.Definition{Name: name, Type: "gfsr", Params: param.Values{"lags": lags}}
}

func expand(t *testing.T, s *spec.Spec) *Experiment {
	t.Helper()
	e, err := Expand(nil, s)
	if err != nil {
		t.Fatal(err)
	}
	return e
}

func TestASpecThatAProgramMadeGivesTheTablesOfItsYAML(t *testing.T) {
	made := expand(t, &spec.Spec{Name: "spec", Blocks: []*spec.Block{{
		Test: "Walk", K: []int64{1, 3}, Params: param.Values{"length": []int{20, 60}, "samples": 1e4},
		Generators: []*spec.Definition{{Name: "ggl"}, gfsr("short", 31, 3), {Use: &spec.Definition{Name: "PCG64"}, Filters: []spec.Filter{{Name: "top", Argument: 8}}}},
		Exclude:    []spec.Selector{{{Column: "k", Values: []any{3}}, {Column: "generator", Values: []any{"GGL"}}}},
	}}, Expect: []*spec.Expectation{{Claims: []*spec.Claim{{Quantity: "chi2", Published: spec.Want{Min: 0, Max: 1000}}}}}})
	got, err := Compute(t.Context(), made, Options{})
	want := result(t, Options{}, `{test: walk, k: [1, 3], params: {length: [20, 60], samples: 1e4}, exclude: {k: 3, generator: GGL},
		generators: [GGL, {name: short, type: gfsr, lags: [31, 3]}, {use: PCG64, filter: {top: 8}}], expect: {chi2: {min: 0, max: 1000}}}`)
	if err != nil || !reflect.DeepEqual(got.Tables, want.Tables) || len(got.Table("walk").All()) != 30 {
		t.Errorf("the tables differ: %v", err)
	}
}

func TestEveryBuiltInSpecIsReadBackAsItWasWritten(t *testing.T) {
	describe := func(e *Experiment) (lines []string) {
		for _, run := range e.Runs() {
			lines = append(lines, fmt.Sprint(run.Setup, run.ID, run.Rule, run.Alpha, run.References))
		}
		for _, x := range e.Expectations {
			for _, c := range x.Claims {
				for _, w := range []*spec.Want{&c.Published, cmp.Or(c.Ours, new(spec.Want))} {
					lines = append(lines, fmt.Sprint(x.Says, x.Where, c.Quantity, c.Because, max(w.Min, -1e300), min(w.Max, 1e300), w.Word, w.About, w.Along, w.Above))
				}
			}
		}
		return lines
	}
	all, err := LoadAll(nil, []string{"thesis", "catalogue"}, "")
	if err != nil {
		t.Fatal(err)
	}
	for _, e := range all {
		text, err := Marshal(e)
		if err != nil || !slices.Equal(describe(load(t, ".", "again", string(text))), describe(e)) {
			t.Errorf("%s is not read back (%v) from\n%s", e.Name, err, text)
		}
	}
}

func TestAProgramsMistakesAreNamed(t *testing.T) {
	for want, spoil := range map[string]func(*spec.Block){
		`did you mean "walk"`:        func(b *spec.Block) { b.Test = "wakl" },
		`did you mean "length"`:      func(b *spec.Block) { b.Params = param.Values{"lenght": 5} },
		"length: must be at least":   func(b *spec.Block) { b.Params = param.Values{"length": []int{5, 0}} },
		"k: must be at least 1":      func(b *spec.Block) { b.K = []int64{0} },
		"cannot take the seed 0":     func(b *spec.Block) { b.Seeds = []int64{0} },
		"needs a bit and a period":   func(b *spec.Block) { b.InjectBits = []int64{1} },
		"each block a generator":     func(b *spec.Block) { b.Generators = nil },
		"needs lags":                 func(b *spec.Block) { b.Generators[0].Type = "gfsr" },
		"over the nesting limit":     func(b *spec.Block) { b.Generators[0].Use = b.Generators[0] },
		`exclude names "generators"`: func(b *spec.Block) { b.Exclude = []spec.Selector{{{Column: "generators"}}} },
	} {
		b := &spec.Block{Test: "walk", Generators: []*spec.Definition{{Name: "GGL"}}}
		spoil(b)
		if _, err := Expand(nil, &spec.Spec{Name: "spec", Blocks: []*spec.Block{b}}); !strings.Contains(fmt.Sprint(err), want) {
			t.Errorf("want %q, got %v", want, err)
		}
	}
}

func TestWhatYAMLCannotSayIsNotWritten(t *testing.T) {
	named, _ := builtIn().Generator("GGL")
	for want, generators := range map[string][]*spec.Definition{
		"is a Go value":     {{Name: "mine", Numbers: named.New()}},
		"cannot tell apart": {gfsr("GGL", 31, 3), {Name: "other", Use: &spec.Definition{Name: "GGL"}}},
	} {
		if _, err := Marshal(expand(t, &spec.Spec{Name: "spec", Blocks: []*spec.Block{{Test: "walk", Generators: generators}}})); !strings.Contains(fmt.Sprint(err), want) {
			t.Errorf("want %q, got %v", want, err)
		}
	}
}

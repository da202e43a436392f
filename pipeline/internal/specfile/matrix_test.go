package specfile

import (
	"encoding/json"
	"slices"
	"strings"
	"testing"

	"github.com/rnglab/rnglab/generators"
	"github.com/rnglab/rnglab/generators/stream"
	"github.com/rnglab/rnglab/pipeline/catalog"
	"github.com/rnglab/rnglab/pipeline/spec"
)

func TestRunsAreTheProductLessExclude(t *testing.T) {
	e := mustParse(t, `
test: walk
generators: [R250, GGL]
k: [2, 1]
seeds: [7, 5]
params: {length: [100, 50]}
exclude:
  - {generator: GGL, k: [2, 3]}
  - {generator: R250, length: 50, seed: 7}
`, "")
	equal(t, cells(e, "generator", "k", "length", "seed"),
		"R250 2 100 7", "R250 2 100 5", "R250 2 50 5", "R250 1 100 7", "R250 1 100 5", "R250 1 50 5",
		"GGL 1 100 7", "GGL 1 100 5", "GGL 1 50 7", "GGL 1 50 5")
}

func TestDefaults(t *testing.T) {
	e := mustParse(t, "test: walk\ngenerators: GGL", "")
	equal(t, cells(e, "k", "inject_bit", "seed"), "1 <nil> 12345", "1 <nil> 667790", "1 <nil> 14159")
	if s := e.Setups[0]; e.Name != "my" || s.Rule != spec.Calibrated || s.Alpha != 0.001 {
		t.Errorf("name %q, rule %q, alpha %v", e.Name, s.Rule, s.Alpha)
	}
}

func TestRangesIncludeTheirEndAndDropRepeats(t *testing.T) {
	for axis, want := range map[string]string{
		"{from: 3, to: 5}":                      "3 4 5",
		"{from: 3, to: 3}":                      "3",
		"{from: 10, to: 25, step: 10}":          "10 20",
		"[100, {from: 240, to: 250, step: 5}]":  "100 240 245 250",
		"[20, {from: 10, to: 30, step: 10}]":    "20 10 30",
		"{from: 1e3, to: 2^11, step: 0x200}":    "1000 1512 2024",
		"{from: 1, to: 1e9, step: 2^63-1}":      "1",
		"[100,200]":                             "100 200",
		`[012345, "1e3", '2**4', 1.0e+2, 1_1 ]`: "12345 1000 16 100 11",
	} {
		e := mustParse(t, "test: walk\ngenerators: GGL\nseeds: 1\nparams: {length: "+axis+"}", "")
		equal(t, cells(e, "length"), strings.Fields(want)...)
	}
}

const layered = `
test: walk
generators: GGL
seeds: 1
params: {length: 10, samples: 100}
matrix:
  - {}
  - {generators: R31, params: {length: 20}}
  - {test: nblock, k: 3, params: {samples: 200}}
profiles:
  quick: {seeds: 2, params: {samples: 5}}
  other: {matrix: [{generators: RAND}]}
`

func TestBlocksAndThenTheProfileOverride(t *testing.T) {
	for profile, want := range map[string][]string{
		"":      {"walk GGL 1 10 100 1", "walk R31 1 20 100 1", "nblock GGL 3 10 200 1"},
		"quick": {"walk GGL 1 10 5 2", "walk R31 1 20 5 2", "nblock GGL 3 10 5 2"},
		"other": {"walk RAND 1 10 100 1"},
	} {
		equal(t, cells(mustParse(t, layered, profile), "test", "generator", "k", "length", "samples", "seed"), want...)
	}
}

func TestOverlappingBlocksShareRuns(t *testing.T) {
	e := mustParse(t, "test: walk\ngenerators: GGL\nmatrix: [{seeds: [1, 2]}, {seeds: [2, 3], generators: ggl}]", "")
	equal(t, cells(e, "seed"), "1", "2", "3")
	if len(e.Setups) != 1 {
		t.Errorf("%d verdicts for one setup", len(e.Setups))
	}
}

func TestInjectionHasTwoAxes(t *testing.T) {
	e := mustParse(t, `
test: walk
generators: GGL
seeds: 1
inject: {bit: [1, 2], period: {from: 43, to: 44}}
matrix: [{}, {inject: none}]
exclude: {inject_bit: 2, inject_period: 43}
`, "")
	equal(t, cells(e, "inject_bit", "inject_period"), "1 43", "1 44", "2 44", "<nil> <nil>")
	if got := e.Setups[0].Stream.Definition; !strings.HasSuffix(got, "inject(bit=1, period=43)") {
		t.Errorf("the stream is %s", got)
	}
}

func TestAReferenceIsRunPlain(t *testing.T) {
	e := mustParse(t, "test: walk\ngenerators: R250\nk: [2, 3]\nseeds: 9\nreference: GGL\ninject: {bit: 1, period: 5}", "")
	equal(t, cells(e, "generator", "k", "inject_bit", "seed"), "R250 2 1 9", "R250 3 1 9", "GGL 1 <nil> 9")
	for _, s := range e.Setups {
		equal(t, s.References, e.Setups[2])
	}
}

func TestAReferenceThatIsAddedHasAllItsBits(t *testing.T) {
	e := mustParse(t, "test: cluster\ngenerators: R250\nmatrix: [{params: {bits: 9}}, {params: {bits: [2, 9]}, reference: RANMAR}]", "")
	equal(t, e.Setups[0].Params.Ints("bits"), 2, 9)
	equal(t, e.Setups[0].References, e.Setups[1])
	if bits := e.Setups[1].Params.Ints("bits"); len(bits) != 24 {
		t.Errorf("the reference has the bits %v", bits)
	}
}

func TestWindowsFitInTheWordAndVerdictsReachItsEnd(t *testing.T) {
	const text = "test: dtuple\ngenerators: RANMAR\nparams: {width: 3}\n"
	if bits := mustParse(t, text+"expect: {where: {bit: 24}, verdict: pass}", "").Setups[0].Params.Ints("bits"); len(bits) != 22 {
		t.Errorf("the windows start at %v", bits)
	}
	refused(t, map[string]string{
		text + "expect: {where: {bit: 25}, verdict: pass}":  "4:9: the expectation matches no run (bit = 25)",
		text + "expect: {where: {bit: 23}, rejected: true}": "4:9: the expectation matches no run (bit = 23)",
		text + "exclude: {bit: 1}":                          "4:11: a run reads all its bits at once",
	})
}

func TestCountedSeedsAreFixedAndSuitEveryGenerator(t *testing.T) {
	seeds := mixedSeeds(10_000)
	equal(t, seeds[:3], 356312225, 107875423, 11726337)
	equal(t, cells(mustParse(t, "test: walk\ngenerators: GGL\nseeds: {count: 2}", ""), "seed"), "356312225", "107875423")
	if len(sortedSet(seeds)) != len(seeds) {
		t.Error("a seed comes twice")
	}
	for _, named := range generators.Named() {
		if check := named.New().CheckSeed; check != nil && slices.ContainsFunc(seeds, func(s int64) bool { return check(s) != nil }) {
			t.Errorf("%s refuses one", named.Name)
		}
	}
}

func TestRunIDsFollowOnlyWhatDeterminesTheNumbers(t *testing.T) {
	id := func(text string) spec.ID { return mustParse(t, "{"+text+"}", "").Runs()[0].ID }
	const plain = "test: walk, generators: R250"
	for _, same := range []string{
		"generators: r250, test: WALK, name: other, description: words, rule: thesis, alpha: 0.1",
		"test: walk, generators: {name: mine, type: gfsr, lags: [250, 103]}",
		plain + ", k: 1, seeds: 12345, params: {samples: 10^6, length: [1000, 5]}, expect: {verdict: fail}",
	} {
		if id(same) != id(plain) {
			t.Errorf("%s has another ID", same)
		}
	}
	seen := map[spec.ID]bool{id(plain): true}
	for _, other := range []string{
		"test: nblock, generators: R250", "test: walk, generators: R31", "test: walk, generators: {name: R250, filter: float32}",
		plain + ", k: 2", plain + ", seeds: 2", plain + ", params: {length: 2}", plain + ", params: {samples: 2}",
		plain + ", inject: {bit: 1, period: 2}", plain + ", inject: {bit: 2, period: 2}", plain + ", inject: {bit: 1, period: 3}",
	} {
		if seen[id(other)] {
			t.Errorf("%s shares its ID", other)
		}
		seen[id(other)] = true
	}
}

func TestGenerators(t *testing.T) {
	extra := map[string]*stream.Generator{"Mine": {Definition: "extra"}}
	for text, want := range map[string]string{
		"r250": "R250 = gfsr(lags=[250,103])",
		"mine": "Mine = extra",
		"{name: R607, type: GFSR, lags: [607, 273]}":          "R607 = gfsr(lags=[607,273])",
		"{type: lcg, a: 65539, c: 0, m: 2^31}":                "lcg(a=65539, m=2147483648) = lcg(a=65539, m=2147483648)",
		"{name: big, type: lcg, a: 2^63+5, c: 1, m: '2**64'}": "big = lcg(a=9223372036854775813, c=1, m=18446744073709551616)",
		"{name: F, use: R31, filter: [float32, {top: 8}]}":    "F = gfsr(lags=[31,3]) | float32 | top(8)",
		"{use: R31, filter: {top: 8}}":                        "R31 | top 8 = gfsr(lags=[31,3]) | top(8)",
	} {
		g, err := ParseGenerator(spec.Source{Catalog: catalog.BuiltIn(), Text: []byte(text), Extra: extra})
		if err != nil {
			t.Errorf("%s: %v", text, err)
		} else if got := g.Name + " = " + g.Definition; got != want {
			t.Errorf("%s is %s, want %s", text, got, want)
		}
	}
}

func TestADefinedNameServesEverywhere(t *testing.T) {
	e := mustParse(t, `
test: walk
seeds: 1
generators: [{name: Mine, type: gfsr, lags: [607, 273]}]
matrix: [{}, {generators: [MINE, {name: cut, use: mine, filter: {top: 8}}], k: 2}]
exclude: {generator: mine, k: 1}
`, "")
	equal(t, cells(e, "generator", "definition"), "Mine gfsr(lags=[607,273])", "cut gfsr(lags=[607,273]) | top(8)")
}

func TestTheResolvedSpecHasProfileAndDefaults(t *testing.T) {
	e := mustParse(t, "test: nblock\ngenerators: r31\nk: {from: 1, to: 2}\nprofiles: {quick: {params: {samples: 1e3}}}", "quick")
	got, err := json.Marshal(e.Resolved["matrix"])
	const want = `[{"alpha":0.001,"generators":[{"definition":"gfsr(lags=[31,3])","name":"R31"}],"k":[1,2],` +
		`"params":{"length":1000,"samples":1000},"rule":"calibrated","seeds":[12345,667790,14159],"test":"nblock"}]`
	if err != nil || string(got) != want {
		t.Errorf("got %s, %v", got, err)
	}
}

package specfile

import (
	"fmt"
	"strings"
	"testing"
)

// head is two sound lines, so that what follows it starts on line 3.
const head = "test: walk\ngenerators: GGL\n"

// refused requires each spec to give exactly one error, which starts as given.
func refused(t *testing.T, specs map[string]string) {
	t.Helper()
	for text, want := range specs {
		_, err := parse(text, "")
		if got := fmt.Sprint(err); !strings.HasPrefix(got, "my.yaml:"+want) || strings.Contains(got, "\n") {
			t.Errorf("%.200s\n got %.600s\nwant my.yaml:%s", text, got, want)
		}
	}
}

func TestMistakesInTheText(t *testing.T) {
	refused(t, map[string]string{
		"":                                 "1:1: the spec is empty",
		"# nothing\n":                      "1:1: the spec is empty",
		"```yaml\n" + head + "```":         "1:1: a Markdown fence is no part of a spec",
		"- walk":                           "1:1: a spec must be a mapping of key: value, not a list",
		head + "---\n" + head:              "4:1: a second YAML document starts here",
		head + "params:\n\tlength: 5\n":    "4:1: a tab is used for indentation",
		head + "\tk: 5\n":                  "3:1: a tab is used for indentation",
		head + "description: caf\xe9\n":    "3:17: the byte 0xe9 is not UTF-8",
		"PAR1\x15\x04":                     "1:5: the control character U+0015 cannot stand in a spec",
		head + "k: [1, 2\nseeds: 5\n":      "3:1: not valid YAML: did not find expected ',' or ']'",
		"k: [1, 2\n" + head:                "1:1: not valid YAML: did not find expected ',' or ']'",
		head + "name: 'a\nk: 1\n":          "3:1: not valid YAML: found unexpected end of stream",
		head + "description: a: b\nk: 1\n": "3:1: not valid YAML: a key cannot start here",
		head + "k: *few\nseeds: 5\n":       "3:1: not valid YAML: unknown anchor 'few'",

		head + "params:\n   length: 5\n  samples: 5\nk: 1\n": "5:3: not valid YAML: did not find expected key; check the indentation",
	})
}

func TestMistakesInKeys(t *testing.T) {
	refused(t, map[string]string{
		"test: walk\ngenerator: GGL":           `2:1: unknown key "generator" in a spec; did you mean "generators"?`,
		head + "Seeds: 1":                      `3:1: unknown key "Seeds" in a spec; did you mean "seeds"?`,
		head + "params: {lenght: 5}":           `3:10: unknown key "lenght" in the params of walk; did you mean "length"?`,
		head + "params: {length:5}":            `3:10: unknown key "length:5" in the params of walk; a colon needs a space`,
		head + "length: 5":                     `3:1: unknown key "length" in a spec; it belongs under params`,
		head + "params: {seeds: 5}":            `3:10: unknown key "seeds" in the params of walk; it belongs beside params`,
		head + "k: 1\nk: 2":                    `4:1: the key "k" is repeated; it is first on line 3`,
		head + "k: {from: 1, to: 5, stp: 2}":   `3:21: unknown key "stp" in a range; did you mean "step"?`,
		head + "matrix: [{sedes: 1}]":          `3:11: unknown key "sedes" in a matrix block; did you mean "seeds"?`,
		head + "profiles: {quick: {parms: 1}}": `3:20: unknown key "parms" in a profile; did you mean "params"?`,
		head + "exclude: {lenth: 1}":           `3:11: unknown key "lenth" in exclude; did you mean "length"?`,
		"generators: GGL":                      "1:1: the key test is missing",
		"test: walk":                           "1:1: the key generators is missing",
		"test: wlak\ngenerators: GGL":          `1:7: unknown test "wlak"; did you mean "walk"?`,
		"version: 2\nnovel: 1":                 "1:10: the spec has format version 2, and this rnglab reads up to 1",
	})
}

func TestMistakesInValues(t *testing.T) {
	refused(t, map[string]string{
		"test: walk\ngenerators: []":                  "2:13: generators is an empty list",
		head + "seeds: []":                            "3:8: seeds is an empty list",
		head + "matrix: []":                           "3:9: matrix is an empty list",
		head + "params: {length: []}":                 "3:18: length is an empty list",
		head + "k:":                                   "3:3: k has no value",
		head + "k: 0":                                 "3:4: k: must be at least 1, not 0",
		head + "k: [[1]]":                             "3:5: k must be a single value, not a list",
		head + "k: 1,2":                               `3:4: k: "1,2" has a comma`,
		head + "k: {from: 5, to: 1}":                  "3:4: k: the range from 5 to 1 is empty",
		head + "k: {from: 5}":                         "3:4: k: a range needs from and to",
		head + "k: {from: 1, to: 5, step: 0}":         "3:27: step: must be at least 1, not 0",
		head + "params: {samples: 0}":                 "3:19: samples: must be at least 1, not 0",
		head + "params: {length: [5, -5]}":            "3:22: length: must be at least 1, not -5",
		head + "params: {length: 1.5}":                `3:18: length: "1.5" is not a whole number`,
		head + "params:\n  length: 1,000":             `4:11: length: "1,000" has a thousands separator`,
		head + "params: {length: [1,000]}":            `3:19: length: "1,000" has a thousands separator`,
		head + "params: {length: 1,000}":              "3:20: the comma before 000 splits a number",
		head + "params: {length: 1e9, samples: 1e15}": "3:32: walk of GGL: samples: ",
		head + "k: 2^62":                              "3:4: walk of GGL, k = 4611686018427387904 would draw over 2^63 numbers",
		head + "seeds: [5, 0]":                        "3:12: GGL cannot take the seed 0",
		head + "seeds: [5, 6, 05]":                    "3:15: the seed 5 is repeated",
		head + "seeds: -1":                            "3:8: seeds: must be at least 0, not -1",
		head + "seeds: {count: 0}":                    "3:16: count: must be at least 1, not 0",
		head + "rule: theses":                         `3:7: unknown rule "theses"; did you mean "thesis"?`,
		head + "alpha: 1":                             "3:8: alpha must lie between 0 and 1",
		head + "alpha: 0,01":                          `3:8: alpha: "0,01" has a comma`,
		head + "inject: {bit: 1}":                     "3:9: inject needs a bit and a period",
		head + "inject: {bit: 32, period: 2}":         "3:15: cannot inject into GGL: bit: must be from 1 to 31",
		head + "exclude: {k: 1}":                      "3:10: exclude leaves no run",
		head + "reference: [R31, R250]":               "3:12: the test walk takes one reference, not 2",
		head + "profiles: {quick: {k: 0}}":            "3:23: k: must be at least 1",
		head + "matrix:\n- {}\n- {rule: thesis}":      "5:3: this block repeats runs of block 1 under another rule",

		"test: nblock\ngenerators: GGL\nreference: R31":     "3:12: the test nblock takes no reference",
		"test: walk\ngenerators: RANMAR\nseeds: 1415926535": "3:8: RANMAR cannot take the seed 1415926535",
	})
}

func TestMistakesInGenerators(t *testing.T) {
	specs := map[string]string{}
	for generators, want := range map[string]string{
		"R2500":                                  `13: unknown generator "R2500"; did you mean "R250"?`,
		"GGL, R31":                               `13: unknown generator "GGL, R31"; a list needs brackets`,
		"[GGL, ggl]":                             "19: the generator GGL is listed twice",
		"{type: gsfr}":                           `20: unknown type "gsfr"; did you mean "gfsr"?`,
		"{type: gfsr}":                           "13: a generator of type gfsr needs lags",
		"{type: gfsr, lag: [5, 2]}":              `26: unknown key "lag" in a generator of type gfsr; did you mean "lags"?`,
		"{type: gfsr, lags: [250, 250]}":         "32: lags: the lag 250 is repeated",
		"{type: lcg, a: 5, m: 2^64+1}":           "34: m: must be at most 2^64",
		"{filter: float32}":                      "13: a generator needs a type, or use",
		"{use: GGL, filter: float}":              `32: unknown filter "float"; did you mean "float32"?`,
		"{use: GGL, filter: top}":                "32: the filter top needs a value",
		"{use: GGL, filter: {float32: 1}}":       "32: the filter float32 takes no value",
		"{name: '', use: GGL}":                   "20: a generator's name must be one line of text",
		"[{name: a, use: b}, {name: b, use: a}]": `48: the generator "a" is defined in terms of itself`,

		"[{name: a, use: GGL}, {name: A, use: R31}]": "35: two different generators are named A",
	} {
		specs["test: walk\ngenerators: "+generators] = "2:" + want
	}
	refused(t, specs)
}

func TestANameCannotLeadOutOfTheOutputFolder(t *testing.T) {
	specs := map[string]string{head + "profiles: {../up: {}}": `3:12: the profile's name "../up" starts with a dot`}
	for name, cause := range map[string]string{
		"..": "starts with a dot", "../up": "starts with a dot", "/etc": "is a path", "a/../../b": "is a path", `a\b`: "is a path",
		"": "is empty", "a@quick": "has an @", "a\nb": "has a control character", "index.html": "is that of a file",
	} {
		specs[fmt.Sprintf("%sname: %q", head, name)] = fmt.Sprintf("3:7: the name %q %s", name, cause)
	}
	refused(t, specs)
}

func TestAnUnknownProfile(t *testing.T) {
	for text, want := range map[string]string{
		head + "profiles: {quick: {}}": `my.yaml:3:11: the spec has no profile "quik"; did you mean "quick"?`,
		head:                           `my.yaml:1:1: the spec has no profile "quik"; there is none to choose from`,
	} {
		if _, err := parse(text, "quik"); fmt.Sprint(err) != want {
			t.Errorf("got %v, want %s", err, want)
		}
	}
}

func TestAllMistakesAreReportedTogether(t *testing.T) {
	for text, want := range map[string][]string{
		"test: walk\ngenerators: [GLG]\nk: 0\nparams: {length: 1.5}\nrul: thesis\nexpect: {verdict: ok}": {"2:14", "3:4", "4:18", "5:1", "6:19"},

		// Some are found only by trying a seed on a generator, or a claim on the runs.
		head + "seeds: [0, 2^31]\nk: 0": {"3:9", "3:12", "4:4"},
		head + "seeds: [0, 2^31]\nexpect:\n- {where: {k: 2}, verdict: pass}\n- {chi: 2}": {"3:9", "3:12", "5:3", "6:4"},
		"test: walk\ngenerators: [GGL, R2500]\nseeds: 0":                                 {"2:19", "3:8"},
	} {
		_, err := parse(text, "")
		var places []string
		for line := range strings.Lines(fmt.Sprint(err)) {
			place, _, _ := strings.Cut(strings.TrimPrefix(line, "my.yaml:"), ": ")
			places = append(places, place)
		}
		equal(t, places, want...)
	}
}

func TestAFloodOfMistakesIsCutShort(t *testing.T) {
	_, err := parse(head+repeated("key%d: 1\n", 500), "")
	if lines := strings.Split(err.Error(), "\n"); len(lines) != mostErrors+1 || lines[mostErrors] != "my.yaml: too many errors to list" {
		t.Errorf("%d lines, the last %q", len(lines), lines[len(lines)-1])
	}
}

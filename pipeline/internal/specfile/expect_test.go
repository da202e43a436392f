package specfile

import (
	"fmt"
	"slices"
	"testing"

	"github.com/rnglab/rnglab/pipeline/spec"
)

// sweepHead is three lines, with runs enough for any kind of claim.
const sweepHead = "test: walk\ngenerators: [GGL, R31]\nparams: {length: [10, 20, 30]}\n"

func TestFormsOfAClaim(t *testing.T) {
	for claim, want := range map[string]string{
		"verdict: FAIL":                     `fail: 0 0 "fail" []`,
		"rejected: true":                    `true: 0 0 "true" []`,
		"onset: none":                       `none: 0 0 "none" []`,
		"onset: null":                       `none: 0 0 "none" []`,
		"q1: 2.5e5":                         `2.5e5: 250000 250000 "" []`,
		"onset: {value: 280, within: 5}":    `280 ± 5: 275 285 "" []`,
		"chi2: {min: 0, max: 20}":           `0 to 20: 0 20 "" []`,
		"log10_p: {max: -3}":                `at most -3: -Inf -3 "" []`,
		"chi2: {about: [4094, 4300.0]}":     `4094, 4300.0: 0 0 "" [4094 4300]`,
		"chi2: {above: {generator: [ggl]}}": `above GGL: 0 0 "" []`,
	} {
		w := mustParse(t, sweepHead+"expect: {"+claim+"}", "").Expectations[0].Claims[0].Published
		if got := fmt.Sprintf("%s: %v %v %q %v", w.Text, w.Min, w.Max, w.Word, w.About); got != want {
			t.Errorf("%s is %s, want %s", claim, got, want)
		}
	}
}

func TestAlongMakesOneComparisonAValue(t *testing.T) {
	for about, want := range map[string][]string{
		"[7, 1.50]":           {"R31; length = 30: 7 [7]", "R31; length = 10: 1.50 [1.5]"},
		"[[7, 1.50], [8, 2]]": {"R31; length = 30: 7, 8 [7 8]", "R31; length = 10: 1.50, 2 [1.5 2]"},
	} {
		x := mustParse(t, sweepHead+"expect: {where: {generator: r31, length: [30, 10]}, chi2: {along: length, about: "+about+"}}", "").Expectations[0]
		var got []string
		for _, item := range x.Claims[0].Published.Items(x.Where) {
			got = append(got, fmt.Sprint(item.Where, ": ", item.Want.Text, " ", item.Want.About))
		}
		equal(t, got, want...)
	}
}

func TestDiffersKeepsThePublishedClaim(t *testing.T) {
	claims := mustParse(t, sweepHead+"expect: {verdict: pass, chi2: 3, differs: {verdict: fail, because: chance}}", "").Expectations[0].Claims
	if c := claims[0]; c.Published.Word != "pass" || c.Ours.Word != "fail" || c.Because != "chance" || claims[1].Ours != nil {
		t.Errorf("got %+v and %+v", c, claims[1])
	}
}

func TestAProfileDropsClaimsAndSaysWhy(t *testing.T) {
	const text = sweepHead + `
profiles:
  quick: {generators: GGL, skip: chi2}
  own: {expect: {verdict: fail}}
expect:
  - {where: {generator: GGL}, verdict: pass, chi2: 3}
  - {where: {generator: R31}, verdict: fail}
  - {onset: none, skip_in: quick}
`
	const replaced = "this profile has expectations of its own"
	for profile, want := range map[string][]string{
		"":      {"", "", "", ""},
		"quick": {"", noPower, "this profile leaves out its runs", noPower},
		"own":   {"", replaced, replaced, replaced, replaced},
	} {
		var got []string
		for _, x := range mustParse(t, text, profile).Expectations {
			for _, c := range x.Claims {
				got = append(got, c.NotRun)
				if len(c.Tests) != 1 {
					t.Errorf("under %q, %s belongs to %d tests", profile, c.Quantity, len(c.Tests))
				}
			}
		}
		equal(t, got, want...)
	}
}

func TestMistakesInExpectations(t *testing.T) {
	specs := map[string]string{
		head + "expect: {onset: 5}": "3:9: an onset needs at least 3 values of length",
	}
	for expectation, want := range map[string]string{
		"{where: {generator: R250}, verdict: fail}": "9: the expectation matches no run (R250)",
		"{where: {length: 11}, verdict: fail}":      "9: the expectation matches no run (length = 11)",
		"{where: {seed: 1}, chi2: 3}":               "9: the expectation matches no run (seed = 1)",
		"{chi2: {above: {k: 2}}}":                   "9: the expectation matches no run (k = 2)",
		"{where: {seed: 12345}, verdict: fail}":     "9: verdict merges the seeds",
		"{where: {length: 10}, onset: 5}":           "9: an onset is that of a whole sweep",
		"{where: {generator: R32}, verdict: fail}":  `29: unknown generator "R32"; did you mean "R31"?`,
		"{where: {k: 1}}":                           "9: the expectation states nothing",
		"{verdikt: fail}":                           `10: unknown key "verdikt" in an expectation; did you mean "verdict"?`,
		"{verdict: failed}":                         `19: unknown verdict "failed"; did you mean "fail"?`,
		"{chi2: big}":                               `16: chi2: "big" is not a number`,
		"{chi2: .nan}":                              `16: chi2: ".nan" is not a number`,
		"{chi2: {min: 2, max: 1}}":                  "22: min is over max",
		"{chi2: {value: 2, within: -1}}":            "35: within cannot be negative",
		"{chi2: {value: 2, max: 1}}":                "16: chi2 takes {value, within}",
		"{chi2: {value: 2, error: -1}}":             "34: error cannot be negative",
		"{chi2: {value: 2, error: 1, within: 1}}":   "16: chi2 takes {value, within}, {value, error}",
		"{chi2: 2.5(0.1)}":                          `16: "2.5(0.1)" is no figure with the error of its last digits`,
		"{chi2: {about: [{value: 2}]}}":             "25: a figure is a number, or {value, error}",
		"{chi2: {about: [2.5(1), 3]}}":              "9: some figures of chi2 have an error and some have none",
		"{q1: 250(3)}":                              "9: the sampling error of q1 is not known",
		"{q1: {about: 2}}":                          "9: the sampling error of q1 is not known",
		"{chi2: {about: 2, along: k}}":              "34: along must name a key that where lists",
		"{verdict: pass, differs: {verdict: fail}}": "34: differs needs what we get, such as verdict, and because",
		"{verdict: pass, skip_in: quick}":           `34: unknown profile "quick"`,

		"{where: {k: 1}, chi2: {about: [1, 2], along: k}}": "39: about has 2 values, and where has 1 of k",
	} {
		specs[sweepHead+"expect: "+expectation] = "4:" + want
	}
	refused(t, specs)
}

func TestAFigureCanHaveItsError(t *testing.T) {
	for typed, want := range map[string][]float64{
		"1.447(5)": {1.447, 0.005}, "1.455017(46)": {1.455017, 0.000046}, "-280(15)": {-280, 15}, "2.50(12)e-3": {0.0025, 0.00012},
		"{value: 0, error: 0}": {0, 0}, "{about: [1.5(2), {value: 3, error: 0.4}]}": {1.5, 3, 0.2, 0.4},
	} {
		e := mustParse(t, head+"expect: {chi2: "+typed+"}", "")
		written, err := Write(e.Spec)
		if err != nil {
			t.Fatal(err)
		}
		for _, e := range []*spec.Experiment{e, mustParse(t, string(written), "")} {
			w := e.Expectations[0].Claims[0].Published
			equal(t, slices.Concat(w.About, w.Errors), want...)
		}
	}
}

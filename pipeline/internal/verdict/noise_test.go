package verdict

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/rnglab/rnglab/pipeline/catalog"
	"github.com/rnglab/rnglab/pipeline/internal/specfile"
	"github.com/rnglab/rnglab/pipeline/spec"
	"github.com/rnglab/rnglab/tests/stattest"
	"github.com/rnglab/rnglab/tests/table"
)

const fiveLengths = "generators: R250\nparams: {length: [1, 2, 3, 4, 5]}\n"

// statuses returns the distinct ones, in order, and the last reason.
func statuses(r *table.Result) (all, reason string) {
	var words []string
	for _, row := range r.Table("nblock_expectations").All() {
		words, reason = append(words, row.Text("status")), row.Text("reason")
	}
	return strings.Join(slices.Compact(words), ", "), reason
}

// In every curve here but the last two, each point is within 3√2 σ of ours.
func TestACurveIsJudgedAsAWhole(t *testing.T) {
	rising, flat, faint := []float64{340, 370, 400, 430, 460}, []float64{400, 400, 400, 400, 400}, []float64{1, 2, 1, 3, 1}
	for _, c := range []struct {
		ours                 []float64
		claim, status, cause string
	}{
		{rising, "[330, 390, 380, 440, 470]}", table.Agrees, ""},
		{flat, "[400, 400, 400, 400, 400]}", table.Agrees, ""},
		{rising, "[460, 430, 400, 370, 340]}", table.Unmet, "trend"},
		{flat, "[550, 550, 550, 550, 550]}", table.Unmet, "one side"},
		{flat, "[530, 290, 530, 290, 530]}", table.Unmet, "shape"},
		{faint, "[1, 2, 1, 3, 1]}", table.TooNoisy, "three times"},
		{[]float64{1, 1, 1, 21, 28}, "[1, 1, 1, 6, 8]}", table.TooNoisy, "three times"},
		{rising, "[460, 430, 400, 370, 340]}, differs: {chi2: {about: [340, 460]}, because: so}", table.Differs, "so"},
		{rising, "[340, 370, 400, 430, 900]}", "agrees, unmet", ""},
		{rising, "[340, 370, 400, 430, 900]}, differs: {chi2: {about: [340, 460]}, because: so}", "agrees, differs", "so"},
	} {
		text := fiveLengths + "expect: {where: {length: [1, 2, 3, 4, 5]}, chi2: {along: length, about: " + c.claim + "}"
		r := judgeBlocks(t, text, func(run *spec.Run) float64 { return c.ours[run.Params.Int("length")-1] })
		if status, reason := statuses(r); status != c.status || !strings.Contains(reason, c.cause) {
			t.Errorf("%s against %v: %s; %s", c.claim, c.ours, status, reason)
		}
	}
}

// Both curves are drawn about the same means, with noise that their points share in part.
func TestARightCurveIsSeldomRefused(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	test := parse(t, "test: nblock\n"+fiveLengths).Tests[0]
	for _, shared := range []float64{0, sharedNoise} {
		const trials, points = 4000, 10
		refused := 0
		for range trials {
			runs := &table.Table{Columns: []table.Column{{Name: "seed"}, {Name: "chi2"}}}
			q, curve := quantity{test: test, name: "chi2"}, make([]comparison, points)
			for seed := range int64(6) {
				common := random.NormFloat64()
				for i := range curve {
					z := float64(5+i) + math.Sqrt(shared)*common + math.Sqrt(1-shared)*random.NormFloat64()
					if runs.Rows = [][]any{{seed, z * z}}; seed < 3 {
						curve[i].rows = append(curve[i].rows, runs.All()...)
					} else {
						curve[i].Want.About = append(curve[i].Want.About, z*z)
					}
				}
			}
			if q.misfit(curve, true) != "" {
				refused++
			}
		}
		if t.Logf("correlation %v: %d of %d", shared, refused, trials); refused > trials/200 {
			t.Errorf("with a correlation of %v, %d right curves of %d are refused", shared, refused, trials)
		}
	}
}

func TestWhatNoiseCannotSettleIsNoAgreement(t *testing.T) {
	for claim, want := range map[string]string{
		"where: {length: 1}, chi2: {about: 2}":           table.TooNoisy,
		"where: {length: 1}, chi2: {about: 200}":         table.Unmet,
		"where: {length: 5}, chi2: {about: 1250}":        table.Agrees,
		"where: {length: 5}, chi2: {about: [100, 5000]}": table.TooNoisy,
		"where: {length: 5}, share: {about: 1}":          table.TooNoisy,
		"where: {length: 5}, chi2: {above: {length: 4}}": table.Agrees,
		"where: {length: 1}, chi2: {above: {length: 2}}": table.Unmet,
		"where: {length: 2}, chi2: {above: {length: 1}}": table.TooNoisy,
	} {
		r := judgeBlocks(t, fiveLengths+"expect: {"+claim+"}", func(run *spec.Run) float64 {
			return []float64{2, 4, 100, 500, 1250}[run.Params.Int("length")-1]
		})
		if got, _ := statuses(r); got != want {
			t.Errorf("%s: got %s, want %s", claim, got, want)
		}
	}
}

// The generator fails from 32 on.
func TestAnOnsetAgreesOnlyIfTheSweepCouldHaveToldOtherwise(t *testing.T) {
	for _, c := range []struct{ lengths, claim, want string }{
		{"{from: 28, to: 38}", "{value: 32, within: 1}", table.Agrees},
		{"{from: 28, to: 38}", "{value: 21, within: 1}", table.Unmet},
		{"[20, 100, 200, 300]", "{value: 21, within: 1}", table.TooNoisy},
		{"[20, 100, 200, 300]", "{value: 100, within: 1}", table.TooNoisy},
		{"[20, 100, 200, 300]", "{min: 20, max: 100}", table.Agrees},
		{"[20, 100, 200, 300]", "{max: 25}", table.TooNoisy},
		{"[100, 101, 102]", "100", table.TooNoisy},
		{"[100, 101, 102]", "{max: 100}", table.Agrees},
	} {
		text := fmt.Sprintf("generators: R31\nparams: {length: %s}\nexpect: {onset: %s}", c.lengths, c.claim)
		r := judgeBlocks(t, text, func(run *spec.Run) float64 { return 400 * float64(min(run.Params.Int("length")/32, 1)) })
		if got, _ := statuses(r); got != c.want {
			t.Errorf("%s on %s: got %s, want %s", c.claim, c.lengths, got, c.want)
		}
	}
}

func TestAValueThatPicksNothingIsNotRun(t *testing.T) {
	const head = `
generators: [GGL, RAND]
seeds: [1, 2]
matrix: [{test: nblock, params: {length: [10, 20]}}, {test: equidistribution, generators: [GGL, R31], params: {bits: [1, 2]}}]
profiles: {quick: {exclude: {generator: RAND}}, one: {params: {bits: 1}}}
expect: `
	const noRun, leftOut = ": the spec has no such run", ": this profile leaves out its runs"
	for _, c := range []struct {
		profile, claim, warning string
		notRun                  []string
	}{
		{"", "{where: {k: [1, 3], length: [10, 30]}, verdict: pass}", "k = 3 or with length = 30", []string{"k = 3; length = 10, 30" + noRun, "k = 1; length = 30" + noRun}},
		{"", "{where: {seed: [1, 3]}, chi2: 0}", "seed = 3", []string{"seed = 3" + noRun}},
		{"", "{where: {bit: [2, 40]}, verdict: pass}", "bit = 40", []string{"bit = 40" + noRun}},
		{"", "{where: {test: [nblock, equidistribution]}, chi2: 0}", "equidistribution", []string{"equidistribution" + noRun}},
		{"", "{where: {length: 10}, chi2: {above: {length: [20, 30]}}}", "length = 30", []string{"length = 30" + noRun}},
		{"", "{where: {generator: [RAND, R31]}, verdict: pass}", "", nil}, // each in one of the tests
		{"quick", "{where: {generator: [GGL, RAND, R250]}, chi2: 0}", "R250", []string{"RAND" + leftOut, "R250" + noRun}},
		{"one", "{where: {bit: [1, 2]}, verdict: pass}", "", []string{"bit = 2" + leftOut}},
	} {
		e := must(specfile.Parse(spec.Source{Catalog: catalog.BuiltIn(), File: "spec.yaml", Profile: c.profile, Text: []byte(head + c.claim)}))
		r := judge(t, e, func(*spec.Run) *stattest.Tally {
			return &stattest.Tally{Units: 2, Sums: slices.Repeat([]int64{1}, 64)}
		})
		var notRun []string
		for _, test := range e.Tests {
			for _, row := range r.Table(test.Name+"_expectations").All().With("status", table.NotRun) {
				notRun = append(notRun, row.Text("subject")+": "+row.Text("reason"))
			}
		}
		var warnings []string
		if c.warning != "" {
			warnings = []string{"expectation 1 picks no run with " + c.warning + ", so that part of it is not checked"}
		}
		if !slices.Equal(notRun, c.notRun) || !slices.Equal(e.Warnings, warnings) {
			t.Errorf("%s: not run %q, warnings %q", c.claim, notRun, e.Warnings)
		}
	}
}

// One run's χ² of 400 has an error of 40, and the mean of the three one of 23.
func TestAPublishedErrorCountsWithOurs(t *testing.T) {
	for _, c := range []struct{ claim, status, cause string }{
		{"430(20)", table.Agrees, ""},
		{"{value: 430, error: 0}", table.Agrees, ""},
		{"{value: 510, error: 0}", table.Unmet, "one side"},
		{"510(30)", table.Agrees, ""},
		{"700(30)", table.Unmet, ""},
		{"430(5)", table.TooNoisy, "three times the published"},
		{"430(900)", table.TooNoisy, "three times as large"},
		{"{along: length, about: [390(20), 410(20), 600(90), 400(20), 380(20)]}", table.Agrees, ""},
		{"{along: length, about: [390(20), 410(20), 600(20), 400(20), 380(20)]}", "agrees, unmet, agrees", ""},
	} {
		r := judgeBlocks(t, fiveLengths+"expect: {where: {length: [1, 2, 3, 4, 5]}, chi2: "+c.claim+"}", func(*spec.Run) float64 { return 400 })
		if status, reason := statuses(r); status != c.status || !strings.Contains(reason, c.cause) {
			t.Errorf("%s: %s; %s", c.claim, status, reason)
		}
	}
}

func TestARightValueIsSeldomRefusedHoweverManySeedsThereAre(t *testing.T) {
	random, q := rand.New(rand.NewPCG(1, 2)), quantity{test: &stattest.Test{}, name: "x"}
	const trials = 2000
	refused := 0
	for range trials {
		runs := &table.Table{Columns: []table.Column{{Name: "seed"}, {Name: "x"}, {Name: "x_error"}}}
		for seed := range int64(100) {
			runs.Rows = append(runs.Rows, []any{seed, 50 + random.NormFloat64(), 1.0})
		}
		want := spec.Want{About: []float64{50 + 0.1*random.NormFloat64()}, Errors: []float64{0.1}}
		if q.weigh([]comparison{{spec.Item{Want: want}, runs.All()}}, false)[0].status != table.Agrees {
			refused++
		}
	}
	if refused > trials/100 {
		t.Errorf("%d of %d are refused", refused, trials)
	}
}

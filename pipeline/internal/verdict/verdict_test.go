package verdict

import (
	"math"
	"math/rand/v2"
	"reflect"
	"strings"
	"testing"

	"github.com/rnglab/rnglab/pipeline/catalog"
	"github.com/rnglab/rnglab/pipeline/internal/specfile"
	"github.com/rnglab/rnglab/pipeline/internal/spool"
	"github.com/rnglab/rnglab/pipeline/spec"
	"github.com/rnglab/rnglab/tests/stattest"
	"github.com/rnglab/rnglab/tests/table"
)

func parse(t *testing.T, text string) *spec.Experiment {
	t.Helper()
	e, err := specfile.Parse(spec.Source{Catalog: catalog.BuiltIn(), File: "spec.yaml", Text: []byte(text)})
	if err != nil {
		t.Fatal(err)
	}
	return e
}

// judgeBlocks returns the tables of an nblock spec whose runs have the χ² that chiSquare gives.
func judgeBlocks(t *testing.T, text string, chiSquare func(*spec.Run) float64) *table.Result {
	t.Helper()
	return judge(t, parse(t, "test: nblock\n"+text), func(run *spec.Run) *stattest.Tally {
		excess := int64(math.Round(500 * math.Sqrt(chiSquare(run))))
		return &stattest.Tally{Units: 1e6, Used: run.Numbers(), Sums: []int64{500000 + excess, 500000 - excess}}
	})
}

func judge(t *testing.T, e *spec.Experiment, tally func(*spec.Run) *stattest.Tally) *table.Result {
	t.Helper()
	tables, err := Tables(e, Work{func(run *spec.Run) (*stattest.Tally, error) { return tally(run), nil }, new(spool.Spool)})
	if err != nil {
		t.Fatal(err)
	}
	return &table.Result{Tables: tables}
}

func column(t *table.Table, name string) (cells []any) {
	for _, row := range t.Rows {
		cells = append(cells, t.Cell(row, name))
	}
	return cells
}

func expectColumn(t *testing.T, from *table.Table, name string, want ...any) {
	t.Helper()
	if got := column(from, name); !reflect.DeepEqual(got, want) {
		t.Errorf("%s: got %v, want %v", name, got, want)
	}
}

func TestHolm(t *testing.T) {
	// Worked by hand: 4×0.005, 3×0.01, 2×0.03, and 0.04 raised to the one before.
	var rows []*row
	for _, p := range []float64{0.01, 0.04, math.NaN(), 0.03, 0.005} {
		rows = append(rows, &row{Row: &stattest.Row{LogP: math.Log(p)}})
	}
	holm(rows)
	for i, want := range []float64{0.03, 0.06, math.NaN(), 0.06, 0.02} {
		if got := math.Exp(rows[i].corrected); math.IsNaN(got) != math.IsNaN(want) || math.Abs(got-want) > 1e-12 {
			t.Errorf("row %d: got %v, want %v", i, got, want)
		}
	}
}

func TestTheTwoRules(t *testing.T) {
	byLength := map[int64][3]float64{1: {4, 4, 0}, 2: {4000, 0, 0}, 3: {4, 0, 0}, 4: {12.25, 0, 0}}
	r := judgeBlocks(t, "generators: GGL\nparams: {length: [1, 2, 3, 4]}", func(run *spec.Run) float64 {
		return byLength[run.Params.Int("length")][run.Start.Slice]
	})
	verdicts := r.Table("nblock_verdicts")
	expectColumn(t, verdicts, "thesis_verdict", "fail", "pass", "pass", "pass")
	// At length 4, p is 0.0005: under alpha, but not once it is corrected.
	expectColumn(t, verdicts, "verdict", "pass", "fail", "pass", "pass")
	expectColumn(t, verdicts, "rejections", int64(0), int64(1), int64(0), int64(0))
	if p := column(verdicts, "log10_p")[1].(float64); p > -860 || p < -880 {
		t.Errorf("log10 p at χ² = 4000 is %v", p)
	}
}

func TestABitFailsIfEveryWindowThatHoldsItDoes(t *testing.T) {
	s := parse(t, "{test: dtuple, generators: GGL, seeds: [1, 2], rule: thesis, params: {width: 3, bits: [1, 2, 3, 4, 5]}}").Setups[0]
	var rows []*row
	for _, run := range s.Runs {
		for _, bit := range s.Params.Ints("bits") {
			rejected := bit >= 2 && bit <= 4 || bit == 5 && run.Start.Seed == 1
			rows = append(rows, &row{Row: &stattest.Row{Bit: bit, Rejected: rejected}, run: run})
		}
	}
	var failing, runs []int64
	for _, v := range verdicts(s, rows) {
		if runs = append(runs, v.runs); v.thesis {
			failing = append(failing, v.bit)
		}
	}
	if !reflect.DeepEqual(failing, []int64{4}) || !reflect.DeepEqual(runs, []int64{2, 4, 6, 6, 6, 4, 2}) {
		t.Errorf("failing bits %v, runs %v", failing, runs)
	}
}

func TestAnOnsetIsThreeFailsRunning(t *testing.T) {
	for pattern, want := range map[string][]any{
		"..xx.xxx.": {int64(60), int64(51), int64(60)},
		"xxx......": {int64(10), int64(10), int64(10)},
		".......xx": {nil, nil, nil},
	} {
		r := judgeBlocks(t, "generators: R250\nparams: {length: {from: 10, to: 90, step: 10}}", func(run *spec.Run) float64 {
			return 400 * float64(strings.Count(pattern[run.Params.Int("length")/10-1:][:1], "x"))
		})
		for i, name := range []string{"onset", "onset_low", "onset_high"} {
			expectColumn(t, r.Table("nblock_onsets"), name, want[i])
		}
	}
}

func TestNoncentralTailOfOneDegreeIsTwoNormalTails(t *testing.T) {
	for _, threshold := range []float64{3.841, 25} {
		for _, shift := range []float64{0, 0.5, 2, 5, 70} {
			root := math.Sqrt(threshold)
			want := (math.Erfc((root-shift)/math.Sqrt2) + math.Erfc((root+shift)/math.Sqrt2)) / 2
			if got := noncentralTail(1, threshold)(shift * shift); math.Abs(got-want) > 1e-9 {
				t.Errorf("threshold %v, shift %v: got %v, want %v", threshold, shift, got, want)
			}
		}
	}
}

// The sweeps are like R250's: no effect up to the lag, and then one that grows with length.
func TestAnOnsetsIntervalHoldsThatOfARepeat(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for _, slope := range []float64{0.05, 0.15, 0.5} {
		sweep := func() onset {
			points := make([]point, 120)
			for i := range points {
				p, rejections := point{length: int64(i), seeds: 3, quorum: 2}, 0
				for range p.seeds {
					z := random.NormFloat64() + slope*max(float64(i-20), 0)
					if p.meanChiSquare += z * z / 3; z*z > 3.841 {
						rejections++
					}
				}
				p.fails = rejections >= p.quorum
				points[i] = p
			}
			return findOnset(points, 1, 3.841)
		}
		const trials = 1000
		held := 0
		for range trials {
			o, repeat := sweep(), sweep().length.(int64)
			if o.low.(int64) <= repeat && repeat <= o.high.(int64) {
				held++
			}
		}
		t.Logf("slope %v: %d of %d", slope, held, trials)
		if held < trials*95/100 {
			t.Errorf("slope %v: the interval held a repeat's onset %d times in %d", slope, held, trials)
		}
	}
}

func TestExpectations(t *testing.T) {
	for claim, want := range map[string]string{
		"where: {length: 50}, verdict: fail": table.Agrees,
		"verdict: fail":                      table.Unmet,
		"where: {length: 50}, verdict: pass, differs: {verdict: fail, because: so}": table.Differs,
		"where: {length: 50}, verdict: fail, differs: {verdict: pass, because: so}": table.Unmet,
		"where: {length: 50}, chi2: {min: 390, max: 410}":                           table.Agrees,
		"where: {length: 50}, chi2: {value: 390, within: 5}":                        table.Unmet,
		"where: {length: 50}, chi2: {about: [520, 600]}":                            table.Agrees,
		"where: {length: 50}, chi2: {about: 620}":                                   table.Unmet,
		"where: {length: 50}, chi2: {above: {length: 10}}":                          table.Agrees,
		"where: {length: 10}, chi2: {above: {length: 50}}":                          table.Unmet,
		"where: {length: 10, seed: 12345}, rejected: false":                         table.Agrees,
		"onset: {value: 25, within: 1}":                                             table.Agrees,
		"onset: {value: 22, within: 1}":                                             table.TooNoisy,
		"onset: {value: 15, within: 5}":                                             table.Unmet,
		"onset: {value: 40, within: 5}":                                             table.Unmet,
		"onset: none":                                                               table.Unmet,
	} {
		r := judgeBlocks(t, "generators: R250\nparams: {length: [10, 20, 30, 40, 50]}\nexpect: [{"+claim+"}]", func(run *spec.Run) float64 {
			return 400 * float64(min(run.Params.Int("length")/30, 1))
		})
		if got := column(r.Table("nblock_expectations"), "status"); len(got) != 1 || got[0] != want {
			t.Errorf("%s: got %v, want %s", claim, got, want)
		}
	}
}

func TestAValueShowsAsManyDigitsAsThePublishedOne(t *testing.T) {
	r := judgeBlocks(t, "generators: GGL\nseeds: 1\nexpect: [{chi2: 2}, {chi2: 1.99941}]", func(*spec.Run) float64 { return 2 })
	expectColumn(t, r.Table("nblock_expectations"), "regenerated", "1.999", "1.9994")
}

func TestAClaimIsNotMetByRunsThatAProfileLeavesOut(t *testing.T) {
	e, err := specfile.Parse(spec.Source{Catalog: catalog.BuiltIn(), File: "spec.yaml", Profile: "quick", Text: []byte(`
test: nblock
generators: [GGL, RAND]
profiles: {quick: {generators: GGL}}
expect: [{where: {generator: [GGL, RAND]}, verdict: pass}]`)})
	if err != nil {
		t.Fatal(err)
	}
	r := judge(t, e, func(*spec.Run) *stattest.Tally { return &stattest.Tally{Units: 2, Sums: []int64{1, 1}} })
	expectColumn(t, r.Table("nblock_expectations"), "subject", "GGL", "RAND")
	expectColumn(t, r.Table("nblock_expectations"), "status", table.Agrees, table.NotRun)
}

func TestValuesComeInTheOrderOfTheirSubject(t *testing.T) {
	const text = "generators: [GGL, RAND]\nseeds: 1\nparams: {length: [9, 4]}\nexpect: [{where: {generator: [RAND, GGL], length: [9, 4]}, chi2: 0}]"
	r := judgeBlocks(t, text, func(run *spec.Run) float64 {
		return float64(run.Params.Int("length")) * map[string]float64{"GGL": 1, "RAND": 4}[run.Generator.Name]
	})
	expectColumn(t, r.Table("nblock_expectations"), "subject", "RAND, GGL; length = 4, 9")
	expectColumn(t, r.Table("nblock_expectations"), "regenerated", "16, 36, 4, 9")
}

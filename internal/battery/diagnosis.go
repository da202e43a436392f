package battery

import (
	"cmp"
	"slices"
	"strings"

	"github.com/rnglab/rnglab/tests/stattest"
	"github.com/rnglab/rnglab/tests/table"
)

// The verdicts.
const (
	Pass = "pass"
	Fail = "fail"
)

// A Diagnosis is what the battery found of one subject. Scripts rely on its JSON.
type Diagnosis struct {
	Generator  string        `json:"generator"`
	Definition string        `json:"definition"`
	Verdict    string        `json:"verdict"`
	Tests      []TestVerdict `json:"tests"`
	LeftOut    []Omission    `json:"left_out"`
	Onset      *Onset        `json:"onset"`
	Decimation *Decimation   `json:"decimation"`
	Parallel   *Streams      `json:"parallel,omitempty"`
	Biased     bool          `json:"biased"`
	Notes      []string      `json:"notes"` // defects too remote to fail it, unless the battery is strict
	Findings   []string      `json:"findings"`

	periodExceeded bool
	unfollowed     string // why a failure was not followed up
}

// TestVerdict sums up the rows of one test.
type TestVerdict struct {
	Test           string  `json:"test"`
	Verdict        string  `json:"verdict"`
	Log10P         float64 `json:"log10_p"` // of the smallest p-value, after Holm's correction
	Numbers        int64   `json:"numbers"`
	FailingBits    []int64 `json:"failing_bits,omitempty"`
	FailingLengths []int64 `json:"failing_lengths,omitempty"`

	test    *stattest.Test
	finding table.Finding
}

// An Omission is a test that the subject's numbers do not allow.
type Omission struct {
	Test   string `json:"test"`
	Reason string `json:"reason"`
	needs  float64
}

// Onset is the length from which a test fails: a bound on the correlation length.
type Onset struct {
	Test   string `json:"test"`
	Length int64  `json:"length"`
	// Low and High are its interval for sampling noise, and 0 where that is not known.
	Low  int64 `json:"low,omitempty"`
	High int64 `json:"high,omitempty"`
	// Exact says that it is no bound, but the longest lag of a recurrence.
	Exact bool `json:"exact,omitempty"`
}

// Decimation says for which k a test that failed passes on every k-th number.
type Decimation struct {
	Test   string  `json:"test"`
	Length int64   `json:"length"`
	Passes []int64 `json:"passes"`
	Fails  []int64 `json:"fails"`
	// Cure is the least of Passes for which the whole battery passes, or 0.
	Cure int64 `json:"cure"`

	still []string // what fails for the others that were tried
}

// rowsOf returns the rows of the named generators in one of a result's tables.
func rowsOf(result *table.Result, name string, generators ...string) table.Rows {
	return result.Table(name).All().Where(func(r table.Row) bool { return slices.Contains(generators, r.Text("generator")) })
}

// judge sums up one test of the named generators.
func judge(result *table.Result, test *stattest.Test, generators ...string) TestVerdict {
	v := TestVerdict{Test: test.Name, Verdict: Pass, test: test}
	verdicts, runs := rowsOf(result, test.Name+"_verdicts", generators...), rowsOf(result, test.Name, generators...)
	for _, r := range verdicts.Where(table.Row.Fails) {
		if v.Verdict = Fail; r.Has("bit") {
			v.FailingBits = append(v.FailingBits, r.Int("bit"))
		} else if length := r.Int(axisOf(test)); length > 0 {
			v.FailingLengths = append(v.FailingLengths, length)
		}
	}
	v.Log10P, v.Numbers = slices.Min(append(verdicts.Reals("log10_p"), 0)), int64(slices.Max(runs.Reals("numbers_used")))
	if test.Explain != nil {
		v.finding = test.Explain(runs, runs)
	}
	return v
}

// firstOnset returns the earliest onset of a test's sweeps, or nil.
func firstOnset(result *table.Result, test, generator string) (first *Onset) {
	for _, r := range rowsOf(result, test+"_onsets", generator) {
		if length := r.Int("onset"); length > 0 && (first == nil || length < first.Length) {
			first = &Onset{Test: test, Length: length, Low: r.Int("onset_low"), High: r.Int("onset_high")}
		}
	}
	return first
}

func (p *plan) diagnose(result *table.Result) *Diagnosis {
	d := &Diagnosis{Generator: p.whole.Name, Definition: p.whole.Definition, Verdict: Pass, LeftOut: append([]Omission{}, p.leftOut...), Notes: []string{}}
	names := []string{p.whole.Name, cmp.Or(p.bits, p.whole).Name}
	for _, test := range p.Catalog.Tests {
		runs := rowsOf(result, test.Name, names...)
		if runs == nil {
			continue
		}
		v := judge(result, test, names...)
		if v.finding.Note && v.Verdict == Pass {
			if d.Notes = append(d.Notes, v.defect()); p.Strict {
				v.Verdict = Fail
			}
		}
		if d.Tests = append(d.Tests, v); v.Verdict == Fail {
			d.Verdict, d.Biased = Fail, d.Biased || v.finding.Biased
		}
		d.periodExceeded = d.periodExceeded || runs.With("period_exceeded", true) != nil
	}
	// Numbers that follow from earlier ones are as uneven as few numbers are.
	d.Biased = d.Biased && d.failed(accountsForAll) == nil && d.failed(givesLength) == nil
	return d
}

// failed returns the tests that did, and that have every one of some properties.
func (d *Diagnosis) failed(properties ...func(TestVerdict) bool) (tests []TestVerdict) {
	for _, v := range d.Tests {
		if v.Verdict == Fail && !slices.ContainsFunc(properties, func(has func(TestVerdict) bool) bool { return !has(v) }) {
			tests = append(tests, v)
		}
	}
	return tests
}

func accountsForAll(v TestVerdict) bool { return v.finding.Whole }
func givesLength(v TestVerdict) bool    { return v.finding.Length > 0 }
func namesDefect(v TestVerdict) bool    { return v.finding.Says != "" }
func judgesOrder(v TestVerdict) bool    { return v.test.Judges == stattest.Order }

func namesOf(tests []TestVerdict) string {
	var names []string
	for _, v := range tests {
		names = append(names, v.Test)
	}
	return strings.Join(names, ", ")
}

// exactOnset returns the longest lag of a recurrence, unless a test shows a correlation short of that.
func (d *Diagnosis) exactOnset() *Onset {
	exact := d.failed(givesLength)
	if exact == nil {
		return nil
	}
	first := slices.MinFunc(exact, func(a, b TestVerdict) int { return cmp.Compare(a.finding.Length, b.finding.Length) })
	length := first.finding.Length
	if d.failed(func(v TestVerdict) bool {
		return 0 < v.finding.Reach && v.finding.Reach <= length || v.FailingLengths != nil && v.FailingLengths[0] < length
	}) != nil {
		return nil
	}
	return &Onset{Test: first.Test, Length: length, Low: length, High: length, Exact: true}
}

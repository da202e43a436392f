package battery

import (
	"cmp"
	"slices"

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
	Findings   []string      `json:"findings"`

	settled        string // by a finding that accounts for every failure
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
}

// Decimation says for which k a test that failed passes on every k-th number.
type Decimation struct {
	Test   string  `json:"test"`
	Length int64   `json:"length"`
	Passes []int64 `json:"passes"`
	Fails  []int64 `json:"fails"`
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
	d := &Diagnosis{Generator: p.whole.Name, Definition: p.whole.Definition, Verdict: Pass, LeftOut: append([]Omission{}, p.leftOut...)}
	names := []string{p.whole.Name, cmp.Or(p.bits, p.whole).Name}
	for _, test := range p.Catalog.Tests {
		runs := rowsOf(result, test.Name, names...)
		if runs == nil {
			continue
		}
		v := judge(result, test, names...)
		if d.Tests = append(d.Tests, v); v.Verdict == Fail {
			d.Verdict = Fail
		}
		if v.finding.Whole {
			d.settled = cmp.Or(d.settled, v.finding.Says)
		}
		d.periodExceeded = d.periodExceeded || runs.With("period_exceeded", true) != nil
	}
	return d
}

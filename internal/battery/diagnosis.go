package battery

import (
	"math"
	"slices"

	"github.com/rnglab/rnglab/internal/table"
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

	zeroTopBits    int // that are 0 in every number, while others vary
	constant       bool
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
}

// An Omission is a test that the subject's numbers do not allow.
type Omission struct {
	Test   string `json:"test"`
	Reason string `json:"reason"`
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

// row is a row of a table, by the names of its columns.
type row struct {
	*table.Table
	cells []any
}

func cell[T any](r row, column string) T {
	value, _ := r.Cell(r.cells, column).(T)
	return value
}

func (r row) fails() bool { return cell[string](r, "verdict") == Fail }

// rowsOf returns the rows of the named generators in one of a result's tables.
func rowsOf(result *table.Result, name string, generators ...string) (rows []row) {
	if t := result.Table(name); t != nil {
		for _, cells := range t.Rows {
			if r := (row{t, cells}); slices.Contains(generators, cell[string](r, "generator")) {
				rows = append(rows, r)
			}
		}
	}
	return rows
}

// judge sums up one test of the named generators, and reports whether it gave verdicts.
func judge(result *table.Result, test string, generators ...string) (TestVerdict, bool) {
	v := TestVerdict{Test: test, Verdict: Pass}
	verdicts := rowsOf(result, test+"_verdicts", generators...)
	for _, r := range verdicts {
		if !r.fails() {
			continue
		}
		v.Verdict = Fail
		if bit := cell[int64](r, "bit"); bit > 0 {
			v.FailingBits = append(v.FailingBits, bit)
		}
		if length := cell[int64](r, "length"); length > 0 {
			v.FailingLengths = append(v.FailingLengths, length)
		}
	}
	for _, r := range verdicts {
		v.Log10P = math.Min(v.Log10P, cell[float64](r, "log10_p"))
	}
	for _, r := range rowsOf(result, test, generators...) {
		v.Numbers = max(v.Numbers, cell[int64](r, "numbers_used"))
	}
	return v, len(verdicts) > 0
}

// firstOnset returns the earliest onset of a test's sweeps, or nil.
func firstOnset(result *table.Result, test, generator string) (first *Onset) {
	for _, r := range rowsOf(result, test+"_onsets", generator) {
		if length := cell[int64](r, "onset"); length > 0 && (first == nil || length < first.Length) {
			first = &Onset{Test: test, Length: length, Low: cell[int64](r, "onset_low"), High: cell[int64](r, "onset_high")}
		}
	}
	return first
}

func diagnose(p *plan, result *table.Result) *Diagnosis {
	d := &Diagnosis{
		Generator: p.whole.name, Definition: p.whole.generator.Definition, Verdict: Pass,
		LeftOut: append([]Omission{}, p.leftOut...),
	}
	names := []string{p.whole.name}
	if p.bits != nil {
		names = append(names, p.bits.name)
	}
	for _, e := range entries {
		v, ran := judge(result, e.test, names...)
		if ran {
			d.Tests = append(d.Tests, v)
		}
		if v.Verdict == Fail {
			d.Verdict = Fail
		}
		for _, r := range rowsOf(result, e.test, names...) {
			d.periodExceeded = d.periodExceeded || cell[bool](r, "period_exceeded")
		}
	}
	counts := rowsOf(result, "equidistribution", names...)
	d.constant = len(counts) > 0 && !slices.ContainsFunc(counts, func(r row) bool {
		return cell[int64](r, "ones")%cell[int64](r, "samples") != 0
	})
	if !d.constant {
		d.zeroTopBits = max(0, slices.IndexFunc(counts, func(r row) bool { return cell[int64](r, "ones") > 0 }))
	}
	return d
}

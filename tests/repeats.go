package tests

import (
	"github.com/rnglab/rnglab/generators/param"
	"github.com/rnglab/rnglab/generators/stream"
	"github.com/rnglab/rnglab/tests/internal/stat"
	"github.com/rnglab/rnglab/tests/stattest"
	"github.com/rnglab/rnglab/tests/table"
)

// This file holds what the two-level tests share. Each repeat gives a few
// levels, which are uniform on a sound stream, and a tally's Series keeps them
// repeat after repeat for a Kolmogorov-Smirnov test.

// mostLevels bounds a tally's Series to 32 MB.
const mostLevels = 4e6

func repeatsParam(standard int64) param.Decl {
	return param.Decl{Name: "repeats", Kind: param.Int, Default: standard, Min: 1, Max: 1e6, Help: "how many times the samples are taken"}
}

// secondLevel returns K⁺ and K⁻ of the levels that stand at one place in each repeat.
func secondLevel(t *stattest.Tally, place int) (plus, minus stat.Kolmogorov) {
	sample := stat.NewSample(t.Units)
	for i, step := place, len(t.Series)/int(t.Units); i < len(t.Series); i += step {
		sample.Add(t.Series[i])
	}
	return sample.Drain()
}

// anyLevelOutside is the thesis's rule for Kolmogorov-Smirnov statistics.
func anyLevelOutside(statistics ...stat.Kolmogorov) bool {
	for _, k := range statistics {
		if level := k.Level(); level < 0.05 || level > 0.95 {
			return true
		}
	}
	return false
}

// windowColumns are the columns of a test that has a level for each window of bits.
func windowColumns(chi2Help string) []table.Column {
	return []table.Column{
		{Name: "k_plus", Type: table.Real, Help: "K⁺ of the repeats' lower-tail probabilities; large if their χ² is too small"},
		{Name: "k_minus", Type: table.Real, Help: "K⁻ of the same; large if their χ² is too large"},
		{Name: "pooled_chi2", Type: table.Real, Help: chi2Help},
		{Name: "freedom", Type: table.Int, Help: "its degrees of freedom"},
	}
}

// windowRows returns a row for each window. pooled judges all the repeats of the i-th together.
func windowRows(p param.Values, t *stattest.Tally, pooled func(i int) (chi2 float64, freedom int64, logP float64)) *stattest.Outcome {
	outcome := new(stattest.Outcome)
	for i, bit := range p.Ints("bits") {
		plus, minus := secondLevel(t, i)
		chi2, freedom, logP := pooled(i)
		outcome.Rows = append(outcome.Rows, stattest.Row{
			Bit: bit, LogP: logP, Rejected: anyLevelOutside(plus, minus),
			Values: map[string]any{"k_plus": plus.K, "k_minus": minus.K, "pooled_chi2": chi2, "freedom": freedom},
		})
	}
	return outcome
}

func windowWidth(p param.Values) int { return int(p.Int("width")) }

// checkWindows refuses a run that has no windows, or too many levels to keep.
func checkWindows(p param.Values, g *stream.Generator) error {
	windows := int64(len(p.Ints("bits")))
	if windows == 0 {
		return param.Errorf("width", "a window of %d bits does not fit in a word of %d", p.Int("width"), g.Range.Width())
	}
	if p.Int("repeats") > mostLevels/windows {
		return param.Errorf("repeats", "at most %d can be kept for %d windows; raise samples instead", mostLevels/windows, windows)
	}
	return nil
}

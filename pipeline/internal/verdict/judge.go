// Package verdict turns the tallies of an experiment into its tables: the
// runs' rows, the verdicts under both rules, onsets and expectations.
package verdict

import (
	"cmp"
	"math"
	"slices"

	"github.com/rnglab/rnglab/pipeline/spec"
	"github.com/rnglab/rnglab/tests/stattest"
)

// A row is one run's result, for one window in a bit test.
type row struct {
	*stattest.Row       // without its Values
	cells         []any // its row of the table
	chiSquare     any   // in a test that has onsets
	run           *spec.Run
	corrected     float64 // the logarithm of p after Holm's correction; NaN without p
}

func (r *row) calibratedRejected() bool {
	if math.IsNaN(r.corrected) {
		return r.Rejected
	}
	return r.corrected <= math.Log(r.run.Alpha)
}

func (r *row) rejected() bool {
	if r.run.Rule == spec.Thesis {
		return r.Rejected
	}
	return r.calibratedRejected()
}

// holm corrects the p-values of one generator's rows. It holds for any
// dependence between them, and runs do overlap.
func holm(rows []*row) {
	var family []*row
	for _, r := range rows {
		if r.corrected = math.NaN(); !math.IsNaN(r.LogP) {
			family = append(family, r)
		}
	}
	slices.SortFunc(family, func(a, b *row) int { return cmp.Compare(a.LogP, b.LogP) })
	highest := math.Inf(-1)
	for i, r := range family {
		highest = max(highest, min(r.LogP+math.Log(float64(len(family)-i)), 0))
		r.corrected = highest
	}
}

// holmDivisor returns what alpha is divided by at the step where Holm's procedure stops.
func holmDivisor(rows []*row) float64 {
	kept := 0
	for _, r := range rows {
		if !math.IsNaN(r.corrected) && !r.calibratedRejected() {
			kept++
		}
	}
	return float64(max(kept, 1))
}

// A verdict merges the seeds of a setup, for one bit in a bit test.
type verdict struct {
	bit                int64
	runs, rejections   int64
	corrected          float64
	thesis, calibrated bool // whether it is fail
}

func (v verdict) fails(rule string) bool {
	if rule == spec.Thesis {
		return v.thesis
	}
	return v.calibrated
}

// quorum returns how many of a setup's seeds must reject for a fail.
func quorum(s *spec.Setup, rule string) int {
	switch {
	case rule == spec.Calibrated:
		return 1
	case s.Test.Quorum == stattest.EverySeed:
		return len(s.Runs)
	}
	return len(s.Runs)/2 + 1
}

// verdicts judges a setup's rows. A bit fails if every window that holds it does.
func verdicts(s *spec.Setup, rows []*row) []verdict {
	rows = slices.Clone(rows)
	slices.SortStableFunc(rows, func(a, b *row) int { return cmp.Compare(a.Bit, b.Bit) })
	width := 1
	if s.Test.Window != nil {
		width = s.Test.Window(s.Params)
	}
	var bits []verdict
	for len(rows) > 0 {
		n := 1
		for n < len(rows) && rows[n].Bit == rows[0].Bit {
			n++
		}
		window := mergeSeeds(s, rows[:n])
		for offset := range int64(width) {
			window.bit = rows[0].Bit + offset
			i := slices.IndexFunc(bits, func(v verdict) bool { return v.bit == window.bit })
			if i < 0 {
				bits = append(bits, window)
				continue
			}
			v := &bits[i]
			v.runs, v.rejections = v.runs+window.runs, v.rejections+window.rejections
			v.thesis, v.calibrated = v.thesis && window.thesis, v.calibrated && window.calibrated
			v.corrected = max(v.corrected, window.corrected)
		}
		rows = rows[n:]
	}
	return bits
}

func mergeSeeds(s *spec.Setup, rows []*row) verdict {
	v := verdict{runs: int64(len(rows)), corrected: math.NaN()}
	byThesis := 0
	for _, r := range rows {
		if r.Rejected {
			byThesis++
		}
		if r.rejected() {
			v.rejections++
		}
		if math.IsNaN(v.corrected) || r.corrected < v.corrected {
			v.corrected = r.corrected
		}
		v.calibrated = v.calibrated || r.calibratedRejected()
	}
	v.thesis = byThesis >= quorum(s, spec.Thesis)
	return v
}

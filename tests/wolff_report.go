package tests

import (
	"fmt"
	"math"
	"slices"

	"github.com/rnglab/rnglab/tests/table"
)

var wolffFigures = []table.Figure{{
	Detail: "tau", X: "window_size", Y: "tau", Value: "chosen",
	Title: "The energy's autocorrelation time", XLabel: "window W, in updates", YLabel: "τ(W), in sweeps",
	Caption: "The large mark is the window that was chosen. Each curve goes up to twice that window, or until noise takes over.",
	Pick: func(rows table.Rows) table.Rows {
		chosen := rows.With("observable", "energy").With("chosen", true).First()
		return energyUntil(rows, func(r table.Row) bool {
			window, best := r.Int("window_size"), chosen.Int("window_size")
			return best > 0 && (window > 2*best || window > best && !(r.Real("tau_error") < 3*chosen.Real("tau_error")))
		})
	},
}, {
	Detail: "correlation", X: "lag", Y: "correlation", LogY: true,
	Title: "The energy's autocorrelation", XLabel: "lag t, in updates", YLabel: "C(t)",
	Caption: "A straight line is an exponential decay. Each curve goes on until it is within three standard errors of 0.",
	Pick: func(rows table.Rows) table.Rows {
		return energyUntil(rows, func(r table.Row) bool {
			return r.Real("correlation") <= 0 || r.Real("correlation") < 3*r.Real("correlation_error")
		})
	},
}}

// energyUntil returns the energy's rows before the first that stops them.
func energyUntil(rows table.Rows, stops func(table.Row) bool) table.Rows {
	rows = rows.With("observable", "energy")
	if end := slices.IndexFunc(rows, stops); end >= 0 {
		return rows[:end]
	}
	return rows
}

// explainWolff says how far off the autocorrelation time is where a simulation goes wrong.
func explainWolff(own, all table.Rows) (f table.Finding) {
	alike := func(rows table.Rows) table.Rows { return rows.With("size", own[0].Get("size")) }
	off := 100 * (alike(own).With("rejected", true).Mean("tau_energy")/alike(all).With("rejected", false).Mean("tau_energy") - 1)
	if math.Abs(off) >= 1 {
		f.Says = fmt.Sprintf("makes the energy's autocorrelation time %.0f%% %s than in the runs that were not rejected",
			math.Abs(off), map[bool]string{true: "shorter", false: "longer"}[off < 0])
	}
	return f
}

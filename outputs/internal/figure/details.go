package figure

import (
	"maps"
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"

	"github.com/rnglab/rnglab/outputs/internal/chart"
	"github.com/rnglab/rnglab/outputs/internal/study"
)

// detailed is runs that differ only by seed and bit, with their rows of a detail table.
type detailed struct {
	study.Row               // of the first run
	runs      study.Frame   // a row for each run and bit
	details   []study.Frame // one for each run
}

// withDetail returns the runs that have rows in a detail table.
func withDetail(t *study.Test, name string) (all []detailed) {
	byRun := map[string]study.Frame{}
	for _, rows := range t.Detail(name).Groups("run_id") {
		byRun[rows.First().Text("run_id")] = rows
	}
	if len(byRun) == 0 {
		return nil
	}
	having := t.Runs.Where(func(r study.Row) bool { return byRun[r.Text("run_id")].Len() > 0 })
	for _, runs := range having.Groups(study.Without(t.Key, "bit")...) {
		d := detailed{Row: runs.First(), runs: runs}
		for _, run := range study.Firsts(runs.Groups("run_id")) {
			d.details = append(d.details, byRun[run.Text("run_id")])
		}
		all = append(all, d)
	}
	return all
}

// rejected returns the share of the rows that were.
func (d detailed) rejected() float64 {
	return float64(d.runs.With("rejected", true).Len()) / float64(d.runs.Len())
}

func (d detailed) sound() bool { return d.rejected() <= 0.5 }

// histograms draws the distribution of S₁₇ beside a Gaussian, all bits together.
func histograms(t *study.Test) (drafts []draft) {
	if len(t.Injections) > 0 {
		return nil
	}
	for _, d := range study.Prefer(withDetail(t, "histogram"), 1, func(d detailed) bool { return d.rejected() < 0.1 }) {
		counts := map[float64]float64{}
		for r := range d.details[0].All {
			if !math.IsNaN(r.Real("deviation") + r.Real("lattices")) {
				counts[r.Real("deviation")] += r.Real("lattices")
			}
		}
		if len(counts) >= 3 {
			drafts = append(drafts, func() (*chart.Chart, string) { return histogramChart(t, d.Row, counts) })
		}
	}
	return drafts
}

func histogramChart(t *study.Test, run study.Row, counts map[float64]float64) (*chart.Chart, string) {
	centres := slices.Sorted(maps.Keys(counts))
	bin, total := smallestStep(centres), 0.0
	var weights []float64
	var bars []chart.XY
	for _, x := range centres {
		weights, total = append(weights, counts[x]), total+counts[x]
		bars = append(bars, xy(x-0.45*bin, 0), xy(x+0.45*bin, counts[x]))
	}
	label, settings := describe(t, run, "bit")
	c := &chart.Chart{
		Title: "The distribution of S₁₇ for " + label, Subtitle: settings,
		X: chart.Axis{Label: "S₁₇ − s₁₇", Plain: true}, Y: chart.Axis{Label: "lattices"},
	}
	barInk := chart.Blend(chart.Pale, chart.Blue, 0.35)
	c.Boxes(barInk, bars[:min(len(bars), 2*maxMarks)]...)
	c.KeyArea(barInk, t.Short(total, 10)+" lattices")
	gaussian := distuv.Normal{Sigma: stat.PopStdDev(centres, weights)}
	var curve []chart.XY
	for i := -60; i <= 60; i++ {
		x := gaussian.Sigma * float64(i) / 15
		curve = append(curve, xy(x, total*bin*gaussian.Prob(x)))
	}
	c.Line(chart.Ink, curve...)
	c.KeyLine(chart.Ink, "Gaussian about 0, σ = "+t.Real(gaussian.Sigma, 3))
	return c, "The cluster statistic less its exact mean, over all bits of one run. The test takes this to be Gaussian; the curve has the measured width."
}

// smallestStep returns the least gap between sorted, distinct values, or 1 if there is none.
func smallestStep(values []float64) float64 {
	if len(values) < 2 {
		return 1
	}
	step := inf
	for i, v := range values[1:] {
		step = min(step, v-values[i])
	}
	return step
}

// energyCharts makes charts over the first run of each generator in a detail
// table, for the energy.
func energyCharts(t *study.Test, detail, caption string, blank chart.Chart, draw func(*chart.Chart, chart.Style, study.Frame)) (drafts []draft) {
	for _, together := range evenly(withDetail(t, detail)) {
		drafts = append(drafts, func() (*chart.Chart, string) {
			var rows []study.Row
			for _, d := range together {
				rows = append(rows, d.Row)
			}
			c := blank
			labels, shared := legend(t, rows)
			c.Subtitle = shared
			for i, d := range together {
				draw(&c, chart.Styles[i], d.details[0].With("observable", "energy").Head(maxMarks))
				c.KeyMark(chart.Styles[i], labels[i])
			}
			return &c, caption
		})
	}
	return drafts[:min(len(drafts), 2)]
}

func autocorrelationTimes(t *study.Test) []draft {
	blank := chart.Chart{
		Title: "The energy's autocorrelation time",
		X:     chart.Axis{Label: "window W, in updates", Whole: true}, Y: chart.Axis{Label: "τ(W), in sweeps"},
	}
	caption := "The shade is one standard error each way, and the large mark is the window that was chosen. Each curve is the first seed's, up to twice that window or until noise takes over."
	return energyCharts(t, "tau", caption, blank, func(c *chart.Chart, style chart.Style, rows study.Frame) {
		chosen := rows.With("chosen", true)
		if end := slices.IndexFunc(slices.Collect(rows.All), func(r study.Row) bool {
			window, best := r.Int("window_size"), chosen.First().Int("window_size")
			return best > 0 && (window > 2*best || window > best && !(r.Real("tau_error") < 3*chosen.First().Real("tau_error")))
		}); end > 0 {
			rows = rows.Head(end)
		}
		var upper, lower []chart.XY
		for r := range rows.All {
			upper = append(upper, xy(r.Real("window_size"), r.Real("tau")+r.Real("tau_error")))
			lower = append(lower, xy(r.Real("window_size"), r.Real("tau")-r.Real("tau_error")))
		}
		slices.Reverse(lower)
		c.Area(chart.Veil(style.Color, 0.14), append(upper, lower...)...)
		c.Line(style.Color, points(rows, "window_size", "tau")...)
		style.Radius *= 1.7
		c.Marks(style, points(chosen, "window_size", "tau")...)
	})
}

func correlations(t *study.Test) []draft {
	blank := chart.Chart{
		Title: "The energy's autocorrelation",
		X:     chart.Axis{Label: "lag t, in updates", Whole: true}, Y: chart.Axis{Label: "C(t)", Log: true},
	}
	caption := "A straight line is an exponential decay. Each curve is the first seed's, until it is within three standard errors of 0."
	return energyCharts(t, "correlation", caption, blank, func(c *chart.Chart, style chart.Style, rows study.Frame) {
		if end := slices.IndexFunc(slices.Collect(rows.All), func(r study.Row) bool {
			return r.Real("correlation") <= 0 || r.Real("correlation") < 3*r.Real("correlation_error")
		}); end >= 0 {
			rows = rows.Head(end)
		}
		all := points(rows, "lag", "correlation")
		c.Line(style.Color, all...)
		c.Marks(style, thin(all, 30)...)
	})
}

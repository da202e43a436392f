package figure

import (
	"iter"
	"maps"
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"

	"github.com/rnglab/rnglab/outputs/internal/chart"
	"github.com/rnglab/rnglab/outputs/internal/study"
	"github.com/rnglab/rnglab/tests/table"
)

// detailed is runs that differ only by seed and bit, with their rows of a detail table.
type detailed struct {
	table.Row            // of the first run
	runs      table.Rows // a row for each run and bit
	// byRun yields the rows of all runs, these among them. They are too many to keep, so each use reads them again.
	byRun iter.Seq2[string, table.Rows]
}

// withDetail returns the runs that have rows in a detail table.
func withDetail(t *study.Test, f table.Figure) (all []detailed) {
	byRun := func(yield func(string, table.Rows) bool) {
		for id, rows := range t.ByRun(f.Detail) {
			if f.Pick != nil {
				rows = f.Pick(rows)
			}
			if len(rows) > 0 && !yield(id, rows) {
				return
			}
		}
	}
	has := map[string]bool{}
	for id := range byRun {
		has[id] = true
	}
	having := t.Runs.Where(func(r table.Row) bool { return has[r.Text("run_id")] })
	for _, runs := range having.Groups(study.Without(t.Key, "bit")...) {
		all = append(all, detailed{runs.First(), runs, byRun})
	}
	return all
}

// first returns the rows of the first run.
func (d detailed) first() table.Rows {
	for id, rows := range d.byRun {
		if id == d.Text("run_id") {
			return rows
		}
	}
	return nil
}

// each yields the rows of every run.
func (d detailed) each(yield func(table.Rows) bool) {
	left := map[string]bool{}
	for _, r := range d.runs {
		left[r.Text("run_id")] = true
	}
	for id, rows := range d.byRun {
		if left[id] {
			if delete(left, id); !yield(rows) || len(left) == 0 {
				return
			}
		}
	}
}

// rejected returns the share of the rows that were.
func (d detailed) rejected() float64 {
	return float64(len(d.runs.With("rejected", true))) / float64(len(d.runs))
}

func (d detailed) sound() bool { return d.rejected() <= 0.5 }

// histograms draws a distribution beside a Gaussian, all bits together.
func histograms(t *study.Test, f table.Figure) (drafts []draft) {
	if len(t.Injections) > 0 {
		return nil
	}
	for _, d := range study.Prefer(withDetail(t, f), 1, func(d detailed) bool { return d.rejected() < 0.1 }) {
		counts := map[float64]float64{}
		for _, r := range d.first() {
			if !math.IsNaN(r.Real(f.X) + r.Real(f.Y)) {
				counts[r.Real(f.X)] += r.Real(f.Y)
			}
		}
		if len(counts) >= 3 {
			drafts = append(drafts, func() (*chart.Chart, string) { return histogramChart(t, f, d.Row, counts) })
		}
	}
	return drafts
}

func histogramChart(t *study.Test, f table.Figure, run table.Row, counts map[float64]float64) (*chart.Chart, string) {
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
		Title: f.Title + " for " + label, Subtitle: settings,
		X: chart.Axis{Label: f.XLabel, Plain: true}, Y: chart.Axis{Label: f.YLabel},
	}
	barInk := chart.Blend(chart.Pale, chart.Blue, 0.35)
	c.Boxes(barInk, bars[:min(len(bars), 2*maxMarks)]...)
	c.KeyArea(barInk, t.Short(total, 10)+" "+f.YLabel)
	gaussian := distuv.Normal{Sigma: stat.PopStdDev(centres, weights)}
	var curve []chart.XY
	for i := -60; i <= 60; i++ {
		x := gaussian.Sigma * float64(i) / 15
		curve = append(curve, xy(x, total*bin*gaussian.Prob(x)))
	}
	c.Line(chart.Ink, curve...)
	c.KeyLine(chart.Ink, "Gaussian about 0, σ = "+t.Real(gaussian.Sigma, 3))
	return c, f.Caption + " The curve has the measured width."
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

// detailCurves draws the first run of each generator, in at most two charts.
func detailCurves(t *study.Test, f table.Figure) (drafts []draft) {
	for _, together := range study.Head(evenly(withDetail(t, f)), 2) {
		drafts = append(drafts, func() (*chart.Chart, string) { return detailChart(t, f, together) })
	}
	return drafts
}

func detailChart(t *study.Test, f table.Figure, together []detailed) (*chart.Chart, string) {
	var runs table.Rows
	for _, d := range together {
		runs = append(runs, d.Row)
	}
	labels, shared := legend(t, runs)
	_, whole := together[0].first().First().Get(f.X).(int64)
	c := &chart.Chart{Title: f.Title, Subtitle: shared, X: chart.Axis{Label: f.XLabel, Whole: whole}, Y: chart.Axis{Label: f.YLabel, Log: f.LogY}}
	caption, exact := " Each curve is the first seed's.", false
	for i, d := range together {
		rows, style := thin(d.first(), maxMarks), chart.Styles[i]
		var outline []chart.XY
		for _, r := range rows {
			x, y, spread := r.Real(f.X), r.Real(f.Y), r.Real(f.Y+"_error")
			outline = append(slices.Insert(outline, 0, xy(x, y+spread)), xy(x, y-spread))
		}
		if study.Filled(rows, f.Y+"_error") && !f.LogY {
			c.Area(chart.Veil(style.Color, 0.14), outline...)
			caption = " Each curve is the first seed's, and the shade is one standard error each way."
		}
		theory, marked := points(rows, f.X, f.Value), points(rows, f.X, f.Y)
		c.Line(style.Color, marked...)
		c.KeyMark(style, labels[i])
		if chosen := rows.With(f.Value, true); chosen != nil {
			marked, style.Radius = points(chosen, f.X, f.Y), 1.7*style.Radius
		}
		c.Marks(style, thin(marked, 30)...)
		c.Dashes(chart.Ink, theory...)
		exact = exact || theory != nil
	}
	if exact {
		c.KeyDashes(chart.Ink, "exact")
	}
	return c, f.Caption + caption
}

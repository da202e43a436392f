package figure

import (
	"fmt"
	"slices"

	"github.com/rnglab/rnglab/outputs/internal/chart"
	"github.com/rnglab/rnglab/outputs/internal/study"
)

// runs draws a row for each verdict that no curve shows, with a mark for each seed.
func runs(t *study.Test) (drafts []draft) {
	axis := curveAxis(t)
	rest := t.Singles.Where(func(r study.Row) bool { return r.Get(axis) == nil })
	rows := study.Prefer(slices.Collect(rest.All), maxRows, study.Row.Fails)
	if len(rows) < 2 {
		return nil
	}
	statistics := []string{t.Statistic()}
	if t.Runs.Filled("tau_energy") {
		statistics = append(statistics, "tau_energy")
	}
	for _, statistic := range statistics {
		drafts = append(drafts, func() (*chart.Chart, string) { return runsChart(t, rows, statistic) })
	}
	return drafts
}

func runsChart(t *study.Test, rows []study.Row, statistic string) (*chart.Chart, string) {
	labels, shared := legend(t, rows)
	c := &chart.Chart{
		Subtitle: shared, Height: float64(rowHeight * len(rows)),
		X: statisticAxis(statistic), Y: chart.Axis{Names: downwards(labels)},
	}
	value := func(run study.Row) float64 { return run.Real(statistic) }
	if statistic == "" {
		c.X = chart.Axis{Label: "−log₁₀ p", Log: true, Floor: 0.01}
		value = func(run study.Row) float64 { return -run.Real("log10_p") }
	}
	c.Title = fmt.Sprintf("The %s test: %s", t.Name, c.X.Label)
	c.KeyMark(chart.Accepted, "accepted")
	c.KeyMark(chart.Rejected, "rejected")
	if statistic == "epsilon" {
		c.Boxes(chart.Pale, xy(epsilonLow, -inf), xy(epsilonHigh, inf))
		c.KeyArea(chart.Pale, "accepted by the thesis")
	}
	matches := t.Runs.Match(rows, t.Key...)
	drawExact(t, c, matches, statistic)
	for i, seeds := range matches {
		y := float64(len(rows) - 1 - i)
		for _, run := range thin(slices.Collect(seeds.All), 30) {
			style, x, spread := chart.Accepted, value(run), run.Real(statistic+"_error")
			if run.Get("rejected") == true {
				style = chart.Rejected
			}
			c.Line(style.Color, xy(x-spread, y), xy(x+spread, y))
			c.Marks(style, xy(x, y))
		}
	}
	caption := "A mark is one seed."
	if t.Runs.Has(statistic + "_error") {
		caption += " Bars reach one standard error each way, and may be shorter than the mark."
	}
	return c, caption + floorNote(t, c.X)
}

// drawExact marks the value that theory gives for each row, where the table has it.
func drawExact(t *study.Test, c *chart.Chart, rows []study.Frame, statistic string) {
	column := statistic + "_exact"
	if !t.Runs.Filled(column) {
		return
	}
	var path []chart.XY
	for i, seeds := range rows {
		x, y := seeds.First().Real(column), float64(len(rows)-1-i)
		path = append(path, xy(x, y+0.5), xy(x, y-0.5))
	}
	c.Dashes(chart.Ink, path...)
	c.KeyDashes(chart.Ink, "exact")
}

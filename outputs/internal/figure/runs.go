package figure

import (
	"cmp"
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
	if len(rows) == 0 || len(rows) == 1 && t.Exact() == "" || t.Runs.Has("cycle") { // most streams have no cycle to mark
		return nil
	}
	statistics := []string{cmp.Or(t.Statistic(), "p_value")}
	if len(t.Runs.Varying([]string{t.Exact()})) > 0 && t.Runs.Filled("z") {
		statistics[0] = "z" // the rows have no scale in common
	}
	if t.Runs.Filled("tau_energy") {
		statistics = append(statistics, "tau_energy")
	}
	for _, statistic := range statistics {
		drafts = append(drafts, func() (*chart.Chart, string) {
			c, caption := runsChart(t, rows, statistic)
			return c, caption + rowsNote(len(rows), rest.Len())
		})
	}
	return drafts
}

func isRejected(run study.Row) bool { return run.Get("rejected") == true }

func runStyle(rejected bool) chart.Style {
	if rejected {
		return chart.Rejected
	}
	return chart.Accepted
}

func runsChart(t *study.Test, rows []study.Row, statistic string) (*chart.Chart, string) {
	labels, shared := legend(t, rows)
	c := &chart.Chart{
		Subtitle: shared, Height: float64(rowHeight * len(rows)),
		X: statisticAxis(statistic), Y: chart.Axis{Names: downwards(labels)},
	}
	c.X.Hold(map[string][]float64{"p_value": {1e-3, 1}, "chi2": {1}, "z": {-3, 3}}[statistic]...) // for scale
	c.Title = fmt.Sprintf("The %s test: %s", t.Name, c.X.Label)
	c.KeyMark(chart.Accepted, "accepted")
	c.KeyMark(chart.Rejected, "rejected")
	matches := t.Runs.Match(rows, t.Key...)
	switch {
	case statistic == "epsilon":
		c.Boxes(chart.Pale, xy(epsilonLow, -inf), xy(epsilonHigh, inf))
		c.KeyArea(chart.Pale, "accepted by the thesis")
	case t.ByThesis() && t.Critical > 0:
		c.Dashes(chart.Ink, xy(t.Critical, -inf), xy(t.Critical, inf))
		c.KeyDashes(chart.Ink, "threshold "+t.Short(t.Critical, 4))
	case statistic == t.Statistic() && t.Exact() != "":
		drawExact(c, matches, t.Exact())
	}
	for i, seeds := range matches {
		y := float64(len(rows) - 1 - i)
		c.Abridged = c.Abridged || seeds.Len() > maxSeeds
		for _, run := range study.Prefer(slices.Collect(seeds.All), maxSeeds, isRejected) {
			style, x, spread := runStyle(isRejected(run)), run.Real(statistic), run.Real(statistic+"_error")
			c.Line(style.Color, xy(x-spread, y), xy(x+spread, y))
			c.Marks(style, xy(x, y))
		}
	}
	caption := "A mark is one seed."
	if t.Runs.Filled(statistic + "_error") {
		caption += " Bars reach one standard error each way, and may be shorter than the mark."
	}
	return c, caption + floorNote(t, c.X)
}

// drawExact marks the value that theory gives for each row.
func drawExact(c *chart.Chart, rows []study.Frame, column string) {
	var path []chart.XY
	for i, seeds := range rows {
		x, y := seeds.First().Real(column), float64(len(rows)-1-i)
		path = append(path, xy(x, y+0.5), xy(x, y-0.5))
	}
	c.Dashes(chart.Ink, path...)
	c.KeyDashes(chart.Ink, "exact")
}

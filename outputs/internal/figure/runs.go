package figure

import (
	"cmp"
	"fmt"

	"github.com/rnglab/rnglab/outputs/internal/chart"
	"github.com/rnglab/rnglab/outputs/internal/study"
	"github.com/rnglab/rnglab/tests/table"
)

// runs draws a row for each verdict that no curve shows, with a mark for each seed.
func runs(t *study.Test) (drafts []draft) {
	axis := curveAxis(t)
	rest := t.Singles.Where(func(r table.Row) bool { return r.Get(axis) == nil })
	rows := study.Prefer(rest, maxRows, table.Row.Fails)
	statistics := []table.Column{cmp.Or(t.Statistic, table.Column{Name: "p_value", Label: "p-value", Floor: 1e-12})}
	if len(rows) == 0 || len(rows) == 1 && t.Statistic.Exact == "" || 2*len(t.Runs.Reals(statistics[0].Name)) <= len(t.Runs) {
		return nil
	}
	if scores := t.In(table.Score); len(scores) > 0 && len(t.Runs.Varying([]string{t.Statistic.Exact})) > 0 {
		statistics[0] = scores[0] // the rows have no scale in common
		statistics[0].Label = "standard errors off"
	}
	for _, c := range t.In(table.Aside) {
		if study.Filled(t.Runs, c.Name+"_error") {
			statistics = append(statistics, c)
		}
	}
	for _, statistic := range statistics {
		drafts = append(drafts, func() (*chart.Chart, string) {
			c, caption := runsChart(t, rows, statistic)
			return c, caption + rowsNote(len(rows), len(rest))
		})
	}
	return drafts
}

func isRejected(run table.Row) bool { return run.Get("rejected") == true }

func runStyle(rejected bool) chart.Style {
	if rejected {
		return chart.Rejected
	}
	return chart.Accepted
}

func runsChart(t *study.Test, rows table.Rows, statistic table.Column) (*chart.Chart, string) {
	labels, shared := legend(t, rows)
	c := &chart.Chart{
		Subtitle: shared, Height: float64(rowHeight * len(rows)),
		X: statisticAxis(t, statistic), Y: chart.Axis{Names: downwards(labels)},
	}
	switch { // for scale
	case statistic.Role == table.Score:
		c.X.Hold(-3, 3)
	case statistic.Role == 0:
		c.X.Hold(1e-3, 1)
	case statistic.Floor > 0 && statistic.Floor < 1:
		c.X.Hold(10 * statistic.Floor)
	}
	c.Title = fmt.Sprintf("The %s test: %s", t.Name, c.X.Label)
	c.KeyMark(chart.Accepted, "accepted")
	c.KeyMark(chart.Rejected, "rejected")
	matches := t.Runs.Match(rows, t.Key...)
	drawAccepted(c, t, statistic, func(across, along float64) chart.XY { return xy(along, across) })
	if statistic.Exact != "" {
		drawExact(c, matches, statistic.Exact)
	}
	for i, seeds := range matches {
		y := float64(len(rows) - 1 - i)
		c.Abridged = c.Abridged || len(seeds) > maxSeeds
		for _, run := range study.Prefer(seeds, maxSeeds, isRejected) {
			style, x, spread := runStyle(isRejected(run)), run.Real(statistic.Name), run.Real(statistic.Name+"_error")
			c.Line(style.Color, xy(x-spread, y), xy(x+spread, y))
			c.Marks(style, xy(x, y))
		}
	}
	caption := "A mark is one seed."
	if study.Filled(t.Runs, statistic.Name+"_error") {
		caption += " Bars reach one standard error each way, and may be shorter than the mark."
	}
	return c, caption + floorNote(t, c.X)
}

// drawExact marks the value that theory gives for each row.
func drawExact(c *chart.Chart, rows []table.Rows, column string) {
	var path []chart.XY
	for i, seeds := range rows {
		x, y := seeds.First().Real(column), float64(len(rows)-1-i)
		path = append(path, xy(x, y+0.5), xy(x, y-0.5))
	}
	c.Dashes(chart.Ink, path...)
	c.KeyDashes(chart.Ink, "exact")
}

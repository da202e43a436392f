package figure

import (
	"fmt"
	"math"
	"slices"

	"github.com/rnglab/rnglab/outputs/internal/chart"
	"github.com/rnglab/rnglab/outputs/internal/study"
	"github.com/rnglab/rnglab/tests/table"
)

// curveAxis returns the parameter to draw a statistic against, or "".
func curveAxis(t *study.Test) (axis string) {
	most := 3
	for _, name := range t.Singles.Varying(study.Without(t.Key, "k")) {
		if values := slices.Compact(slices.Sorted(slices.Values(t.Singles.Reals(name)))); len(values) > most && t.Statistic.Name != "" {
			axis, most = name, len(values)
		}
	}
	return axis
}

// curves draws a statistic against a parameter with many values, as ε against terms.
func curves(t *study.Test) (drafts []draft) {
	axis := curveAxis(t)
	if axis == "" {
		return nil
	}
	placed := t.Runs.Where(func(r table.Row) bool { return r.Get(axis) != nil })
	along := slices.DeleteFunc(placed.Varying(t.Key), func(name string) bool { return name == "generator" || !study.InStep(placed, axis, name) })
	groups := placed.Groups(study.Without(t.Key, along...)...)
	for _, together := range evenly(study.Prefer(groups, maxOfKind*len(chart.Styles), study.Rejected)) {
		drafts = append(drafts, func() (*chart.Chart, string) { return curveChart(t, together, axis, along) })
	}
	return drafts
}

func curveChart(t *study.Test, together []table.Rows, axis string, along []string) (*chart.Chart, string) {
	statistic := t.Statistic
	labels, shared := legend(t, study.Firsts(together), along...)
	values := slices.Compact(slices.Sorted(slices.Values(t.Runs.Reals(axis))))
	c := &chart.Chart{
		Title: fmt.Sprintf("The %s test: %s against %s", t.Name, t.Label(statistic), axis), Subtitle: shared,
		X: chart.Axis{Label: axis, Whole: true, Log: values[0] > 0 && values[len(values)-1] > 10*values[0]},
		Y: statisticAxis(t, statistic),
	}
	if c.X.Log && wellSpaced(values) {
		c.X.Ticks = values
	}
	drawAccepted(c, t, statistic, xy)
	if statistic.Exact != "" {
		c.Dashes(chart.Ink, thin(medians(points(t.Runs, axis, statistic.Exact)), maxMarks)...)
		c.KeyDashes(chart.Ink, "exact")
	}
	for i, runs := range together {
		plotSeries(c, chart.Styles[i], labels[i], points(runs, axis, statistic.Name))
	}
	if len(together) == 1 && study.Rejected(together[0]) {
		c.Marks(chart.Rejected, thin(points(together[0].With("rejected", true), axis, statistic.Name), maxMarks)...)
		c.KeyMark(chart.Rejected, "rejected")
	}
	caption := "A mark is one seed, and the line joins the medians."
	if others := study.Without(along, axis); len(others) > 0 {
		caption += fmt.Sprintf(" Each %s has its own %s.", axis, study.List(others, 3))
	}
	return c, caption + floorNote(t, c.Y)
}

// wellSpaced reports whether sorted values can each have a label on a logarithmic axis.
func wellSpaced(values []float64) bool {
	least := math.Pow(values[len(values)-1]/values[0], 0.1)
	for i, v := range values[1:] {
		if v < least*values[i] || v >= 1e5 {
			return false
		}
	}
	return true
}

func statisticAxis(t *study.Test, c table.Column) chart.Axis {
	return chart.Axis{Label: t.Label(c), Log: c.Floor > 0, Floor: c.Floor}
}

// drawAccepted shows what the test's own rule accepts, unless a threshold of its is not
// the one in force. at takes a place across the statistic's axis, and one along it.
func drawAccepted(c *chart.Chart, t *study.Test, statistic table.Column, at func(across, along float64) chart.XY) {
	switch band := statistic.Accepted; {
	case band == nil:
	case band.Low > -inf && band.High < inf:
		c.Boxes(chart.Pale, at(-inf, band.Low), at(inf, band.High))
		c.KeyArea(chart.Pale, band.Label)
	case t.ByThesis() || !study.Filled(t.Verdicts, "log10_p"):
		for _, end := range slices.DeleteFunc([]float64{band.Low, band.High}, func(end float64) bool { return math.IsInf(end, 0) }) {
			c.Dashes(chart.Ink, at(-inf, end), at(inf, end))
		}
		c.KeyDashes(chart.Ink, band.Label)
	}
}

func floorNote(t *study.Test, a chart.Axis) string {
	if !a.Floored() {
		return ""
	}
	return fmt.Sprintf(" Values under %s are drawn at the edge.", t.Short(a.Floor, 2))
}

// bitStrengths draws how far each bit is from what is expected.
func bitStrengths(t *study.Test) (drafts []draft) {
	statistic := t.Statistic
	if len(t.In(table.Score)) == 0 {
		return nil
	}
	failing := slices.DeleteFunc(slices.Clone(t.Bits), func(s study.Series) bool { return !s.Fails() || len(s.Points) < 4 })
	for _, together := range evenly(failing) {
		drafts = append(drafts, func() (*chart.Chart, string) {
			labels, shared := legend(t, study.Rows(together), "bit")
			c := &chart.Chart{
				Title: fmt.Sprintf("The %s test: how far each bit is off", t.Name), Subtitle: shared,
				X: chart.Axis{Label: "bit (1 is the most significant)", Whole: true},
				Y: chart.Axis{Label: "|" + t.Label(statistic) + "|", Log: true, Floor: 0.1},
			}
			for i, runs := range t.Runs.Match(study.Rows(together), study.Without(t.Key, "bit")...) {
				all := points(runs, "bit", statistic.Name)
				for j, p := range all {
					all[j].Y = max(p.Y, -p.Y)
				}
				plotSeries(c, chart.Styles[i], labels[i], all)
			}
			c.Dashes(chart.Ink, xy(-inf, 3), xy(inf, 3))
			c.KeyDashes(chart.Ink, "3 standard deviations")
			return c, "Only generators with a failing bit are shown, and a mark is one seed. A bit that never varies may have no value." + floorNote(t, c.Y)
		})
	}
	return drafts
}

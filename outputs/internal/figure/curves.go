package figure

import (
	"fmt"
	"math"
	"slices"

	"github.com/rnglab/rnglab/outputs/internal/chart"
	"github.com/rnglab/rnglab/outputs/internal/study"
)

// The values of ε that the thesis accepts.
const epsilonLow, epsilonHigh = 0.01, 0.03

const leastMerit = 0.1

// curveAxis returns the parameter to draw a statistic against, or "".
func curveAxis(t *study.Test) (axis string) {
	most := 3
	for _, name := range t.Singles.Varying(study.Without(t.Key, "k")) {
		if values := slices.Compact(slices.Sorted(slices.Values(t.Singles.Reals(name)))); len(values) > most && t.Statistic() != "" {
			axis, most = name, len(values)
		}
	}
	return axis
}

func anyRejected(runs study.Frame) bool { return runs.With("rejected", true).Len() > 0 }

// curves draws a statistic against a parameter with many values, as ε against terms.
func curves(t *study.Test) (drafts []draft) {
	axis := curveAxis(t)
	if axis == "" {
		return nil
	}
	placed := t.Runs.Where(func(r study.Row) bool { return r.Get(axis) != nil })
	along := slices.DeleteFunc(placed.Varying(t.Key), func(name string) bool { return name == "generator" || !placed.InStep(axis, name) })
	groups := placed.Groups(study.Without(t.Key, along...)...)
	for _, together := range evenly(study.Prefer(groups, maxOfKind*len(chart.Styles), anyRejected)) {
		drafts = append(drafts, func() (*chart.Chart, string) { return curveChart(t, together, axis, along) })
	}
	return drafts
}

func curveChart(t *study.Test, together []study.Frame, axis string, along []string) (*chart.Chart, string) {
	statistic := t.Statistic()
	labels, shared := legend(t, study.Firsts(together), along...)
	values := slices.Compact(slices.Sorted(slices.Values(t.Runs.Reals(axis))))
	c := &chart.Chart{
		Title: fmt.Sprintf("The %s test: %s against %s", t.Name, symbol(statistic), axis), Subtitle: shared,
		X: chart.Axis{Label: axis, Whole: true, Log: values[0] > 0 && values[len(values)-1] > 10*values[0]},
		Y: statisticAxis(statistic),
	}
	if c.X.Log && wellSpaced(values) {
		c.X.Ticks = values
	}
	switch {
	case statistic == "epsilon":
		c.Boxes(chart.Pale, xy(-inf, epsilonLow), xy(inf, epsilonHigh))
		c.KeyArea(chart.Pale, "accepted by the thesis")
	case statistic == "merit":
		c.Dashes(chart.Ink, xy(-inf, leastMerit), xy(inf, leastMerit))
		c.KeyDashes(chart.Ink, "Knuth's least, "+t.Short(leastMerit, 1))
	case t.Exact() != "":
		c.Dashes(chart.Ink, thin(medians(points(t.Runs, axis, t.Exact())), maxMarks)...)
		c.KeyDashes(chart.Ink, "exact")
	}
	for i, runs := range together {
		plotSeries(c, chart.Styles[i], labels[i], points(runs, axis, statistic))
	}
	if len(together) == 1 && anyRejected(together[0]) {
		c.Marks(chart.Rejected, thin(points(together[0].With("rejected", true), axis, statistic), maxMarks)...)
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

func statisticAxis(statistic string) chart.Axis {
	floor := map[string]float64{"chi2": 0.1, "epsilon": 0.002, "p_value": 1e-12, "merit": 1e-6, "cycle": 1}[statistic]
	return chart.Axis{Label: symbol(statistic), Log: floor > 0, Floor: floor}
}

func floorNote(t *study.Test, a chart.Axis) string {
	if !a.Floored() {
		return ""
	}
	return fmt.Sprintf(" Values under %s are drawn at the edge.", t.Short(a.Floor, 2))
}

// bitStrengths draws how far each bit is from what is expected.
func bitStrengths(t *study.Test) (drafts []draft) {
	statistic := t.Statistic()
	if statistic == "" {
		return nil
	}
	failing := slices.DeleteFunc(slices.Clone(t.Bits), func(s study.Series) bool { return !s.Fails() || len(s.Points) < 4 })
	for _, together := range evenly(failing) {
		drafts = append(drafts, func() (*chart.Chart, string) {
			labels, shared := legend(t, study.Rows(together), "bit")
			c := &chart.Chart{
				Title: fmt.Sprintf("The %s test: how far each bit is off", t.Name), Subtitle: shared,
				X: chart.Axis{Label: "bit (1 is the most significant)", Whole: true},
				Y: chart.Axis{Label: "|" + t.Symbol(statistic) + "|", Log: true, Floor: 0.1},
			}
			for i, runs := range t.Runs.Match(study.Rows(together), study.Without(t.Key, "bit")...) {
				all := points(runs, "bit", statistic)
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

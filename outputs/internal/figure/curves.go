package figure

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/rnglab/rnglab/outputs/internal/chart"
	"github.com/rnglab/rnglab/outputs/internal/study"
)

// The values of ε that the thesis accepts.
const epsilonLow, epsilonHigh = 0.01, 0.03

// sweeps draws χ² against length, with sweeps over similar lengths together.
func sweeps(t *study.Test) (drafts []draft) {
	var families [][]study.Series
	for _, s := range study.Prefer(t.Sweeps, maxOfKind*len(chart.Styles), study.Series.Fails) {
		i := slices.IndexFunc(families, func(family []study.Series) bool { return alike(family[0], s) })
		if i < 0 {
			i, families = len(families), append(families, nil)
		}
		families[i] = append(families[i], s)
	}
	for _, family := range families {
		if len(family) > len(chart.Styles) {
			slices.SortStableFunc(family, func(a, b study.Series) int { return cmp.Compare(a.Int("samples"), b.Int("samples")) })
		}
		for _, together := range evenly(family) {
			drafts = append(drafts, func() (*chart.Chart, string) { return sweepChart(t, together) })
		}
	}
	return drafts
}

// alike reports whether two sweeps are both legible on one axis.
func alike(a, b study.Series) bool {
	aFrom, aTo := a.Span()
	bFrom, bTo := b.Span()
	return 3*float64(min(aTo, bTo)-max(aFrom, bFrom)) >= float64(max(aTo, bTo)-min(aFrom, bFrom))
}

func sweepChart(t *study.Test, all []study.Series) (*chart.Chart, string) {
	axis, rows := all[0].Axis, study.Rows(all)
	labels, shared := legend(t, rows, axis)
	from, to := all[0].Span()
	c := &chart.Chart{
		Title: fmt.Sprintf("The %s test: χ² against %s", t.Name, axis), Subtitle: shared,
		X: chart.Axis{Label: axis, Whole: true, Log: to/20 > from},
		Y: chart.Axis{Label: "χ²", Log: true, Floor: 0.1},
	}
	var thresholds []float64
	for i, s := range all {
		from, to := s.Span()
		if onset := s.Onset.Int("onset"); onset > 0 {
			ink := chart.Styles[i].Color
			low, high := cmp.Or(s.Onset.Int("onset_low"), from), cmp.Or(s.Onset.Int("onset_high"), to)
			if len(all) <= 3 {
				c.Boxes(chart.Veil(ink, 0.11), xy(float64(low), -inf), xy(float64(high), inf))
			}
			c.Dashes(ink, xy(float64(onset), -inf), xy(float64(onset), inf))
			labels[i] += ": onset " + t.Int(onset)
		}
		thresholds = append(thresholds, s.Onset.Real("threshold"))
	}
	for i, runs := range t.Runs.Match(rows, study.Without(t.Key, axis)...) {
		plotSeries(c, chart.Styles[i], labels[i], points(runs, axis, "chi2"))
	}
	slices.Sort(thresholds)
	for _, threshold := range slices.Compact(slices.Clone(thresholds)) {
		c.Dashes(chart.Ink, xy(-inf, threshold), xy(inf, threshold))
	}
	threshold := t.Short(thresholds[0], 4)
	if last := t.Short(thresholds[len(all)-1], 4); last != threshold {
		threshold += " to " + last
	}
	c.KeyDashes(chart.Ink, "threshold "+threshold)
	caption := "A mark is one seed, and the line joins the medians. Runs above the threshold are rejected."
	if slices.ContainsFunc(all, func(s study.Series) bool { return s.Onset.Int("onset") > 0 }) {
		caption += " An upright line is an onset"
		if len(all) <= 3 {
			caption += ", and the shade around it is its interval"
		}
		caption += "."
	}
	return c, caption + " Values under 0.1 are drawn at the bottom."
}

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

// curves draws a statistic against a parameter with many values, as ε against terms.
func curves(t *study.Test) (drafts []draft) {
	axis, statistic := curveAxis(t), t.Statistic()
	if axis == "" {
		return nil
	}
	groups := t.Runs.Where(func(r study.Row) bool { return r.Get(axis) != nil }).Groups(study.Without(t.Key, axis)...)
	for _, together := range evenly(groups) {
		drafts = append(drafts, func() (*chart.Chart, string) {
			labels, shared := legend(t, study.Firsts(together), axis)
			values := t.Runs.Reals(axis)
			c := &chart.Chart{
				Title: fmt.Sprintf("The %s test: %s against %s", t.Name, symbol(statistic), axis), Subtitle: shared,
				X: chart.Axis{Label: axis, Whole: true, Log: slices.Min(values) > 0 && slices.Max(values) > 10*slices.Min(values)},
				Y: statisticAxis(statistic),
			}
			if statistic == "epsilon" {
				c.Boxes(chart.Pale, xy(-inf, epsilonLow), xy(inf, epsilonHigh))
				c.KeyArea(chart.Pale, "accepted by the thesis")
			}
			for i, runs := range together {
				plotSeries(c, chart.Styles[i], labels[i], points(runs, axis, statistic))
			}
			return c, "A mark is one seed, and the line joins the medians." + floorNote(t, c.Y)
		})
	}
	return drafts
}

func statisticAxis(statistic string) chart.Axis {
	floor := map[string]float64{"chi2": 0.1, "epsilon": 0.002}[statistic]
	return chart.Axis{Label: symbol(statistic), Log: floor > 0, Floor: floor}
}

func floorNote(t *study.Test, a chart.Axis) string {
	if a.Floor == 0 {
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
				Y: chart.Axis{Label: "|" + symbol(statistic) + "|", Log: true, Floor: 0.1},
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

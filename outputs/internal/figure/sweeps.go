package figure

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/rnglab/rnglab/outputs/internal/chart"
	"github.com/rnglab/rnglab/outputs/internal/study"
)

// maxShaded is the most sweeps in a chart whose intervals can be told apart.
const maxShaded = 3

func hasOnset(s study.Series) bool { return s.Onset.Int("onset") > 0 }

// sweeps draws χ² against length, with sweeps over similar lengths together
// and those with an onset first. Onsets far apart also get one chart of all.
func sweeps(t *study.Test) (drafts []draft) {
	add := func(together []study.Series) {
		drafts = append(drafts, func() (*chart.Chart, string) { return sweepChart(t, together) })
	}
	var families [][]study.Series
	for _, s := range study.Prefer(t.Sweeps, maxOfKind*len(chart.Styles), study.Series.Fails) {
		i := slices.IndexFunc(families, func(family []study.Series) bool { return alike(family[0], s) })
		if i < 0 {
			i, families = len(families), append(families, nil)
		}
		families[i] = append(families[i], s)
	}
	if far := farApart(t); len(far) > 2 && len(far) <= len(chart.Styles) {
		add(far)
	}
	for _, wanted := range []bool{true, false} {
		for _, family := range families {
			if slices.ContainsFunc(family, hasOnset) != wanted {
				continue
			}
			if len(family) > len(chart.Styles) {
				slices.SortStableFunc(family, func(a, b study.Series) int { return cmp.Compare(size(t, a), size(t, b)) })
			}
			for _, together := range evenly(family) {
				add(together)
			}
		}
	}
	return drafts
}

// size tells sweeps apart by the rest of their parameters.
func size(t *study.Test, s study.Series) string {
	return t.Settings(s.Row, study.Without(t.Params(), s.Axis))
}

// farApart returns sweeps with an onset that are of one size and share no length.
func farApart(t *study.Test) (far []study.Series) {
	for _, s := range t.Sweeps {
		from, to := s.Span()
		clashes := func(other study.Series) bool {
			otherFrom, otherTo := other.Span()
			return size(t, other) != size(t, s) || max(from, otherFrom) <= min(to, otherTo)
		}
		if hasOnset(s) && len(far) <= len(chart.Styles) && !slices.ContainsFunc(far, clashes) {
			far = append(far, s)
		}
	}
	return far
}

// alike reports whether two sweeps are both legible on one axis.
func alike(a, b study.Series) bool {
	aFrom, aTo := a.Span()
	bFrom, bTo := b.Span()
	return 3*float64(min(aTo, bTo)-max(aFrom, bFrom)) >= float64(max(aTo, bTo)-min(aFrom, bFrom))
}

// crowded reports whether the points of some series need a logarithmic axis.
func crowded(all []study.Series) bool {
	var lengths []int64
	for _, s := range all {
		for _, p := range s.Points {
			lengths = append(lengths, p.At)
		}
	}
	slices.Sort(lengths)
	least, middle, most := lengths[0], lengths[(len(lengths)-1)/2], lengths[len(lengths)-1]
	return most/4 > least && (middle-least < (most-least)/4 || !alike(all[0], all[len(all)-1]))
}

func sweepChart(t *study.Test, all []study.Series) (*chart.Chart, string) {
	axis, rows := all[0].Axis, study.Rows(all)
	labels, shared := legend(t, rows, axis)
	c := &chart.Chart{
		Title: fmt.Sprintf("The %s test: %s against %s", t.Name, t.Label(t.Statistic), axis), Subtitle: shared,
		X: chart.Axis{Label: axis, Whole: true, Log: crowded(all)}, Y: statisticAxis(t, t.Statistic),
	}
	var thresholds []float64
	for i, s := range all {
		if from, to := s.Span(); hasOnset(s) {
			ink, onset := chart.Styles[i].Color, s.Onset.Int("onset")
			low, high := cmp.Or(s.Onset.Int("onset_low"), from), cmp.Or(s.Onset.Int("onset_high"), to)
			if len(all) <= maxShaded {
				c.Boxes(chart.Veil(ink, 0.11), xy(float64(low), -inf), xy(float64(high), inf))
			}
			c.Dashes(ink, xy(float64(onset), -inf), xy(float64(onset), inf))
			labels[i] += ": onset " + t.Int(onset)
		}
		thresholds = append(thresholds, s.Onset.Real("threshold"))
	}
	for i, runs := range t.Runs.Match(rows, study.Without(t.Key, axis)...) {
		style := chart.Styles[i]
		if !alike(all[0], all[len(all)-1]) { // each has only a strip of the chart
			style.Radius *= 0.6
		}
		plotSeries(c, style, labels[i], points(runs, axis, t.Statistic.Name))
	}
	slices.Sort(thresholds)
	thresholds = slices.Compact(thresholds)
	for _, threshold := range thresholds {
		c.Dashes(chart.Ink, xy(-inf, threshold), xy(inf, threshold))
	}
	threshold := t.Short(thresholds[0], 4)
	if len(thresholds) > 1 {
		threshold += " to " + t.Short(thresholds[len(thresholds)-1], 4)
	}
	c.KeyDashes(chart.Ink, "threshold "+threshold)
	caption := "A mark is one seed, and the line joins the medians. Runs above the threshold are rejected."
	if slices.ContainsFunc(all, hasOnset) {
		caption += " An upright line is an onset"
		if len(all) <= maxShaded {
			caption += ", and the shade around it is its interval"
		}
		caption += "."
	}
	return c, caption + floorNote(t, c.Y)
}

// Package figure chooses and draws the figures that a result's tables allow.
// Their number and size are bounded, however big the tables are.
package figure

import (
	"cmp"
	"fmt"
	"maps"
	"math"
	"slices"
	"strings"

	"github.com/rnglab/rnglab/outputs/internal/chart"
	"github.com/rnglab/rnglab/outputs/internal/study"
	"github.com/rnglab/rnglab/tests/table"
)

const (
	maxOfKind = 8
	maxRows   = 48   // of a chart with a row for each subject
	maxMarks  = 1200 // of a series
	maxJoints = 160  // of a line
	maxSeeds  = 30   // in a row
	rowHeight = 15
)

var inf = math.Inf(1)

// Figure is a finished drawing.
type Figure struct {
	Name    string // for its file; it holds nothing that a user typed
	Caption string
	SVG     []byte
}

// draft is a figure yet to be drawn, since most of a big experiment's never are.
type draft func() (c *chart.Chart, caption string)

type kind struct {
	name   string
	drafts func(*study.Test) []draft
}

// kindsOf returns those that any test may have, and then its own.
func kindsOf(t *study.Test) []kind {
	kinds := []kind{{"onset", sweeps}, {"periods", detectedPeriods}, {"bits", failingBits}, {"curve", curves}, {"runs", runs}, {"strength", bitStrengths}}
	for _, f := range t.Figures {
		f.XLabel, f.YLabel = cmp.Or(f.XLabel, f.X), cmp.Or(f.YLabel, f.Y)
		drafts := []func(*study.Test, table.Figure) []draft{
			table.Curve: detailCurves, table.Histogram: histograms, table.Scatter: scatters, table.Bitmap: bitmaps, table.Density: densities,
		}[f.Kind]
		kinds = append(kinds, kind{cmp.Or(f.Name, f.Detail), func(t *study.Test) []draft { return drafts(t, f) }})
	}
	return kinds
}

// Of returns a test's figures, and how many more there would have been.
// A test that is one of many gets only its first, and only if something fails it.
func Of(t *study.Test, brief bool) (figures []Figure, omitted int) {
	quiet := !study.Failing(t.Verdicts)
	note := ""
	if brief && !quiet {
		if narrow := t.Narrowed(); narrow != t {
			t, note = narrow, " Of the generators that pass this test, at most one is shown."
		}
	}
	for _, kind := range kindsOf(t) {
		for i, draw := range kind.drafts(t) {
			if i >= maxOfKind || brief && (quiet || len(figures) > 0) {
				omitted++
				continue
			}
			name := strings.Join(slices.Compact([]string{t.Name, kind.name}), "-")
			if i > 0 {
				name += fmt.Sprint("-", i+1)
			}
			c, caption := draw()
			if c.Abridged {
				caption += " There is more than fits, so marks are thinned out or lines smoothed; the tables hold it all."
			}
			figures = append(figures, Figure{name, caption + note, c.SVG()})
		}
	}
	return figures, omitted
}

// legend names rows of one chart, and says what they share. A generator that
// they all have is said once.
func legend(t *study.Test, rows table.Rows, ignored ...string) (labels []string, shared string) {
	labels, shared = t.Labels(rows, ignored...), t.Shared(rows, append(ignored, "k")...)
	name := study.Generator(rows[0])
	if len(rows) == 1 || slices.ContainsFunc(rows, func(r table.Row) bool { return study.Generator(r) != name }) {
		return labels, shared
	}
	for i, label := range labels {
		if settings, ok := strings.CutPrefix(label, name+" ("); ok {
			labels[i] = strings.TrimSuffix(settings, ")")
		} else if slices.ContainsFunc(rows, func(r table.Row) bool { return r.Int("k") > 1 }) {
			labels[i] = "k = 1"
		}
	}
	return labels, strings.TrimSuffix(name+", "+shared, ", ")
}

// describe names one run or verdict, and gives its settings.
func describe(t *study.Test, r table.Row, ignored ...string) (label, settings string) {
	labels, settings := legend(t, table.Rows{r}, ignored...)
	return labels[0], settings
}

func points(f table.Rows, x, y string) (all []chart.XY) {
	for _, r := range f {
		if p := (chart.XY{X: r.Real(x), Y: r.Real(y)}); !math.IsNaN(p.X + p.Y) {
			all = append(all, p)
		}
	}
	return all
}

// thin returns at most limit items, evenly spread.
func thin[S ~[]T, T any](items S, limit int) S {
	if len(items) <= limit {
		return items
	}
	kept := make([]T, limit)
	for i := range kept {
		kept[i] = items[i*(len(items)-1)/(limit-1)]
	}
	return kept
}

// medians returns the middle y at each x, in order of x.
func medians(all []chart.XY) (middle []chart.XY) {
	at := map[float64][]float64{}
	for _, p := range all {
		at[p.X] = append(at[p.X], p.Y)
	}
	for _, x := range slices.Sorted(maps.Keys(at)) {
		ys := at[x]
		slices.Sort(ys)
		middle = append(middle, chart.XY{X: x, Y: (ys[len(ys)/2] + ys[(len(ys)-1)/2]) / 2})
	}
	return middle
}

// smoothed returns a line that has too many points to follow as the medians of neighbours.
func smoothed(line []chart.XY) (smooth []chart.XY) {
	if len(line) <= maxJoints {
		return line
	}
	for near := range slices.Chunk(line, 3*len(line)/maxJoints) {
		pooled := make([]chart.XY, len(near))
		for i, p := range near {
			pooled[i] = xy(near[len(near)/2].X, p.Y)
		}
		smooth = append(smooth, medians(pooled)...)
	}
	return smooth
}

// plotSeries draws each run as a mark, and a line through their medians.
func plotSeries(c *chart.Chart, style chart.Style, label string, all []chart.XY) {
	line := medians(all)
	c.Line(style.Color, smoothed(line)...)
	if len(all) > 120 {
		style.Radius *= 0.7
	}
	c.Marks(style, thin(all, maxMarks)...)
	c.KeyMark(style, label)
	c.Abridged = c.Abridged || len(line) > maxJoints || len(all) > maxMarks
}

// evenly splits items into as few charts as the styles allow, all about as full.
func evenly[T any](items []T) [][]T {
	if len(items) == 0 {
		return nil
	}
	charts := (len(items) + len(chart.Styles) - 1) / len(chart.Styles)
	return slices.Collect(slices.Chunk(items, (len(items)+charts-1)/charts))
}

// rowsNote owns up to rows that a chart has no room for.
func rowsNote(shown, all int) string {
	if shown == all {
		return ""
	}
	return fmt.Sprintf(" These are %d rows of %d, chosen for their failures.", shown, all)
}

// downwards returns labels in the order that puts the first at the top.
func downwards(labels []string) []string {
	labels = slices.Clone(labels)
	slices.Reverse(labels)
	return labels
}

func xy(x, y float64) chart.XY { return chart.XY{X: x, Y: y} }

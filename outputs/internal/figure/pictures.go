package figure

import (
	"fmt"
	"image/color"
	"math"
	"slices"

	"gonum.org/v1/plot/vg"

	"github.com/rnglab/rnglab/internal/number"
	"github.com/rnglab/rnglab/outputs/internal/chart"
	"github.com/rnglab/rnglab/outputs/internal/study"
	"github.com/rnglab/rnglab/tests/table"
)

const (
	maxDots       = 20_000
	maxBitmapSide = 256
)

func scatters(t *study.Test, f table.Figure) (drafts []draft) {
	for _, d := range withDetail(t, f) {
		drafts = append(drafts, func() (*chart.Chart, string) {
			label, settings := describe(t, d.Row)
			all := points(study.Head(d.first(), maxDots), f.X, f.Y)
			c := &chart.Chart{
				Title: f.Title + " of " + label, Subtitle: settings, Square: true,
				X: chart.Axis{Label: f.XLabel, Plain: true}, Y: chart.Axis{Label: f.YLabel, Plain: true},
			}
			c.Dots(chart.Blue, vg.Length(min(3, 130/math.Sqrt(float64(len(all))))), all...)
			return c, number.Count(len(all), "point") + " from the first seed. " + f.Caption
		})
	}
	return drafts
}

func bitmaps(t *study.Test, f table.Figure) (drafts []draft) {
	all, count := withDetail(t, f), map[string]int{}
	if len(all) == 0 {
		return nil
	}
	for id, rows := range all[0].byRun {
		count[id] = len(rows.Groups("bit"))
	}
	for _, d := range all {
		for i := range count[d.Text("run_id")] {
			drafts = append(drafts, func() (*chart.Chart, string) { return bitmapChart(t, f, d.Row, d.first().Groups("bit")[i]) })
		}
	}
	return drafts
}

func bitmapChart(t *study.Test, f table.Figure, run table.Row, cells table.Rows) (*chart.Chart, string) {
	var ones [maxBitmapSide][maxBitmapSide + 1]bool
	var side int64
	first := cells.First()
	for _, r := range cells {
		x, y := r.Int(f.X)-first.Int(f.X), r.Int(f.Y)-first.Int(f.Y)
		if side = max(side, x+1, y+1); min(x, y) >= 0 && max(x, y) < maxBitmapSide {
			ones[y][x] = r.Get(f.Value) == true || r.Int(f.Value) == 1
		}
	}
	caption := f.Caption
	if side > maxBitmapSide {
		side, caption = maxBitmapSide, fmt.Sprintf("%s This is the first %d × %[2]d of the lattice.", caption, maxBitmapSide)
	}
	label, settings := describe(t, run, "bit")
	if first.Has("bit") {
		f.Title = fmt.Sprint("Bit ", first.Int("bit"))
	}
	edge := chart.Axis{Names: make([]string, max(side, 1)), Plain: true}
	c := &chart.Chart{Title: f.Title + " of " + label, Subtitle: settings, X: edge, Y: edge, Square: true}
	c.Boxes(chart.Blend(chart.White, chart.Rule, 0.5), xy(-inf, -inf), xy(inf, inf))
	var stretches []chart.XY
	for y := range side {
		for x := int64(0); x < side; x++ {
			if start := x; ones[y][x] {
				x += int64(slices.Index(ones[y][x:], false))
				stretches = append(stretches, xy(float64(start)-0.5, float64(side-y)-1.5), xy(float64(x)-0.5, float64(side-y)-0.5))
			}
		}
	}
	c.Boxes(chart.Ink, stretches...)
	return c, caption
}

// densities draws counts on a plane, less those of a sound generator.
func densities(t *study.Test, f table.Figure) (drafts []draft) {
	all := withDetail(t, f)
	all = study.Prefer(all, 100, func(d detailed) bool { return !d.sound() })
	var quiet []draft
	for i, d := range all {
		alike := func(o detailed) bool {
			return o.sound() && t.Settings(o.Row, t.Params()) == t.Settings(d.Row, t.Params())
		}
		switch j := slices.IndexFunc(all, alike); {
		case j < 0 || len(all) == 1:
			drafts = append(drafts, func() (*chart.Chart, string) { return densityChart(t, f, d, nil) })
		case j != i && d.sound():
			quiet = append(quiet, func() (*chart.Chart, string) { return densityChart(t, f, d, &all[j]) })
		case j != i:
			drafts = append(drafts, func() (*chart.Chart, string) { return densityChart(t, f, d, &all[j]) })
		}
	}
	return append(drafts, quiet[:min(len(quiet), 1)]...)
}

// densitySide is the most cells across a map; finer tables are coarsened to it.
const densitySide = 41

// density is the share of the counts in each cell of a square about the origin.
type density [densitySide][densitySide]float64

func densityOf(f table.Figure, d detailed, cell, offset float64) (shares density, peak float64) {
	var total float64
	for run := range d.each {
		for _, r := range run {
			x, y := math.Round((r.Real(f.X)-offset)/cell)+densitySide/2, math.Round((r.Real(f.Y)-offset)/cell)+densitySide/2
			if total += float64(r.Int(f.Value)); min(x, y) >= 0 && max(x, y) < densitySide {
				shares[int(y)][int(x)] += float64(r.Int(f.Value))
			}
		}
	}
	for y := range shares {
		for x := range shares[y] {
			shares[y][x] /= max(total, 1)
			peak = max(peak, shares[y][x])
		}
	}
	return shares, peak
}

// densityGrid returns the side of a map's cells, an odd number of the table's,
// the centre of the middle one, and how far from the origin the map must reach.
func densityGrid(f table.Figure, cells table.Rows) (cell, offset, reach float64) {
	xs := slices.Compact(slices.Sorted(slices.Values(cells.Reals(f.X))))
	var total, squares float64
	for _, r := range cells {
		total += float64(r.Int(f.Value))
		squares += float64(r.Int(f.Value)) * (r.Real(f.X)*r.Real(f.X) + r.Real(f.Y)*r.Real(f.Y))
	}
	cell = smallestStep(xs)
	if reach = 3.2 * math.Sqrt(squares/total/2); !(reach > cell) {
		return cell, 0, 2 * cell
	}
	offset = math.Remainder(xs[0], cell)
	return cell * (2*math.Ceil(max(0, reach/cell/(densitySide-1)-0.5)) + 1), offset, reach
}

func densityChart(t *study.Test, f table.Figure, d detailed, reference *detailed) (*chart.Chart, string) {
	cell, offset, reach := densityGrid(f, d.first())
	shares, peak := densityOf(f, d, cell, offset)
	label, settings := describe(t, d.Row)
	var less density
	caption := f.Caption + " Over all seeds, in per cent of the fullest cell."
	if reference != nil {
		other, _ := describe(t, reference.Row)
		less, peak = densityOf(f, *reference, cell, offset)
		label += " less " + other
		caption = f.Caption + " Over all seeds, less the same of " + other + ", in per cent of its fullest cell. A sound generator leaves only speckle."
	}
	var largest float64
	for y := range shares {
		for x := range shares[y] {
			shares[y][x] = 100 * (shares[y][x] - less[y][x]) / max(peak, 1e-9)
			largest = max(largest, math.Abs(shares[y][x]))
		}
	}
	const shades = 8
	shade := func(level float64) color.NRGBA {
		if level < 0 {
			return chart.Blend(chart.White, chart.Blue, -level/shades)
		}
		return chart.Blend(chart.White, chart.Red, level/shades)
	}
	span := [2]float64{-reach, reach}
	c := &chart.Chart{
		Title: f.Title + ": " + label, Subtitle: settings, Square: true,
		X: chart.Axis{Label: f.XLabel, Range: span, Plain: true}, Y: chart.Axis{Label: f.YLabel, Range: span, Plain: true},
	}
	var grid tiles
	for y := range shares {
		for x, share := range shares[y] {
			if level := math.Round(shades * share / largest); math.Abs(level) >= 1 {
				grid.add(shade(level), offset+cell*float64(x-densitySide/2), offset+cell*float64(y-densitySide/2), cell, cell)
			}
		}
	}
	grid.draw(c)
	c.Dashes(chart.Grey, xy(0, -inf), xy(0, inf))
	c.Dashes(chart.Grey, xy(-inf, 0), xy(inf, 0))
	for _, level := range []float64{-shades, -shades / 2, shades / 2, shades} {
		if level > 0 || reference != nil {
			c.KeyArea(shade(level), t.Short(largest*level/shades, 2)+"%")
		}
	}
	return c, caption
}

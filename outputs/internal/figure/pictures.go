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
)

const (
	maxPairs      = 20_000
	maxBitmapSide = 256
)

func pairs(t *study.Test) (drafts []draft) {
	for _, d := range withDetail(t, "points") {
		drafts = append(drafts, func() (*chart.Chart, string) {
			label, settings := describe(t, d.Row)
			all := points(d.details[0].Head(maxPairs), "x", "y")
			c := &chart.Chart{
				Title: "Successive pairs of " + label, Subtitle: settings, Square: true,
				X: chart.Axis{Label: "a number", Plain: true}, Y: chart.Axis{Label: "the next", Plain: true},
			}
			c.Dots(chart.Blue, vg.Length(min(3, 130/math.Sqrt(float64(len(all))))), all...)
			return c, fmt.Sprintf("%s from the first seed, as fractions of the range. Lines, a lattice or gaps show that one number tells of the next.", number.Count(len(all), "pair"))
		})
	}
	return drafts
}

func bitmaps(t *study.Test) (drafts []draft) {
	for _, d := range withDetail(t, "cells") {
		for _, cells := range d.details[0].Groups("bit") {
			drafts = append(drafts, func() (*chart.Chart, string) { return bitmapChart(t, d.Row, cells) })
		}
	}
	return drafts
}

func bitmapChart(t *study.Test, run study.Row, cells study.Frame) (*chart.Chart, string) {
	var ones [maxBitmapSide][maxBitmapSide + 1]bool
	var side int64
	first := cells.First()
	for r := range cells.All {
		x, y := r.Int("x")-first.Int("x"), r.Int("y")-first.Int("y")
		if side = max(side, x+1, y+1); min(x, y) >= 0 && max(x, y) < maxBitmapSide {
			ones[y][x] = r.Get("value") == true || r.Int("value") == 1
		}
	}
	caption := "One bit of successive numbers, row by row from the top left; a one is dark. A sound bit shows no pattern."
	if side > maxBitmapSide {
		side, caption = maxBitmapSide, fmt.Sprintf("%s This is the first %d × %[2]d of the lattice.", caption, maxBitmapSide)
	}
	label, settings := describe(t, run, "bit")
	edge := chart.Axis{Names: make([]string, max(side, 1)), Plain: true}
	c := &chart.Chart{Title: fmt.Sprintf("Bit %d of %s", first.Int("bit"), label), Subtitle: settings, X: edge, Y: edge, Square: true}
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

// densities draws where walks end, less where those of a sound generator do.
func densities(t *study.Test) (drafts []draft) {
	all := withDetail(t, "density")
	all = study.Prefer(all, 100, func(d detailed) bool { return !d.sound() })
	settings := study.Without(t.Key, "generator", "k", "inject_bit", "inject_period")
	reference := func(of detailed) int {
		alike := func(d detailed) bool { return d.sound() && t.Settings(d.Row, settings) == t.Settings(of.Row, settings) }
		// The thesis compares with GGL.
		if i := slices.IndexFunc(all, func(d detailed) bool { return study.Generator(d.Row) == "GGL" && alike(d) }); i >= 0 {
			return i
		}
		return slices.IndexFunc(all, alike)
	}
	var quiet []draft
	for i, d := range all {
		switch j := reference(d); {
		case j < 0 || len(all) == 1:
			drafts = append(drafts, func() (*chart.Chart, string) { return densityChart(t, d, nil) })
		case j != i && d.sound():
			quiet = append(quiet, func() (*chart.Chart, string) { return densityChart(t, d, &all[j]) })
		case j != i:
			drafts = append(drafts, func() (*chart.Chart, string) { return densityChart(t, d, &all[j]) })
		}
	}
	return append(drafts, quiet[:min(len(quiet), 1)]...)
}

// densitySide is the most cells across a map; finer tables are coarsened to it.
const densitySide = 41

// density is the share of walks that end in each cell of a square about the origin.
type density [densitySide][densitySide]float64

func densityOf(d detailed, cell, offset float64) (shares density, peak float64) {
	var total float64
	for _, run := range d.details {
		for r := range run.All {
			x, y := math.Round((r.Real("x")-offset)/cell)+densitySide/2, math.Round((r.Real("y")-offset)/cell)+densitySide/2
			if total += float64(r.Int("walks")); min(x, y) >= 0 && max(x, y) < densitySide {
				shares[int(y)][int(x)] += float64(r.Int("walks"))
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
func densityGrid(cells study.Frame) (cell, offset, reach float64) {
	xs := slices.Compact(slices.Sorted(slices.Values(cells.Reals("x"))))
	var walks, squares float64
	for r := range cells.All {
		walks += float64(r.Int("walks"))
		squares += float64(r.Int("walks")) * (r.Real("x")*r.Real("x") + r.Real("y")*r.Real("y"))
	}
	cell = smallestStep(xs)
	if reach = 3.2 * math.Sqrt(squares/walks/2); !(reach > cell) {
		return cell, 0, 2 * cell
	}
	offset = math.Remainder(xs[0], cell)
	return cell * (2*math.Ceil(max(0, reach/cell/(densitySide-1)-0.5)) + 1), offset, reach
}

func densityChart(t *study.Test, d detailed, reference *detailed) (*chart.Chart, string) {
	cell, offset, reach := densityGrid(d.details[0])
	shares, peak := densityOf(d, cell, offset)
	label, settings := describe(t, d.Row)
	var less density
	caption := "Where the walks end, over all seeds, in per cent of the fullest cell."
	if reference != nil {
		other, _ := describe(t, reference.Row)
		less, peak = densityOf(*reference, cell, offset)
		label += " less " + other
		caption = fmt.Sprintf("Where the walks end, over all seeds, less where those of %s do, in per cent of its fullest cell. A sound generator leaves only speckle.", other)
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
		Title: "End points of walks: " + label, Subtitle: settings, Square: true,
		X: chart.Axis{Label: "x", Range: span, Plain: true}, Y: chart.Axis{Label: "y", Range: span, Plain: true},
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

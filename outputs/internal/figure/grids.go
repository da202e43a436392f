package figure

import (
	"fmt"
	"image/color"
	"slices"
	"strconv"

	"github.com/rnglab/rnglab/outputs/internal/chart"
	"github.com/rnglab/rnglab/outputs/internal/study"
)

// tiles gathers the squares of a grid by colour, so that each colour is one path.
type tiles struct {
	inks    []color.NRGBA
	corners map[color.NRGBA][]chart.XY
}

// add takes a tile's centre and its size.
func (t *tiles) add(ink color.NRGBA, x, y, width, height float64) {
	if t.corners == nil {
		t.corners = map[color.NRGBA][]chart.XY{}
	}
	if t.corners[ink] == nil {
		t.inks = append(t.inks, ink)
	}
	t.corners[ink] = append(t.corners[ink], xy(x-width/2, y-height/2), xy(x+width/2, y+height/2))
}

func (t *tiles) draw(c *chart.Chart) {
	for _, ink := range t.inks {
		c.Boxes(ink, t.corners[ink]...)
	}
}

func verdictInk(fails bool) color.NRGBA {
	if fails {
		return chart.Red
	}
	return chart.Pale
}

// verdictGrid returns a chart for tiles, with its first row at the top.
func verdictGrid(title string, rows, columns []string, pass, fail string) *chart.Chart {
	c := &chart.Chart{
		Title: title, Height: float64((rowHeight + 2) * len(rows)),
		X: chart.Axis{Names: columns, Plain: true}, Y: chart.Axis{Names: downwards(rows), Plain: true},
	}
	c.KeyArea(verdictInk(true), fail)
	c.KeyArea(verdictInk(false), pass)
	return c
}

// failingBits draws a map with a row for each generator and a column for each bit.
func failingBits(t *study.Test) []draft {
	if len(t.Bits) == 0 || len(t.Injections) > 0 && !slices.ContainsFunc(t.Bits, study.Series.Fails) {
		return nil
	}
	return []draft{func() (*chart.Chart, string) {
		shown := study.Prefer(t.Bits, maxRows, study.Series.Fails)
		var last int64
		for _, s := range shown {
			_, to := s.Span()
			last = min(max(last, to, 8), 64)
		}
		columns := make([]string, last)
		for i := range columns {
			if bit := i + 1; bit == 1 || bit%5 == 0 && (last <= 32 || bit%10 == 0) || last <= 12 {
				columns[i] = strconv.Itoa(bit)
			}
		}
		labels, shared := legend(t, study.Rows(shown), "bit")
		c := verdictGrid(fmt.Sprintf("The %s test: failing bits", t.Name), labels, columns, "pass", "fail")
		c.Subtitle, c.X.Label = shared, "bit (1 is the most significant)"
		var grid tiles
		var disputed []chart.XY
		for i, s := range shown {
			for _, p := range s.Points {
				x, y := float64(p.At-1), float64(len(shown)-1-i)
				grid.add(verdictInk(p.Fails), x, y, 0.86, 0.82)
				if p.Fails != p.FailsOtherwise {
					disputed = append(disputed, xy(x, y))
				}
			}
		}
		grid.draw(c)
		if t.ByThesis() && len(disputed) > 0 {
			dot := chart.Style{Color: chart.Ink, Shape: chart.Rejected.Shape, Radius: 1.3}
			c.Marks(dot, disputed...)
			c.KeyMark(dot, "the calibrated rule disagrees")
		}
		return c, "A tile is the verdict on one bit, over all seeds. A gap is a bit that was not read." + rowsNote(len(shown), len(t.Bits))
	}}
}

// detectedPeriods draws a grid of many planted periods, or a curve over a few.
func detectedPeriods(t *study.Test) (drafts []draft) {
	var few []study.Series
	for _, s := range t.Injections {
		if len(s.Points) <= 30 {
			few = append(few, s)
			continue
		}
		drafts = append(drafts, func() (*chart.Chart, string) { return periodGrid(t, s) })
	}
	for _, together := range evenly(few) {
		drafts = append(drafts, func() (*chart.Chart, string) { return periodCurve(t, together) })
	}
	return drafts
}

func periodGrid(t *study.Test, s study.Series) (*chart.Chart, string) {
	shown, across := s.Points[:min(len(s.Points), 400)], 20
	if digits := len(t.Int(shown[len(shown)-1].At)); digits > 3 {
		across = 60 / digits
	}
	down := (len(shown) + across - 1) / across
	c := verdictGrid(fmt.Sprintf("The %s test: planted periods detected", t.Name), make([]string, down), make([]string, across), "missed", "detected")
	label, settings := describe(t, s.Row, "inject_period", "bit")
	c.Subtitle, c.Height = label+", "+settings, float64(20*down)
	var grid tiles
	at := func(i int) chart.XY { return xy(float64(i%across), float64(down-1-i/across)) }
	for i, p := range shown {
		grid.add(verdictInk(p.Fails), at(i).X, at(i).Y, 0.93, 0.93)
	}
	grid.draw(c)
	for i, p := range shown {
		ink := chart.Ink
		if p.Fails {
			ink = chart.White
		}
		c.Write(ink, 8.5, t.Int(p.At), at(i))
	}
	caption := "A tile is one period ξ: the bit is set in every ξ-th number, and the test detects that or misses it."
	if len(shown) < len(s.Points) {
		caption += fmt.Sprintf(" These are the first %d of %d.", len(shown), len(s.Points))
	}
	return c, caption
}

func periodCurve(t *study.Test, all []study.Series) (*chart.Chart, string) {
	labels, shared := legend(t, study.Rows(all), "inject_period", "bit")
	c := &chart.Chart{
		Title: fmt.Sprintf("The %s test: planted periods detected", t.Name), Subtitle: shared,
		X: chart.Axis{Label: "period ξ of the defect", Whole: true, Log: crowded(all)}, Y: chart.Axis{Label: "share of runs rejected"},
	}
	c.Y.Hold(0, 1)
	for i, s := range all {
		var shares []chart.XY
		for _, p := range s.Points {
			shares = append(shares, xy(float64(p.At), p.Share))
		}
		plotSeries(c, chart.Styles[i], labels[i], shares)
	}
	return c, "The bit is set in every ξ-th number. The share is over the seeds, and over the windows that hold that bit."
}

package chart

import (
	"image/color"
	"math"
	"slices"

	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// XY is a point. One with a NaN is not drawn, and ±Inf is the chart's edge.
type XY struct{ X, Y float64 }

func (p XY) missing() bool { return math.IsNaN(p.X) || math.IsNaN(p.Y) }

// Style tells a series from the others by both colour and shape.
type Style struct {
	Color  color.NRGBA
	Shape  draw.GlyphDrawer
	Radius vg.Length
}

// Styles are for the series of one chart, in order.
var Styles = []Style{
	{Blue, draw.CircleGlyph{}, 2.2},
	{Red, draw.BoxGlyph{}, 2.3},
	{rgb(0x009e73), draw.PyramidGlyph{}, 3},
	{rgb(0xcc79a7), ring{}, 2.3},
	{rgb(0xe69f00), draw.SquareGlyph{}, 2.5},
	{Ink, draw.TriangleGlyph{}, 3},
}

// The styles of runs that were accepted and rejected.
var (
	Accepted = Style{Blue, ring{}, 2.8}
	Rejected = Style{Red, draw.CircleGlyph{}, 3.2}
)

// ring is bolder than gonum's, whose hairline vanishes on a phone.
type ring struct{}

func (ring) DrawGlyph(c *draw.Canvas, style draw.GlyphStyle, at vg.Point) {
	var p vg.Path
	p.Move(at.Add(vg.Point{X: style.Radius}))
	p.Arc(at, style.Radius, 0, 2*math.Pi)
	c.SetLineStyle(draw.LineStyle{Color: style.Color, Width: 1.2})
	c.Stroke(p)
}

func (s Style) draw(c draw.Canvas, at vg.Point) {
	c.DrawGlyphNoClip(draw.GlyphStyle{Color: s.Color, Radius: s.Radius, Shape: s.Shape}, at)
}

// add stretches the axes over some points, and draws them with paint.
func (c *Chart) add(points []XY, paint func(canvas draw.Canvas, points []vg.Point)) {
	points = slices.DeleteFunc(slices.Clone(points), XY.missing)
	for _, p := range points {
		if !math.IsInf(p.X, 0) {
			c.X.Hold(p.X)
		}
		if !math.IsInf(p.Y, 0) {
			c.Y.Hold(p.Y)
		}
	}
	if len(points) == 0 {
		return
	}
	c.layers = append(c.layers, layer(func(canvas draw.Canvas, at func(XY) vg.Point) {
		placed := make([]vg.Point, len(points))
		for i, p := range points {
			placed[i] = at(p)
		}
		paint(canvas, placed)
	}))
}

// Marks draws a mark at each point.
func (c *Chart) Marks(style Style, points ...XY) {
	c.add(points, func(canvas draw.Canvas, points []vg.Point) {
		for _, p := range points {
			style.draw(canvas, p)
		}
	})
}

// Dots draws many small marks.
func (c *Chart) Dots(ink color.NRGBA, size vg.Length, points ...XY) {
	c.add(points, func(canvas draw.Canvas, points []vg.Point) {
		for _, p := range points {
			canvas.StrokeLines(draw.LineStyle{Color: ink, Width: size}, []vg.Point{p, p})
		}
	})
}

// Line joins the points.
func (c *Chart) Line(ink color.NRGBA, points ...XY) {
	c.add(points, func(canvas draw.Canvas, points []vg.Point) {
		canvas.StrokeLines(draw.LineStyle{Color: ink, Width: 1.4}, points)
	})
}

func dashed(ink color.NRGBA) draw.LineStyle {
	return draw.LineStyle{Color: ink, Width: 1, Dashes: []vg.Length{3, 3}}
}

// Dashes joins the points with a broken line.
func (c *Chart) Dashes(ink color.NRGBA, points ...XY) {
	c.add(points, func(canvas draw.Canvas, points []vg.Point) { canvas.StrokeLines(dashed(ink), points) })
}

// Area fills a polygon.
func (c *Chart) Area(ink color.NRGBA, points ...XY) {
	c.add(points, func(canvas draw.Canvas, points []vg.Point) { canvas.FillPolygon(ink, points) })
}

// Boxes fills rectangles, each given by two opposite corners.
func (c *Chart) Boxes(ink color.NRGBA, corners ...XY) {
	c.add(corners, func(canvas draw.Canvas, corners []vg.Point) {
		for i := 0; i+1 < len(corners); i += 2 {
			canvas.SetColor(ink)
			canvas.Fill(vg.Rectangle{Min: corners[i], Max: corners[i+1]}.Path())
		}
	})
}

// Write centres a few characters on a point.
func (c *Chart) Write(ink color.NRGBA, size vg.Length, label string, at XY) {
	style := textStyle(size, ink)
	style.XAlign, style.YAlign = text.XCenter, text.YCenter
	c.add([]XY{at}, func(canvas draw.Canvas, at []vg.Point) {
		canvas.FillText(style, at[0].Add(vg.Point{Y: size / 12}), label)
	})
}

// KeyMark explains a mark in the legend.
func (c *Chart) KeyMark(style Style, label string) {
	style.Radius = max(style.Radius, 3)
	c.legend = append(c.legend, key{label, style.draw})
}

// KeyArea explains a filled area in the legend.
func (c *Chart) KeyArea(ink color.NRGBA, label string) {
	c.KeyMark(Style{ink, draw.BoxGlyph{}, 5.5}, label)
}

// KeyLine explains a line in the legend.
func (c *Chart) KeyLine(ink color.NRGBA, label string) {
	c.keyStroke(draw.LineStyle{Color: ink, Width: 1.4}, label)
}

// KeyDashes explains a broken line in the legend.
func (c *Chart) KeyDashes(ink color.NRGBA, label string) { c.keyStroke(dashed(ink), label) }

func (c *Chart) keyStroke(style draw.LineStyle, label string) {
	c.legend = append(c.legend, key{label, func(canvas draw.Canvas, at vg.Point) {
		canvas.StrokeLine2(style, at.X-5, at.Y, at.X+5, at.Y)
	}})
}

// Package chart is the house style on top of gonum/plot: figures narrow enough
// for a phone, in colours that survive colour blindness and a grey printer.
package chart

import (
	"image/color"
	"math"
	"strings"

	xfont "golang.org/x/image/font"
	"gonum.org/v1/plot"
	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

const (
	width      = 400
	padding    = 10
	inner      = width - 2*padding
	lineHeight = 15
	textSize   = 11
)

// The colours. Those for data are Okabe and Ito's.
var (
	Ink   = rgb(0x1c2430)
	Grey  = rgb(0x5d6877)
	Rule  = rgb(0xe3e7ec)
	White = rgb(0xffffff)
	Blue  = rgb(0x0072b2)
	Red   = rgb(0xd55e00)
	Pale  = rgb(0xd3e6f3)
)

func rgb(v uint32) color.NRGBA { return color.NRGBA{uint8(v >> 16), uint8(v >> 8), uint8(v), 255} }

// Veil returns a colour that lets through what is under it.
func Veil(c color.NRGBA, opacity float64) color.NRGBA {
	c.A = uint8(255 * opacity)
	return c
}

// Blend returns the colour that lies a share of the way from a to b.
func Blend(a, b color.NRGBA, share float64) color.NRGBA {
	mix := func(x, y uint8) uint8 { return uint8(math.Round(float64(x) + float64(share*(float64(y)-float64(x))))) }
	return color.NRGBA{mix(a.R, b.R), mix(a.G, b.G), mix(a.B, b.B), 255}
}

// Chart is one figure. What is added later is drawn on top.
type Chart struct {
	Title, Subtitle string
	X, Y            Axis
	Height          float64 // of the area inside the axes; by default 210
	Square          bool    // that area is as high as it is wide
	Abridged        bool    // some of the data was left out

	layers []plot.Plotter
	legend []key
}

type key struct {
	label string
	draw  func(c draw.Canvas, at vg.Point)
}

func textStyle(size vg.Length, c color.Color) text.Style {
	return text.Style{Color: c, Font: font.Font{Typeface: "Liberation", Variant: "Sans", Size: size}, Handler: plot.DefaultTextHandler}
}

// SVG draws the chart.
func (c *Chart) SVG() []byte {
	p := plot.New()
	p.BackgroundColor = nil
	if c.Y.Names == nil {
		c.X.apply(&p.X, 7)
	} else {
		c.X.apply(&p.X, 5) // the names take room
	}
	c.Y.apply(&p.Y, 6)
	c.X.turnNames(&p.X)
	p.Add(layer(c.grid))
	p.Add(c.layers...)

	frame := draw.Canvas{Rectangle: vg.Rectangle{Min: vg.Point{X: padding, Y: padding}, Max: vg.Point{X: width - padding, Y: width}}}
	area := p.DataCanvas(frame).Size()
	wanted := vg.Length(c.Height)
	if c.Square {
		wanted = area.X
	} else if wanted == 0 {
		wanted = 210
	}
	frame.Max.Y += wanted - area.Y

	header, headerHeight := c.header()
	height := frame.Max.Y + headerHeight + padding
	canvas := newSVG(width, height, strings.TrimSuffix(c.Title+". "+c.Subtitle, ". "))
	frame.Canvas = canvas
	p.Draw(frame)
	c.labelAxes(frame, p.DataCanvas(frame))
	for _, item := range header {
		item(frame, vg.Point{X: padding, Y: height - padding})
	}
	return canvas.finish()
}

func (c *Chart) labelAxes(frame, area draw.Canvas) {
	style := textStyle(textSize, Ink)
	style.XAlign = text.XCenter
	frame.FillText(style, vg.Point{X: area.Center().X, Y: frame.Min.Y}, c.X.Label)
	style.Rotation, style.YAlign = math.Pi/2, text.YTop
	frame.FillText(style, vg.Point{X: frame.Min.X, Y: area.Center().Y}, c.Y.Label)
}

// header lays out the title, the subtitle and the legend, from the top left.
func (c *Chart) header() (items []func(c draw.Canvas, corner vg.Point), height vg.Length) {
	write := func(style text.Style, line string, offset vg.Point) {
		style.YAlign = text.YCenter
		items = append(items, func(c draw.Canvas, corner vg.Point) { c.FillText(style, corner.Add(offset), line) })
	}
	title, small := textStyle(13, Ink), textStyle(textSize, Grey)
	title.Font.Weight = xfont.WeightBold
	write(title, shorten(title, c.Title, inner), vg.Point{Y: -7})
	height = 17
	if c.Subtitle != "" {
		write(small, shorten(small, c.Subtitle, inner), vg.Point{Y: -height - 7})
		height += lineHeight
	}
	small.Color = Ink
	x := vg.Length(inner)
	for _, k := range c.legend {
		label := shorten(small, k.label, inner-16)
		size := 16 + small.Width(label)
		if x+size > inner {
			x, height = 0, height+lineHeight
		}
		offset := vg.Point{X: x + 6, Y: 4 - height}
		items = append(items, func(c draw.Canvas, corner vg.Point) { k.draw(c, corner.Add(offset)) })
		write(small, label, offset.Add(vg.Point{X: 10, Y: 1}))
		x += size + 12
	}
	return items, height + 14
}

// shorten cuts text to fit a width.
func shorten(style text.Style, line string, room vg.Length) string {
	runes := []rune(line)
	if len(runes) < 200 && style.Width(line) <= room {
		return line
	}
	runes = runes[:min(len(runes), 200)]
	for size := style.Width(string(runes) + "…"); size > room; size = style.Width(string(runes) + "…") {
		runes = runes[:min(len(runes)-1, int(vg.Length(len(runes))*room/size)+1)]
	}
	return string(runes) + "…"
}

// layer is a plot.Plotter that draws in the data's coordinates.
type layer func(c draw.Canvas, at func(XY) vg.Point)

func (l layer) Plot(c draw.Canvas, p *plot.Plot) {
	x, y := p.Transforms(&c)
	l(c, func(v XY) vg.Point {
		return vg.Point{X: x(min(max(v.X, p.X.Min), p.X.Max)), Y: y(min(max(v.Y, p.Y.Min), p.Y.Max))}
	})
}

func (c *Chart) grid(canvas draw.Canvas, at func(XY) vg.Point) {
	style := draw.LineStyle{Color: Rule, Width: 0.7}
	for _, x := range c.X.gridLines() {
		canvas.StrokeLines(style, []vg.Point{at(XY{x, math.Inf(-1)}), at(XY{x, math.Inf(1)})})
	}
	for _, y := range c.Y.gridLines() {
		canvas.StrokeLines(style, []vg.Point{at(XY{math.Inf(-1), y}), at(XY{math.Inf(1), y})})
	}
}

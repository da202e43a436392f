package chart

import (
	"bytes"
	"fmt"
	"html"
	"image"
	"image/color"
	"math"
	"math/cmplx"
	"regexp"
	"strconv"
	"strings"

	xfont "golang.org/x/image/font"
	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/vg"
)

// Signature is near the start of every figure and page.
const Signature = "<!-- drawn by rnglab -->"

// grain is the SVG's units to a point, which lets all coordinates be integers.
const grain = 10

// svg is a vg.Canvas. Unlike vgsvg it joins successive shapes of one style into
// one path, which keeps a page with 100,000 marks small and quick, and writes
// what can stand inside an HTML page.
type svg struct {
	out    bytes.Buffer
	height vg.Length
	pen
	saved []pen

	open *shapeStyle // of the path being written
	x, y int64       // where that path has got to
}

type shapeStyle struct {
	color  color.NRGBA
	width  vg.Length // 0 for a fill
	dashes [2]vg.Length
}

type pen struct {
	shapeStyle
	origin, unit complex128 // a point p is drawn at origin + unit·p
}

func newSVG(width, height vg.Length, title string) *svg {
	s := &svg{height: height, pen: pen{unit: 1}}
	w, h := units(width), units(height)
	fmt.Fprintf(&s.out, `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 %d %d" width="%d" height="%d" role="img"
font-family="Liberation Sans,Arial,Helvetica,sans-serif" stroke-linecap="round" stroke-linejoin="round">%s
<title>%s</title><rect width="%[1]d" height="%[2]d" fill="#fff"/>
`, w, h, w*3/2/grain, h*3/2/grain, Signature, html.EscapeString(title))
	return s
}

func (s *svg) finish() []byte {
	s.endPath()
	s.out.WriteString("</svg>\n")
	return s.out.Bytes()
}

func units(l vg.Length) int64 { return int64(math.Round(float64(l) * grain)) }

func (s *svg) SetLineWidth(w vg.Length) { s.width = w }
func (s *svg) SetColor(c color.Color)   { s.color = color.NRGBAModel.Convert(c).(color.NRGBA) }
func (s *svg) Rotate(radians float64)   { s.unit *= cmplx.Rect(1, radians) }
func (s *svg) Translate(p vg.Point)     { s.origin += s.unit * complex(float64(p.X), float64(p.Y)) }
func (s *svg) Push()                    { s.saved = append(s.saved, s.pen) }
func (s *svg) Pop()                     { s.pen, s.saved = s.saved[len(s.saved)-1], s.saved[:len(s.saved)-1] }

func (s *svg) SetLineDash(pattern []vg.Length, _ vg.Length) {
	s.dashes = [2]vg.Length{}
	copy(s.dashes[:], pattern)
}

func (*svg) Scale(float64, float64)              { panic("chart: no chart scales its canvas") }
func (*svg) DrawImage(vg.Rectangle, image.Image) { panic("chart: no chart holds an image") }

func (s *svg) Stroke(p vg.Path) {
	if s.width > 0 {
		s.trace(s.shapeStyle, p)
	}
}

func (s *svg) Fill(p vg.Path) { s.trace(shapeStyle{color: s.color}, p) }

func (s *svg) place(p vg.Point) (x, y int64) {
	at := s.origin + s.unit*complex(float64(p.X), float64(p.Y))
	return units(vg.Length(real(at))), units(s.height - vg.Length(imag(at)))
}

func (s *svg) trace(style shapeStyle, path vg.Path) {
	if s.open == nil || *s.open != style {
		s.beginPath(style)
	}
	var startX, startY int64
	for _, part := range path {
		x, y := s.place(part.Pos)
		switch dx, dy := x-s.x, y-s.y; {
		case part.Type == vg.MoveComp:
			s.command('m', dx, dy)
			startX, startY = x, y
		case part.Type == vg.CloseComp:
			s.command('z')
			x, y = startX, startY
		case part.Type == vg.ArcComp: // always a whole circle, begun at its right
			r := units(part.Radius)
			s.command('a', r, r, 0, 1, 0, -2*r, 0, r, r, 0, 1, 0, 2*r, 0)
			x, y = s.x, s.y
		case dy == 0:
			s.command('h', dx)
		case dx == 0:
			s.command('v', dy)
		default:
			s.command('l', dx, dy)
		}
		s.x, s.y = x, y
	}
}

func (s *svg) command(letter byte, numbers ...int64) {
	text := append(s.out.AvailableBuffer(), letter)
	for i, n := range numbers {
		if i > 0 && n >= 0 {
			text = append(text, ' ')
		}
		text = strconv.AppendInt(text, n, 10)
	}
	s.out.Write(text)
}

func (s *svg) beginPath(style shapeStyle) {
	s.endPath()
	s.open, s.x, s.y = &style, 0, 0
	if style.width == 0 {
		fmt.Fprintf(&s.out, `<path fill="%s"`, hex(style.color))
	} else {
		fmt.Fprintf(&s.out, `<path fill="none" stroke="%s" stroke-width="%d"`, hex(style.color), units(style.width))
	}
	if style.color.A < 255 {
		fmt.Fprintf(&s.out, ` opacity="%.2f"`, float64(style.color.A)/255)
	}
	if style.dashes[0] > 0 {
		fmt.Fprintf(&s.out, ` stroke-dasharray="%d %d"`, units(style.dashes[0]), units(style.dashes[1]))
	}
	s.out.WriteString(` d="`)
}

func (s *svg) endPath() {
	if s.open != nil {
		s.out.WriteString("\"/>\n")
		s.open = nil
	}
}

func hex(c color.NRGBA) string { return fmt.Sprintf("#%02x%02x%02x", c.R, c.G, c.B) }

// Few fonts have all the raised digits, and a mix of fonts looks ragged.
var (
	raised  = regexp.MustCompile(`([⁻⁰¹²³⁴⁵⁶⁷⁸⁹]+)([^⁻⁰¹²³⁴⁵⁶⁷⁸⁹]*)`)
	lowered = strings.NewReplacer("⁻", "−", "⁰", "0", "¹", "1", "²", "2", "³", "3", "⁴", "4", "⁵", "5", "⁶", "6", "⁷", "7", "⁸", "8", "⁹", "9")
)

const raisedSize = 0.75

func raisedParts(text string) (parts string) {
	for _, match := range raised.FindAllStringSubmatch(text, -1) {
		parts += match[1]
	}
	return parts
}

func (s *svg) FillString(face font.Face, at vg.Point, text string) {
	s.endPath()
	x, y := s.place(at)
	size := units(face.Font.Size)
	fmt.Fprintf(&s.out, `<text x="%d" y="%d" font-size="%d" fill="%s"`, x, y, size, hex(s.color))
	if face.Font.Weight == xfont.WeightBold {
		s.out.WriteString(` font-weight="bold"`)
	}
	if degrees := math.Round(cmplx.Phase(s.unit) * 180 / math.Pi); degrees != 0 {
		fmt.Fprintf(&s.out, ` transform="rotate(%g %d %d)"`, -degrees, x, y)
	}
	// The layout holds whichever font the reader's system puts in place of ours.
	if length := face.Width(raised.ReplaceAllString(text, "$2")) + raisedSize*face.Width(lowered.Replace(raisedParts(text))); len(text) > 2 {
		fmt.Fprintf(&s.out, ` textLength="%d" lengthAdjust="spacingAndGlyphs"`, units(length))
	}
	spans := fmt.Sprintf(`<tspan dy="%d" font-size="%d">$1</tspan><tspan dy="%d">$2</tspan>`, -size/3, units(raisedSize*face.Font.Size), size/3)
	fmt.Fprintf(&s.out, ">%s</text>\n", lowered.Replace(raised.ReplaceAllString(html.EscapeString(text), spans)))
}

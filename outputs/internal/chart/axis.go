package chart

import (
	"math"
	"slices"

	"github.com/rnglab/rnglab/internal/number"
	"gonum.org/v1/plot"
	"gonum.org/v1/plot/text"
)

// Axis is one axis of a chart. It grows to hold what is drawn, unless it has
// Names or a Range; what falls outside is drawn at the edge.
type Axis struct {
	Label string
	Log   bool
	Whole bool       // its values are integers
	Floor float64    // of a logarithmic axis: it goes no lower
	Range [2]float64 // if its ends differ
	Names []string   // for the values 0, 1, 2…
	Ticks []float64  // in place of round numbers
	Plain bool       // without grid lines

	low, high float64
	used      bool
	floored   bool
	ticks     []plot.Tick
}

// Hold makes the axis reach the values.
func (a *Axis) Hold(values ...float64) {
	for _, v := range values {
		if v = min(max(v, -1e100), 1e100); a.Log {
			a.floored = a.floored || v < a.Floor
			v = max(v, a.Floor, 1e-100)
		}
		if math.IsNaN(v) {
			continue
		}
		if !a.used {
			a.low, a.high, a.used = v, v, true
		}
		a.low, a.high = min(a.low, v), max(a.high, v)
	}
}

// Floored reports whether anything drawn so far lies under the Floor.
func (a *Axis) Floored() bool { return a.floored }

func (a *Axis) limits() (low, high float64) {
	switch {
	case a.Names != nil:
		return -0.5, float64(len(a.Names)) - 0.5
	case a.Range[0] < a.Range[1]:
		return a.Range[0], a.Range[1]
	case !a.used:
		return 1, 10
	case a.Log:
		margin := math.Pow(max(a.high/a.low, 2), 0.04)
		return a.low / margin, a.high * margin
	}
	margin := 0.04 * (a.high - a.low)
	if size := max(math.Abs(a.low), math.Abs(a.high), 1e-100); margin < 1e-9*size {
		margin = 0.1 * size
	}
	return a.low - margin, a.high + margin
}

func (a *Axis) apply(to *plot.Axis, mostTicks int) {
	to.Min, to.Max = a.limits()
	to.Padding = 0
	to.Color, to.Tick.Color = Grey, Grey
	to.Width, to.Tick.Width, to.Tick.Length = 0.7, 0.7, 3
	if a.Label != "" { // only its room: on a logarithmic axis gonum would pad the chart for it
		to.Label.Text, to.Label.Padding = " ", 4
	}
	style := textStyle(textSize, Grey)
	to.Tick.Label.Font, to.Tick.Label.Color = style.Font, Grey
	to.Label.TextStyle.Font = style.Font
	switch a.ticks = nil; {
	case a.Names != nil:
		to.Width, to.Tick.Width, to.Tick.Length, to.Tick.Label.Color = 0, 0, 0, Ink
		to.Padding = 5
		for i, name := range a.Names {
			if name != "" {
				a.ticks = append(a.ticks, plot.Tick{Value: float64(i), Label: shorten(style, name, 0.45*width)})
			}
		}
	case a.Ticks != nil:
		for _, v := range a.Ticks {
			a.ticks = append(a.ticks, plot.Tick{Value: v, Label: number.Typeset.Short(v, 10)})
		}
	case a.Log:
		a.ticks = logTicks(to.Min, to.Max, mostTicks, a.Whole)
	default:
		a.ticks = evenTicks(to.Min, to.Max, mostTicks, a.Whole)
	}
	if a.Log {
		to.Scale = plot.LogScale{}
	}
	to.Tick.Marker = plot.ConstantTicks(a.ticks)
}

// turnNames slants names that would run into each other.
func (a *Axis) turnNames(to *plot.Axis) {
	if a.Names != nil && slices.ContainsFunc(a.ticks, func(t plot.Tick) bool { return len(t.Label) > 2 }) {
		to.Tick.Label.Rotation, to.Tick.Label.XAlign, to.Tick.Label.YAlign = math.Pi/3, text.XRight, text.YCenter
	}
}

func (a *Axis) gridLines() (values []float64) {
	for _, t := range a.ticks {
		if !a.Plain {
			values = append(values, t.Value)
		}
	}
	return values
}

// evenTicks returns the multiples of the least round step that are few enough.
func evenTicks(low, high float64, most int, whole bool) (ticks []plot.Tick) {
	rough := (high - low) / float64(most)
	step := math.Pow(10, math.Floor(math.Log10(rough)))
	for _, factor := range []float64{1, 2, 5, 10} {
		if step*factor >= rough {
			step *= factor
			break
		}
	}
	if whole {
		step = max(step, 1)
	}
	for i := range most + 1 {
		if v := (math.Ceil(low/step) + float64(i)) * step; v <= high {
			ticks = append(ticks, plot.Tick{Value: v, Label: number.Typeset.Short(v, 10)})
		}
	}
	return ticks
}

// logTicks returns powers of ten: every few if there are many, and with small multiples if few.
func logTicks(low, high float64, most int, whole bool) (ticks []plot.Tick) {
	decades := math.Log10(high / low)
	if decades < 0.7 {
		return evenTicks(low, high, most-1, whole)
	}
	factors, stride := []float64{1}, int(math.Ceil(decades/float64(most+1)))
	if 3*decades <= float64(most+1) {
		factors = []float64{1, 2, 5}
	} else if 2*decades <= float64(most+1) {
		factors = []float64{1, 3}
	}
	for power := int(math.Floor(math.Log10(low))); math.Pow10(power) <= high; power++ {
		for _, factor := range factors {
			v := factor * math.Pow10(power)
			if v < low || v > high || power%stride != 0 {
				continue
			}
			label := number.Typeset.Short(v, 1)
			if power > 3 || power < -3 {
				label = number.Typeset.Power(number.Typeset.Short(factor, 1), power)
			}
			ticks = append(ticks, plot.Tick{Value: v, Label: label})
		}
	}
	return ticks
}

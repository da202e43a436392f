package numfile

import (
	"cmp"
	"fmt"
	"math"
	"math/bits"
	"slices"
	"strings"

	"github.com/rnglab/rnglab/generators/stream"
	"github.com/rnglab/rnglab/internal/number"
)

const (
	// fineGrid is how many steps make a grid so fine that its leading bits serve as well as its points.
	fineGrid = 1 << 23
	// spareBits are not claimed of values that straddle the cells of a range.
	spareBits = 4
)

// A realScale turns a real into u in [0, 1], and that into ⌊uM⌋ or the nearest point of a grid.
type realScale struct {
	low, high float64
	slack     float64 // how far rounding may take a real beyond them
	variates  *variateMap
	grid      grid    // that the reals lie on, if any
	factor    float64 // X = ⌊u·factor + shift⌋
	shift     float64
	limit     float64 // M
	last, one uint64  // M − 1, and what u = 1 becomes
	topShare  float64 // how often rounding may give u = 1
	open      bool    // all the numbers may yet show that the grid is closed
	ragged    bool    // small reals have more decimals than M has, and are cut off
	tally
}

// A tally is what a realScale keeps of the numbers so far.
type tally struct {
	count, bottoms, tops int64
	recent               uint64 // a hash of the last few
}

func (s *realScale) number(v float64) (uint64, error) {
	var u float64
	if s.variates != nil {
		var err error
		if u, err = s.variates.uniform(v, &s.recent); err != nil {
			return 0, err
		}
	} else if u = v; !(v >= s.low && v <= s.high) && !(v >= s.low-s.slack && v <= s.high+s.slack) {
		return 0, fmt.Errorf("is outside [%s, %s); for other reals, give `range` (--range LOW..HIGH) or `distribution` (--distribution)", plainly(s.low), plainly(s.high))
	} else if s.low != 0 || s.high != 1 {
		u = max(0, (v-s.low)/(s.high-s.low))
	}
	if s.count++; u == 0 {
		s.bottoms++
	} else if u >= 1 {
		s.tops++
		return s.one, nil
	}
	if x := float64(u*s.factor) + s.shift; x < s.limit {
		return uint64(x), nil
	} else if s.shift > 0 {
		return s.one, nil
	}
	return s.last, nil
}

// cut makes the scale ⌊uM⌋.
func (s *realScale) cut(r stream.Range) {
	s.factor, s.shift, s.limit, s.last, s.one = r.Float(), 0, r.Float(), r.Max, r.Max
	if !r.PowerOfTwo() {
		// X/M may have been rounded down, and must still give X.
		s.factor *= 1 + 0x1p-51
	}
}

// snap makes the scale the nearest point of the grid. M is its steps, or one more if it is closed.
func (s *realScale) snap(r stream.Range) {
	s.cut(r)
	// A value halfway goes up, whatever error it has from being binary.
	if s.factor, s.shift = s.grid.steps, 0.501-s.grid.phase; s.limit == s.grid.steps {
		s.joinEnds()
	}
}

// joinEnds reads 1 as 0. Rounding gives each half a share, which shows in a coarse range.
func (s *realScale) joinEnds() {
	if s.limit < 1e6 {
		s.one = 0
	}
}

// fitReals settles the scale of reals, of which sample holds the first. stored is
// the range that their type or digits give to reals in [0, 1).
func (r *Reader) fitReals(sample []float64, stored stream.Range) error {
	sample = slices.DeleteFunc(slices.Clone(sample), func(v float64) bool { return math.IsNaN(v) || math.IsInf(v, 0) })
	s, p := &realScale{high: 1}, precisionOf(sample)
	if r.scale.reals = s; r.Distribution != "" {
		return r.fitVariates(sample, p)
	}
	if err := r.settleSpan(sample, p); err != nil {
		return err
	}
	unit := r.Span == ""
	resolution, aligned := s.measure(sample, p, unit)
	g := s.grid
	onGrid := stream.Range{Max: uint64(max(1, g.steps)) - 1}
	s.cut(stored)
	for _, v := range sample {
		s.number(v)
	}
	defer r.scale.forget()
	if g.steps > 0 && len(sample) >= leastSample && g.closed(s.count, s.bottoms+s.tops) {
		onGrid.Max++
	}
	// The range of the type or the digits is kept wherever it reads the grid evenly.
	wholeBits := aligned && g.steps > 1024 && onGrid.Float() == g.steps && s.tops == 0
	keep := unit && (g.steps == 0 || g.steps >= fineGrid || wholeBits || g.steps > stored.Float())
	declared := r.hasRange()
	switch {
	case declared:
	case keep:
		r.Range = stored
	case g.steps > 0:
		if r.Range, s.open = onGrid, true; onGrid != stored {
			r.noteGrid()
		}
	default:
		r.Range = stream.Bits(max(1, min(resolution, 53)))
	}
	m := r.Range.Float()
	own := m == g.steps || m == g.steps+1 && g.phase == 0
	s.ragged = s.ragged && unit && own && r.Range == stored
	if s.cut(r.Range); own && g.steps < 1<<40 && !(s.ragged && r.fewEnough(0)) {
		s.snap(r.Range)
		if r.Range == stored && s.ragged {
			r.Found = append(r.Found, "rounding=nearest")
		}
		s.ragged = false
	} else if IsText(r.Format) && isPowerOfTen(r.Range.Max+1) {
		s.joinEnds()
	}
	switch width := r.Range.Width(); {
	case own && r.Range.PowerOfTwo() && r.Range != stored:
		r.RealBits = width
	case own && !r.Range.PowerOfTwo():
		r.RealBits = width - spareBits
	case r.Range.PowerOfTwo():
		r.RealBits = min(resolution, width-1)
	default:
		r.RealBits = min(resolution, width-spareBits)
	}
	if !aligned {
		r.RealBits = min(r.RealBits, usualBits(sample, s.low, s.high))
	}
	r.RealBits = max(1, r.RealBits)
	return nil
}

// measure finds the grid of the sample, and returns how many leading bits of u are even.
// They are aligned if the reals are exact, and no cell of those bits is straddled.
func (s *realScale) measure(sample []float64, p precision, unit bool) (resolution int, aligned bool) {
	width, largest := s.high-s.low, max(-s.low, s.high)
	var points []float64
	for _, v := range sample {
		if v >= s.low && v <= s.high {
			points = append(points, (v-s.low)/width)
		}
	}
	slices.Sort(points)
	points = slices.Compact(points)
	bit, digit := p.lastBit(under(largest))/width, p.lastDigit(under(largest))/width
	noise := 0x1p-52 * largest / width // of the arithmetic that made the reals, and of ours
	if !unit {
		noise, s.slack = 2*noise, p.step(largest)/2
	} else if p.single {
		noise = 0
	}
	if len(sample) >= leastSample {
		exact := findGrid(points, max(noise, 0x1p-55))
		if s.grid = findGrid(points, digit/2+bit/2+noise); exact.steps > 0 && exact.steps*max(digit, bit) < 1.001 && (s.grid.steps == 0 || s.grid.steps >= exact.steps) {
			s.grid = exact
		}
	}
	if steps := math.Round(1 / digit); s.grid.steps == 0 && digit > 2*bit && steps >= 2 && math.Abs(steps*digit-1) < 1e-12 &&
		math.Abs(math.Remainder(s.low/width/digit, 1)) < 1e-3 {
		s.grid = grid{steps: steps}
		s.ragged = p.lastDigit(0) < p.lastDigit(under(largest))
	}
	steps := cmp.Or(s.grid.steps, 1/max(digit, bit, noise/2))
	s.topShare = 1 / steps
	resolution = bits.Len64(uint64(min(steps, 1<<53))) - 1
	whole := func(u float64) bool { x := u*steps - s.grid.phase; return x == math.Trunc(x) }
	switch n := uint64(s.grid.steps); {
	case n == 0 && unit && !p.single && digit <= bit:
		return 52, false
	case n == 0 && unit && p.single && !p.printed:
		return 23, false
	case n > 0 && n&(n-1) == 0 && !slices.ContainsFunc(points, func(u float64) bool { return !whole(u) }):
		return resolution - 1, true
	}
	return resolution - spareBits, false
}

// usualBits returns how many bits the digits of most reals carry, less three for
// rounding. That is less than the longest have if some writer was briefer than the rest.
func usualBits(sample []float64, low, high float64) int {
	var decimals []int
	for _, v := range sample {
		if _, n := digitsOf(v, 64); math.Abs(v) >= max(-low, high)/2 {
			decimals = append(decimals, n)
		}
	}
	slices.Sort(decimals)
	// One real in ten ends in 0.
	if len(decimals) < leastSample || decimals[len(decimals)/4] >= min(decimals[len(decimals)-1]-1, mostDecimals-1) {
		return 53
	}
	return int(math.Log2(high-low)+float64(decimals[len(decimals)/4])*math.Log2(10)) - 3
}

func (r *Reader) noteGrid() {
	r.notef("its reals lie on a grid of %s values, and are read on it; to settle that, give %s", RangeText(r.Range), rangeSetting(r.Range))
}

// fewEnough reports whether a file has too few numbers to show that ⌊uM⌋ gives two cells
// of ragged reals a half share more and less. Its stored results then stay valid.
func (r *Reader) fewEnough(count int64) bool {
	m := r.Range.Float()
	return m >= 1e5 || r.Counted && m >= 1000 && float64(count) <= 10*m*math.Sqrt(m)
}

// reviseReals settles, from all the numbers, what the first left open.
func (r *Reader) reviseReals() {
	s := r.scale.reals
	if s == nil {
		return
	}
	if s.ragged && !r.fewEnough(s.count) {
		r.Counted, r.Found = false, append(r.Found, "rounding=nearest")
	}
	if closed := s.grid.closed(s.count, s.bottoms+s.tops); s.open && closed != (s.limit > s.grid.steps) && s.count >= leastSample {
		r.Notes = slices.DeleteFunc(r.Notes, func(note string) bool { return strings.HasPrefix(note, "its reals lie on a grid") })
		if r.Range.Max = uint64(s.grid.steps) - 1; closed {
			r.Range.Max++
		}
		r.RealBits = min(r.RealBits, max(1, r.Range.Width()-spareBits))
		r.noteGrid()
	}
}

// noteTops says if the top of the range occurs more often than rounding explains.
func (r *Reader) noteTops(where string) {
	s := r.scale.reals
	if s == nil || s.variates != nil {
		return
	}
	allowed := float64(s.count) * s.topShare
	if tops := float64(s.tops); s.count >= leastSample && tops > allowed && tops*math.Log(tops/allowed)-tops+allowed > 14 {
		top, explained := plainly(s.high), "none"
		if !strings.Contains(top, ".") {
			top += ".0"
		}
		if allowed >= 1 {
			explained = fmt.Sprintf("about %.0f at most", allowed)
		}
		r.notef("%s occurs %s%s, where its digits allow %s; that is a defect of a generator that should stay below it",
			top, number.Count(int(s.tops), "time"), where, explained)
	}
}

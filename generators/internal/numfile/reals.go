package numfile

import (
	"fmt"
	"math"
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
	slack     float64      // how far rounding may take a real beyond them
	stored    stream.Range // that the type or the digits suggest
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
	s, p := &realScale{high: 1, stored: stored}, precisionOf(sample)
	if r.scale.reals = s; r.Distribution != "" {
		return r.fitVariates(sample, p)
	}
	if err := r.settleSpan(sample, p); err != nil {
		return err
	}
	unit := r.Span == ""
	resolution, aligned := s.measure(sample, p, unit)
	s.cut(stored)
	for _, v := range sample {
		s.number(v)
	}
	defer r.scale.forget()
	steps := s.grid.steps
	// The range of the type or the digits is kept wherever it reads the grid evenly.
	switch wholeBits := aligned && steps > 1024 && s.tops == 0; {
	case r.hasRange():
	case unit && (steps == 0 || steps >= fineGrid || steps > stored.Float() || wholeBits):
		r.Range = stored
	case steps > 0:
		r.takeGrid()
	default:
		r.Range = stream.Bits(max(1, min(resolution, 53)))
	}
	m := r.Range.Float()
	onGrid := m == steps || m == steps+1 && s.grid.phase == 0
	ragged := s.ragged && unit && r.Range == stored
	if s.ragged = ragged && r.fewEnough(0); onGrid && steps < 1<<40 && !s.ragged {
		if s.snap(r.Range); ragged {
			r.Found = append(r.Found, toNearest)
		}
	} else if s.cut(r.Range); IsText(r.Format) && isPowerOfTen(r.Range.Max+1) {
		s.joinEnds()
	}
	if r.RealBits = evenBits(r.Range); !onGrid || r.Range == stored && r.Range.PowerOfTwo() {
		r.RealBits = min(r.RealBits, r.Range.Width()-1, resolution)
	}
	if !aligned {
		r.RealBits = min(r.RealBits, usualBits(sample, s.low, s.high))
	}
	r.RealBits = max(1, r.RealBits)
	return nil
}

// evenBits returns how many leading bits of X/M are about even if X is.
func evenBits(r stream.Range) int {
	if r.PowerOfTwo() {
		return r.Width()
	}
	return max(1, r.Width()-spareBits)
}

// takeGrid makes the points of the grid the range, as far as the reals so far show its ends.
func (r *Reader) takeGrid() {
	const note = "its reals lie on a grid"
	s := r.scale.reals
	if s.open, r.Range.Max = true, uint64(s.grid.steps)-1; s.grid.closed(s.tally) {
		r.Range.Max++
	}
	if r.Notes = slices.DeleteFunc(r.Notes, func(n string) bool { return strings.HasPrefix(n, note) }); r.Range != s.stored {
		r.notef("%s of %s values, and are read on it; to settle that, give %s", note, RangeText(r.Range), rangeSetting(r.Range))
	}
}

const toNearest = "rounding=nearest"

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
		r.Counted, r.Found = false, append(r.Found, toNearest)
	}
	if before := r.Range; s.open {
		if r.takeGrid(); r.Range != before {
			r.RealBits = min(r.RealBits, evenBits(r.Range))
		}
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

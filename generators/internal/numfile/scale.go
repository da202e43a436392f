package numfile

import (
	"errors"
	"fmt"
	"math"
	"math/big"
	"math/bits"
	"slices"
	"strconv"
	"strings"

	"github.com/rnglab/rnglab/generators/stream"
)

// A Span is the lowest and the highest value, as in "1..6" or "-0.5..0.5".
type Span string

func spanOf(low, high int64) Span { return Span(fmt.Sprint(low, "..", high)) }

func plainly(x float64) string {
	if x == math.Trunc(x) && math.Abs(x) < 1<<63 {
		return fmt.Sprint(int64(x))
	}
	return strconv.FormatFloat(x, 'g', -1, 64)
}

func (s Span) reals() (low, high float64) {
	a, b, _ := strings.Cut(string(s), "..")
	low, _ = strconv.ParseFloat(a, 64)
	high, _ = strconv.ParseFloat(b, 64)
	return low, high
}

// integers returns the lowest value and how many there are, if the ends are integers that fit.
func (s Span) integers() (low int64, r stream.Range, ok bool) {
	a, b, _ := strings.Cut(string(s), "..")
	low, err := strconv.ParseInt(a, 10, 64)
	high, ok := new(big.Int).SetString(b, 10)
	if err != nil || !ok || !high.Sub(high, big.NewInt(low)).IsUint64() {
		return 0, r, false
	}
	return low, stream.Range{Max: high.Uint64()}, high.Sign() > 0
}

// A scale turns stored values into numbers in [0, M).
type scale struct {
	r     stream.Range
	span  Span       // of integers, if it was given or found
	low   int64      // the integer that becomes 0
	reals *realScale // nil for integers
}

const rangeAdvice = "give the range as `range` (--range LOW..HIGH), `word_bits` (--word-bits) or `modulus` (--modulus)"

func (s *scale) bounds() string {
	if s.span != "" {
		return string(s.span)
	}
	return "[0, " + RangeText(s.r) + ")"
}

// integer reads a negative number as two's complement, unless a span says otherwise.
func (s *scale) integer(magnitude uint64, negative bool) (uint64, error) {
	x, ok := magnitude-uint64(s.low), s.low < 0 == (magnitude < magnitude-uint64(s.low))
	if negative && s.span != "" {
		x, ok = -magnitude-uint64(s.low), s.low < 0 && magnitude <= -uint64(s.low)
	} else if negative {
		x, ok = -magnitude&s.r.Max, s.r.PowerOfTwo() && magnitude-1 <= s.r.Max/2
	}
	if !ok || x > s.r.Max {
		return 0, fmt.Errorf("is outside %s; %s", s.bounds(), rangeAdvice)
	}
	return x, nil
}

// real reads a value that is stored as a real, and may be an integer.
func (s *scale) real(v float64) (uint64, error) {
	if s.reals != nil {
		return s.reals.number(v)
	} else if v != math.Trunc(v) || math.Abs(v) > 1<<63 {
		return 0, errFraction
	}
	return s.integer(uint64(math.Abs(v)), v < 0)
}

// forget clears what the scale has kept of the numbers so far.
func (s *scale) forget() {
	if s.reals != nil {
		s.reals.tally = tally{}
	}
}

// fitIntegers settles the scale of integers, of which sample holds the first in two's
// complement. full is the range of their word, and zero if they have none.
func (r *Reader) fitIntegers(sample []int64, signed bool, full stream.Range) error {
	if r.Distribution != "" {
		return errors.New("it holds integers, and `distribution` (--distribution) is for reals")
	}
	if r.Span == "" {
		r.Span = r.plainSpan(sample, full)
	}
	if r.scale.span = r.Span; r.Span != "" {
		low, within, ok := r.Span.integers()
		if !ok {
			return fmt.Errorf("it holds integers, so its range must be at most 2^64 integers, not %s", r.Span)
		} else if r.hasRange() && r.Range != within {
			return fmt.Errorf("the range %s has %s integers, not %s; leave out `modulus` and `word_bits`", r.Span, RangeText(within), RangeText(r.Range))
		} else if low == 0 {
			r.Span = ""
		} else {
			r.Settings = append(r.Settings, "range="+string(r.Span))
		}
		r.Range, r.scale.low = within, low
	} else if !r.hasRange() && full.Max == 0 {
		r.chooseIntegerRange(sample, signed)
	} else if !r.hasRange() {
		r.Range = full
	}
	r.scale.r = r.Range
	return nil
}

// plainSpan returns the span of integers that do not start at 0, if it is one that
// people choose and no stuck bit gives: from 1, or as far below 0 as above.
func (r *Reader) plainSpan(sample []int64, full stream.Range) Span {
	low, high, ok := guessSpan(sample)
	if !ok {
		return ""
	}
	// A signed word in a wider one. In text it has no word, and is read as two's complement.
	if width := bits.Len64(uint64(high)) + 1; high > 0 && low == -high-1 && high&(high+1) == 0 && width < full.Width() {
		if r.Range == stream.Bits(width) {
			return spanOf(low, high)
		} else if !r.hasRange() && width >= 8 && width <= full.Width()-4 { // and not a few top bits that are tied
			r.notef("its values are signed integers of %d bits, and are read at that width; to settle that, give %s", width, setting("range", spanOf(low, high)))
			return spanOf(low, high)
		}
	}
	// 1..255 may as well be bytes that are never 0.
	lacksOne := high >= 7 && (high&(high+1) == 0 || low == 1 && isPowerOfTen(uint64(high)+1))
	many := high-low > int64(len(sample))/16
	complete := !many && int64(len(slices.Compact(slices.Sorted(slices.Values(sample))))) == high-low+1
	if r.hasRange() || lacksOne && (low == 1 || high > 31) || !(low == 1 && complete || low == -high && (complete || many && isRound(float64(high)))) {
		return ""
	}
	r.notef("its range is taken to be %s; to settle that, give %s", spanOf(low, high), setting("range", spanOf(low, high)))
	return spanOf(low, high)
}

// guessSpan returns the roundest ends that the sample fills evenly, if there are any.
func guessSpan(sample []int64) (low, high int64, ok bool) {
	low, high = slices.Min(sample), slices.Max(sample)
	if len(sample) < leastSample || low == high || high-low < 0 || high-low > 1<<62 {
		return 0, 0, false
	}
	values := make([]float64, len(sample))
	for i, x := range sample {
		values[i] = float64(x - low)
	}
	ok = level(values, -0.5, float64(high-low)+0.5)
	slack := int64(float64(high-low) * 16 / float64(len(sample)))
	if half := int64(1) << bits.Len64(uint64(max(high, -low-1))); slack > 0 && half-high <= slack && half+low <= slack {
		return -half, half - 1, ok
	} else if slack > 0 && high-low < 1<<52 {
		low, high = -int64(roundest(float64(-low), float64(slack))), int64(roundest(float64(high), float64(slack)))
	}
	return low, high, ok
}

// roundest returns the number with the fewest digits from x to x + slack.
func roundest(x, slack float64) float64 {
	top := int(math.Log10(math.Abs(x)+slack)) + 1
	for power := top; power > top-18; power-- {
		units := math.Ceil(x / math.Pow10(power))
		if y, _ := strconv.ParseFloat(fmt.Sprintf("%.0fe%d", units, power), 64); y >= x && y <= x+slack {
			return y
		}
	}
	return x
}

// isRound reports whether x has at most two digits that are not 0.
func isRound(x float64) bool { digits, _ := digitsOf(x, 64); return digits <= 2 }

func isPowerOfTen(n uint64) bool { return strings.TrimRight(fmt.Sprint(n), "0") == "1" }

// level reports whether both halves of values have the mean and about the spread of
// uniform numbers from low to high. It is too blunt to judge a generator.
func level(values []float64, low, high float64) bool {
	for half := range slices.Chunk(values, (len(values)+1)/2) {
		var mean, square float64
		n := float64(len(half))
		for _, v := range half {
			u := (v-low)/(high-low) - 0.5
			mean, square = mean+u/n, square+u*u/n
		}
		if !(math.Abs(mean) < 0.02+1.5/math.Sqrt(n) && math.Abs(square-1.0/12) < 0.02+0.4/math.Sqrt(n)) {
			return false
		}
	}
	return true
}

// chooseIntegerRange finds a range for integers that have no word: the round one
// that they fill, or else 32 or 64 bits.
func (s *Survey) chooseIntegerRange(values []int64, signed bool) {
	sample := make([]uint64, len(values))
	for i, x := range values {
		if sample[i] = uint64(x); signed && x < 0 {
			sample[i] = ^sample[i]
		}
	}
	width := bits.Len64(slices.Max(sample))
	guess, round := guessRange(sample)
	round = round && len(sample) >= leastSample && even(sample, guess) && !startsAboveZero(sample)
	if signed {
		width = min(width+1, 64)
		guess, round = stream.Bits(width), round && guess.PowerOfTwo()
	}
	if s.Range = stream.Bits(max(1, (width+31)/32) * 32); round && guess != s.Range {
		s.Range = guess
		s.notef("its top bits never vary, so its range is taken to be %s; to settle that, give %s", RangeText(guess), rangeSetting(guess))
	}
}

package numfile

import (
	"fmt"
	"math"
	"math/bits"
	"slices"

	"github.com/rnglab/rnglab/generators/stream"
)

// mostDecimals is how many digits a float64 always keeps.
const mostDecimals = 15

func (r *Reader) openText(in *input) error {
	in, err := in.asUTF8()
	if err != nil {
		return err
	}
	if r.Format == ASCII01 || r.Format == "" && looksLikeBits(in.head()) {
		r.openBits(in)
		return nil
	}
	p, err := newPage(in)
	if err != nil {
		return err
	}
	headerBits, err := p.dieharderBits(r.Format == Dieharder)
	if err != nil {
		return err
	}
	if r.Format = Text; headerBits > 0 {
		r.Format = Dieharder
	} else if len(p.header) > 0 {
		r.Notes = append(r.Notes, fmt.Sprintf("what comes before line %d is taken for a header", p.lines[0].number))
	}
	d := &textDecoder{scanner: newScanner(in, p.decimalComma), notation: p.notation}
	for _, line := range p.header {
		for range line.fields {
			d.field()
		}
	}
	r.Source = d

	declared := r.hasRange()
	switch {
	case declared:
	case p.notation == reals:
		r.Range = p.realRange()
	case headerBits > 0:
		r.Range = stream.Bits(headerBits)
	default:
		r.chooseIntegerRange(p)
	}
	d.r, d.scale = r.Range, newRealScale(r.Range)
	// Rounding to a few decimals gives 0 and 1 half a share each, which would
	// show unless the two are joined again.
	if slices.Contains([]uint64{1e1, 1e2, 1e3, 1e4, 1e5}, r.Range.Max+1) {
		d.scale.one = 0
	}
	sample, err := d.sample(p)
	if err == nil && p.notation == reals {
		r.examineReals(sample, declared)
		r.RealBits = min(r.RealBits, p.usualBits())
	} else if err == nil {
		r.examineIntegers(sample, declared, "")
	}
	return err
}

// realRange returns what the digits carry. Reals under 0.1 do not count: with
// so many significant digits they have more decimals than the rest.
func (p *page) realRange() stream.Range {
	var ofLarge, ofAll int
	for field := range p.fields() {
		if n, ok := parseNumeral(field); ok {
			if ofAll = max(ofAll, n.decimals()); n.real() >= 0.1 {
				ofLarge = max(ofLarge, n.decimals())
			}
		}
	}
	if ofLarge == 0 {
		ofLarge = ofAll
	}
	if ofLarge > mostDecimals {
		return stream.Bits(53)
	}
	return stream.Range{Max: uint64(math.Pow10(max(1, ofLarge))) - 1}
}

// usualBits returns how many bits the digits of most reals carry, less three for
// rounding. A float32 printed as briefly as it can be has far fewer than its longest.
func (p *page) usualBits() int {
	var decimals []int
	for field := range p.fields() {
		if n, ok := parseNumeral(field); ok && n.real() >= 0.5 {
			decimals = append(decimals, n.decimals())
		}
	}
	slices.Sort(decimals)
	if len(decimals) == 0 || decimals[len(decimals)/4] > mostDecimals {
		return 53
	}
	return max(1, int(float64(decimals[len(decimals)/4])*math.Log2(10))-3)
}

// chooseIntegerRange finds a range for text, which has no word: the round one
// that the numbers fill, or else 32 or 64 bits.
func (s *Survey) chooseIntegerRange(p *page) {
	var sample []uint64
	signed := false
	for field := range p.fields() {
		x, negative, _ := parseInteger(field, p.notation == hex)
		if negative {
			x, signed = x-1, true
		}
		sample = append(sample, x)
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
		s.Notes = append(s.Notes, fmt.Sprintf(
			"its top bits never vary, so its range is taken to be %s; to settle that, give %s", RangeText(guess), rangeSetting(guess)))
	}
}

type textDecoder struct {
	*scanner
	notation notation
	r        stream.Range
	scale    realScale
}

func (d *textDecoder) Fill(dst []uint64) (int, error) {
	for i := range dst {
		field, err := d.field()
		if err == nil {
			dst[i], err = d.number(field, d.line)
		}
		if err != nil {
			return i, err
		}
	}
	return len(dst), nil
}

func (d *textDecoder) sample(p *page) ([]uint64, error) {
	var sample []uint64
	for field, line := range p.fields() {
		x, err := d.number(field, line)
		if err != nil {
			return nil, err
		}
		sample = append(sample, x)
	}
	return sample, nil
}

func (d *textDecoder) number(field []byte, line int) (x uint64, err error) {
	if d.notation == reals {
		x, err = d.real(field)
	} else {
		x, err = d.integer(field)
	}
	if err != nil {
		return 0, fmt.Errorf("line %d: %.40q %w", line, field, err)
	}
	return x, nil
}

func (d *textDecoder) real(field []byte) (uint64, error) {
	n, ok := parseNumeral(field)
	if !ok {
		return 0, errNoNumber
	}
	u := n.real()
	if u < 0 || u > 1 {
		return 0, errOutsideUnit
	}
	return d.scale.integer(u), nil
}

// integer reads a negative number as two's complement.
func (d *textDecoder) integer(field []byte) (uint64, error) {
	x, negative, err := parseInteger(field, d.notation == hex)
	switch {
	case err != nil:
		return 0, err
	case negative && d.r.PowerOfTwo() && x-1 <= d.r.Max/2:
		return -x & d.r.Max, nil
	case negative || x > d.r.Max:
		return 0, fmt.Errorf("is outside [0, %s); give the range as `word_bits` (--word-bits) or `modulus` (--modulus)", RangeText(d.r))
	}
	return x, nil
}

package numfile

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/rnglab/rnglab/generators/stream"
	"github.com/rnglab/rnglab/internal/number"
)

// mostDecimals is how many digits a float64 always keeps.
const mostDecimals = 15

func (r *Reader) openText(in *input) (err error) {
	if text := in.text(); text != in {
		if in, err = in.inner("UTF-16", text); err != nil {
			return err
		}
	}
	if r.Format == ASCII01 || r.Format == "" && r.Column == "" && r.Span == "" && looksLikeBits(in.head()) {
		return r.openBits(in)
	}
	p, err := newPage(in)
	if err != nil {
		return err
	}
	d := &textDecoder{scanner: newScanner(in, p.style), scale: &r.scale}
	if err := r.chooseCells(p, d); err != nil {
		return err
	}
	headerBits, err := p.dieharderBits(r.Format == Dieharder)
	if err != nil {
		return err
	}
	declared := r.hasRange() || r.Span != ""
	if r.Format = Text; headerBits > 0 {
		if r.Format = Dieharder; !declared {
			r.Range = stream.Bits(headerBits)
		}
	} else if len(p.header) > 0 {
		r.notef("what comes before line %d is taken for a header", p.lines[0].number)
	}
	if _, _, whole := r.Span.integers(); r.Distribution != "" || r.Span != "" && !whole {
		p.notation = reals
	}
	d.notation, d.chosen = p.notation, p.chosen
	r.Source = d
	if err := r.fitText(p, d, declared); err != nil {
		return err
	}
	if !r.Counted {
		_, empties, _ := p.scan(in, d.expected)
		r.empties = &empties
	}
	r.endSample()
	for _, line := range p.header { // last, since reading spoils the page
		for range line.fields {
			d.field()
		}
	}
	d.digits, d.empties, r.empties = digitWatch{}, 0, &d.empties
	return nil
}

// chooseCells settles which cells of the page are read, and how their numbers are written.
func (r *Reader) chooseCells(p *page, d *textDecoder) (err error) {
	if p.takeNumberedHeader() {
		r.Found = append(r.Found, "without=header")
	}
	if err := p.checkThousands(); err != nil && r.Column == "" {
		return err
	}
	table := p.table()
	if p.chosen, err = r.chooseColumns(table); err != nil {
		return err
	}
	for i, c := range table {
		d.expected = append(d.expected, p.chosen.has(i) && len(c.values) > 0)
	}
	if !slices.ContainsFunc(p.lines, func(l line) bool { return slices.ContainsFunc(l.cells, p.chosen.has) }) {
		return fmt.Errorf("its column %d is empty", p.chosen.first+1)
	}
	p.findNotation()
	return p.checkThousands()
}

// fitText settles the scale, and tries it on the page. A field that is no number is left for that trial.
func (r *Reader) fitText(p *page, d *textDecoder, declared bool) (err error) {
	var values []int64
	var floats []float64
	signed := false
	for field := range p.fields() {
		if p.notation != reals {
			x, negative, _ := parseInteger(field, p.notation == hex)
			if negative {
				x, signed = -x, true
			}
			values = append(values, int64(x))
		} else if n, ok := parseNumeral(field); ok {
			floats = append(floats, n.real())
		}
	}
	if p.notation == reals {
		err = r.fitReals(floats, p.realRange())
	} else {
		err = r.fitIntegers(values, signed, stream.Range{})
	}
	if err != nil {
		return err
	}
	var sample []uint64
	for field, line := range p.fields() {
		x, err := d.number(field, line)
		if err != nil {
			return err
		}
		sample = append(sample, x)
	}
	if p.notation != reals {
		r.examineIntegers(sample, values, declared, "")
	}
	return nil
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

type textDecoder struct {
	*scanner
	notation notation
	chosen   choice
	scale    *scale
	digits   digitWatch
}

// A digitWatch finds the stretch of reals with the fewest decimals, as where two files were joined.
type digitWatch struct {
	seen, most   int // in this stretch
	first        int // the most in the first
	fewest, line int // the least of the most, and where that stretch ends
}

func (w *digitWatch) see(decimals, line int) {
	const stretch = 1024
	if w.seen, w.most = w.seen+1, max(w.most, min(decimals, mostDecimals)); w.seen < stretch {
		return
	}
	if w.line == 0 {
		w.first = w.most
	}
	if w.line == 0 || w.most < w.fewest {
		w.fewest, w.line = w.most, line
	}
	w.seen, w.most = 0, 0
}

// heedDigits keeps RealBits to what the shortest reals of a text carry. One decimal fewer may be chance.
func (r *Reader) heedDigits(w digitWatch) {
	if w.fewest < w.first-1 && r.Span == "" && r.Distribution == "" {
		r.RealBits = min(r.RealBits, evenBits(stream.Range{Max: uint64(math.Pow10(max(1, w.fewest))) - 1}))
		r.notef("around line %d its reals have only %s, fewer than at its start; to read all alike, give %s",
			w.line, number.Count(w.fewest, "decimal"), setting("modulus", fmt.Sprint("10^", max(1, w.fewest))))
	}
}

func (d *textDecoder) Fill(dst []uint64) (int, error) {
	for i := range dst {
		field, err := d.field()
		for passed := 0; err == nil && !d.chosen.has(d.cell); passed += len(field) {
			if field, err = d.field(); passed > longestGap {
				err = d.errorf("no number in its column within the limit of %d bytes", longestGap)
			}
		}
		if err == nil {
			dst[i], err = d.number(field, d.line)
		}
		if err != nil {
			return i, err
		}
	}
	return len(dst), nil
}

func (d *textDecoder) number(field []byte, line int) (x uint64, err error) {
	if d.notation != reals {
		var negative bool
		if x, negative, err = parseInteger(field, d.notation == hex); err == nil {
			x, err = d.scale.integer(x, negative)
		}
	} else if n, ok := parseNumeral(field); ok {
		v := n.real()
		if x, err = d.scale.real(v); v >= 0.1 {
			d.digits.see(n.decimals(), line)
		}
	} else {
		err = errNoNumber
	}
	if err == nil {
		return x, nil
	} else if errors.Is(err, errNoNumber) && field[0] == '#' {
		return 0, fmt.Errorf("line %d: a spreadsheet's error, %s, stands for a number", line, strings.ToValidUTF8(string(field), "?"))
	}
	return 0, fmt.Errorf("line %d: %.40q %w", line, field, err)
}

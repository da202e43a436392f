package numfile

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"iter"
	"math"
	"regexp"
	"slices"
	"strconv"
)

// mostHeaderLines bounds the lines of words before the first number.
const mostHeaderLines = 20

// notation is how all the numbers of a text are written.
type notation int

const (
	decimal notation = iota // or hex after 0x
	hex
	reals
)

// A page is the start of a text, from which the style of the whole is told.
type page struct {
	head          []byte
	header, lines []line
	style
	notation   notation
	chosen     choice
	semicolons bool // or tabs, in most lines
}

type line struct {
	number int
	fields [][]byte
	cells  []int // that each field is in
}

func newPage(in *input) (*page, error) {
	p := &page{head: in.head(), chosen: choice{0, math.MaxInt}}
	if end := bytes.LastIndexAny(p.head, "\n\r \t,;") + 1; !in.whole && end > 0 {
		p.head = p.head[:end]
	}
	if err := p.split(in); err != nil {
		return nil, err
	}
	p.findNotation()
	labels := p.labelCells()
	n := 0
	for n < min(len(p.lines), mostHeaderLines) && p.isHeader(p.lines[n], labels) {
		n++
	}
	if n == len(p.lines) && n > 0 {
		first := p.lines[0]
		return nil, fmt.Errorf("line %d: %.40q %w", first.number, first.fields[max(0, slices.IndexFunc(first.fields, p.isWord))], errNoNumber)
	} else if n == len(p.lines) {
		return nil, ErrEmpty
	}
	p.header, p.lines = p.lines[:n], p.lines[n:]
	return p, nil
}

// split finds the style of the page, and its lines in that style.
func (p *page) split(in *input) (err error) {
	p.decimalComma = true
	p.lines, _, err = p.scan(in, nil)
	p.semicolons = bytes.Count(p.head, []byte(";"))+bytes.Count(p.head, []byte("\t")) > bytes.Count(p.head, []byte("\n"))*9/10+1
	if err != nil || !p.mostly(p.isDecimalComma) {
		p.decimalComma = false
		if p.lines, _, err = p.scan(in, nil); err != nil {
			return err
		}
	}
	for _, p.delimiter = range []byte(";\t|,") {
		if len(p.lines) == 0 || bytes.Count(p.head, []byte{p.delimiter}) <= len(p.lines)/2 || p.delimiter == ',' && p.decimalComma && !bytes.Contains(p.head, []byte(`","`)) {
			continue
		}
		if lines, _, _ := p.scan(in, nil); len(lines) > 0 && lines[len(lines)/2].delimited() {
			p.lines = lines
			return nil
		}
	}
	p.delimiter = 0
	return nil
}

// delimited reports whether no cell holds several numbers and nothing else.
func (l line) delimited() bool {
	for start, end := 0, 0; start < len(l.cells); start = end {
		numbers := 0
		for ; end < len(l.cells) && l.cells[end] == l.cells[start]; end++ {
			if _, ok := cellValue(l.fields[end], true); ok {
				numbers++
			}
		}
		if numbers > 1 && numbers == end-start {
			return false
		}
	}
	return true
}

// scan splits the head, and leaves it unread. It also counts the expected cells that are empty.
func (p *page) scan(in *input, expected []bool) (lines []line, empties int64, err error) {
	s := newScanner(in, p.style)
	s.rest, s.ended, s.expected = p.head, io.EOF, expected
	for range sampleSize {
		field, err := s.field()
		if errors.Is(err, io.EOF) {
			break
		} else if err != nil {
			return nil, 0, err
		}
		if len(lines) == 0 || lines[len(lines)-1].number != s.line {
			lines = append(lines, line{number: s.line})
		}
		last := &lines[len(lines)-1]
		last.fields, last.cells = append(last.fields, field), append(last.cells, s.cell)
	}
	if len(lines) == 0 && !in.whole {
		return nil, 0, fmt.Errorf("no number within the limit of the first %d bytes", headSize)
	}
	return lines, s.empties, nil
}

// fields yields each chosen field below the header, with its line.
func (p *page) fields() iter.Seq2[[]byte, int] {
	return func(yield func([]byte, int) bool) {
		for _, line := range p.lines {
			for i, field := range line.fields {
				if p.chosen.has(line.cells[i]) && !yield(field, line.number) {
					return
				}
			}
		}
	}
}

func (p *page) findNotation() {
	if p.notation = decimal; p.mostly(isBareHex) {
		p.notation = hex
	} else if p.share(hasFraction) > 0.02 { // 123456 has none in six digits, and 12345.6 has
		p.notation = reals
	}
}

func (p *page) mostly(kind func([]byte) bool) bool { return p.share(kind) > 0.25 }

// share returns how many of the fields with a digit are of a kind, as a fraction.
func (p *page) share(kind func([]byte) bool) float64 {
	all, found := 0, 0
	for field := range p.fields() {
		if bytes.ContainsAny(field, "0123456789") {
			if all++; kind(field) {
				found++
			}
		}
		if all == 1000 {
			break
		}
	}
	return float64(found) / float64(max(1, all))
}

var (
	decimalCommaReal = regexp.MustCompile(`^[+-]?(0,\d\d+|\d,\d+[eEdD][+-]\d+)$`)
	// Beside a semicolon, a comma sets no cells apart; and three digits after it may be thousands.
	besideSemicolon = regexp.MustCompile(`^[+-]?\d+,(\d\d?|\d{4,})$`)
)

func (p *page) isDecimalComma(field []byte) bool {
	return decimalCommaReal.Match(field) || p.semicolons && besideSemicolon.Match(field)
}

func isBareHex(field []byte) bool {
	return len(bytes.Trim(field, "0123456789abcdefABCDEF")) == 0 && bytes.ContainsAny(field, "abcdefABCDEF")
}

func hasFraction(field []byte) bool {
	n, ok := parseNumeral(field)
	return ok && n.real() != math.Trunc(n.real())
}

// isHeader tells a line of words from a row of numbers with a word in it. Cells that
// hold words in every row say nothing.
func (p *page) isHeader(l line, labels map[int]bool) bool {
	words, others := 0, 0
	for i, field := range l.fields {
		if labels[l.cells[i]] {
			continue
		} else if p.isWord(field) {
			words++
		} else {
			others++
		}
	}
	return others <= words
}

// isWord reports whether field belongs in a header. A damaged number does not,
// nor does a missing one.
func (p *page) isWord(field []byte) bool {
	if _, _, err := parseInteger(bytes.TrimSuffix(field, []byte(":")), p.notation == hex); err != errNoNumber && field[0] != ':' {
		return false
	}
	return field[0] != '#' && !damagedNumber.Match(field)
}

var damagedNumber = regexp.MustCompile(`(?i)^[+-]?([\d.]+[a-z]*[\d.]*|nan?|inf)$`)

// checkThousands refuses what would be read without complaint, and wrongly.
func (p *page) checkThousands() error {
	if p.notation == decimal && p.groupsThousands() {
		return fmt.Errorf("line %d: the numbers seem to have their thousands set apart, as in 1,234,567; save them without", p.lines[0].number)
	}
	return nil
}

// groupsThousands looks for groups such as the 1 and 049 of 1,049: a list of
// small numbers is padded with zeros either always or never.
func (p *page) groupsThousands() bool {
	padded, short := false, false
	for field := range p.fields() {
		digits, _ := cutSign(field)
		if len(digits) > 3 {
			return false
		}
		padded, short = padded || len(digits) == 3 && digits[0] == '0', short || len(digits) < 3
	}
	return padded && short
}

// dieharderBits returns the word size in a dieharder header, or 0 if there is
// none and none is needed.
func (p *page) dieharderBits(needed bool) (int, error) {
	values := map[string]string{}
	for _, line := range p.header {
		if name, value, ok := bytes.Cut(bytes.Join(line.fields, nil), []byte(":")); ok {
			values[string(name)] = string(value)
		}
	}
	if values["type"] == "" || values["numbit"] == "" {
		if needed {
			return 0, fmt.Errorf("it lacks dieharder's header of type, count and numbit; use %s", setting("format", Text))
		}
		return 0, nil
	}
	switch values["type"] {
	case "d", "i", "u":
	case "x", "X":
		p.notation = hex
	default:
		return 0, fmt.Errorf("its header gives the type %.10q; d, i, u and x can be read", values["type"])
	}
	width, err := strconv.Atoi(values["numbit"])
	if err != nil || width < 1 || width > 64 {
		return 0, fmt.Errorf("its header gives numbit as %.10q, not 1 to 64", values["numbit"])
	}
	return width, nil
}

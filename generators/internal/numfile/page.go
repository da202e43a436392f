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
	header, lines []line
	decimalComma  bool
	notation      notation
}

type line struct {
	number int
	fields [][]byte
}

func newPage(in *input) (*page, error) {
	p := &page{decimalComma: true}
	var err error
	if p.lines, err = splitLines(in, true); err != nil || !p.mostly(isDecimalComma) {
		p.decimalComma = false
		if p.lines, err = splitLines(in, false); err != nil {
			return nil, err
		}
	}
	if p.mostly(isBareHex) {
		p.notation = hex
	} else if p.mostly(hasFraction) {
		p.notation = reals
	}
	n := 0
	for n < min(len(p.lines), mostHeaderLines) && p.isHeader(p.lines[n]) {
		n++
	}
	if n == len(p.lines) && n > 0 {
		first := p.lines[0]
		return nil, fmt.Errorf("line %d: %.40q %w", first.number, first.fields[slices.IndexFunc(first.fields, p.isWord)], errNoNumber)
	} else if n == len(p.lines) {
		return nil, ErrEmpty
	}
	p.header, p.lines = p.lines[:n], p.lines[n:]
	return p, p.checkAmbiguity()
}

// splitLines splits the head of in, and leaves it unread.
func splitLines(in *input, decimalComma bool) ([]line, error) {
	head := in.head()
	if !in.whole {
		head = head[:bytes.LastIndexAny(head, "\n\r \t,;")+1]
	}
	if len(head) == 0 {
		head = in.head()
	}
	s := newScanner(in, decimalComma)
	s.rest, s.ended = head, io.EOF
	var lines []line
	for range sampleSize {
		field, err := s.field()
		if errors.Is(err, io.EOF) {
			break
		} else if err != nil {
			return nil, err
		}
		if len(lines) == 0 || lines[len(lines)-1].number != s.line {
			lines = append(lines, line{number: s.line})
		}
		last := &lines[len(lines)-1]
		last.fields = append(last.fields, field)
	}
	if len(lines) == 0 && !in.whole {
		return nil, fmt.Errorf("no number within the limit of the first %d bytes", headSize)
	}
	return lines, nil
}

// fields yields each field below the header, with its line.
func (p *page) fields() iter.Seq2[[]byte, int] {
	return func(yield func([]byte, int) bool) {
		for _, line := range p.lines {
			for _, field := range line.fields {
				if !yield(field, line.number) {
					return
				}
			}
		}
	}
}

// mostly reports whether over a quarter of the fields with a digit are of a kind.
func (p *page) mostly(kind func([]byte) bool) bool {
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
	return 4*found > all
}

var decimalCommaReal = regexp.MustCompile(`^[+-]?(0,\d\d+|\d,\d+[eEdD][+-]\d+)$`)

func isDecimalComma(field []byte) bool { return decimalCommaReal.Match(field) }

func isBareHex(field []byte) bool {
	return len(bytes.Trim(field, "0123456789abcdefABCDEF")) == 0 && bytes.ContainsAny(field, "abcdefABCDEF")
}

func hasFraction(field []byte) bool {
	n, ok := parseNumeral(field)
	return ok && n.real() != math.Trunc(n.real())
}

// isHeader tells a line of words from a row of numbers with a word in it.
func (p *page) isHeader(l line) bool {
	return 2*len(slices.DeleteFunc(slices.Clone(l.fields), p.isWord)) <= len(l.fields)
}

// isWord reports whether field belongs in a header. A damaged number does not,
// nor does a missing one.
func (p *page) isWord(field []byte) bool {
	if _, _, err := parseInteger(field, p.notation == hex); err != errNoNumber {
		return false
	}
	return !damagedNumber.Match(field)
}

var damagedNumber = regexp.MustCompile(`(?i)^[+-]?([\d.]+[a-z]*[\d.]*|nan?|inf)$`)

// checkAmbiguity refuses what would be read without complaint, and wrongly.
func (p *page) checkAmbiguity() error {
	first := p.lines[0]
	if p.countsLines() {
		return fmt.Errorf("line %d: the first column counts the lines; save the numbers without it", first.number)
	}
	if p.notation == decimal && p.groupsThousands() {
		return fmt.Errorf("line %d: the numbers seem to have their thousands set apart, as in 1,234,567; save them without", first.number)
	}
	return nil
}

// enoughLines is how many lines make a pattern more than chance.
const enoughLines = 8

func (p *page) countsLines() bool {
	if len(p.lines) < enoughLines {
		return false
	}
	start, _ := strconv.Atoi(string(p.lines[0].fields[0]))
	for i, line := range p.lines[:enoughLines] {
		if len(line.fields) < 2 || string(line.fields[0]) != strconv.Itoa(start+i) {
			return false
		}
	}
	return true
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

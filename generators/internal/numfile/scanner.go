package numfile

import (
	"errors"
	"fmt"
	"io"
	"regexp"
)

// The limits of text. A line may be of any length.
const (
	longestField = 400     // bytes in one number
	longestGap   = 1 << 20 // bytes of comments and blanks between two numbers
)

// byteClass says what a byte does in text.
type byteClass uint8

const (
	inField byteClass = iota
	separator
	lineEnd
	commentStart
)

func byteClasses(decimalComma bool) *[256]byteClass {
	var classes [256]byteClass
	// \x1a ends a DOS file; \xc2\xa0 is a no-break space and \xef\xbb\xbf a byte-order mark.
	for _, b := range []byte(" \t\f\v,;|\"'[](){}\x1a\xc2\xa0\xef\xbb\xbf") {
		classes[b] = separator
	}
	classes['\n'], classes['\r'] = lineEnd, lineEnd
	classes['#'], classes['!'] = commentStart, commentStart
	if decimalComma {
		classes[','] = inField
	}
	return &classes
}

// A style is how a text sets its numbers apart.
type style struct {
	decimalComma bool
	delimiter    byte // between cells; 0 if each field is one
}

// A scanner splits text into fields, and knows the cell that each is in.
type scanner struct {
	in *input
	style
	classes   *[256]byteClass
	rest      []byte // the end of the input's buffer
	ended     error
	line      int
	previous  byte
	inComment bool
	commented int  // the last line with a comment
	begun     bool // a number has come

	cell                      int // from 0 in each line
	filled, quoted, wasQuoted bool
	expected                  []bool // by cell: whether it should hold a number
	empties                   int64  // cells that did not
}

func newScanner(in *input, s style) *scanner {
	return &scanner{in: in, style: s, classes: byteClasses(s.decimalComma), rest: in.head(), line: 1, previous: '\n'}
}

// refill reads more after rest, and reports whether there was any.
func (s *scanner) refill() bool {
	had := len(s.rest)
	if s.ended == nil {
		s.in.Discard(s.in.Buffered() - had)
		_, s.ended = s.in.Peek(had + 1)
		s.rest = s.in.head()
	}
	return len(s.rest) > had
}

// toField passes over all that comes before the next field.
func (s *scanner) toField() error {
	for gap := 0; len(s.rest) > 0 || s.refill(); gap++ {
		b := s.rest[0]
		switch class := s.classes[b]; {
		case gap > longestGap:
			return s.errorf("no number within the limit of %d bytes", longestGap)
		case class == lineEnd:
			s.endLine(b)
		case s.inComment:
		case b == s.delimiter && b != 0 && !s.quoted:
			s.endCell()
		case b == '"':
			if s.quoted, s.wasQuoted = !s.quoted, true; s.quoted && s.filled && s.delimiter == 0 {
				s.endCell()
			}
		case b == '#' && s.errorCell() > 0:
			return nil
		case class == commentStart, (b == '%' || b == '/') && s.classes[s.previous] != inField:
			s.inComment, s.commented = true, s.line
		case class == inField && b != ',':
			return nil
		}
		s.previous, s.rest = b, s.rest[1:]
	}
	return s.ended
}

func (s *scanner) endCell() {
	if !s.filled && s.cell < len(s.expected) && s.expected[s.cell] {
		s.empties++
	}
	s.cell, s.filled, s.wasQuoted = s.cell+1, false, false
}

func (s *scanner) endLine(b byte) {
	if !s.filled && !s.inComment && (s.cell > 0 || s.wasQuoted) {
		s.endCell()
	}
	if b == '\r' || s.previous != '\r' {
		s.line++
	}
	s.cell, s.filled, s.quoted, s.wasQuoted, s.inComment = 0, false, false, false, false
}

// What a spreadsheet shows in place of a value would pass for a comment, and hide the
// rest of its row. In every language it is capitals that fill the cell and end in ! or ?,
// but for "not available", and for the #### of a column that is too narrow.
var (
	namedError = regexp.MustCompile(`^(#(?:[^\x00-\x20a-z,;|"#!?:]{2,40}[!?]|[^\x00-\x40a-z]/[^\x00-\x40a-z]|NV|YOK|BRAK|HI.NYZIK|NEN._K_DISPOZICI|NEDOSTUPN.|GETTING_DATA))` +
		`(?: *(?:[,;|"\t\r\n]|$)| +[-+.\d#])`)
	narrowCell = regexp.MustCompile(`^(#{3,}) *(?:[,;|"\t]|(\r\n?|\n|$)(#+[^#,;\t\r\n])?)`)
)

// widestCell is more characters than a spreadsheet's column has, and fewer than a rule in a comment.
const widestCell = 24

// errorCell returns the length of the spreadsheet's error that comes next, or 0.
func (s *scanner) errorCell() int {
	const reach = 128
	for len(s.rest) < reach && s.refill() {
	}
	next := s.rest[:min(len(s.rest), reach)]
	if found := namedError.FindSubmatch(next); found != nil {
		return len(found[1])
	}
	found := narrowCell.FindSubmatch(next)
	if found == nil || len(found[1]) > widestCell {
		return 0
	}
	// Alone on a line, it may frame a comment, or stand above all the numbers.
	alone := found[2] != nil && s.cell == 0 && !s.filled
	if alone && (!s.begun || found[3] != nil || s.commented == s.line-1) || s.filled && s.delimiter != 0 {
		return 0
	}
	return len(found[1])
}

// field returns the next field, which is valid until the next call.
func (s *scanner) field() ([]byte, error) {
	if err := s.toField(); err != nil {
		return nil, err
	}
	n := 0
	if s.rest[0] == '#' {
		n = s.errorCell()
	}
	if s.filled && s.delimiter == 0 && !s.quoted {
		s.endCell()
	}
	s.filled, s.begun = true, s.begun || s.rest[0] <= '9'
	for {
		for n < len(s.rest) && s.classes[s.rest[n]] == inField {
			n++
		}
		if n > longestField {
			return nil, s.errorf("%.20q… is over the limit of %d characters for a number", s.rest, longestField)
		}
		if n < len(s.rest) || !s.refill() {
			break
		}
	}
	if n == len(s.rest) && !errors.Is(s.ended, io.EOF) {
		return nil, s.ended
	}
	field := s.rest[:n]
	s.previous, s.rest = field[n-1], s.rest[n:]
	return field, nil
}

func (s *scanner) errorf(format string, args ...any) error {
	return fmt.Errorf("line %d: %s", s.line, fmt.Sprintf(format, args...))
}

package numfile

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"regexp"
	"strings"

	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"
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

// spreadsheetError would otherwise pass for a comment, and hide the rest of its row.
var spreadsheetError = regexp.MustCompile(`^#(N/A|DIV/0!|VALUE!|NUM!|REF!|NAME\?)`)

// A scanner splits text into fields.
type scanner struct {
	in        *input
	classes   *[256]byteClass
	rest      []byte // the end of the input's buffer
	ended     error
	line      int
	previous  byte
	inComment bool
}

func newScanner(in *input, decimalComma bool) *scanner {
	return &scanner{in: in, classes: byteClasses(decimalComma), rest: in.head(), line: 1, previous: '\n'}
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
			if s.inComment = false; b == '\r' || s.previous != '\r' {
				s.line++
			}
		case b == '#' && !s.inComment && spreadsheetError.Match(s.rest[:min(len(s.rest), 8)]):
			return s.errorf("a spreadsheet's error, %s, stands for a number", spreadsheetError.Find(s.rest))
		case class == commentStart, (b == '%' || b == '/') && s.classes[s.previous] != inField:
			s.inComment = true
		case class == inField && !s.inComment:
			return nil
		}
		s.previous, s.rest = b, s.rest[1:]
	}
	return s.ended
}

// field returns the next field, which is valid until the next call.
func (s *scanner) field() ([]byte, error) {
	if err := s.toField(); err != nil {
		return nil, err
	}
	n := 0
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

// utf16Order returns the byte order of head if it is UTF-16, marked or not.
func utf16Order(head []byte) (unicode.Endianness, bool) {
	switch {
	case bytes.HasPrefix(head, []byte("\xff\xfe")), len(head) > 3 && head[0] != 0 && head[1] == 0 && head[3] == 0:
		return unicode.LittleEndian, true
	case bytes.HasPrefix(head, []byte("\xfe\xff")), len(head) > 3 && head[1] != 0 && head[0] == 0 && head[2] == 0:
		return unicode.BigEndian, true
	}
	return unicode.LittleEndian, false
}

// asUTF8 returns the text of in without a byte-order mark.
func (in *input) asUTF8() (*input, error) {
	if order, ok := utf16Order(in.head()); ok {
		return newInput(transform.NewReader(in, unicode.UTF16(order, unicode.UseBOM).NewDecoder()))
	}
	if mark := "\xef\xbb\xbf"; bytes.HasPrefix(in.head(), []byte(mark)) {
		in.Discard(len(mark))
	}
	return in, nil
}

// census counts, in the first characters of head, the control characters, the
// digits, and the characters of numerals and the space between them.
func census(head []byte) (all, controls, digits, numeral int) {
	head = head[:min(len(head), 1<<13)]
	if order, ok := utf16Order(head); ok {
		head, _ = unicode.UTF16(order, unicode.UseBOM).NewDecoder().Bytes(head)
	}
	for _, b := range head {
		switch {
		case b >= '0' && b <= '9':
			digits++
			numeral++
		case strings.IndexByte(" \t\r\n\f\v\x1a.,;+-xabcdefABCDEF", b) >= 0:
			numeral++
		case b < ' ':
			controls++
		}
	}
	return len(head), controls, digits, numeral
}

func looksLikeText(head []byte) bool {
	all, controls, _, numeral := census(head)
	return controls <= all/200 && numeral > all/20
}

func looksLikeNumerals(head []byte) bool {
	all, controls, digits, numeral := census(head)
	return all >= 32 && controls == 0 && digits >= all/10 && numeral >= all/2
}

package numfile

import (
	"bytes"
	"io"
	"strings"

	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"
)

// This file tells text from binary data, and makes it UTF-8.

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

const byteOrderMark = "\xef\xbb\xbf"

// text returns the text of in as UTF-8, without a byte-order mark.
func (in *input) text() io.Reader {
	if order, ok := utf16Order(in.head()); ok {
		return transform.NewReader(in, unicode.UTF16(order, unicode.UseBOM).NewDecoder())
	}
	if startsAs(in.head(), byteOrderMark) {
		in.Discard(len(byteOrderMark))
	}
	return in
}

// textStart returns how text begins, and leaves it unread.
func (in *input) textStart() []byte {
	return bytes.TrimPrefix(asText(in.head()), []byte(byteOrderMark))
}

func asText(head []byte) []byte {
	head = head[:min(len(head), 1<<13)]
	if order, ok := utf16Order(head); ok {
		head, _ = unicode.UTF16(order, unicode.UseBOM).NewDecoder().Bytes(head)
	}
	return head
}

// census counts, in the first characters of head, the control characters, the
// digits, and the characters of numerals and the space between them.
func census(head []byte) (all, controls, digits, numeral int) {
	head = asText(head)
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

// looksLikeLines reports whether head is lines of any text, which no generator's words are.
func looksLikeLines(head []byte) bool {
	all, controls, digits, _ := census(head)
	return all >= 256 && controls == 0 && digits > 0 && bytes.ContainsAny(asText(head), "\r\n")
}

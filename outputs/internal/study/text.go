package study

import (
	"fmt"
	"strings"
	"unicode"
	"unicode/utf8"
)

// Cell writes any cell.
func (t *Test) Cell(cell any) string {
	switch v := cell.(type) {
	case int64:
		return t.Int(v)
	case float64:
		return t.Short(v, 5)
	case string:
		return Printable(v)
	case bool:
		return choose(v, "yes", "no")
	}
	return "–"
}

// Printable returns text on one line, with nothing in it that could steer a
// terminal, reverse what follows or be refused by an XML parser.
func Printable(text string) string {
	return strings.Map(func(r rune) rune {
		switch {
		case unicode.IsSpace(r):
			return ' '
		case unicode.IsControl(r), unicode.Is(unicode.Bidi_Control, r), r == 0xFFFE, r == 0xFFFF:
			return unicode.ReplacementChar
		}
		return r
	}, strings.TrimRight(text, "\n"))
}

// Capital starts text with a capital letter.
func Capital(text string) string {
	first, size := utf8.DecodeRuneInString(text)
	return choose(size == 0, "", string(unicode.ToUpper(first))+text[size:])
}

// List joins items as a sentence does, and counts those past the limit.
func List(items []string, limit int) string { return join(items, limit, " and ") }

func join(items []string, limit int, last string) string {
	if len(items) > limit+1 {
		items = append(items[:limit:limit], fmt.Sprintf("%d more", len(items)-limit))
	}
	if len(items) < 2 {
		return strings.Join(items, "")
	}
	return strings.Join(items[:len(items)-1], ", ") + last + items[len(items)-1]
}

func choose[T any](first bool, a, b T) T {
	if first {
		return a
	}
	return b
}

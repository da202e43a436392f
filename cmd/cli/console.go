package cli

import (
	"bytes"
	"io"
	"os"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/term"
)

// stderr takes every error and warning, which may quote any path or any program's words.
var stderr = plainWriter{os.Stderr}

// A plainWriter spells out, as \x1b, what a terminal would obey instead of showing.
type plainWriter struct{ to io.Writer }

func (w plainWriter) Write(p []byte) (int, error) {
	var plain strings.Builder
	for rest := bytes.ReplaceAll(p, []byte("\r\n"), []byte("\n")); len(rest) > 0; {
		r, size := utf8.DecodeRune(rest)
		text := string(rest[:size])
		if r != '\n' && r != '\t' && unicode.In(r, unicode.Cc, unicode.Bidi_Control) || !utf8.ValidString(text) {
			text = strings.Trim(strconv.Quote(text), `"`)
		}
		plain.WriteString(text)
		rest = rest[size:]
	}
	if _, err := io.WriteString(w.to, plain.String()); err != nil {
		return 0, err
	}
	return len(p), nil
}

// isTerminal reports whether w is one that takes escape sequences.
func isTerminal(w io.Writer) bool {
	f, ok := w.(*os.File)
	return ok && term.IsTerminal(int(f.Fd())) && os.Getenv("TERM") != "dumb" && enableEscapes(f)
}

func wantsColor(w io.Writer) bool { return os.Getenv("NO_COLOR") == "" && isTerminal(w) }

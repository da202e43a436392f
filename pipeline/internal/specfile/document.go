package specfile

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"regexp"
	"sort"
	"strings"
	"unicode/utf8"

	"github.com/rnglab/rnglab/pipeline/internal/matrix"
	"golang.org/x/text/encoding/unicode"
	"gopkg.in/yaml.v3"
)

type node = yaml.Node

// document parses text into a tree with no aliases in it, or returns nil.
func (r *reader) document(raw []byte) *node {
	start := &node{Line: 1, Column: 1}
	if len(raw) > MostBytes {
		r.errorf(start, "the spec is over the size limit of 1 MiB")
		return nil
	}
	text := toUTF8(raw)
	lines := strings.Split(text, "\n")
	if !r.printable(lines) {
		return nil
	}
	documents, err := decode(text)
	switch {
	case err != nil:
		r.syntaxError(lines)
		return nil
	case len(documents) == 0:
		r.errorf(start, "the spec is empty; `rnglab init` writes one to start from")
		return nil
	case len(documents) > 1:
		r.errorf(documents[1], "a second YAML document starts here; keep one spec a file, or use matrix")
		return nil
	}
	root := documents[0]
	budget := mostNodes
	if !r.resolveAliases(root, root, 0, &budget) {
		return nil
	}
	return root
}

// decode returns the documents of text that are not empty.
func decode(text string) (documents []*node, err error) {
	for decoder := yaml.NewDecoder(strings.NewReader(text)); ; {
		var doc node
		if err := decoder.Decode(&doc); errors.Is(err, io.EOF) {
			return documents, nil
		} else if err != nil {
			return nil, err
		}
		if body := doc.Content[0]; !isNull(body) {
			documents = append(documents, body)
		}
	}
}

// toUTF8 undoes what editors do to a text: byte-order marks, UTF-16, CR.
func toUTF8(raw []byte) string {
	if len(raw) >= 2 {
		order, wide := unicode.LittleEndian, raw[1] == 0 || bytes.HasPrefix(raw, []byte{0xff, 0xfe})
		if raw[0] == 0 || bytes.HasPrefix(raw, []byte{0xfe, 0xff}) {
			order, wide = unicode.BigEndian, true
		}
		if wide {
			// The decoder replaces what is ill-formed, and so never fails.
			raw, _ = unicode.UTF16(order, unicode.IgnoreBOM).NewDecoder().Bytes(raw)
		}
	}
	text := strings.TrimSuffix(strings.TrimLeft(string(raw), "\ufeff"), "\x1a")
	text = strings.NewReplacer("\r\r\n", "\n", "\r\n", "\n", "\r", "\n").Replace(text)
	return beforeValue.ReplaceAllStringFunc(text, strings.NewReplacer("\u00a0", " ").Replace)
}

// beforeValue is a line's indentation and key. Web pages put no-break spaces there.
var beforeValue = regexp.MustCompile(`(?m)^[- \x{a0}]*(\w+:\x{a0}+)?`)

// printable finds what the YAML parser would refuse without saying where.
func (r *reader) printable(lines []string) bool {
	for i, line := range lines {
		for column := 1; line != ""; column++ {
			c, size := utf8.DecodeRuneInString(line)
			switch at := (node{Line: i + 1, Column: column}); {
			case c == utf8.RuneError && size == 1:
				r.errorf(new(at), "the byte 0x%02x is not UTF-8; save the spec as UTF-8", line[0])
				return false
			case c < ' ' && c != '\t', c >= 0x7f && c < 0xa0 && c != 0x85, c == 0xfffe, c == 0xffff:
				r.errorf(new(at), "the control character %U cannot stand in a spec; is this a YAML file?", c)
				return false
			}
			line = line[size:]
		}
	}
	return true
}

var (
	yamlPrefix = regexp.MustCompile(`^yaml: (line \d+: )?`)
	tabIndent  = regexp.MustCompile(`^( *)\t\s*[^\s#]`)
)

// syntaxError finds the line at fault: the first with which the text fails as
// the whole does. The parser's own line is often where the mapping began.
func (r *reader) syntaxError(lines []string) {
	failure := func(count int) string {
		// The parser words an error on its first line otherwise, so that stays empty.
		_, err := decode("\n" + strings.Join(lines[:count], "\n") + "\n")
		return fmt.Sprint(err)
	}
	whole := failure(len(lines))
	first := sort.Search(len(lines)-1, func(i int) bool { return failure(i+1) == whole })
	if tabIndent.MatchString(lines[first]) {
		for i, line := range lines[first:] {
			if m := tabIndent.FindStringSubmatch(line); m != nil {
				r.errorf(&node{Line: first + i + 1, Column: len(m[1]) + 1}, "a tab is used for indentation; YAML needs spaces")
			}
		}
		return
	}
	at := &node{Line: first + 1, Column: len(lines[first]) - len(strings.TrimLeft(lines[first], " ")) + 1}
	switch cause := yamlPrefix.ReplaceAllString(whole, ""); {
	case strings.HasPrefix(lines[first], "```"):
		r.errorf(at, "a Markdown fence is no part of a spec; remove the lines of ```")
	case strings.Contains(cause, "max depth"):
		r.errorf(at, "over the nesting limit of %d", matrix.MostDepth)
	case strings.Contains(cause, "mapping values are not allowed"):
		r.errorf(at, "not valid YAML: a key cannot start here; check the indentation, and quote text that holds a colon")
	case strings.Contains(cause, "expected key"), strings.Contains(cause, "expected '-'"):
		r.errorf(at, "not valid YAML: %s; check the indentation", cause)
	default:
		r.errorf(at, "not valid YAML: %.200s", cause)
	}
}

// resolveAliases replaces each alias under n by what it stands for. It counts
// the nodes of the expanded tree, so that no later walk can run away. blame is
// the outermost alias above n, if there is one.
func (r *reader) resolveAliases(n, blame *node, depth int, budget *int) bool {
	if *budget--; *budget < 0 {
		r.errorf(blame, "aliases expand past the limit of %d values", mostNodes)
		return false
	}
	if depth > matrix.MostDepth {
		r.errorf(n, "over the nesting limit of %d; does an alias contain itself?", matrix.MostDepth)
		return false
	}
	for i, child := range n.Content {
		at := blame
		if child.Kind == yaml.AliasNode {
			at, n.Content[i] = child, child.Alias
		}
		if !r.resolveAliases(n.Content[i], at, depth+1, budget) {
			return false
		}
	}
	return true
}

func isNull(n *node) bool { return n.Kind == yaml.ScalarNode && n.Tag == "!!null" }

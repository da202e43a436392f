package spec

import (
	"bytes"
	"errors"
	"io"
	"regexp"
	"strconv"
	"strings"
	"unicode/utf8"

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
	decoder := yaml.NewDecoder(strings.NewReader(text))
	var root *node
	for {
		var doc node
		if err := decoder.Decode(&doc); errors.Is(err, io.EOF) {
			break
		} else if err != nil {
			r.syntaxError(lines, err)
			return nil
		}
		if body := doc.Content[0]; !isNull(body) && root != nil {
			r.errorf(body, "a second YAML document starts here; keep one spec a file, or use matrix")
			return nil
		} else if !isNull(body) {
			root = body
		}
	}
	if root == nil {
		r.errorf(start, "the spec is empty; `rnglab init` writes one to start from")
		return nil
	}
	budget := mostNodes
	if !r.resolveAliases(root, root, 0, &budget) {
		return nil
	}
	return root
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
	return strings.NewReplacer("\r\r\n", "\n", "\r\n", "\n", "\r", "\n").Replace(text)
}

// printable finds what the YAML parser would refuse without saying where.
func (r *reader) printable(lines []string) bool {
	for i, line := range lines {
		for column := 1; line != ""; column++ {
			c, size := utf8.DecodeRuneInString(line)
			switch at := (node{Line: i + 1, Column: column}); {
			case c == utf8.RuneError && size == 1:
				r.errorf(new(at), "the byte 0x%02x is not UTF-8; save the spec as UTF-8", line[0])
				return false
			case c < ' ' && c != '\t', c >= 0x7f && c < 0xa0 && c != 0x85:
				r.errorf(new(at), "the control character %U cannot stand in a spec; is this a YAML file?", c)
				return false
			}
			line = line[size:]
		}
	}
	return true
}

var (
	yamlError    = regexp.MustCompile(`(?s)^yaml: (?:line (\d+): )?(.*)`)
	unknownAlias = regexp.MustCompile(`unknown anchor '(.*)' referenced`)
	tabIndent    = regexp.MustCompile(`^( *)\t\s*[^\s#]`)
)

func (r *reader) syntaxError(lines []string, err error) {
	tabs := false
	for i, line := range lines {
		if m := tabIndent.FindStringSubmatch(line); m != nil {
			tabs = true
			r.errorf(&node{Line: i + 1, Column: len(m[1]) + 1}, "a tab is used for indentation; YAML needs spaces")
		}
	}
	if tabs {
		return
	}
	line, cause := 1, err.Error()
	if m := yamlError.FindStringSubmatch(cause); m != nil {
		cause = m[2]
		line, _ = strconv.Atoi(m[1])
	}
	if strings.Contains(cause, "max depth") {
		cause = "it is over the nesting limit of " + strconv.Itoa(mostDepth)
	}
	if m := unknownAlias.FindStringSubmatch(cause); m != nil {
		for line < len(lines) && !strings.Contains(lines[line], "*"+m[1]) {
			line++
		}
		line++
	}
	line = min(max(line, 1), len(lines))
	indent := len(lines[line-1]) - len(strings.TrimLeft(lines[line-1], " "))
	r.errorf(&node{Line: line, Column: indent + 1}, "not valid YAML from here on: %s", cause)
}

// resolveAliases replaces each alias under n by what it stands for. It counts
// the nodes of the expanded tree, so that no later walk can run away. blame is
// the outermost alias above n, if there is one.
func (r *reader) resolveAliases(n, blame *node, depth int, budget *int) bool {
	if *budget--; *budget < 0 {
		r.errorf(blame, "aliases expand past the limit of %d values", mostNodes)
		return false
	}
	if depth > mostDepth {
		r.errorf(n, "over the nesting limit of %d; does an alias contain itself?", mostDepth)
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

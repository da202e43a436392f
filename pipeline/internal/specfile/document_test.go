package specfile

import (
	"strings"
	"testing"

	"golang.org/x/text/encoding/unicode"
)

const clean = `description: Does χ² grow?
test: walk
generators: [R250]
k: [1, 3]
seeds: [12345]
params:
  length: 300
  samples: 1000000
`

func TestSpecsAsPeopleSaveAndTypeThem(t *testing.T) {
	with := func(pairs ...string) string { return strings.NewReplacer(pairs...).Replace(clean) }
	wide := func(order unicode.Endianness, mark unicode.BOMPolicy) string {
		text, err := unicode.UTF16(order, mark).NewEncoder().String(with("\n", "\r\n"))
		if err != nil {
			t.Fatal(err)
		}
		return text
	}
	want := mustParse(t, clean, "")
	for name, text := range map[string]string{
		"byte-order mark":    "\ufeff" + clean,
		"UTF-16LE":           wide(unicode.LittleEndian, unicode.UseBOM),
		"UTF-16BE":           wide(unicode.BigEndian, unicode.UseBOM),
		"UTF-16LE, no mark":  wide(unicode.LittleEndian, unicode.IgnoreBOM),
		"UTF-16BE, no mark":  wide(unicode.BigEndian, unicode.IgnoreBOM),
		"CRLF":               with("\n", "\r\n"),
		"CR":                 with("\n", "\r"),
		"Ctrl-Z":             clean + "\x1a",
		"no last newline":    strings.TrimSpace(clean),
		"trailing blanks":    with("\n", " \t\n\n"),
		"document markers":   "---\n" + clean + "...\n---\n",
		"comments":           "# mine\n" + with("\n", " # so\n"),
		"no-break spaces":    with("  ", "\u00a0\u00a0", ": ", ":\u00a0"),
		"letter case":        with("R250", "r250", "walk", "Walk"),
		"single values":      with("[R250]", "R250", "[12345]", "12345"),
		"lists of one":       with("300", "[300]"),
		"block lists":        with(" [1, 3]", "\n- 1\n- 3"),
		"exponent":           with("1000000", "1e6"),
		"quoted power":       with("1000000", `"10^6"`),
		"leading zero":       with("12345", "012345"),
		"version":            "version: 1\n" + clean,
		"anchors and merges": with("  length: 300\n", "  <<: {length: &n 300, samples: *n}\n"),
		"JSON": `{"description": "Does χ² grow?", "test": "walk", "generators": ["R250"], "k": [1, 3],
	"seeds": [12345], "params": {"length": 300, "samples": 1e6}}`,
	} {
		t.Run(name, func(t *testing.T) {
			e := mustParse(t, text, "")
			equal(t, runIDs(e), runIDs(want)...)
			equal(t, cells(e, "test", "generator"), "walk R250", "walk R250")
			if e.Description != want.Description {
				t.Errorf("the description is %q", e.Description)
			}
		})
	}
}

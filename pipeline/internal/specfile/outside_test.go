package specfile

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/rnglab/rnglab/generators/param"
	"github.com/rnglab/rnglab/generators/stream"
	"github.com/rnglab/rnglab/pipeline/catalog"
	"github.com/rnglab/rnglab/pipeline/spec"
)

// parseBeside reads a spec from a folder that holds mine.bin, with so many 32-bit numbers.
func parseBeside(t *testing.T, numbers int, text string) (*spec.Experiment, error) {
	t.Helper()
	dir, data := t.TempDir(), make([]byte, 4*numbers)
	for i := range data {
		data[i] = byte(i * 157)
	}
	if err := os.WriteFile(filepath.Join(dir, "mine.bin"), data, 0o600); err != nil {
		t.Fatal(err)
	}
	return Parse(spec.Source{Catalog: catalog.BuiltIn(), File: "my.yaml", Dir: dir, Text: []byte(text)})
}

const ofFile = "test: nblock\ngenerators: {name: mine, type: file, path: mine.bin, format: u32le}\nk: 2\nparams: {length: 10, samples: 5}"

func TestAFileBesideTheSpecIsSlicedBySeed(t *testing.T) {
	e, err := parseBeside(t, 300, ofFile)
	if err != nil {
		t.Fatal(err)
	}
	var slices []string
	for _, run := range e.Runs() {
		slices = append(slices, fmt.Sprint(run.Start.Slice, " of ", run.Start.Slices))
	}
	equal(t, slices, "0 of 3", "1 of 3", "2 of 3")
	if err := validate(t, ofFile); err != nil {
		t.Error(err)
	}
}

func TestAFileThatIsShortOrMissing(t *testing.T) {
	const want = "my.yaml:2:13: the file of mine is too short: it has 299 numbers, and nblock of mine, k = 2, length = 10, samples = 5 needs 300"
	if _, err := parseBeside(t, 299, ofFile); !strings.HasPrefix(fmt.Sprint(err), want) {
		t.Errorf("got %v", err)
	}
	_, err := parseBeside(t, 300, strings.Replace(ofFile, "mine.bin", "other.bin", 1))
	if got := fmt.Sprint(err); !strings.HasPrefix(got, "my.yaml:2:13: ") || !strings.Contains(got, "other.bin") {
		t.Errorf("got %v", err)
	}
}

func TestACommandIsAListOfWords(t *testing.T) {
	for _, text := range []string{`[./gen, "{seed}", 012, "a b"]`, `[./gen, {seed}, 012, a b]`} {
		r := newReader(spec.Source{Catalog: catalog.BuiltIn(), Dir: "here"})
		program := r.value(nil, r.document([]byte(text)), param.Decl{Name: "command", Kind: param.Command}).(param.Program)
		equal(t, program.Args, "./gen", "{seed}", "012", "a b")
		if err := r.err(); err != nil || program.Dir != "here" {
			t.Errorf("in %q: %v", program.Dir, err)
		}
	}
	refused(t, map[string]string{
		"test: walk\ngenerators: {type: command, command: ./gen 5, format: u32le}": "2:38: command: no shell splits it into words",
	})
}

func TestOnlyTheChosenProfileOpensItsNumbers(t *testing.T) {
	var opened []string
	c := catalog.BuiltIn()
	watched := *c.Families[slices.IndexFunc(c.Families, func(f *stream.Family) bool { return f.Type == "command" })]
	watched.Type, watched.Build = "watched", func(v param.Values) (*stream.Generator, error) {
		name := param.Get[param.Program](v, "command").Args[0]
		opened = append(opened, name)
		return &stream.Generator{Definition: name, Range: stream.Bits(32), Supply: stream.Program}, nil
	}
	c.Families = append(slices.Clone(c.Families), &watched)
	const text = `
test: walk
generators: [{name: top, type: watched, command: [top]}]
expect: {where: {generator: top}, verdict: pass}
profiles:
  same: {params: {samples: 100}}
  other: {generators: [{type: watched, command: [other], filter: float32}]}
  none: {generators: GGL}
  two: {generators: [{type: watched, command: [a]}, {type: watched, command: [b]}], expect: []}`
	for profile, want := range map[string][]string{"": {"top"}, "same": {"top"}, "other": {"other"}, "none": nil, "two": {"a", "b"}, "absent": nil} {
		opened = nil
		_, err := Parse(spec.Source{Catalog: c, File: "my.yaml", Text: []byte(text), Profile: profile})
		if (err != nil) != (profile == "absent") || !slices.Equal(opened, want) {
			t.Errorf("the profile %q opens %q; %v", profile, opened, err)
		}
	}
	refused(t, map[string]string{
		head + "profiles: {other: {generators: {type: command, command: [a], timeout: 0}}}": "3:71: ",
	})
}

func TestABitTestOnAnUnevenRangeNamesTheFilter(t *testing.T) {
	for text, warns := range map[string]bool{
		"{test: rank, generators: RAN3, k: [1, 2]}":                true,
		"{test: rank, generators: {use: RAN3, filter: {top: 15}}}": false,
		"{test: rank, generators: RANMAR}":                         false,
		"{test: walk, generators: RAN3}":                           false,
	} {
		warnings := mustParse(t, text, "").Warnings
		if warns && (len(warnings) != 1 || !strings.Contains(warnings[0], "filter: {top: 15}")) || !warns && warnings != nil {
			t.Errorf("%s: %q", text, warnings)
		}
	}
}

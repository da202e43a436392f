package specfile

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/rnglab/rnglab/pipeline/catalog"
	"github.com/rnglab/rnglab/pipeline/spec"
)

func parse(text, profile string) (*spec.Experiment, error) {
	return Parse(spec.Source{Catalog: catalog.BuiltIn(), File: "my.yaml", Text: []byte(text), Profile: profile})
}

func mustParse(t testing.TB, text, profile string) *spec.Experiment {
	t.Helper()
	e, err := parse(text, profile)
	if err != nil {
		t.Fatalf("%v\nin:\n%.2000s", err, text)
	}
	return e
}

// cells writes the given key columns of each run as one line.
func cells(e *spec.Experiment, columns ...string) []string {
	var lines []string
	for _, run := range e.Runs() {
		var words []string
		for _, column := range columns {
			value := run.Cell(column)
			if column == "seed" {
				value = run.Start.Seed
			}
			words = append(words, fmt.Sprint(value))
		}
		lines = append(lines, strings.Join(words, " "))
	}
	return lines
}

func runIDs(e *spec.Experiment) []spec.ID {
	var ids []spec.ID
	for _, run := range e.Runs() {
		ids = append(ids, run.ID)
	}
	return ids
}

func equal[T comparable](t *testing.T, got []T, want ...T) {
	t.Helper()
	if !slices.Equal(got, want) {
		t.Errorf("got  %#v\nwant %#v", got, want)
	}
}

// repeated joins count copies of format, each with its index from 1.
func repeated(format string, count int) string {
	var text strings.Builder
	for i := range count {
		fmt.Fprintf(&text, format, i+1)
	}
	return text.String()
}

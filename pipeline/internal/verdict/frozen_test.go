package verdict

import (
	"bytes"
	"compress/gzip"
	"crypto/sha256"
	"encoding/gob"
	"encoding/hex"
	"encoding/json"
	"errors"
	"flag"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/rnglab/rnglab/experiments"
	"github.com/rnglab/rnglab/outputs"
	"github.com/rnglab/rnglab/pipeline/catalog"
	"github.com/rnglab/rnglab/pipeline/internal/schema"
	"github.com/rnglab/rnglab/pipeline/internal/specfile"
	"github.com/rnglab/rnglab/pipeline/spec"
	"github.com/rnglab/rnglab/tests/table"
)

// The built-in specs take too long to run here, so frozenFile holds the columns that their claims read.
const frozenFile = "testdata/builtin.gob.gz"

var freezeFrom = flag.String("freeze", "", "renew in "+frozenFile+" the built-in specs whose full-size results are in this output folder")

type frozenTable struct {
	Experiment, Name string
	Columns          []string
	Rows             [][]any
}

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

// builtIn returns the built-in specs at their full sizes, and their frozen tables.
func builtIn(t *testing.T) (all []*spec.Experiment, frozen []frozenTable) {
	for _, file := range must(fs.Glob(experiments.FS, "*/*.yaml")) {
		all = append(all, must(specfile.Parse(spec.Source{Catalog: catalog.BuiltIn(), File: file, Text: must(experiments.FS.ReadFile(file))})))
	}
	if err := gob.NewDecoder(must(gzip.NewReader(bytes.NewReader(must(os.ReadFile(frozenFile)))))).Decode(&frozen); err != nil {
		t.Fatal(err)
	}
	if *freezeFrom == "" {
		return all, frozen
	}
	for _, e := range all {
		if r, err := outputs.Load(filepath.Join(*freezeFrom, e.Name)); !errors.Is(err, fs.ErrNotExist) {
			frozen = append(slices.DeleteFunc(frozen, func(f frozenTable) bool { return f.Experiment == e.Name }), freeze(e, must(r, err))...)
		}
	}
	var file bytes.Buffer
	packer := gzip.NewWriter(&file)
	if err := errors.Join(gob.NewEncoder(packer).Encode(frozen), packer.Close(), os.WriteFile(frozenFile, file.Bytes(), 0o666)); err != nil {
		t.Fatal(err)
	}
	return all, frozen
}

func freeze(e *spec.Experiment, r *table.Result) (frozen []frozenTable) {
	for _, test := range e.Tests {
		read := []string{"bit", "seed", "runs", "onset_low", "onset_high", "shortest"}
		for _, c := range schema.Key(test, "") {
			read = append(read, c.Name)
		}
		for _, x := range e.Expectations {
			for _, c := range x.Claims {
				read = append(read, c.Quantity, c.Quantity+"_error")
			}
		}
		names := []string{test.Name}
		for _, c := range schema.Quantities(test) {
			names = append(names, schema.TableOf(test, c.Name))
		}
		for _, whole := range r.Tables {
			if slices.Contains(names, whole.Name) {
				f := frozenTable{e.Name, whole.Name, nil, make([][]any, len(whole.Rows))}
				for i, c := range whole.Columns {
					if slices.Contains(read, c.Name) {
						f.Columns = append(f.Columns, c.Name)
						for j, row := range whole.Rows {
							f.Rows[j] = append(f.Rows[j], row[i])
						}
					}
				}
				frozen = append(frozen, f)
			}
		}
	}
	return frozen
}

// judgeFrozen returns the rows of expectations that the frozen tables give for xs.
func judgeFrozen(e *spec.Experiment, frozen []frozenTable, xs ...*spec.Expectation) (rows table.Rows) {
	j := &judged{Experiment: &spec.Experiment{Name: e.Name, Setups: e.Setups, Expectations: xs}}
	j.axisTable()
	for _, test := range e.Tests {
		var tables []*table.Table
		for _, f := range frozen {
			if f.Experiment == e.Name {
				thawed := &table.Table{Name: f.Name, Rows: f.Rows}
				tables = append(tables, thawed)
				for _, name := range f.Columns {
					column := table.Column{Name: name}
					for _, c := range schema.Quantities(test) {
						if c.Name == name {
							column = c
						}
					}
					thawed.Columns = append(thawed.Columns, column)
				}
			}
		}
		rows = append(rows, j.expectationTable(test, tables).All()...)
	}
	return rows
}

func columnSum(cells func(i int) any, count int) string {
	var all []byte
	for i := range count {
		all = table.AppendCell(all, cells(i))
	}
	sum := sha256.Sum256(all)
	return hex.EncodeToString(sum[:8])
}

func TestTheFrozenRowsAndTheirStatusesAreThoseOfTheThesisManifest(t *testing.T) {
	var manifest struct {
		Values map[string]struct{ Tables map[string]map[string]string }
	}
	if err := json.Unmarshal(must(os.ReadFile("../../../experiments/thesis/manifest.json")), &manifest); err != nil {
		t.Fatal(err)
	}
	all, frozen := builtIn(t)
	for _, e := range all {
		if !strings.HasPrefix(e.Source.File, "thesis/") {
			continue
		}
		recorded := manifest.Values[e.Name].Tables
		for _, f := range frozen {
			for i, name := range f.Columns {
				if f.Experiment == e.Name && columnSum(func(row int) any { return f.Rows[row][i] }, len(f.Rows)) != recorded[f.Name][name] {
					t.Errorf("%s: %s differs in %s; see -freeze", e.Name, f.Name, name)
				}
			}
		}
		rows := judgeFrozen(e, frozen, e.Expectations...)
		for _, name := range []string{"subject", "published", "regenerated", "status", "reason"} {
			if columnSum(func(i int) any { return rows[i].Get(name) }, len(rows)) != recorded[e.Tests[0].Name+"_expectations"][name] {
				t.Errorf("%s: the expectations differ in %s", e.Name, name)
			}
		}
	}
}

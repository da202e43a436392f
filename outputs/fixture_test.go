package outputs_test

import (
	"context"
	"fmt"
	"io/fs"
	"maps"
	"math"
	"os"
	"path/filepath"
	"sync"
	"testing"

	"github.com/rnglab/rnglab/outputs"
	"github.com/rnglab/rnglab/pipeline"
	"github.com/rnglab/rnglab/tests/table"
)

type cells map[string]any

func add(t *table.Table, from ...cells) {
	row := make([]any, len(t.Columns))
	for i, c := range t.Columns {
		for _, values := range from {
			if v, ok := values[c.Name]; ok {
				row[i] = v
			}
		}
	}
	t.Rows = append(t.Rows, row)
}

// walks has each of the tables that sweep fills.
var walks = sync.OnceValue(func() *table.Result {
	e, err := pipeline.Load(pipeline.Source{File: "walks", Text: []byte("{test: walk, generators: GGL, params: {length: [1, 2, 3], samples: 9}, expect: {verdict: pass}}")})
	if err != nil {
		panic(err)
	}
	r, _ := pipeline.Compute(context.Background(), e, pipeline.Options{})
	return r
})

func empty(name string) *table.Table {
	return &table.Table{Name: name, Columns: walks().Table(name).Columns}
}

// sweep makes up a walk experiment over lengths 1, 2, 3…, in which the first
// generator fails from the middle on and any others pass.
func sweep(lengths int64, generators ...string) *table.Result {
	runs, verdicts, onsets, expectations := empty("walk"), empty("walk_verdicts"), empty("walk_onsets"), empty("walk_expectations")
	for i, name := range generators {
		key := cells{"experiment": "sweep", "generator": name, "definition": name, "k": int64(1), "samples": int64(1e6), "rule": "calibrated", "alpha": 0.001}
		onset := cells{"shortest": int64(1), "longest": lengths, "threshold": 16.3}
		if i == 0 {
			onset["onset"], onset["onset_low"], onset["onset_high"] = lengths/2, lengths/2-1, lengths/2+1
		}
		add(onsets, key, onset)
		for length := int64(1); length <= lengths; length++ {
			chi2, verdict, rejections := 2+math.Sin(float64(length)), "pass", int64(0)
			if i == 0 && length >= lengths/2 {
				chi2, verdict, rejections = 100*chi2, "fail", 1
			}
			point := cells{"length": length, "chi2": chi2, "log10_p": -chi2 / 5}
			add(runs, key, point, cells{"run_id": fmt.Sprintf("%08x%08x", i, length), "seed": int64(12345), "rejected": rejections > 0})
			add(verdicts, key, point, cells{"runs": int64(1), "rejections": rejections, "verdict": verdict, "thesis_verdict": verdict, "calibrated_verdict": verdict})
		}
	}
	add(expectations, cells{"experiment": "sweep", "number": int64(1), "subject": generators[0], "quantity": "onset",
		"published": "3", "regenerated": fmt.Sprint(lengths / 2), "status": table.Differs, "reason": "the sample is smaller"})
	return &table.Result{Name: "sweep", Tests: []string{"walk"}, Guides: maps.Clone(walks().Guides), Tables: []*table.Table{runs, verdicts, onsets, expectations}}
}

func must(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func save(t testing.TB, out string, r *table.Result, o outputs.Options) (dir string) {
	t.Helper()
	dir, err := outputs.Save(out, r, o)
	must(t, err)
	return dir
}

func write(t *testing.T, dir, name, text string) {
	t.Helper()
	must(t, os.WriteFile(filepath.Join(dir, name), []byte(text), 0o666))
}

// contents returns every file under dir, by its slashed name.
func contents(t *testing.T, dir string) map[string]string {
	t.Helper()
	found := map[string]string{}
	must(t, fs.WalkDir(os.DirFS(dir), ".", func(name string, entry fs.DirEntry, err error) error {
		if err != nil || entry.IsDir() {
			return err
		}
		data, err := os.ReadFile(filepath.Join(dir, name))
		found[name] = string(data)
		return err
	}))
	return found
}

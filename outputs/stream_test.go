package outputs_test

import (
	"context"
	"errors"
	"maps"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/rnglab/rnglab/outputs"
	"github.com/rnglab/rnglab/pipeline"
	"github.com/rnglab/rnglab/tests/table"
)

// withDetails has every kind of figure and of cell, and runs whose rows straddle Parquet's pages.
func withDetails(t *testing.T, o pipeline.Options) *table.Result {
	e, err := pipeline.Load(pipeline.Source{File: "details", Text: []byte(`
generators: [R31, GGL]
seeds: [1, 2]
matrix:
  - {test: walk, reference: GGL, params: {length: 100, samples: 1e4, density: 50}}
  - {test: cluster, params: {size: 20, samples: 50}}
  - {test: wolff, params: {size: 4, warmup: 10, samples: 1000}}
  - {test: pairs, params: {samples: 100}}
  - {test: bitmap, params: {bits: [1, 2], size: 8}}`)})
	must(t, err)
	r, err := pipeline.Compute(context.Background(), e, o)
	must(t, err)
	return r
}

func TestStreamedDetailsAreSavedAndDrawnAsHeldOnesAre(t *testing.T) {
	held, streamed := withDetails(t, pipeline.Options{}), withDetails(t, pipeline.Options{StreamDetails: true})
	if h, s := held.Table("walk_density"), streamed.Table("walk_density"); len(h.Rows) != 10000 || h.Stream != nil || s.Rows != nil || s.Len() != 10000 {
		t.Fatalf("%d rows are held, and %d of %d that should be a stream", len(h.Rows), len(s.Rows), s.Len())
	}
	streamed.Timing = held.Timing
	want := contents(t, save(t, t.TempDir(), held, outputs.Options{CSV: true}))
	dir := save(t, t.TempDir(), streamed, outputs.Options{CSV: true})
	if !maps.Equal(contents(t, dir), want) {
		t.Error("the files differ")
	}
	must(t, os.RemoveAll(filepath.Join(dir, "figures")))
	_, err := outputs.Report(dir)
	must(t, err)
	if !maps.Equal(contents(t, dir), want) {
		t.Error("the files differ once they are drawn again")
	}
	loaded, err := outputs.Load(dir)
	must(t, err)
	if rows := len(loaded.Table("walk_density").Rows); rows != 10000 {
		t.Errorf("Load gives %d rows", rows)
	}
}

func TestAStreamThatFailsIsNotSaved(t *testing.T) {
	for cause, batches := range map[string]func(func([][]any, error) bool){
		"planted":     func(yield func([][]any, error) bool) { yield(nil, errors.New("planted")) },
		"cannot hold": func(yield func([][]any, error) bool) { yield([][]any{{"x"}, {"y"}}, nil) },
		"declares":    func(yield func([][]any, error) bool) { yield([][]any{{int64(1)}}, nil) },
	} {
		out, r := t.TempDir(), sweep(8, "R250")
		r.Tables = append(r.Tables, &table.Table{Name: "walk_more", Columns: []table.Column{{Name: "n"}}, Stream: &table.Stream{Rows: 2, Batches: batches}})
		_, err := outputs.Save(out, r, outputs.Options{})
		if left, _ := filepath.Glob(filepath.Join(out, "sweep", "*")); err == nil || !strings.Contains(err.Error(), cause) || left != nil {
			t.Errorf("want %q, got %v and %q", cause, err, left)
		}
	}
}

package outputs_test

import (
	"fmt"
	"maps"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"testing"

	"github.com/rnglab/rnglab/outputs"
	"github.com/rnglab/rnglab/outputs/internal/tablefile"
)

func TestSavingAgainReplacesOurFilesAndKeepsOthers(t *testing.T) {
	out := t.TempDir()
	dir := save(t, out, sweep(8, "R250", "GGL"), outputs.Options{CSV: true})
	if first := contents(t, dir); !strings.Contains(first["walk.csv"], "sweep,,R250") {
		t.Fatalf("there is no CSV among %v", slices.Collect(maps.Keys(first)))
	}
	write(t, dir, "notes.csv", "mine")
	write(t, dir, "figures/sketch.svg", "mine too")

	want := contents(t, save(t, t.TempDir(), sweep(6, "R31"), outputs.Options{}))
	want["notes.csv"], want["figures/sketch.svg"] = "mine", "mine too"
	if got := contents(t, save(t, out, sweep(6, "R31"), outputs.Options{})); !maps.Equal(got, want) {
		t.Errorf("the folder holds %v, not all as in a new one", slices.Sorted(maps.Keys(got)))
	}
}

func TestSaveAndIndexOverwriteNothingOfOthers(t *testing.T) {
	for _, name := range []string{"sweep/walk.parquet", "sweep/report.html", "sweep/manifest.json", "sweep/figures", "index.html", "manifest.json"} {
		out := t.TempDir()
		must(t, os.Mkdir(filepath.Join(out, "sweep"), 0o777))
		write(t, out, name, "mine")
		_, err := outputs.Save(out, sweep(8, "R250"), outputs.Options{})
		if err == nil {
			err = outputs.Index(out)
		}
		if err == nil || !strings.Contains(err.Error(), "in the way") || contents(t, out)[name] != "mine" {
			t.Errorf("%s: the error is %v", name, err)
		}
	}
}

func TestAnEditedSpecIsTheUsers(t *testing.T) {
	out, r := t.TempDir(), sweep(8, "R250")
	r.SpecText = []byte("test: walk\n")
	dir := save(t, out, r, outputs.Options{})
	for _, text := range []string{"test: walk\n", "test: walk # edited\n"} {
		write(t, dir, "spec.yaml", text)
		if got := contents(t, save(t, out, sweep(8, "R250"), outputs.Options{}))["spec.yaml"]; got != text {
			t.Errorf("%q became %q", text, got)
		}
	}
}

func TestSavingMendsDamage(t *testing.T) {
	for _, name := range []string{"walk.parquet", "walk.csv", "report.html", "manifest.json"} {
		out := t.TempDir()
		dir := save(t, out, sweep(8, "R250"), outputs.Options{CSV: true})
		want := contents(t, dir)
		must(t, os.Truncate(filepath.Join(dir, name), int64(len(want[name])/2)))
		if _, err := outputs.Save(out, sweep(8, "R250"), outputs.Options{CSV: true}); err != nil || !maps.Equal(contents(t, dir), want) {
			t.Errorf("half of %s is not mended: %v", name, err)
		}
	}
}

func TestNoNaNIsStoredOrShown(t *testing.T) {
	r := sweep(8, "R250")
	runs := r.Tables[0]
	runs.Rows[0][runs.Index("chi2")], runs.Rows[1][runs.Index("chi2")] = math.NaN(), math.Inf(1)
	files := contents(t, save(t, t.TempDir(), r, outputs.Options{CSV: true}))
	stored, err := tablefile.ReadParquet("walk", []byte(files["walk.parquet"]))
	must(t, err)
	if a, b := stored.Cell(stored.Rows[0], "chi2"), stored.Cell(stored.Rows[1], "chi2"); a != nil || b != nil {
		t.Errorf("stored %v and %v", a, b)
	}
	if text := files["walk.csv"] + files["report.html"]; strings.Contains(text, "NaN") || strings.Contains(text, "Inf") {
		t.Error("the CSV or the report shows them")
	}
}

func TestWritersOfOneFolderNeverShowHalfATable(t *testing.T) {
	out := t.TempDir()
	dir := save(t, out, sweep(10, "R250"), outputs.Options{})
	var writers, reader sync.WaitGroup
	for i := range 6 {
		writers.Go(func() {
			if _, err := outputs.Save(out, sweep(int64(100*i+10), "R250"), outputs.Options{}); err != nil {
				t.Error(err)
			}
			if err := outputs.Index(out); err != nil {
				t.Error(err)
			}
		})
	}
	done := make(chan struct{})
	reader.Go(func() {
		for {
			if data, err := os.ReadFile(filepath.Join(dir, "walk.parquet")); err == nil {
				if _, err := tablefile.ReadParquet("walk", data); err != nil {
					t.Error(err)
				}
			}
			select {
			case <-done:
				return
			default:
			}
		}
	})
	writers.Wait()
	close(done)
	reader.Wait()
	digest, err := outputs.LoadDigest(filepath.Join(out, "manifest.json"))
	must(t, err)
	if differences, err := digest.Check(dir); err != nil || differences != nil {
		t.Errorf("the index is not of the last writer's tables: %v, %v", differences, err)
	}
}

func TestANewerFormatIsRefused(t *testing.T) {
	out := t.TempDir()
	dir := save(t, out, sweep(8, "R250"), outputs.Options{})
	write(t, dir, "manifest.json", `{"format": "rnglab result", "format_version": 2}`)
	if _, err := outputs.Save(out, sweep(8, "R250"), outputs.Options{}); err == nil || !strings.Contains(err.Error(), "newer rnglab") {
		t.Errorf("the error is %v", err)
	}
}

// BenchmarkSave shows whether the cost of a row depends on how many there are.
func BenchmarkSave(b *testing.B) {
	for _, rows := range []int64{10_000, 100_000} {
		b.Run(fmt.Sprint(rows), func(b *testing.B) {
			r := sweep(rows/2, "R250", "GGL")
			b.ReportAllocs()
			for b.Loop() {
				save(b, b.TempDir(), r, outputs.Options{})
			}
			b.ReportMetric(float64(b.Elapsed().Nanoseconds())/float64(b.N)/float64(rows), "ns/row")
		})
	}
}

package pipeline

import (
	"context"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/rnglab/rnglab/tests/table"
)

func load(t *testing.T, dir, name, text string) *Experiment {
	t.Helper()
	e, err := Load(Source{File: name + ".yaml", Dir: dir, Text: []byte(text)})
	if err != nil {
		t.Fatal(err)
	}
	return e
}

func results(o Options, experiments ...*Experiment) (all []*table.Result, err error) {
	err = Run(context.Background(), experiments, o, func(r *table.Result) error {
		all = append(all, r)
		return nil
	})
	return all, err
}

func result(t *testing.T, o Options, text string) *table.Result {
	t.Helper()
	all, err := results(o, load(t, o.Cache, "spec", text))
	if err != nil {
		t.Fatal(err)
	}
	return all[0]
}

func TestOnlyWhatIsNewRuns(t *testing.T) {
	o := Options{Cache: t.TempDir()}
	for _, c := range []struct {
		text  string
		fresh int
	}{
		{"{test: walk, generators: [R250], seeds: [1, 2], params: {length: 50, samples: 100}}", 2},
		{"{params: {samples: 1e2, length: 50}, seeds: [2, 1], generators: r250, test: walk}", 0},
		{"{test: walk, description: new, rule: thesis, generators: [{name: mine, use: R250}], seeds: [1, 2], params: {length: 50, samples: 100}, expect: [{chi2: {min: 0}}]}", 0},
		{"{test: walk, generators: [R250], seeds: [1, 2, 3], params: {length: 50, samples: 100}}", 1},
		{"{test: walk, generators: [R250], seeds: [1, 2, 3], params: {length: [50, 60], samples: 100}}", 3},
		{"{test: walk, generators: [R250], k: 2, seeds: 1, params: {length: 50, samples: 100}}", 1},
		{"{test: walk, generators: [{name: R250, use: R521}], seeds: 1, params: {length: 50, samples: 100}}", 1},
	} {
		forecast := Plan(context.Background(), []*Experiment{load(t, "", "spec", c.text)}, o)
		r := result(t, o, c.text)
		if planned, ran := forecast.Runs-forecast.CachedRuns, r.Timing.Runs-r.Timing.CachedRuns; planned != c.fresh || ran != c.fresh {
			t.Errorf("%s: planned %d and ran %d, want %d", c.text, planned, ran, c.fresh)
		}
		if forced := result(t, Options{Cache: o.Cache, Force: true}, c.text); forced.Timing.CachedRuns != 0 || !reflect.DeepEqual(r.Tables, forced.Tables) {
			t.Errorf("%s: a forced run differs or used the cache", c.text)
		}
	}
}

// A cache is found by run_id, so one that a release wrote is lost if these change.
func TestRunIDsStayTheSame(t *testing.T) {
	for text, want := range map[string]string{
		"{test: walk, generators: R250, seeds: 12345}":                                  "8d692d6973b4becc1e35aa54",
		"{test: dtuple, generators: GGL, k: 2, seeds: 1, inject: {bit: 1, period: 43}}": "adb32cc2b56515d083ddf12c",
	} {
		if got := load(t, "", "spec", text).Runs()[0].ID.String(); got != want {
			t.Errorf("%s: got %s", text, got)
		}
	}
}

func TestAChangedFileIsNotServedStale(t *testing.T) {
	o := Options{Cache: t.TempDir()}
	for content, want := range map[string]int64{"\xff\xff\xff\x00": 3, "\xff\x00\x00\x00": 1} {
		if err := os.WriteFile(filepath.Join(o.Cache, "n.bin"), []byte(content), 0o666); err != nil {
			t.Fatal(err)
		}
		runs := result(t, o, "{test: nblock, generators: [{type: file, path: n.bin, format: u8}], seeds: 1, params: {length: 1, samples: 4}}").Table("nblock")
		if got := runs.Cell(runs.Rows[0], "above"); got != want {
			t.Errorf("got %v blocks above, want %d", got, want)
		}
	}
}

func TestAFailedRunDiscardsNoOther(t *testing.T) {
	const params = "test: nblock, params: {length: 10, samples: 100}"
	o := Options{Cache: t.TempDir()}
	all, err := results(o,
		load(t, o.Cache, "broken", "{generators: [GGL, {name: absent, type: command, command: [./absent], format: u32le}], "+params+"}"),
		load(t, o.Cache, "sound", "{generators: R250, "+params+"}"))
	if err == nil || !strings.Contains(err.Error(), "absent") || len(all) != 1 || all[0].Name != "sound" {
		t.Fatalf("got %d results and %v", len(all), err)
	}
	if r := result(t, o, "{generators: GGL, "+params+"}"); r.Timing.CachedRuns != 3 {
		t.Errorf("%d runs were kept", r.Timing.CachedRuns)
	}
}

func TestWarningsComeFromTheCacheToo(t *testing.T) {
	o := Options{Cache: t.TempDir()}
	// RAN3 starts from |161803398 − seed|.
	text := "{test: nblock, generators: [RAN3, {name: tiny, type: lcg, a: 5, c: 1, m: 2^28}, {name: short, type: gfsr, lags: [7, 3]}], seeds: [161803397, 161803399], params: {length: 10, samples: 100}}"
	for range 2 {
		r := result(t, o, text)
		if len(r.Warnings) != 2 || !strings.Contains(r.Warnings[0], "RAN3: the seeds 161803397 and 161803399") || !strings.Contains(r.Warnings[1], "short: a run draws 1000 numbers, more than the period of 127") {
			t.Errorf("got %q", r.Warnings)
		}
		runs := r.Table("nblock")
		if first := slices.IndexFunc(runs.Rows, func(row []any) bool { return runs.Cell(row, "period_exceeded") == true }); first != 4 {
			t.Errorf("period_exceeded from row %d", first)
		}
	}
}

func TestPlanWritesNothing(t *testing.T) {
	dir := t.TempDir()
	f := Plan(context.Background(), []*Experiment{load(t, "", "spec", "{test: walk, generators: R250, k: 3, params: {length: [50, 100], samples: 1000}}")}, Options{Cache: dir})
	if entries, _ := os.ReadDir(dir); len(entries) > 0 || f.Runs != 6 || f.Numbers != 3*3*100*1000 {
		t.Errorf("%d files; %+v", len(entries), f)
	}
}

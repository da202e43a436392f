package main

import (
	"bytes"
	"encoding/json"
	"math"
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"testing"

	"github.com/rnglab/rnglab/outputs"
)

// The folder testdata/released is what the first release stored, and never changes:
//
//	rnglab run every.yaml
//	rnglab test RAN3 --level quick
var releasedSpecs = []string{
	"every.yaml",
	"results/test-RAN3-quick/spec.yaml",
	"results/test-RAN3-quick-onset/spec.yaml",
	"results/test-RAN3-quick-decimation/spec.yaml",
}

func releasedLab(t *testing.T) lab {
	l := lab{t, t.TempDir()}
	l.check(os.CopyFS(l.dir, os.DirFS("testdata/released")))
	return l
}

func TestTheReleasedCacheHasEveryRunOfTheReleasedSpecs(t *testing.T) {
	printed := releasedLab(t).says(nil, "rnglab", append([]string{"plan", "--json"}, releasedSpecs...)...)
	var plan struct {
		Runs   int
		Cached int `json:"cached_runs"`
	}
	if err := json.Unmarshal([]byte(printed[strings.Index(printed, "{"):]), &plan); err != nil || plan.Runs < 100 || plan.Cached != plan.Runs {
		t.Errorf("%+v, %v", plan, err)
	}
}

func TestReleasedManifestsGoOnPassing(t *testing.T) {
	if runtime.GOARCH != "amd64" {
		t.Skip("they hold only the sums of files, whose reals are those of amd64")
	}
	passes := []string{"those of the manifest"}
	releasedLab(t).says(passes, "rnglab", append([]string{"run", "--check", "results/manifest.json"}, releasedSpecs...)...)
	releasedLab(t).says(passes, "rnglab", "run", "every.yaml", "--force", "--check", "results/every/manifest.json")
}

func TestAReleasedTallyGivesTheSpecificHeatOfAFreshOne(t *testing.T) {
	l := releasedLab(t)
	var heats []float64
	for _, force := range []string{"--force=false", "--force"} {
		l.says(nil, "rnglab", "run", "every.yaml", force)
		r, err := outputs.Load(filepath.Join(l.dir, "results", "every"))
		l.check(err)
		sound := r.Table("wolff_specific_heat").All().With("generator", "RANMAR").First()
		if heats = append(heats, sound.Real("specific_heat")); !(math.Abs(sound.Real("specific_heat_sigmas")) < 4) {
			t.Errorf("%s: it is %v standard errors off", force, sound.Get("specific_heat_sigmas"))
		}
	}
	if math.Abs(heats[0]-heats[1]) > 1e-12 {
		t.Errorf("the cache gives %v, and a new run %v", heats[0], heats[1])
	}
}

func TestReleasedTablesAreDrawnAgainWhole(t *testing.T) {
	l := releasedLab(t)
	figures, _ := filepath.Glob(filepath.Join(l.dir, "results", "*", "figures", "*.svg"))
	for _, figure := range figures {
		l.check(os.Remove(figure))
	}
	l.says([]string{"index.html"}, "rnglab", "report", "results")
	for _, figure := range figures {
		if _, err := os.Stat(figure); err != nil {
			t.Error(err)
		}
	}
	page, err := os.ReadFile(filepath.Join(l.dir, "results", "every", "report.html"))
	l.check(err)
	if tables := bytes.Count(page, []byte(".parquet</a>")); tables != 40 || len(figures) < 10 {
		t.Errorf("the report links %d tables, and there were %d figures", tables, len(figures))
	}
}

package slurm

import (
	"os"
	"path/filepath"
	"testing"
	"time"

	"github.com/rnglab/rnglab/generators/param"
	"github.com/rnglab/rnglab/generators/stream"
	"github.com/rnglab/rnglab/internal/filememo"
	"github.com/rnglab/rnglab/pipeline/catalog"
	"github.com/rnglab/rnglab/pipeline/internal/cache"
	"github.com/rnglab/rnglab/pipeline/internal/specfile"
	"github.com/rnglab/rnglab/pipeline/internal/work"
	"github.com/rnglab/rnglab/pipeline/spec"
)

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func controller(t *testing.T, c *catalog.Catalog, dir string, specs ...string) *Controller {
	var experiments []*spec.Experiment
	for _, text := range specs {
		e, err := specfile.Parse(spec.Source{Catalog: c, File: "spec.yaml", Dir: dir, Text: []byte(text)})
		must(t, err)
		experiments = append(experiments, e)
	}
	return &Controller{Dir: dir, Experiments: experiments, Ledger: work.NewLedger(experiments), Store: cache.Open(dir), arrayLimit: 1000}
}

// The folder in testdata is from the first release's `rnglab run spec.yaml --executor slurm --detach`.
func TestAReleasedBatchIsFollowedAndDone(t *testing.T) {
	dir := t.TempDir()
	must(t, os.CopyFS(filepath.Join(dir, "slurm"), os.DirFS("testdata")))
	c := controller(t, catalog.BuiltIn(), dir, "{test: nblock, generators: GGL, seeds: [1, 2], params: {length: 10, samples: 1000}}")
	c.Extra = []string{"-Mfar"}
	c.adopt()
	b := c.batches["rnglab-released"]
	if !b.ours || b.clusters != "far" {
		t.Fatalf("got %+v", b)
	}
	must(t, Work(t.Context(), catalog.BuiltIn(), b.dir, 0))
	if c.Ledger.Load(c.Store, 0); c.Ledger.Gaps() != nil {
		t.Errorf("%v is left", c.Ledger.Gaps())
	}
}

func TestATaskReadsNoFileThroughAgain(t *testing.T) {
	dir, reads := t.TempDir(), 0
	all := catalog.BuiltIn()
	ggl, _ := all.Generator("GGL")
	all.Families = append(all.Families, &stream.Family{
		Type: "stored", Params: []param.Decl{{Name: "path", Kind: param.Path}},
		Build: func(v param.Values) (*stream.Generator, error) {
			info, err := os.Stat(v.Text("path"))
			if err != nil {
				return nil, err
			}
			content, err := filememo.Do(v.Text("path"), info, "whole", func() ([]byte, error) {
				reads++
				return os.ReadFile(v.Text("path"))
			})
			g := *ggl.New()
			g.Definition = string(content)
			return &g, err
		},
	})
	var specs []string
	for _, name := range []string{"used", "other"} {
		must(t, os.WriteFile(filepath.Join(dir, name), []byte(name), 0o666))
		specs = append(specs, "{test: nblock, seeds: 1, generators: [{type: stored, path: "+name+"}], params: {length: 10, samples: 10}}")
	}
	c := controller(t, all, dir, specs...)
	b, err := c.newBatch(c.Ledger.Gaps()[:1])
	must(t, err)
	must(t, os.Mkdir(c.root(), 0o777))
	must(t, b.write(c.root()))
	must(t, os.Remove(filepath.Join(dir, "other"))) // of a spec that the task has no run of

	reads = 0
	must(t, Work(t.Context(), all, b.dir, 0))
	if c.Ledger.Load(c.Store, 0); reads != 0 || len(c.Ledger.Gaps()) != 1 {
		t.Errorf("after %d reads, %v is left", reads, c.Ledger.Gaps())
	}
	must(t, os.WriteFile(filepath.Join(dir, "used"), []byte("changed"), 0o666))
	if err := Work(t.Context(), all, b.dir, 0); err == nil || reads != 1 {
		t.Errorf("of a changed file, after %d reads: %v", reads, err)
	}
}

func TestEachCoreOfATaskGetsALongRun(t *testing.T) {
	c := controller(t, catalog.BuiltIn(), t.TempDir(), "{test: wolff, generators: GGL, seeds: {count: 8}, params: {samples: 1e9}}")
	for cores, want := range map[int]int{1: 8, 4: 2} {
		if tasks := pack(work.Share(c.Ledger.Gaps()), 1000, cores); len(tasks) != want || len(tasks[0]) != cores {
			t.Errorf("with %d cores there are %d tasks, the first of %d runs", cores, len(tasks), len(tasks[0]))
		}
	}
}

func TestTheQueueIsSeldomAsked(t *testing.T) {
	for span, most := range map[time.Duration]int{time.Minute: 5, time.Hour: 65} {
		looks := 0
		for at := queuePause(0); at < span; at += queuePause(at) {
			looks++
		}
		if looks > most {
			t.Errorf("%d looks in %v", looks, span)
		}
	}
}

func TestOptionsAreReadAsSbatchReadsThem(t *testing.T) {
	t.Setenv("SBATCH_CLUSTERS", "usual")
	for _, extra := range [][]string{
		{"--clusters=a,b", "--cpus-per-task=4", "--mem=0"},
		{"--clusters", "a,b", "--cpus-per-task", "4", "--mem-per-cpu", "1G"},
		{"--cluster=c", "-Ma,b", "-c2", "-c", "4", "--mem-per-gpu=1G"},
	} {
		if s := (Settings{Extra: extra}); s.clusters() != "a,b" || s.cores() != 4 || !s.setsMemory() {
			t.Errorf("%q gives %q, %d, %v", extra, s.clusters(), s.cores(), s.setsMemory())
		}
	}
	s := Settings{Extra: []string{"--cluster-constraint=x", "--comment=-c4", "--mem-bind=local"}}
	if s.clusters() != "usual" || s.cores() != 1 || s.setsMemory() {
		t.Errorf("got %q, %d, %v", s.clusters(), s.cores(), s.setsMemory())
	}
}

//go:build unix

package main

import (
	"bytes"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
	"time"
)

// varied has a sweep that splits, a stream that cannot jump, and two serial tests.
const varied = `
seeds: [12345, 14159]
matrix:
  - {test: nblock, generators: [R250, GGL], params: {length: [100, 300, 500], samples: 2e5}}
  - {test: walk, generators: [R31, ChaCha8], params: {length: 100, samples: 5e4}}
  - {test: cluster, generators: RAND, params: {size: 40, samples: 100}}
  - {test: wolff, generators: R250, seeds: 1, params: {warmup: 100, samples: 5e5}}
  - {test: gaussian, generators: RANMAR, params: {samples: 200, repeats: 20}}
`

// endless keeps any machine busy for hours, after one short run.
const endless = `
seeds: 1
matrix:
  - {test: nblock, generators: GGL, params: {length: 10, samples: 10}}
  - {test: wolff, generators: GGL, params: {warmup: 1, samples: 1e10}}
`

func TestNeitherWorkersNorAssemblyChangeATable(t *testing.T) {
	t.Parallel()
	l := newLab(t, varied)
	want := l.undisturbed()
	for out, debug := range map[string]string{"two": "", "avx2": "cpu.avx512f=off", "plain": "cpu.avx512f=off,cpu.avx2=off"} {
		cmd := l.command(out, "--workers", "2")
		cmd.Env = append(os.Environ(), "GODEBUG="+debug)
		l.finish(cmd, 0)
		l.expectTables(out, want)
	}
}

func TestKilledAtFiftyRandomMoments(t *testing.T) {
	l := newLab(t, varied)
	began := time.Now()
	want := l.undisturbed()
	whole, random := time.Since(began), rand.New(rand.NewPCG(1, 2))
	for kills := 0; kills < 50; {
		cmd := l.command("out")
		l.check(cmd.Start())
		// Squaring gives the short phases, starting and saving, their share of the kills.
		at := random.Float64()
		timer := time.AfterFunc(time.Duration(at*at*float64(whole)), func() { _ = cmd.Process.Kill() })
		status := statusOf(cmd.Wait())
		timer.Stop()
		if status == 0 || len(l.tables("out")) > 0 {
			l.expectTables("out", want)
		}
		switch status {
		case 0:
			l.check(os.RemoveAll(filepath.Join(l.dir, "out", ".rnglab", "cache")))
		case -1:
			kills++
		default:
			t.Fatalf("the exit status is %d", status)
		}
	}
	l.finish(l.command("out"), 0)
	l.expectTables("out", want)
}

func (l lab) segments(out string) []string {
	segments, _ := filepath.Glob(filepath.Join(l.dir, out, ".rnglab", "cache", "*", "*"))
	return segments
}

func (l lab) await(what string, done func() bool) {
	l.Helper()
	for began := time.Now(); !done(); time.Sleep(20 * time.Millisecond) {
		if time.Since(began) > 2*time.Minute {
			l.Fatalf("gave up waiting for %s", what)
		}
	}
}

// start starts a command whose output can be read once it has been waited for.
func (l lab) start(cmd *exec.Cmd) *bytes.Buffer {
	printed := new(bytes.Buffer)
	cmd.Stdout, cmd.Stderr = printed, printed
	l.check(cmd.Start())
	l.Cleanup(func() { _ = cmd.Process.Kill() })
	return printed
}

func (l lab) plan(out string) string {
	cmd := exec.Command("rnglab", "plan", "spec.yaml", "--json", "--out", out)
	cmd.Dir = l.dir
	return l.finish(cmd, 0)
}

func TestInterruptKeepsWhatIsDone(t *testing.T) {
	t.Parallel()
	l := newLab(t, endless)
	cmd := l.command("out", "--workers", "2")
	printed := l.start(cmd)
	l.await("the short run", func() bool { return strings.Contains(l.plan("out"), `"cached_runs": 1`) })
	l.check(cmd.Process.Signal(os.Interrupt))
	if status := statusOf(cmd.Wait()); status != 130 || !strings.Contains(printed.String(), "run the command again") || len(l.tables("out")) > 0 {
		t.Errorf("the exit status is %d\n%s", status, printed)
	}
}

func TestADamagedCacheChangesNoTable(t *testing.T) {
	t.Parallel()
	l := newLab(t, varied)
	want := l.undisturbed()
	for _, damage := range []func([]byte) []byte{
		func(b []byte) []byte { return b[:len(b)*2/3] },
		func(b []byte) []byte {
			for i := 0; i < len(b); i += 150 {
				b[i]++
			}
			return b
		},
	} {
		for _, segment := range l.segments("undisturbed") {
			data, err := os.ReadFile(segment)
			l.check(err)
			l.check(os.WriteFile(segment, damage(data), 0o666))
		}
		if strings.Count(l.plan("undisturbed"), `"cached": false`) == 0 {
			t.Fatal("the damage went unnoticed")
		}
		l.finish(l.command("undisturbed"), 0)
		l.expectTables("undisturbed", want)
	}
}

func TestAFullDiskLosesNothing(t *testing.T) {
	t.Parallel()
	l := newLab(t, varied)
	want := l.undisturbed()
	for _, out := range []string{"undisturbed", "fresh"} {
		full := exec.Command("sh", "-c", `ulimit -f 1 && exec rnglab run spec.yaml --force --out "$0"`, out)
		full.Dir = l.dir
		if printed := l.finish(full, 3); !strings.Contains(printed, "cannot be cached") || !strings.Contains(printed, "cannot save") {
			t.Errorf("got %s", printed)
		}
		l.expectTables("undisturbed", want)
		l.finish(l.command(out), 0)
		l.expectTables(out, want)
	}
}

func TestTwoProcessesShareAnOutputFolder(t *testing.T) {
	t.Parallel()
	l := newLab(t, varied)
	want := l.undisturbed()
	first := l.command("out", "--workers", "3")
	printed := l.start(first)
	l.finish(l.command("out", "--workers", "2"), 0)
	if err := first.Wait(); err != nil {
		t.Fatalf("%v\n%s", err, printed)
	}
	l.expectTables("out", want)
	if strings.Contains(l.plan("out"), `"cached": false`) {
		t.Error("a run is missing from the cache")
	}
}

func TestAPathCannotSteerTheTerminal(t *testing.T) {
	t.Parallel()
	l := newLab(t, `{test: nblock, generators: [{type: file, path: "\e[2J"}]}`)
	for _, cmd := range []*exec.Cmd{l.command("out"), l.command("out", "\x1b[2J.yaml"), exec.Command("rnglab", "report", "\x1b[2J")} {
		if printed := l.finish(cmd, 2); strings.Contains(printed, "\x1b") || !strings.Contains(printed, `\x1b[2J`) {
			t.Errorf("%q prints %q", cmd.Args, printed)
		}
	}
}

package main

import (
	"bytes"
	"errors"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"testing"

	"github.com/rogpeppe/go-internal/testscript"
)

// TestMain puts this binary on the PATH as rnglab.
func TestMain(m *testing.M) { testscript.Main(m, map[string]func(){"rnglab": main}) }

func TestScripts(t *testing.T) {
	testscript.Run(t, testscript.Params{Dir: "testdata", Cmds: map[string]func(*testscript.TestScript, bool, []string){
		// into FILE COMMAND… keeps a command's output out of the log.
		"into": func(ts *testscript.TestScript, _ bool, args []string) {
			out, err := exec.Command(args[1], args[2:]...).Output()
			ts.Check(err)
			ts.Check(os.WriteFile(ts.MkAbs(args[0]), out, 0o666))
		},
		// exits STATUS COMMAND… runs a command that must end with that status.
		"exits": func(ts *testscript.TestScript, _ bool, args []string) {
			if got := strconv.Itoa(statusOf(ts.Exec(args[1], args[2:]...))); got != args[0] {
				ts.Fatalf("the exit status is %s", got)
			}
		},
	}})
}

func statusOf(err error) int {
	if exit, ok := errors.AsType[*exec.ExitError](err); ok {
		return exit.ExitCode()
	} else if err != nil {
		return -1
	}
	return 0
}

// A lab is a folder with spec.yaml in it.
type lab struct {
	*testing.T
	dir string
}

func newLab(t *testing.T, spec string) lab {
	l := lab{t, t.TempDir()}
	l.check(os.WriteFile(filepath.Join(l.dir, "spec.yaml"), []byte(spec), 0o666))
	return l
}

func (l lab) check(err error) {
	l.Helper()
	if err != nil {
		l.Fatal(err)
	}
}

// command returns `rnglab run spec.yaml --out out`, with more arguments.
func (l lab) command(out string, args ...string) *exec.Cmd {
	cmd := exec.Command("rnglab", append([]string{"run", "spec.yaml", "--out", out}, args...)...)
	cmd.Dir = l.dir
	return cmd
}

// finish runs a command that must end with the status, and returns all that it printed.
func (l lab) finish(cmd *exec.Cmd, status int) string {
	l.Helper()
	printed, err := cmd.CombinedOutput()
	if statusOf(err) != status {
		l.Fatalf("%v: %v, want the status %d\n%s", cmd.Args, err, status, printed)
	}
	return string(printed)
}

func (l lab) tables(out string) map[string][]byte {
	l.Helper()
	dir, tables := filepath.Join(l.dir, out, "spec"), map[string][]byte{}
	entries, _ := os.ReadDir(dir)
	for _, entry := range entries {
		if filepath.Ext(entry.Name()) == ".parquet" {
			data, err := os.ReadFile(filepath.Join(dir, entry.Name()))
			l.check(err)
			tables[entry.Name()] = data
		}
	}
	return tables
}

// undisturbed returns the tables of one worker left in peace.
func (l lab) undisturbed() map[string][]byte {
	l.Helper()
	l.finish(l.command("undisturbed", "--workers", "1"), 0)
	return l.tables("undisturbed")
}

func (l lab) expectTables(out string, want map[string][]byte) {
	l.Helper()
	got := l.tables(out)
	if len(got) != len(want) || len(want) == 0 {
		l.Fatalf("%s has %d tables, want %d", out, len(got), len(want))
	}
	for name := range want {
		if !bytes.Equal(got[name], want[name]) {
			l.Fatalf("%s: %s differs from the undisturbed run's", out, name)
		}
	}
}

package main

import (
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/rnglab/rnglab/internal/tooltest"
)

const tiny = "{test: nblock, generators: GGL, params: {length: 10, samples: 10}}"

// traced runs cmd under strace, which writes to the file `trace`.
func (l lab) traced(cmd *exec.Cmd, options ...string) *exec.Cmd {
	traced := exec.Command(tooltest.Find(l, "strace"), append(append([]string{"-f", "-o", "trace"}, options...), cmd.Args...)...)
	traced.Dir = l.dir
	return traced
}

func TestLocksAreOpenForWritingAsNFSNeeds(t *testing.T) {
	t.Parallel()
	l := newLab(t, tiny)
	printed := l.finish(l.traced(l.command("out"), "-e", "trace=openat"), 0)
	trace, err := os.ReadFile(filepath.Join(l.dir, "trace"))
	l.check(err)
	opens := regexp.MustCompile(`/locks/\w+", (\w+)`).FindAllStringSubmatch(string(trace), -1)
	for _, open := range opens {
		if open[1] != "O_RDWR" {
			t.Errorf("got %s", open[0])
		}
	}
	if len(opens) == 0 || strings.Contains(printed, "warning") {
		t.Errorf("%d locks were opened\n%s", len(opens), printed)
	}
}

func TestCommandsShareAFolderThatHasNoLocks(t *testing.T) {
	t.Parallel()
	l := newLab(t, tiny)
	want := l.undisturbed()
	var checks []func()
	for _, fault := range []string{"ENOSYS", "ENOLCK", "EOPNOTSUPP"} {
		cmd := l.traced(l.command("out"), "-e", "trace=flock", "-e", "inject=flock:error="+fault)
		printed := l.start(cmd)
		checks = append(checks, func() {
			if err := cmd.Wait(); err != nil || strings.Count(printed.String(), "warning: the file system of out has no locks") != 1 {
				t.Errorf("%s: %v\n%s", fault, err, printed)
			}
		})
	}
	for _, check := range checks {
		check()
	}
	l.expectTables("out", want)
}

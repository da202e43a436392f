//go:build unix

package main

import (
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"
)

// frontDesk stands before each of Slurm's commands, and logs the call. While the file `refuse` is there,
// sbatch refuses. The file `interrupt` stops one scancel, as a second Ctrl-C would.
// With the file `far`, the real cluster goes by that name and the one at hand is empty:
// Slurm's own --clusters needs an accounting database.
const frontDesk = `#!/bin/sh
name=${0##*/} PATH=${PATH#*:} far=
echo "$name $*" >>calls
for arg; do
	shift
	case $arg in --clusters=far) far=1 ;; *) set -- "$@" "$arg" ;; esac
done
if test "$name" = sbatch && test -e refuse; then
	echo "sbatch: error: QOSMaxSubmitJobPerUserLimit" >&2
	exit 1
fi
if test "$name" = scancel && rm interrupt 2>/dev/null; then kill -INT $$; fi
test -e far || exec "$name" "$@"
test -n "$far" || exit 0
case $name in
sbatch) echo "$(sbatch "$@");far" ;;
squeue) echo "CLUSTER: far" && squeue "$@" ;;
*) exec "$name" "$@" ;;
esac
`

// atSite returns a Slurm command of rnglab's that goes through the frontDesk.
func (l lab) atSite(environment []string, args ...string) *exec.Cmd {
	bin := l.TempDir()
	for _, name := range []string{"sbatch", "squeue", "scancel", "scontrol"} {
		l.check(os.WriteFile(filepath.Join(bin, name), []byte(frontDesk), 0o777))
	}
	cmd := l.command("out", append(args, "--executor=slurm")...)
	cmd.Env = slices.Concat(os.Environ(), environment, []string{"PATH=" + bin + ":" + os.Getenv("PATH")})
	return cmd
}

func (l lab) calls(name string) []string {
	log, _ := os.ReadFile(filepath.Join(l.dir, "calls"))
	return regexp.MustCompile(`(?m)^`+name+` .*`).FindAllString(string(log), -1)
}

func (l lab) touch(name string) { l.check(os.WriteFile(filepath.Join(l.dir, name), nil, 0o666)) }

func TestSlurmJobsCannotHide(t *testing.T) {
	for name, c := range map[string]struct {
		environment, options []string
		far                  bool
	}{
		"filters":             {environment: []string{"SQUEUE_STATES=RUNNING", "SQUEUE_PARTITION=other", "SQUEUE_USERS=nobody", "SCANCEL_PARTITION=other", "SBATCH_WAIT=1"}},
		"cluster by option":   {options: []string{"--sbatch-option=--clusters=far"}, far: true},
		"cluster by variable": {environment: []string{"SBATCH_CLUSTERS=far"}, far: true},
	} {
		t.Run(name, func(t *testing.T) {
			l := newSlurmLab(t, endless)
			if c.far {
				l.touch("far")
			}
			l.finish(l.atSite(c.environment, append(c.options, "--detach", "--sbatch-option=--hold")...), 0)
			if c.far { // the batch knows where its job is
				c.environment = nil
			}
			if printed := l.finish(l.atSite(c.environment, "--detach"), 0); strings.Contains(printed, "submitted") || !strings.Contains(printed, "pending: JobHeldUser") {
				t.Errorf("got %s", printed)
			}
			cmd := l.atSite(c.environment)
			printed := l.start(cmd)
			l.await("a look at the queue", func() bool { return len(l.calls("squeue")) > 1 })
			l.touch("interrupt")
			l.check(cmd.Process.Signal(os.Interrupt))
			if status := statusOf(cmd.Wait()); status != 130 {
				t.Errorf("the exit status is %d\n%s", status, printed)
			}
			l.awaitEmptyQueue()
			if calls := l.calls("squeue"); !strings.Contains(calls[0], " --user=") {
				t.Errorf("everyone's jobs are asked for: %s", calls[0])
			}
		})
	}
}

func TestSlurmWaitsOutARefusedResubmission(t *testing.T) {
	// Two runs, each long enough for a task of its own.
	l := newSlurmLab(t, strings.NewReplacer("seeds: 1", "seeds: [1, 2]", "length: 10, samples: 1000", "length: 1000, samples: 1.3e5", "  - R250\n", "").Replace(gated))
	cmd := l.atSite(nil, "--retries=1", "--sbatch-option=--nodelist=node1")
	printed := l.start(cmd)
	lost := l.running(nil)
	healthy := l.running(map[string]bool{lost: true}) // on the same node, so neither has all its memory
	l.touch("refuse")
	l.slurm("scancel", lost)
	l.await("a refusal", func() bool { return len(l.calls("sbatch")) > 1 })
	looks := len(l.calls("squeue"))
	l.await("another try", func() bool { return len(l.calls("squeue")) > looks })
	l.check(os.Remove(filepath.Join(l.dir, "refuse")))
	if running := l.slurm("squeue", "--noheader", "--states=RUNNING", "--format=%i"); !slices.Contains(running, healthy) {
		t.Errorf("%s is not among %v", healthy, running)
	}
	l.openGate()
	if err := cmd.Wait(); err != nil || !strings.Contains(printed.String(), "waiting to try again") || len(l.calls("scancel")) > 0 || len(l.calls("scontrol")) != 1 {
		t.Fatalf("%v\n%s", err, printed)
	}
	l.expectTables("out", l.undisturbed())
}

// Each program waits for the other, so one core would never finish.
func TestSlurmTaskUsesItsCores(t *testing.T) {
	l := newSlurmLab(t, `
test: nblock
seeds: [1, 2]
params: {length: 10, samples: 1000}
generators:
  - type: command
    format: u32le
    command: [sh, -c, 'touch ./at{seed}; until test -e ./at1 -a -e ./at2; do sleep 0.1; done; exec rnglab stream MT19937 --seed {seed} --format u32le']
`)
	// With the user's own request for memory, sbatch would refuse ours.
	printed := l.finish(l.atSite([]string{"GOMAXPROCS=2"}, "--sbatch-option=-c2", "--sbatch-option=--mem=500M"), 0)
	if !strings.Contains(printed, "array of 1 task") || len(l.calls("sbatch")) != 1 {
		t.Errorf("got %s", printed)
	}
	l.expectTables("out", l.undisturbed())
}

// On its first start the program kills its task, as the kernel does one that is out of memory.
func TestSlurmAsksForMoreMemoryAndThenForNone(t *testing.T) {
	l := newSlurmLab(t, `
test: nblock
seeds: 1
params: {length: 10, samples: 1000}
generators:
  - type: command
    format: u32le
    command: [sh, -c, 'test -e ./once && exec rnglab stream MT19937 --format u32le; touch ./once; kill -9 $PPID']
`)
	printed := l.finish(l.atSite(nil, "--sbatch-option=-c2"), 0)
	var asked []string
	for _, call := range l.calls("sbatch") {
		asked = append(asked, regexp.MustCompile(`--mem\S*`).FindString(call))
	}
	// A node has 8000 MB, which is too little for two cores of the second request.
	if !slices.Equal(asked, []string{"--mem-per-cpu=1536M", "--mem-per-cpu=6144M", ""}) || !strings.Contains(printed, "default memory") {
		t.Errorf("it asked for %q\n%s", asked, printed)
	}
}

// The files' ends change behind rnglab's back, which only a task that read them through would notice.
func TestSlurmTasksHashNoFileAgain(t *testing.T) {
	l := newSlurmLab(t, `
test: nblock
seeds: 1
params: {length: 10, samples: 1000}
generators:
  - {name: stored, type: file, path: numbers, format: u32le}
  - {name: piped, type: command, command: [cat, numbers], format: u32le}
`)
	l.says(nil, "sh", "-c", "rnglab stream MT19937 --format u32le --count 1e6 >numbers")
	l.finish(l.command("out", "--executor=slurm", "--detach", "--sbatch-option=--hold"), 0)
	l.says(nil, "sh", "-c", "mv numbers kept; { head -c 3999996 kept; printf abcd; } >numbers; touch -r kept numbers")
	l.slurm("scontrol", "release", l.slurm("squeue", "--noheader", "--format=%F")[0])
	l.awaitEmptyQueue()
	l.says(nil, "mv", "kept", "numbers")
	if plan := l.plan("out"); !strings.Contains(plan, `"cached_runs": 2`) {
		t.Errorf("got %s", plan)
	}
}

//go:build unix

package main

import (
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/rnglab/rnglab/internal/tooltest"
)

// newSlurmLab takes only the cluster of .ci/slurm.sh, since these tests cancel jobs.
func newSlurmLab(t *testing.T, spec string) lab {
	if config, _ := os.ReadFile(os.Getenv("SLURM_CONF")); !strings.Contains(string(config), "ClusterName=local\n") {
		tooltest.Missing(t, `there is no Slurm cluster to test on; as root, start one with: eval "$(.ci/slurm.sh start DIR)"`)
	}
	l := newLab(t, spec)
	t.Cleanup(func() {
		l.slurm("scancel", "--partition=main")
		l.awaitEmptyQueue()
	})
	return l
}

func (l lab) slurm(name string, args ...string) []string {
	return strings.Fields(l.finish(exec.Command(name, args...), 0))
}

func (l lab) awaitEmptyQueue() {
	l.await("an empty queue", func() bool { return len(l.slurm("squeue", "--noheader")) == 0 })
}

// running waits for a task other than those seen, and returns it.
func (l lab) running(seen map[string]bool) (task string) {
	l.await("a running task", func() bool {
		for _, task = range l.slurm("squeue", "--noheader", "--states=RUNNING", "--format=%i") {
			if !seen[task] {
				return true
			}
		}
		return false
	})
	return task
}

func TestSlurmGivesTheLocalTables(t *testing.T) {
	l := newSlurmLab(t, varied+"  - {test: nblock, generators: R250, params: {length: 1000, samples: 2e7}}\n")
	const out = `it's "odd" $(touch run) %j \n; &`
	printed := l.finish(l.command(out, "--executor=slurm", "--partition=main", "--time=10", "--sbatch-option=--comment=two words"), 0)
	l.expectTables(out, l.undisturbed())
	// The cluster's MaxArraySize is 6, and would refuse more.
	if strings.Count(printed, "submitted") != 1 || strings.Contains(printed, "array of 1 task") {
		t.Errorf("got %s", printed)
	}
	if left, _ := os.ReadDir(filepath.Join(l.dir, out, ".rnglab", "slurm")); len(left) != 1 {
		t.Errorf("%d files are left beside the lock", len(left)-1)
	}
}

// gated is a spec with a run that waits for the file `open`, after it has made the file `started`.
const gated = `
test: nblock
seeds: 1
params: {length: 10, samples: 1000}
generators:
  - R250
  - name: gated
    timeout: 600
    type: command
    format: u32le
    command: [sh, -c, 'touch ./started; until test -e ./open; do sleep 0.1; done; exec rnglab stream MT19937 --format u32le']
`

func (l lab) awaitGate() {
	l.await("the gated run", func() bool {
		_, err := os.Stat(filepath.Join(l.dir, "started"))
		return err == nil
	})
}

func (l lab) openGate() { l.touch("open") }

func TestSlurmRedoesACancelledTask(t *testing.T) {
	l := newSlurmLab(t, gated)
	cmd := l.command("out", "--executor=slurm")
	printed := l.start(cmd)
	l.awaitGate()
	task := l.running(nil)
	l.slurm("scancel", task)
	l.running(map[string]bool{task: true})
	l.openGate()
	if err := cmd.Wait(); err != nil || !strings.Contains(printed.String(), "submitted lost work again") {
		t.Fatalf("%v\n%s", err, printed)
	}
	l.expectTables("out", l.undisturbed())
}

// On its first start the program plays Slurm: it is signalled, and its task a moment later.
func TestSlurmRedoesATaskWhoseProgramIsSignalledFirst(t *testing.T) {
	l := newSlurmLab(t, `
test: nblock
seeds: 1
params: {length: 10, samples: 1000}
generators:
  - type: command
    format: u32le
    command:
      - sh
      - -c
      - |
        test -e ./once && exec rnglab stream MT19937 --format u32le
        touch ./once
        setsid sh -c "sleep 0.5; kill $PPID" >/dev/null 2>&1 &
        sleep 0.2
        kill $$
`)
	if printed := l.finish(l.command("out", "--executor=slurm"), 0); !strings.Contains(printed, "submitted lost work again") {
		t.Errorf("got %s", printed)
	}
}

func TestSlurmGivesUpOnATaskThatIsAlwaysLost(t *testing.T) {
	l := newSlurmLab(t, gated)
	cmd := l.command("out", "--executor=slurm", "--retries=1")
	printed, seen := l.start(cmd), map[string]bool{}
	for range 2 {
		task := l.running(seen)
		seen[task] = true
		l.slurm("scancel", task)
	}
	if status := statusOf(cmd.Wait()); status != 3 || !strings.Contains(printed.String(), "2 times in a row") {
		t.Errorf("the exit status is %d\n%s", status, printed)
	}
}

func TestSlurmInterruptCancelsTheJobs(t *testing.T) {
	l := newSlurmLab(t, endless)
	cmd := l.command("out", "--executor=slurm")
	printed := l.start(cmd)
	l.running(nil)
	l.check(cmd.Process.Signal(os.Interrupt))
	if status := statusOf(cmd.Wait()); status != 130 {
		t.Errorf("the exit status is %d\n%s", status, printed)
	}
	l.awaitEmptyQueue()
}

func TestSlurmDetachedJobsArePickedUp(t *testing.T) {
	l := newSlurmLab(t, gated)
	printed := l.finish(l.command("out", "--executor=slurm", "--detach"), 0)
	l.awaitGate()
	printed += l.finish(l.command("out", "--executor=slurm", "--detach"), 0)
	l.openGate()
	printed += l.finish(l.command("out", "--executor=slurm"), 0)
	if strings.Count(printed, "submitted") != 1 {
		t.Errorf("got %s", printed)
	}
	l.expectTables("out", l.undisturbed())
}

func TestSlurmReportsWhatWentWrong(t *testing.T) {
	l := newSlurmLab(t, "{test: nblock, seeds: 1, generators: [{type: command, command: [sh, -c, 'echo no licence >&2; exit 7'], format: u32le}]}")
	if printed := l.finish(l.command("out", "--executor=slurm", "--partition=absent"), 3); !strings.Contains(printed, "invalid partition") {
		t.Errorf("got %s", printed)
	}
	if printed := l.finish(l.command("out", "--executor=slurm"), 3); !strings.Contains(printed, "no licence") || strings.Count(printed, "submitted") != 1 {
		t.Errorf("got %s", printed)
	}
	l.finish(l.command("out", "--executor=slurm", "--detach"), 0)
	l.awaitEmptyQueue()
	if printed := l.finish(l.command("out", "--executor=slurm", "--detach"), 3); !strings.Contains(printed, "no licence") {
		t.Errorf("picking up a detached job: got %s", printed)
	}
}

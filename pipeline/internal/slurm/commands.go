package slurm

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"os/exec"
	"regexp"
	"strconv"
	"strings"
	"time"
)

// Settings are the user's say in how tasks are submitted.
type Settings struct {
	Partition, Account, Time string
	Extra                    []string // further options of sbatch
	Tasks                    int      // at most, in one array
	Retries                  int      // of a lost task
	Detach                   bool     // submit, and do not wait
}

// call runs one of Slurm's commands, with no shell.
func call(ctx context.Context, name string, args ...string) (string, error) {
	var stderr bytes.Buffer
	cmd := exec.CommandContext(ctx, name, args...)
	cmd.Stderr, cmd.WaitDelay = &stderr, 100*time.Millisecond
	out, err := cmd.Output()
	if errors.Is(err, exec.ErrNotFound) {
		return "", fmt.Errorf("the executor slurm needs %s on the PATH; run it where jobs can be submitted", name)
	} else if err != nil {
		return "", fmt.Errorf("%s failed (%w): %s", name, err, bytes.TrimSpace(stderr.Bytes()))
	}
	return string(out), nil
}

var limitSetting = regexp.MustCompile(`(?i)\b(?:MaxArraySize|max_array_tasks)\s*=\s*(\d+)`)

// arrayLimit returns how many tasks the site lets an array have, if that is fewer than most.
func arrayLimit(ctx context.Context, most int) (int, error) {
	config, err := call(ctx, "scontrol", "show", "config")
	if err != nil {
		return 0, err
	}
	for _, match := range limitSetting.FindAllStringSubmatch(config, -1) {
		if limit, err := strconv.Atoi(match[1]); err == nil {
			most = min(most, limit)
		}
	}
	if most == 0 {
		return 0, errors.New("this cluster allows no job arrays: its MaxArraySize is 0")
	}
	return most, nil
}

func sbatch(ctx context.Context, s Settings, b *batch) (job string, err error) {
	args := []string{"--ntasks=1", "--cpus-per-task=1"}
	for _, option := range [][2]string{{"partition", s.Partition}, {"account", s.Account}, {"time", s.Time}} {
		if option[1] != "" {
			args = append(args, "--"+option[0]+"="+option[1])
		}
	}
	// Ours come last, so that they win. The script opens its own log, since
	// --output would read a % or a \ in the path as a pattern.
	args = append(append(args, s.Extra...), "--parsable", "--job-name="+b.name(), "--output=/dev/null",
		fmt.Sprintf("--array=0-%d", len(b.Tasks)-1), b.path(scriptFile), b.dir)
	out, err := call(ctx, "sbatch", args...)
	job, _, _ = strings.Cut(strings.TrimSpace(out), ";")
	return job, err
}

// queued returns the tasks that are waiting or running, by job name.
func queued(ctx context.Context, names []string) (map[string][]int, error) {
	out, err := call(ctx, "squeue", "--noheader", "--all", "--array", "--format=%j %K", "--name="+strings.Join(names, ","))
	tasks := map[string][]int{}
	for line := range strings.Lines(out) {
		name, index, _ := strings.Cut(strings.TrimSpace(line), " ")
		if task, err := strconv.Atoi(index); err == nil {
			tasks[name] = append(tasks[name], task)
		}
	}
	return tasks, err
}

func scancel(ctx context.Context, name string) error {
	_, err := call(ctx, "scancel", "--name="+name)
	return err
}

package slurm

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"
)

// misleading matches the variables that would hide our jobs, send a command to
// another cluster than we say, or make it wait.
var misleading = regexp.MustCompile(`^(SQUEUE_|SCANCEL_|SCONTROL_|(SLURM_CLUSTERS|SBATCH_CLUSTERS|SBATCH_WAIT)=)`)

// call runs one of Slurm's commands, with no shell, for some clusters or else the one at hand.
func call(ctx context.Context, name, clusters string, args ...string) (string, error) {
	if clusters != "" {
		args = append([]string{"--clusters=" + clusters}, args...)
	}
	var stderr bytes.Buffer
	cmd := exec.CommandContext(ctx, name, args...)
	cmd.Env, cmd.Stderr, cmd.WaitDelay = slices.DeleteFunc(os.Environ(), misleading.MatchString), &stderr, 100*time.Millisecond
	out, err := cmd.Output()
	if errors.Is(err, exec.ErrNotFound) {
		return "", fmt.Errorf("the executor slurm needs %s on the PATH; run it where jobs can be submitted", name)
	} else if err != nil {
		return "", fmt.Errorf("%s failed (%w): %s", name, err, bytes.TrimSpace(stderr.Bytes()))
	}
	return string(out), nil
}

var limitSetting = regexp.MustCompile(`(?i)\b(?:MaxArraySize|max_array_tasks)\s*=\s*(\d+)`)

// arrayLimit returns how many tasks all the clusters let an array have, if that is fewer than most.
func arrayLimit(ctx context.Context, clusters string, most int) (int, error) {
	if strings.EqualFold(clusters, "all") { // scontrol asks only one
		clusters = ""
	}
	for cluster := range strings.SplitSeq(clusters, ",") {
		config, err := call(ctx, "scontrol", cluster, "show", "config")
		if err != nil {
			return 0, err
		}
		for _, match := range limitSetting.FindAllStringSubmatch(config, -1) {
			if limit, err := strconv.Atoi(match[1]); err == nil {
				most = min(most, limit)
			}
		}
	}
	if most == 0 {
		return 0, errors.New("this cluster allows no job arrays: its MaxArraySize is 0")
	}
	return most, nil
}

// receipt is sbatch's answer, among whatever a site's wrapper prints.
var receipt = regexp.MustCompile(`(?m)^(\d+)(?:;(\S+))?$`)

// sbatch asks for so many megabytes a core, unless that is 0. It returns the job, and its cluster if sbatch names one.
func sbatch(ctx context.Context, s Settings, b *batch, megabytes int) (job, cluster string, err error) {
	args := []string{"--ntasks=1", "--cpus-per-task=1"}
	if megabytes > 0 {
		args = append(args, fmt.Sprintf("--mem-per-cpu=%dM", megabytes))
	}
	for _, option := range [][2]string{{"partition", s.Partition}, {"account", s.Account}, {"time", s.Time}} {
		if option[1] != "" {
			args = append(args, "--"+option[0]+"="+option[1])
		}
	}
	// Ours come last, so that they win. The script opens its own log, since
	// --output would read a % or a \ in the path as a pattern.
	args = append(append(args, s.Extra...), "--parsable", "--job-name="+b.name(), "--output=/dev/null",
		fmt.Sprintf("--array=0-%d", len(b.Tasks)-1), b.path(scriptFile), b.dir)
	out, err := call(ctx, "sbatch", b.clusters, args...)
	if match := receipt.FindStringSubmatch(out); match != nil {
		return match[1], match[2], err
	}
	return b.name(), "", err
}

// An entry is a task that is waiting or running.
type entry struct {
	job    string
	task   int
	reason string // why it waits, if Slurm has said
}

// mine spares a site's controller the sending of everyone's jobs.
func mine() string { return fmt.Sprint("--user=", os.Getuid()) }

// squeue adds to entries the tasks of the jobs with these names.
func squeue(ctx context.Context, clusters string, names []string, entries map[string][]entry) error {
	out, err := call(ctx, "squeue", clusters, mine(), "--noheader", "--all", "--array", "--format=%j %K %F %T %r", "--name="+strings.Join(names, ","))
	for line := range strings.Lines(out) {
		fields := append(strings.Fields(line), "", "", "", "")
		task, err := strconv.Atoi(fields[1])
		if err != nil || task < 0 { // a heading, as each cluster has
			continue
		}
		e := entry{job: fields[2], task: task}
		if reason := strings.TrimSpace(strings.Join(fields[4:], " ")); fields[3] == "PENDING" && reason != "None" {
			e.reason = reason
		}
		entries[fields[0]] = append(entries[fields[0]], e)
	}
	return err
}

func scancel(ctx context.Context, b *batch) error {
	_, err := call(ctx, "scancel", b.clusters, mine(), "--name="+b.name())
	return err
}

package slurm

import (
	"cmp"
	"context"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"time"

	"github.com/rnglab/rnglab/pipeline/spec"
)

// followed is a batch that was in the queue at the last look.
type followed struct {
	*batch
	ours   bool // it has runs of this controller's
	queued map[int]bool
}

// adopt follows the batches that earlier controllers left.
func (c *Controller) adopt() {
	c.batches, c.attempts, c.lastLog, c.said = map[string]*followed{}, map[spec.ID]int{}, map[spec.ID]string{}, map[string]bool{}
	entries, _ := os.ReadDir(c.root())
	for _, entry := range entries {
		if strings.HasPrefix(entry.Name(), namePrefix) {
			// One that cannot be read was never submitted, and goes at the first look.
			b, _ := readBatch(filepath.Join(c.root(), entry.Name()))
			b.clusters = c.clusters() // the best guess for one of the first release
			if noted, err := os.ReadFile(b.path(clustersFile)); err == nil {
				b.clusters = string(noted)
			}
			c.follow(b)
		}
	}
}

func (c *Controller) follow(b *batch) {
	f := &followed{batch: b, queued: map[int]bool{}}
	for i, t := range b.Tasks {
		f.queued[i] = true
		for id := range t.runs {
			f.ours = f.ours || c.Ledger.Open(id)
		}
	}
	c.batches[b.name()] = f
}

func (c *Controller) forget(b *batch) {
	delete(c.batches, b.name())
	_ = os.RemoveAll(b.dir) // or the next controller will
}

// look brings the ledger up to date, and returns its runs that are in queued tasks.
func (c *Controller) look(ctx context.Context) (busy map[spec.ID]bool, err error) {
	names, entries := map[string][]string{}, map[string][]entry{}
	for name, b := range c.batches {
		names[b.clusters] = append(names[b.clusters], name)
	}
	for clusters, names := range names {
		if err := squeue(ctx, clusters, names, entries); err != nil {
			return nil, err
		}
	}
	// After the queue, so that a task which has left it has been read to its end.
	c.Ledger.Load(c.Store, c.Since)
	busy = map[spec.ID]bool{}
	for name, b := range c.batches {
		ended := b.queued
		b.queued = map[int]bool{}
		for _, e := range entries[name] {
			if e.task >= len(b.Tasks) {
				continue
			}
			delete(ended, e.task)
			b.queued[e.task] = true
			for id := range b.Tasks[e.task].runs {
				if c.Ledger.Run(id) != nil {
					busy[id] = true
				}
			}
			if e.reason != "" && b.ours {
				c.sayOnce(fmt.Sprintf("job %s has tasks pending: %s (%s)", e.job, e.reason, cmp.Or(reasons[e.reason], "see `man squeue`")))
			}
		}
		for i := range ended {
			c.readRemains(b.batch, i)
		}
		if len(entries[name]) == 0 {
			c.forget(b.batch)
		}
	}
	return busy, nil
}

// reasons explains the commonest waits, and those that do not end by themselves.
var reasons = map[string]string{
	"Resources":                       "no node has room yet",
	"Priority":                        "other jobs come first",
	"JobHeldUser":                     "it is held until `scontrol release`",
	"JobHeldAdmin":                    "an administrator holds it",
	"PartitionDown":                   "the partition starts no jobs at present",
	"PartitionTimeLimit":              "it will never start: --time is over the partition's limit",
	"QOSMaxWallDurationPerJobLimit":   "it will never start: --time is over the limit of its QOS",
	"AssocMaxWallDurationPerJobLimit": "it will never start: --time is over the account's limit",
	"DependencyNeverSatisfied":        "it will never start: a job that it depends on has failed",
}

// readRemains takes note of what an ended task has to say.
func (c *Controller) readRemains(b *batch, task int) {
	failed := failures{}
	finished := readGob(b.failures(task), &failed) == nil
	for id, failure := range failed {
		c.Ledger.Fail(id, failure)
	}
	log, err := os.ReadFile(b.log(task))
	if len(log) > 0 {
		for id := range b.Tasks[task].runs {
			c.lastLog[id] = "; the last one said: " + strings.TrimSpace(string(log[max(len(log)-1000, 0):]))
		}
	} else if err == nil && !finished {
		// A task that is cancelled or out of time gets to say so. One that is out of memory does not.
		c.leastMemory = max(c.leastMemory, memoryGrowth*b.Megabytes)
	}
}

func (c *Controller) cancel() {
	ctx, stop := context.WithTimeout(context.Background(), 1500*time.Millisecond)
	defer stop()
	for name, b := range c.batches {
		if !b.ours {
			continue
		}
		err := scancel(ctx, b.batch)
		if err != nil { // a second Ctrl-C reaches scancel too
			err = scancel(ctx, b.batch)
		}
		if err != nil {
			c.Note(fmt.Sprintf("the job %s may still be in the queue: %v", name, err))
		}
	}
}

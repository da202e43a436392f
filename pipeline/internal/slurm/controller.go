// Package slurm computes shards as Slurm job arrays.
//
// Tasks leave their tallies in the cache, on a file system that all nodes
// share. The controller only compares the cache with the queue: a run that is
// neither finished nor in a queued task is submitted. So it needs no accounting
// database, and a new controller goes on from wherever the last one stopped.
package slurm

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"github.com/gofrs/flock"

	"github.com/rnglab/rnglab/generators/stream"
	"github.com/rnglab/rnglab/internal/number"
	"github.com/rnglab/rnglab/pipeline/internal/cache"
	"github.com/rnglab/rnglab/pipeline/internal/specfile"
	"github.com/rnglab/rnglab/pipeline/internal/work"
	"github.com/rnglab/rnglab/pipeline/spec"
)

// ErrDetached says that jobs are still in the queue, as was asked.
var ErrDetached = errors.New("detached")

// A Controller gets a ledger's runs computed on the cluster.
type Controller struct {
	Settings
	Dir         string // of the cache
	Experiments []*spec.Experiment
	Ledger      *work.Ledger
	Store       *cache.Store
	Stamp       int64 // for the pieces that it asks for
	Since       int64 // older pieces do not count
	Progress    func(work.Progress)
	Note        func(string)

	batches  map[string]*followed
	attempts map[spec.ID]int
	lastLog  map[spec.ID]string
}

// followed is a batch that was in the queue at the last look.
type followed struct {
	*batch
	ours   bool // it has runs of this controller's
	queued map[int]bool
}

const (
	soonestLook, latestLook = 250 * time.Millisecond, 15 * time.Second
	// mostSilences is how often in a row squeue may fail, as it does while a site's controller restarts.
	mostSilences = 5
)

// Run returns when every run has finished or failed.
func (c *Controller) Run(ctx context.Context) (err error) {
	gaps := c.Ledger.Gaps()
	if len(gaps) == 0 {
		return nil
	}
	for _, gap := range gaps {
		if gap.Run.Stream.Supply == stream.Pipe {
			return work.Failure{Text: gap.Run.Generator.Name + " is a pipe, which a cluster's nodes cannot read; use a file or a command", BadInput: true}
		}
	}
	lock, err := c.lock(ctx)
	if err != nil {
		return err
	}
	defer lock.Close()
	c.adopt()
	defer func() {
		if err != nil && !c.Detach {
			c.cancel()
		}
	}()

	began, whole, silences := time.Now(), work.Share(gaps), 0
	for first := true; ; first = false {
		busy, err := c.look(ctx)
		if err == nil {
			silences = 0
			if first && len(busy) > 0 {
				c.Note(fmt.Sprintf("following %s already in the queue", number.Count(len(busy), "run")))
			}
			gaps = c.Ledger.Gaps()
			c.Progress(progress(whole, work.Share(gaps)))
			if len(gaps) == 0 && (len(busy) == 0 || c.Detach) {
				return nil
			}
			if err := c.submit(ctx, slices.DeleteFunc(gaps, func(gap work.Span) bool { return busy[gap.Run.ID] })); err != nil {
				return err
			}
			if c.Detach {
				return ErrDetached
			}
		} else if silences++; first || silences > mostSilences {
			c.Detach = ctx.Err() == nil // the jobs may be well, and cannot be reached to be cancelled
			return err
		}
		select {
		case <-ctx.Done():
			return ctx.Err()
		case <-time.After(min(max(time.Since(began)/20, soonestLook), latestLook)):
		}
	}
}

func progress(whole, left []work.Shard) (p work.Progress) {
	for _, shard := range whole {
		p.Numbers += float64(shard.Numbers())
	}
	p.Share = max(1-work.Cost(left)/work.Cost(whole), 0)
	p.Numbers *= p.Share
	return p
}

func (c *Controller) root() string { return filepath.Join(c.Dir, "slurm") }

// lock keeps two controllers from submitting the same work or cancelling each other's.
func (c *Controller) lock(ctx context.Context) (lock *flock.Flock, err error) {
	if c.Dir, err = filepath.Abs(c.Dir); err != nil {
		return nil, err
	}
	if err := os.MkdirAll(c.root(), 0o777); err != nil {
		return nil, err
	}
	lock = flock.New(filepath.Join(c.root(), "lock"))
	locked, err := lock.TryLock()
	if err == nil && !locked {
		c.Note("waiting for another rnglab that runs Slurm jobs for this output folder")
		_, err = lock.TryLockContext(ctx, soonestLook)
	}
	return lock, err
}

// adopt follows the batches that earlier controllers left.
func (c *Controller) adopt() {
	c.batches, c.attempts, c.lastLog = map[string]*followed{}, map[spec.ID]int{}, map[spec.ID]string{}
	entries, _ := os.ReadDir(c.root())
	for _, entry := range entries {
		if strings.HasPrefix(entry.Name(), namePrefix) {
			// One that cannot be read was never submitted, and goes at the first look.
			b, _ := readBatch(filepath.Join(c.root(), entry.Name()))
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

// look brings the ledger up to date, and returns its runs that are in queued tasks.
func (c *Controller) look(ctx context.Context) (busy map[spec.ID]bool, err error) {
	var tasks map[string][]int
	if len(c.batches) > 0 {
		if tasks, err = queued(ctx, slices.Collect(maps.Keys(c.batches))); err != nil {
			return nil, err
		}
	}
	// After the queue, so that a task which has left it has been read to its end.
	c.Ledger.Load(c.Store, c.Since)
	busy = map[spec.ID]bool{}
	for name, b := range c.batches {
		ended := b.queued
		b.queued = map[int]bool{}
		for _, i := range tasks[name] {
			if i >= len(b.Tasks) {
				continue
			}
			delete(ended, i)
			b.queued[i] = true
			for id := range b.Tasks[i].runs {
				if c.Ledger.Run(id) != nil {
					busy[id] = true
				}
			}
		}
		for i := range ended {
			c.readRemains(b.batch, i)
		}
		if len(tasks[name]) == 0 {
			delete(c.batches, name)
			_ = os.RemoveAll(b.dir) // or the next controller will
		}
	}
	return busy, nil
}

// readRemains takes note of what an ended task has to say.
func (c *Controller) readRemains(b *batch, task int) {
	if failed := (failures{}); readGob(b.failures(task), &failed) == nil {
		for id, failure := range failed {
			c.Ledger.Fail(id, failure)
		}
	}
	if log, _ := os.ReadFile(b.log(task)); len(log) > 0 {
		for id := range b.Tasks[task].runs {
			c.lastLog[id] = "; the last one said: " + strings.TrimSpace(string(log[max(len(log)-1000, 0):]))
		}
	}
}

func (c *Controller) submit(ctx context.Context, gaps []work.Span) error {
	again, counted := false, map[spec.ID]bool{}
	for _, gap := range gaps {
		if id := gap.Run.ID; !counted[id] {
			counted[id], again = true, again || c.attempts[id] > 0
			if c.attempts[id]++; c.attempts[id] > 1+c.Retries {
				c.Ledger.Fail(id, work.Failure{Text: fmt.Sprintf(
					"Slurm tasks ended before their work did, %s in a row: they were cancelled, ran out of time or memory, or cannot see %s%s",
					number.Count(1+c.Retries, "time"), c.Dir, c.lastLog[id])})
			}
		}
	}
	if gaps = slices.DeleteFunc(gaps, func(gap work.Span) bool { return !c.Ledger.Open(gap.Run.ID) }); len(gaps) == 0 {
		return nil
	}
	limit, err := arrayLimit(ctx, c.Tasks)
	if err != nil {
		return err
	}
	b := &batch{Stamp: c.Stamp, Tasks: pack(work.Share(gaps), limit)}
	for _, e := range c.Experiments {
		dir, err := filepath.Abs(e.Source.Dir)
		if err != nil {
			return err
		}
		s := source{e.Source.File, dir, e.Source.Profile, e.Source.Text}
		if s.Text == nil { // a program made the spec
			if s.Text, err = specfile.Write(e.Spec); err != nil {
				return err
			}
			s.Profile = ""
		}
		b.Sources = append(b.Sources, s)
	}
	if err := b.write(c.root()); err != nil {
		return err
	}
	c.follow(b) // first, since an interrupted sbatch may yet have submitted it
	job, err := sbatch(ctx, c.Settings, b)
	if err != nil {
		return err
	}
	what := "submitted job %s, an array of %s"
	if again {
		what = "submitted lost work again as job %s, an array of %s"
	}
	c.Note(fmt.Sprintf(what, job, number.Count(len(b.Tasks), "task")))
	return nil
}

func (c *Controller) cancel() {
	ctx, stop := context.WithTimeout(context.Background(), 1500*time.Millisecond)
	defer stop()
	for name, b := range c.batches {
		if !b.ours {
			continue
		}
		if err := scancel(ctx, name); err != nil {
			c.Note(fmt.Sprintf("the job %s may still be in the queue: %v", name, err))
		}
	}
}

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
	"path/filepath"
	"slices"
	"time"

	"github.com/rnglab/rnglab/generators/stream"
	"github.com/rnglab/rnglab/internal/filelock"
	"github.com/rnglab/rnglab/internal/number"
	"github.com/rnglab/rnglab/internal/userpath"
	"github.com/rnglab/rnglab/pipeline/internal/cache"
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
	attempts map[spec.ID]int // how often each run has been in a job that Slurm took
	lastLog  map[spec.ID]string
	said     map[string]bool

	arrayLimit   int  // 0 until the site has been asked
	leastMemory  int  // a core, in megabytes, once a task seems to have lacked it
	underway     bool // a job of its runs has been in the queue
	fruitlessFor int  // turns in a row at which Slurm failed us, with no job known to be at work
}

// mostFruitless turns outlast the restart of a site's controller.
const mostFruitless = 10

// queuePause is the time from one look at the queue to the next. Sites ask for few.
func queuePause(elapsed time.Duration) time.Duration {
	return min(max(elapsed, 2*time.Second), time.Minute)
}

// cachePause is the same for the cache, which shows progress at no cost to Slurm.
func cachePause(elapsed time.Duration) time.Duration {
	return min(max(elapsed/20, 250*time.Millisecond), 15*time.Second)
}

// Run returns when every run has finished or failed. Only an interruption cancels jobs.
func (c *Controller) Run(ctx context.Context) error {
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
	defer lock.Unlock()
	c.adopt()
	defer func() {
		if ctx.Err() != nil && !c.Detach {
			c.cancel()
		}
	}()

	began, whole := time.Now(), work.Share(gaps)
	for nextTurn := began; ; {
		if time.Now().Before(nextTurn) {
			c.Ledger.Load(c.Store, c.Since)
		} else if !lock.Held() {
			return errors.New("another rnglab took the jobs over while this one was suspended")
		} else if over, err := c.turn(ctx); over {
			return err
		} else {
			nextTurn = time.Now().Add(queuePause(time.Since(began)))
		}
		left := c.Ledger.Gaps()
		if len(left) == 0 && len(gaps) > 0 { // so the last tasks are leaving the queue
			began, nextTurn = time.Now(), time.Now().Add(cachePause(0))
		}
		gaps = left
		c.Progress(progress(whole, work.Share(gaps)))
		select {
		case <-ctx.Done():
			return ctx.Err()
		case <-time.After(min(cachePause(time.Since(began)), time.Until(nextTurn))):
		}
	}
}

// turn looks at the queue, and submits what is neither there nor done.
func (c *Controller) turn(ctx context.Context) (over bool, err error) {
	busy, err := c.look(ctx)
	if err == nil {
		if len(busy) > 0 && !c.underway {
			c.underway = true
			c.Note(fmt.Sprintf("following %s already in the queue", number.Count(len(busy), "run")))
		}
		err = c.submit(ctx, slices.DeleteFunc(c.Ledger.Gaps(), func(gap work.Span) bool { return busy[gap.Run.ID] }))
	}
	if c.fruitlessFor++; err == nil || len(busy) > 0 {
		c.fruitlessFor = 0
	}
	switch {
	case err == nil && len(c.Ledger.Gaps()) == 0:
		return len(busy) == 0 || c.Detach, nil
	case err == nil && c.Detach:
		return true, ErrDetached
	case err == nil:
		return false, nil
	case ctx.Err() != nil || !c.underway: // a first refusal is most often a mistake in the settings
		return true, err
	case c.Detach || c.fruitlessFor > mostFruitless:
		return true, fmt.Errorf("%w\njobs in the queue go on and finished work is cached, so run the command again later", err)
	}
	c.sayOnce(fmt.Sprintf("warning: waiting to try again, since %v", err))
	return false, nil
}

func (c *Controller) sayOnce(text string) {
	if !c.said[text] {
		c.said[text] = true
		c.Note(text)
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
func (c *Controller) lock(ctx context.Context) (lock *filelock.Lock, err error) {
	if c.Dir, err = userpath.Abs(c.Dir); err != nil {
		return nil, err
	}
	path := filepath.Join(c.root(), "lock")
	if lock, err = filelock.Try(path); lock != nil || err != nil {
		return lock, err
	}
	c.Note("waiting for another rnglab that runs Slurm jobs for this output folder")
	return filelock.Wait(ctx, path)
}

package slurm

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strconv"
	"sync"
	"time"

	"github.com/rnglab/rnglab/internal/filememo"
	"github.com/rnglab/rnglab/pipeline/catalog"
	"github.com/rnglab/rnglab/pipeline/internal/cache"
	"github.com/rnglab/rnglab/pipeline/internal/specfile"
	"github.com/rnglab/rnglab/pipeline/internal/work"
	"github.com/rnglab/rnglab/pipeline/spec"
)

// failures are the runs that a task could not finish, and that another would not either.
type failures map[spec.ID]work.Failure

// signalDelay is how long a task waits before it reports a failure. Slurm ends
// a task by signalling its processes one by one, so a generator program may die
// first; that task is lost, to be submitted again, and has not failed.
const signalDelay = 3 * time.Second

// Work does one task of the batch in dir, on a node, and leaves its tallies in the cache.
func Work(ctx context.Context, c *catalog.Catalog, dir string, index int) error {
	b, err := readBatch(dir)
	if err != nil {
		return err
	}
	if index < 0 || index >= len(b.Tasks) {
		return fmt.Errorf("the batch has no task %d", index)
	}
	filememo.Preload(b.Files)
	shards, err := b.shards(c, index)
	if err != nil {
		return err
	}
	store, failed := cache.Open(filepath.Dir(filepath.Dir(dir))), failures{}
	ctx, stop := context.WithCancelCause(ctx)
	defer stop(nil)
	var mu sync.Mutex
	pool := work.Pool{
		Workers: givenCores(),
		Save: func(p cache.Piece) {
			p.Stamp = b.Stamp
			if err := store.Put(p); err != nil {
				stop(err)
			}
		},
		Done: func(float64, ...cache.Piece) {},
		Fail: func(id spec.ID, err work.Failure) {
			mu.Lock()
			defer mu.Unlock()
			failed[id] = err
		},
		Progress: func(work.Progress) {},
	}
	pool.Run(ctx, work.Split(shards, work.ShardSeconds(work.Cost(shards), pool.Workers)))
	mu.Lock() // an interrupted pool may leave a worker behind
	defer mu.Unlock()
	if len(failed) > 0 {
		select {
		case <-ctx.Done():
		case <-time.After(signalDelay):
		}
	}
	if err := errors.Join(context.Cause(ctx), store.Close()); err != nil {
		return err
	}
	return writeGob(b.failures(index), failed) // even if empty, to show that the task came to its end
}

// givenCores asks Slurm, since a site may let a task see cores that are not its own.
func givenCores() int {
	n, _ := strconv.Atoi(os.Getenv("SLURM_CPUS_ON_NODE"))
	return min(max(n, 1), runtime.GOMAXPROCS(0))
}

func (b *batch) shards(c *catalog.Catalog, index int) (shards []work.Shard, err error) {
	runs := map[spec.ID]*spec.Run{}
	for i, s := range b.Sources {
		if b.Needs != nil && !slices.Contains(b.Needs[index], i) {
			continue
		}
		e, err := specfile.Parse(spec.Source{Catalog: c, File: s.File, Dir: s.Dir, Profile: s.Profile, Text: s.Text})
		if err != nil {
			return nil, err
		}
		for _, run := range e.Runs() {
			runs[run.ID] = run
		}
	}
	for _, spans := range b.Tasks[index] {
		var shard work.Shard
		for _, s := range spans {
			if runs[s.Run] == nil {
				return nil, errors.New("an input file or program is not what it was when the job was submitted")
			}
			shard = append(shard, work.Span{Run: runs[s.Run], From: s.From, Units: s.Units, Resume: s.Resume})
		}
		shards = append(shards, shard)
	}
	return shards, nil
}

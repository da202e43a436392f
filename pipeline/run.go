package pipeline

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"sync"
	"time"

	"github.com/rnglab/rnglab/internal/number"
	"github.com/rnglab/rnglab/pipeline/internal/cache"
	"github.com/rnglab/rnglab/pipeline/internal/slurm"
	"github.com/rnglab/rnglab/pipeline/internal/spool"
	"github.com/rnglab/rnglab/pipeline/internal/verdict"
	"github.com/rnglab/rnglab/pipeline/internal/work"
	"github.com/rnglab/rnglab/pipeline/spec"
	"github.com/rnglab/rnglab/tests/table"
)

// invocation is one command's view of its experiments and the cache.
type invocation struct {
	Options
	experiments []*Experiment
	began       time.Time
	ledger      *work.Ledger
	store       *cache.Store // nil without a cache
	since       int64        // pieces with an earlier stamp do not count
	cached      []int        // runs, by experiment
}

// spoolMemory is how many bytes of tallies and details are held before the rest go to disk.
const spoolMemory = 32 << 20

func newInvocation(experiments []*Experiment, o Options, tallies *spool.Spool) *invocation {
	in := &invocation{Options: o.withDefaults(), experiments: experiments, began: time.Now(), ledger: work.NewLedger(experiments)}
	in.ledger.Spool = tallies
	if o.Cache != "" {
		in.store = cache.Open(o.Cache)
		if o.Force {
			in.since = in.began.UnixNano()
		} else {
			in.ledger.Load(in.store, in.since)
		}
	}
	in.cached = make([]int, len(experiments))
	for i, e := range experiments {
		for _, run := range e.Runs() {
			if !in.ledger.Open(run.ID) {
				in.cached[i]++
			}
		}
	}
	return in
}

// Run computes experiments, and calls deliver with the result of each as soon
// as it is whole, one call at a time. An experiment with a run that fails has
// no result, but its other runs are cached, and the other experiments go on.
func Run(ctx context.Context, experiments []*Experiment, o Options, deliver func(*table.Result) error) error {
	in := newInvocation(experiments, o, &spool.Spool{Dir: o.Cache, Memory: spoolMemory})
	stopped := make(chan error, 1)
	go func() { stopped <- in.execute(ctx) }()

	var faults []error
	var failed []*spec.Run
	finish := func(i int) {
		before := len(failed)
		for _, run := range experiments[i].Runs() {
			if in.ledger.Outcome(run.ID).Err != nil {
				failed = append(failed, run)
			}
		}
		if len(failed) == before && ctx.Err() == nil {
			r, err := in.result(i)
			if err == nil {
				err = deliver(r)
			}
			faults = append(faults, err)
		}
	}
	for {
		select {
		case i := <-in.ledger.Settled:
			finish(i)
		case err := <-stopped:
			for len(in.ledger.Settled) > 0 {
				finish(<-in.ledger.Settled)
			}
			if ctx.Err() != nil {
				return ctx.Err()
			}
			fault := errors.Join(append(faults, in.explain(failed))...)
			if fault != nil && errors.Is(err, ErrDetached) {
				return fault
			}
			return errors.Join(err, fault)
		}
	}
}

// Compute is Run for one experiment.
func Compute(ctx context.Context, e *Experiment, o Options) (result *table.Result, err error) {
	err = Run(ctx, []*Experiment{e}, o, func(r *table.Result) error {
		result = r
		return nil
	})
	return result, err
}

func (in *invocation) execute(ctx context.Context) error {
	if in.Slurm != nil {
		c := slurm.Controller{
			Settings: *in.Slurm, Dir: in.Cache, Experiments: in.experiments, Ledger: in.ledger, Store: in.store,
			Stamp: in.began.UnixNano(), Since: in.since, Progress: in.Progress, Note: in.Note,
		}
		return c.Run(ctx)
	}
	pool := work.Pool{Workers: in.Workers, Save: func(cache.Piece) {}, Done: in.ledger.Add, Fail: in.ledger.Fail, Progress: in.Progress}
	if in.store != nil {
		// A cache that cannot be written costs only the work of a later run.
		var warn sync.Once
		check := func(err error) {
			if err != nil {
				warn.Do(func() { in.Note(fmt.Sprintf("warning: finished work cannot be cached: %v", err)) })
			}
		}
		pool.Save = func(p cache.Piece) {
			p.Stamp = in.began.UnixNano()
			check(in.store.Put(p))
		}
		defer func() { check(in.store.Close()) }()
		_ = in.store.Compact() // another process may be at it
	}
	shards := work.Share(in.ledger.Gaps())
	pool.Run(ctx, work.Split(shards, work.ShardSeconds(work.Cost(shards), in.Workers)))
	return nil
}

// mostCauses is how many different failures are spelt out.
const mostCauses = 5

// explain returns the causes of failed runs, each once.
func (in *invocation) explain(failed []*spec.Run) error {
	var causes []error
	for _, run := range failed {
		err := in.ledger.Outcome(run.ID).Err
		if len(causes) < mostCauses && !slices.Contains(causes, err) {
			causes = append(causes, err)
		}
	}
	if len(failed) > 0 && in.store != nil {
		causes = append(causes, fmt.Errorf("%s could not finish, so no tables were written for them; the runs that did are cached",
			number.Count(len(failed), "run")))
	}
	return errors.Join(causes...)
}

func (in *invocation) result(i int) (*table.Result, error) {
	e := in.experiments[i]
	tables, err := verdict.Tables(e, verdict.Work{Tally: in.ledger.Tally, Spool: in.ledger.Spool})
	for _, t := range tables {
		if !in.StreamDetails {
			err = errors.Join(err, t.Gather())
		}
	}
	if err != nil {
		return nil, fmt.Errorf("%s: %w", e.Name, err)
	}
	r := &table.Result{
		Name: e.Name, Profile: e.Source.Profile, Description: e.Description, Spec: e.Resolved, Guides: map[string]table.Guide{},
		Cite: e.Spec.Cite, Story: e.Spec.Story, Widths: map[string]int{}, Tables: tables,
		Warnings: slices.Concat(e.Warnings, verdict.Warnings(e, func(run *spec.Run) (used, fingerprint int64) {
			o := in.ledger.Outcome(run.ID)
			return o.Used, o.Fingerprint
		})),
		Timing: table.Timing{Started: in.began, Executor: "local", Workers: in.Workers, CachedRuns: in.cached[i]},
	}
	for _, test := range e.Tests {
		r.Tests, r.Guides[test.Name] = append(r.Tests, test.Name), test.Guide()
	}
	for _, run := range e.Runs() {
		if run.Test.Window != nil {
			r.Widths[run.Generator.Name] = run.Stream.Range.Width()
		}
		r.Timing.Runs++
		r.Timing.WorkerTime += in.ledger.Outcome(run.ID).Seconds
	}
	if in.Slurm != nil {
		r.Timing.Executor = "slurm"
	}
	r.Timing.Seconds = time.Since(in.began).Seconds()
	return r, nil
}

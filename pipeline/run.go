package pipeline

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"sync"
	"time"

	"github.com/rnglab/rnglab/internal/number"
	"github.com/rnglab/rnglab/internal/stattest"
	"github.com/rnglab/rnglab/internal/table"
	"github.com/rnglab/rnglab/pipeline/internal/cache"
	"github.com/rnglab/rnglab/pipeline/internal/slurm"
	"github.com/rnglab/rnglab/pipeline/internal/spec"
	"github.com/rnglab/rnglab/pipeline/internal/verdict"
	"github.com/rnglab/rnglab/pipeline/internal/work"
)

// session is one command's view of its experiments and the cache.
type session struct {
	Options
	experiments []*Experiment
	began       time.Time
	ledger      *work.Ledger
	store       *cache.Store // nil without a cache
	since       int64        // pieces with an earlier stamp do not count
	cached      []int        // runs, by experiment
}

func newSession(experiments []*Experiment, o Options) *session {
	s := &session{Options: o.withDefaults(), experiments: experiments, began: time.Now(), ledger: work.NewLedger(experiments)}
	if o.Cache != "" {
		s.store = cache.Open(o.Cache)
		if o.Force {
			s.since = s.began.UnixNano()
		} else {
			s.ledger.Load(s.store, s.since)
		}
	}
	s.cached = make([]int, len(experiments))
	for i, e := range experiments {
		for _, run := range e.Runs() {
			if !s.ledger.Open(run.ID) {
				s.cached[i]++
			}
		}
	}
	return s
}

// Run computes experiments, and calls deliver with the result of each as soon
// as it is whole, one call at a time. An experiment with a run that fails has
// no result, but its other runs are cached, and the other experiments go on.
func Run(ctx context.Context, experiments []*Experiment, o Options, deliver func(*table.Result) error) error {
	s := newSession(experiments, o)
	stopped := make(chan error, 1)
	go func() { stopped <- s.execute(ctx) }()

	var faults []error
	var failed []*spec.Run
	finish := func(i int) {
		before := len(failed)
		for _, run := range experiments[i].Runs() {
			if s.ledger.Outcome(run.ID).Err != nil {
				failed = append(failed, run)
			}
		}
		if len(failed) == before && ctx.Err() == nil {
			faults = append(faults, deliver(s.result(i)))
		}
	}
	for {
		select {
		case i := <-s.ledger.Settled:
			finish(i)
		case err := <-stopped:
			for len(s.ledger.Settled) > 0 {
				finish(<-s.ledger.Settled)
			}
			if ctx.Err() != nil {
				return ctx.Err()
			}
			fault := errors.Join(append(faults, s.explain(failed))...)
			if fault != nil && errors.Is(err, ErrDetached) {
				return fault
			}
			return errors.Join(err, fault)
		}
	}
}

func (s *session) execute(ctx context.Context) error {
	if s.Slurm != nil {
		c := slurm.Controller{
			Settings: *s.Slurm, Dir: s.Cache, Experiments: s.experiments, Ledger: s.ledger, Store: s.store,
			Stamp: s.began.UnixNano(), Since: s.since, Progress: s.Progress, Note: s.Note,
		}
		return c.Run(ctx)
	}
	pool := work.Pool{Workers: s.Workers, Save: func(cache.Piece) {}, Done: s.ledger.Add, Fail: s.ledger.Fail, Progress: s.Progress}
	if s.store != nil {
		// A cache that cannot be written costs only the work of a later run.
		var warn sync.Once
		check := func(err error) {
			if err != nil {
				warn.Do(func() { s.Note(fmt.Sprintf("warning: finished work cannot be cached: %v", err)) })
			}
		}
		pool.Save = func(p cache.Piece) {
			p.Stamp = s.began.UnixNano()
			check(s.store.Put(p))
		}
		defer func() { check(s.store.Close()) }()
		_ = s.store.Compact() // another process may be at it
	}
	shards := work.Share(s.ledger.Gaps())
	pool.Run(ctx, work.Split(shards, work.ShardSeconds(work.Cost(shards), s.Workers)))
	return nil
}

// mostCauses is how many different failures are spelt out.
const mostCauses = 5

// explain returns the causes of failed runs, each once.
func (s *session) explain(failed []*spec.Run) error {
	var causes []error
	for _, run := range failed {
		err := s.ledger.Outcome(run.ID).Err
		if len(causes) < mostCauses && !slices.Contains(causes, err) {
			causes = append(causes, err)
		}
	}
	if len(failed) > 0 && s.store != nil {
		causes = append(causes, fmt.Errorf("%s could not finish, so no tables were written for them; the runs that did are cached",
			number.Count(len(failed), "run")))
	}
	return errors.Join(causes...)
}

func (s *session) result(i int) *table.Result {
	e := s.experiments[i]
	r := &table.Result{
		Name: e.Name, Profile: e.Source.Profile, Description: e.Description, Spec: e.Resolved,
		Tables: verdict.Tables(e, func(run *spec.Run) *stattest.Tally { return s.ledger.Outcome(run.ID).Tally }),
		Warnings: slices.Concat(e.Warnings, verdict.Warnings(e, func(run *spec.Run) (used, fingerprint int64) {
			o := s.ledger.Outcome(run.ID)
			return o.Tally.Used, o.Fingerprint
		})),
		Timing: table.Timing{Started: s.began, Executor: "local", Workers: s.Workers, CachedRuns: s.cached[i]},
	}
	for _, test := range e.Tests {
		r.Tests = append(r.Tests, test.Name)
	}
	for _, run := range e.Runs() {
		r.Timing.Runs++
		r.Timing.WorkerTime += s.ledger.Outcome(run.ID).Seconds
	}
	if s.Slurm != nil {
		r.Timing.Executor = "slurm"
	}
	r.Timing.Seconds = time.Since(s.began).Seconds()
	return r
}

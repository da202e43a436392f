package pipeline

import (
	"context"
	"math"

	"github.com/rnglab/rnglab/pipeline/internal/work"
	"github.com/rnglab/rnglab/pipeline/spec"
)

// Forecast is what Run would do.
type Forecast struct {
	Amount
	Workers int `json:"workers"`
	// Seconds is the time that those workers would take.
	Seconds float64 `json:"estimated_seconds"`
	// SerialSeconds is the longest work that cannot be split, which no number of workers beats.
	SerialSeconds float64  `json:"serial_seconds"`
	Experiments   []Amount `json:"experiments"`
}

// Amount is the size of one experiment, or of all. Work that experiments share
// counts for the first of them.
type Amount struct {
	Name        string  `json:"name,omitempty"`
	Profile     string  `json:"profile,omitempty"`
	Runs        int     `json:"runs"`
	CachedRuns  int     `json:"cached_runs"`
	Numbers     float64 `json:"numbers"`      // still to draw, before decimation; a sweep's runs share theirs
	CoreSeconds float64 `json:"core_seconds"` // still to spend
	// Cached says of each run, in the order of Experiment.Runs, whether the cache has all of it.
	Cached []bool `json:"-"`
}

// probes is about how many moments of the work Plan times: a second's worth.
const probes = 120

// Plan sizes what is not cached, and times moments of it on this machine. It writes nothing.
func Plan(ctx context.Context, experiments []*Experiment, o Options) *Forecast {
	in := newInvocation(experiments, o, nil)
	f := &Forecast{Workers: in.Workers, Experiments: make([]Amount, len(experiments))}
	owner := map[*spec.Run]int{}
	for i, e := range experiments {
		a := &f.Experiments[i]
		for _, run := range e.Runs() {
			owner[run], a.Cached = i, append(a.Cached, !in.ledger.Open(run.ID))
		}
		a.Name, a.Profile, a.Runs, a.CachedRuns = e.Name, e.Source.Profile, len(a.Cached), in.cached[i]
	}
	shards := work.Share(in.ledger.Gaps())
	total := work.Cost(shards)
	owned := make([][]work.Shard, len(experiments))
	for _, shard := range shards {
		// The last span of a shard reads furthest.
		run := shard[len(shard)-1].Run
		owned[owner[run]] = append(owned[owner[run]], shard)
		f.Experiments[owner[run]].Numbers += float64(shard.Numbers()) * float64(run.K)
	}
	for i, shards := range owned {
		a := &f.Experiments[i]
		if cost := work.Cost(shards); cost > 0 {
			n := 4 + math.Round(probes*cost/total)
			// A sweep thins out along its stream, so each part of it gets its own probe.
			parts := work.Split(shards, max(cost/n, 0.1))
			factor := work.Measure(ctx, parts, int(n), in.Workers)
			a.CoreSeconds = factor * work.Cost(parts)
			for _, shard := range shards {
				if !shard.Splits() {
					f.SerialSeconds = max(f.SerialSeconds, factor*shard.Cost())
				}
			}
		}
		f.Runs, f.CachedRuns = f.Runs+a.Runs, f.CachedRuns+a.CachedRuns
		f.Numbers, f.CoreSeconds = f.Numbers+a.Numbers, f.CoreSeconds+a.CoreSeconds
	}
	f.Seconds = max(f.CoreSeconds/float64(in.Workers), f.SerialSeconds)
	return f
}

// Cost times a moment of a run, and returns the nanoseconds that one core takes to make and to test a number.
func Cost(ctx context.Context, run *spec.Run) float64 {
	return 1e9 * work.Probe(ctx, work.Shard{{Run: run, Units: run.Plan.Units}}) / float64(run.Numbers()*max(1, run.Plan.Streams))
}

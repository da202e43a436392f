// Package pipeline takes specs to tables:
//
//	spec → runs → shards → tallies → rows → verdicts → tables
//
// [Load] reads a spec and expands it into runs. [Run] looks them up in the cache, cuts what
// is missing into shards, has those computed here or by Slurm, and judges the
// merged tallies. Tallies merge exactly, so no table depends on how its work
// was cut, where it was done, or how often it was interrupted.
//
// A program can also build a [spec.Spec], [Expand] it, and [Compute] its tables.
package pipeline

import (
	"context"
	"runtime"

	"github.com/rnglab/rnglab/pipeline/catalog"
	"github.com/rnglab/rnglab/pipeline/internal/slurm"
	"github.com/rnglab/rnglab/pipeline/internal/specfile"
	"github.com/rnglab/rnglab/pipeline/internal/work"
	"github.com/rnglab/rnglab/pipeline/spec"
)

type (
	// Source is a spec's text and where it came from.
	Source = spec.Source
	// Experiment is a spec, expanded into runs.
	Experiment = spec.Experiment
	// Slurm says how jobs are submitted.
	Slurm = slurm.Settings
	// Progress is how far Run has come with what was not cached.
	Progress = work.Progress
)

// MostSpecBytes is the limit of a spec's size.
const MostSpecBytes = specfile.MostBytes

var (
	// ErrBadInput marks a failure whose cause is in a file or pipe of numbers.
	ErrBadInput = work.ErrBadInput
	// ErrDetached is what Run returns on leaving Slurm jobs in the queue, as was asked.
	ErrDetached = slurm.ErrDetached
)

// Options say how work is done. None changes a number in a table.
type Options struct {
	Cache    string // the folder for finished work; "" keeps none
	Workers  int    // 0 is one a core
	Force    bool   // ignore what the cache has
	Slurm    *Slurm // nil computes in this process; otherwise Cache is needed
	Progress func(Progress)
	Note     func(string) // for what the user should know at once
	// StreamDetails gives each detail table a Stream in place of Rows, so that its rows can wait on disk in Cache.
	StreamDetails bool
}

func (o Options) withDefaults() Options {
	if o.Workers == 0 {
		o.Workers = runtime.GOMAXPROCS(0)
	}
	if o.Progress == nil {
		o.Progress = func(Progress) {}
	}
	if o.Note == nil {
		o.Note = func(string) {}
	}
	return o
}

// Work is WorkWith the built-in catalogue.
func Work(ctx context.Context, batch string, task int) error { return WorkWith(ctx, nil, batch, task) }

// WorkWith does one task of a Slurm job that Run submitted. The job starts the
// running program as `worker BATCH TASK`.
func WorkWith(ctx context.Context, c *catalog.Catalog, batch string, task int) error {
	return slurm.Work(ctx, orBuiltIn(c), batch, task)
}

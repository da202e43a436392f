package work

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"runtime/debug"
	"sync/atomic"
	"time"

	"github.com/rnglab/rnglab/generators/stream"
	"github.com/rnglab/rnglab/pipeline/internal/cache"
	"github.com/rnglab/rnglab/tests/stattest"
)

// Checkpoints come a quarter of the time so far apart, within these bounds.
const (
	soonestCheckpoint = 250 * time.Millisecond
	latestCheckpoint  = 5 * time.Minute
)

// A pass computes one shard.
type pass struct {
	shard Shard
	every time.Duration       // between calls of tick; 0 calls it at every draw
	tick  func(used int64)    // with the numbers read so far
	save  func([]cache.Piece) // a checkpoint; it must not keep the tallies
	step  int64               // if set, the units in each call of the test's Count

	tallies      []*stattest.Tally // by span; each is exact whenever the stream is read
	fingerprint  func() int64
	began, saved time.Time
	readers      []*stream.Reader
	openStream   func(ctx context.Context, index int64) (stream.Source, error)
	position     int64 // in the stream, where the test was last called
	used         int64 // of all its streams, if it has several
}

// Count computes one span in steps of so many units.
func Count(ctx context.Context, span Span, step int64) (*stattest.Tally, error) {
	job := pass{shard: Shard{span}, step: step, tick: func(int64) {}, save: func([]cache.Piece) {}}
	pieces, err := job.run(ctx)
	if err != nil {
		return nil, err
	}
	return pieces[0].Tally, nil
}

// run returns a piece for each span, as far as it came.
func (p *pass) run(ctx context.Context) (pieces []cache.Piece, err error) {
	p.began, p.saved, p.fingerprint = time.Now(), time.Now(), func() int64 { return 0 }
	for _, span := range p.shard {
		tally := new(stattest.Tally)
		if span.Resume != nil {
			tally, p.fingerprint = span.Resume.Tally.Clone(), func() int64 { return span.Resume.Fingerprint }
		}
		p.tallies = append(p.tallies, tally)
	}
	run := p.shard[0].Run
	open, done := run.Plan.Split.Opener(run.Stream, run.Start, run.Plan.Streams, run.Numbers())
	p.openStream = open
	defer done()
	defer func() {
		if fault := recover(); fault != nil {
			pieces, err = nil, fmt.Errorf("a fault in the test or the generator itself: %v\n%s", fault, debug.Stack())
		}
		p.closeFrom(0)
	}()

	var due atomic.Bool // spares the inner loops a look at the clock
	timer := time.AfterFunc(p.every, func() { due.Store(true) })
	defer timer.Stop()
	watch := func(used int64) error {
		if p.every > 0 {
			if !due.Load() {
				return nil
			}
			due.Store(false)
			timer.Reset(p.every)
		}
		p.tick(used)
		if time.Since(p.saved) > min(max(time.Since(p.began)/4, soonestCheckpoint), latestCheckpoint) {
			p.save(p.pieces())
			p.saved = time.Now()
		}
		return ctx.Err()
	}

	start, _ := p.shard.extent()
	p.position = start
	r, err := p.open(ctx, 0, start, watch)
	if err != nil {
		return nil, err
	}
	if test := run.Test; test.Sweep != nil {
		parts := make([]stattest.Part, len(p.shard))
		for i, span := range p.shard {
			parts[i] = stattest.Part{Params: span.Run.Params, Skip: span.start() - start, Units: span.Units, Tally: p.tallies[i]}
		}
		err = test.Sweep(r, parts)
	} else {
		err = p.count(r)
	}
	return p.pieces(), err
}

func (p *pass) pieces() []cache.Piece {
	pieces := make([]cache.Piece, len(p.shard))
	for i, span := range p.shard {
		pieces[i] = cache.Piece{Run: span.Run.ID, From: span.From, Fingerprint: p.fingerprint(), Tally: p.tallies[i]}
		if span.Resume != nil {
			pieces[i].From = 0
		}
	}
	return pieces
}

// closeFrom ignores errors: the numbers that were read stand, however their source then ends.
func (p *pass) closeFrom(first int) {
	for _, r := range p.readers[first:] {
		_ = r.Close()
	}
	p.readers = p.readers[:first]
}

// open returns a reader of one of the shard's streams from position on.
func (p *pass) open(ctx context.Context, index, position int64, watch func(int64) error) (*stream.Reader, error) {
	run := p.shard[0].Run
	first := len(p.readers) == 0
	if !first && p.shard.piped() {
		return nil, errors.New("the test reads its stream twice, which a pipe does not allow")
	}
	if index < 0 || index >= max(1, run.Plan.Streams) {
		return nil, fmt.Errorf("the test opens stream %d, and its plan has %d", index, max(1, run.Plan.Streams))
	}
	source, err := p.openStream(ctx, index)
	if err != nil {
		return nil, err
	}
	if err := stream.SkipUntilDone(ctx, source, position, run.Stream.Jumps); err != nil {
		return nil, errors.Join(err, stream.Close(source))
	}
	if first && position == 0 {
		source, p.fingerprint = fingerprint(ctx, p.shard, source)
	}
	r := stream.NewReader(source, run.Stream.Range)
	r.Watch, p.readers = watch, append(p.readers, r)
	if run.Plan.Streams > 1 {
		var reported int64
		r.Watch = func(used int64) error {
			p.used, reported = p.used+used-reported, used
			return watch(p.used)
		}
	}
	r.Beside = func(i int64) (*stream.Reader, error) { return p.open(ctx, i, p.position, watch) }
	r.Reopen = func() (*stream.Reader, error) { return p.open(ctx, 0, 0, watch) }
	return r, nil
}

// stepTime is about how long one call of a test's Count takes: the most that
// an interruption loses, unless a single unit takes longer.
const stepTime = 100 * time.Millisecond

func (p *pass) count(r *stream.Reader) error {
	span := p.shard[0]
	run := span.Run
	step := int64(min(float64(span.Units)*stepTime.Seconds()/p.shard.Cost()+1, float64(span.Units)))
	// On a pipe, the next run starts as far on as a serial test has read ahead, which
	// depends on the steps. And each step opens further streams anew.
	if p.shard.piped() || run.Plan.Streams > 1 && !run.Stream.Jumps {
		step = span.Units
	}
	for left := span.Units; left > 0; {
		began, before, units := time.Now(), r.Used(), min(cmp.Or(p.step, step), left)
		t := new(stattest.Tally)
		if run.Plan.Serial {
			t = p.tallies[0].Clone()
		}
		if err := run.Test.Count(r, run.Params, units, t); err != nil {
			return err
		}
		p.closeFrom(1)
		p.position += r.Used() - before
		t.Units, t.Used, left = t.Units+units, t.Used+r.Used()-before, left-units
		if run.Plan.Serial {
			p.tallies[0] = t
		} else {
			p.tallies[0].Merge(t)
		}
		if took := time.Since(began); took < stepTime/2 {
			step = 2 * units
		} else if took > 2*stepTime {
			step = max(units/2, 1)
		}
	}
	return nil
}

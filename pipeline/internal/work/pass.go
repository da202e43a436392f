package work

import (
	"context"
	"errors"
	"fmt"
	"runtime/debug"
	"sync/atomic"
	"time"

	"github.com/rnglab/rnglab/internal/stattest"
	"github.com/rnglab/rnglab/internal/stream"
	"github.com/rnglab/rnglab/pipeline/internal/cache"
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

	tallies      []*stattest.Tally // by span; each is exact whenever the stream is read
	fingerprint  func() int64
	began, saved time.Time
	closers      []stream.Source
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
	defer func() {
		if fault := recover(); fault != nil {
			pieces, err = nil, fmt.Errorf("a fault in rnglab itself: %v\n%s", fault, debug.Stack())
		}
		for _, source := range p.closers {
			// The numbers that were read stand, however their source then ends.
			_ = stream.Close(source)
		}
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
	r, err := p.open(ctx, start, watch)
	if err != nil {
		return nil, err
	}
	if test := p.shard[0].Run.Test; test.Sweep != nil {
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

// open returns a reader of the shard's stream from position on.
func (p *pass) open(ctx context.Context, position int64, watch func(int64) error) (*stream.Reader, error) {
	run := p.shard[0].Run
	first := len(p.closers) == 0
	if !first && p.shard.piped() {
		return nil, errors.New("the test reads its stream twice, which a pipe does not allow")
	}
	source, err := run.Stream.Open(ctx, run.Start)
	if err != nil {
		return nil, err
	}
	p.closers = append(p.closers, source)
	if err := stream.SkipUntilDone(ctx, source, position, run.Stream.Jumps); err != nil {
		return nil, err
	}
	if first && position == 0 {
		source, p.fingerprint = fingerprint(ctx, p.shard, source)
	}
	r := stream.NewReader(source, run.Stream.Range)
	r.Watch = watch
	r.Reopen = func() (*stream.Reader, error) { return p.open(ctx, 0, watch) }
	return r, nil
}

// stepTime is about how long one call of a test's Count takes: the most that
// an interruption loses, unless a single unit takes longer.
const stepTime = 100 * time.Millisecond

func (p *pass) count(r *stream.Reader) error {
	span := p.shard[0]
	run := span.Run
	step := int64(min(float64(span.Units)*stepTime.Seconds()/p.shard.Cost()+1, float64(span.Units)))
	if p.shard.piped() {
		// How far a serial test reads ahead depends on the steps, and the next run starts there.
		step = span.Units
	}
	for left := span.Units; left > 0; {
		began, before, units := time.Now(), r.Used(), min(step, left)
		t := new(stattest.Tally)
		if run.Plan.Serial {
			t = p.tallies[0].Clone()
		}
		if err := run.Test.Count(r, run.Params, units, t); err != nil {
			return err
		}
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

package work

import (
	"context"
	"errors"
	"io"
	"math"
	"slices"
	"sync"
	"time"

	"github.com/rnglab/rnglab/generators/stream"
	"github.com/rnglab/rnglab/pipeline/internal/cache"
	"github.com/rnglab/rnglab/pipeline/spec"
)

// Progress is how far a command has come with what was not cached.
type Progress struct {
	Share   float64 // of the estimated work, from 0 to 1
	Numbers float64 // drawn, after decimation
}

// A Pool computes shards in this process.
type Pool struct {
	Workers  int
	Save     func(cache.Piece) // gets checkpoints too, and must not keep the tally
	Done     func(seconds float64, pieces ...cache.Piece)
	Fail     func(spec.ID, Failure)
	Progress func(Progress) // called by one worker at a time

	mu       sync.Mutex
	total    float64
	progress Progress
	broken   sync.Map // the error of each program and seed that has failed
}

const (
	tickEvery = 50 * time.Millisecond
	// patience is how long an interrupted pool waits for a test that does not read its stream.
	patience = 1200 * time.Millisecond
)

// ShardSeconds returns the length of shard that keeps workers busy to the end of so much work.
func ShardSeconds(total float64, workers int) float64 {
	if workers == 1 {
		return math.Inf(1)
	}
	return min(max(total/float64(32*workers), 0.02), 10)
}

// Run computes the shards in their order, and returns when all are done or ctx is.
func (p *Pool) Run(ctx context.Context, shards []Shard) {
	p.total = Cost(shards)
	piped := slices.IndexFunc(shards, func(s Shard) bool { return !s.piped() })
	if piped < 0 {
		piped = len(shards)
	}
	queue := make(chan []Shard, len(shards)+1)
	queue <- shards[:piped] // one worker takes these, one after another
	for i := piped; i < len(shards); i++ {
		queue <- shards[i : i+1]
	}
	close(queue)

	var workers sync.WaitGroup
	for range min(p.Workers, len(shards)) {
		workers.Go(func() {
			for batch := range queue {
				for _, shard := range batch {
					if ctx.Err() != nil {
						return
					}
					p.compute(ctx, shard)
				}
			}
		})
	}
	idle := make(chan struct{})
	go func() {
		workers.Wait()
		close(idle)
	}()
	select {
	case <-idle:
	case <-ctx.Done():
		select {
		case <-idle:
		case <-time.After(patience):
		}
	}
}

func (p *Pool) compute(ctx context.Context, shard Shard) {
	began, cost, numbers, reported := time.Now(), shard.Cost(), max(shard.Numbers(), 1), int64(0)
	job := pass{shard: shard, every: tickEvery}
	job.tick = func(used int64) {
		step := max(min(used, numbers)-reported, 0)
		reported += step
		p.advance(cost*float64(step)/float64(numbers), float64(step))
	}
	job.save = func(pieces []cache.Piece) {
		for _, piece := range pieces {
			if piece.Tally.Units > 0 && !shard.piped() {
				p.Save(piece)
			}
		}
	}
	pieces, err := p.attempt(ctx, &job)
	job.save(pieces)
	if ctx.Err() != nil {
		return
	}
	job.tick(numbers)
	var whole []cache.Piece
	for i, span := range shard {
		if pieces != nil && pieces[i].End() == span.From+span.Units {
			whole = append(whole, pieces[i])
		} else {
			p.Fail(span.Run.ID, failure(span.Run, err))
		}
	}
	p.Done(time.Since(began).Seconds(), whole...)
}

// attempt does not start again a program that has crashed or stalled at this seed.
func (p *Pool) attempt(ctx context.Context, job *pass) ([]cache.Piece, error) {
	run := job.shard[0].Run
	if run.Stream.Supply != stream.Program {
		return job.run(ctx)
	}
	key := [2]any{run.Generator.Definition, run.Start.Seed}
	if err, ok := p.broken.Load(key); ok {
		return nil, err.(error)
	}
	pieces, err := job.run(ctx)
	if err != nil && !errors.Is(err, io.EOF) {
		p.broken.Store(key, err)
	}
	return pieces, err
}

func (p *Pool) advance(seconds, numbers float64) {
	p.mu.Lock()
	defer p.mu.Unlock()
	p.progress = Progress{Share: min(p.progress.Share+seconds/p.total, 1), Numbers: p.progress.Numbers + numbers}
	p.Progress(p.progress)
}

package work

import (
	"context"
	"runtime"
	"sync"
	"time"

	"github.com/rnglab/rnglab/internal/stream"
	"github.com/rnglab/rnglab/pipeline/internal/cache"
)

const (
	probeWarmUp = 2 * time.Millisecond
	probeTime   = 12 * time.Millisecond
)

// Measure returns by how much the shards' declared costs must be multiplied on
// this machine. It times a moment of about so many of them, chosen in
// proportion to their cost, on as many workers as will share the processor.
func Measure(ctx context.Context, shards []Shard, probes, workers int) float64 {
	workers = min(workers, runtime.GOMAXPROCS(0)) // those of a larger machine have cores of their own
	spacing := Cost(shards) / float64(probes)
	var (
		mu          sync.Mutex
		sum, passed float64
		taken       int
		probing     sync.WaitGroup
		freeWorkers = make(chan struct{}, workers)
	)
	for _, shard := range shards {
		passed += shard.Cost()
		weight := int(passed/spacing+0.5) - taken
		if taken += weight; weight == 0 {
			continue
		}
		freeWorkers <- struct{}{}
		probing.Go(func() {
			factor := probe(ctx, shard) / shard.Cost()
			<-freeWorkers
			mu.Lock()
			defer mu.Unlock()
			sum += float64(weight) * factor
		})
	}
	probing.Wait()
	return sum / float64(max(taken, 1))
}

// probe returns the seconds that a shard would take.
func probe(ctx context.Context, shard Shard) float64 {
	// Planning starts no program and consumes no pipe.
	if g := shard[0].Run.Stream; g.Supply != stream.Computed || shard[0].start() > 0 && !g.Jumps {
		return shard.Cost()
	}
	ctx, cancel := context.WithTimeout(ctx, 100*probeTime)
	defer cancel()
	var (
		began   = time.Now()
		warm    time.Time
		before  int64
		seconds = shard.Cost()
	)
	job := pass{shard: shard, every: probeWarmUp, save: func([]cache.Piece) {}}
	job.tick = func(used int64) {
		if warm.IsZero() {
			warm, before = time.Now(), used
		} else if took := time.Since(warm); took > probeTime && used > before {
			seconds = warm.Sub(began).Seconds() + took.Seconds()*float64(max(shard.Numbers(), used)-before)/float64(used-before)
			cancel()
		}
	}
	if _, err := job.run(ctx); err == nil {
		return time.Since(began).Seconds()
	}
	return seconds
}

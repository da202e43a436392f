package work

import (
	"cmp"
	"context"
	"math/rand/v2"
	"runtime"
	"slices"
	"sync"
	"time"

	"github.com/rnglab/rnglab/generators/stream"
	"github.com/rnglab/rnglab/pipeline/internal/cache"
)

// A probe times a few laps after one to warm up.
const (
	lapTime      = 2500 * time.Microsecond
	probeLaps    = 5
	longestProbe = time.Second
	// longestMeasure ends the probes early where generators are slow to start.
	longestMeasure = 2 * time.Second
)

// Measure returns by how much the shards' declared costs must be multiplied on
// this machine. It times a moment of about so many of them, chosen in
// proportion to their cost, on as many workers as will share the processor.
func Measure(ctx context.Context, shards []Shard, probes, workers int) float64 {
	workers = min(workers, runtime.GOMAXPROCS(0)) // those of a larger machine have cores of their own
	spacing := Cost(shards) / float64(probes)
	type probe struct {
		Shard
		weight int
	}
	var chosen []probe
	passed, taken := 0.0, 0
	for _, shard := range shards {
		passed += shard.Cost()
		if weight := int(passed/spacing+0.5) - taken; weight > 0 {
			chosen, taken = append(chosen, probe{shard, weight}), taken+weight
		}
	}
	var (
		mu          sync.Mutex
		sum         float64
		weights     int
		probing     sync.WaitGroup
		freeWorkers = make(chan struct{}, workers)
		began       = time.Now()
	)
	for _, i := range rand.Perm(len(chosen)) { // so that the first few are a fair sample
		if freeWorkers <- struct{}{}; time.Since(began) > longestMeasure {
			break
		}
		p := chosen[i]
		weights += p.weight
		probing.Go(func() {
			factor := Probe(ctx, p.Shard) / p.Cost()
			<-freeWorkers
			mu.Lock()
			defer mu.Unlock()
			sum += float64(p.weight) * factor
		})
	}
	probing.Wait()
	return sum / float64(max(weights, 1))
}

// Probe returns the seconds that a shard would take.
func Probe(ctx context.Context, shard Shard) float64 {
	// Planning starts no program and consumes no pipe.
	if g := shard[0].Run.Stream; g.Supply != stream.Computed || shard[0].start() > 0 && !g.Jumps {
		return shard.Cost()
	}
	ctx, cancel := context.WithTimeout(ctx, longestProbe)
	defer cancel()
	type lap struct{ seconds, numbers float64 }
	var laps []lap
	began, lapBegan, before := time.Now(), time.Now(), int64(0)
	job := pass{shard: shard, save: func([]cache.Piece) {}}
	job.tick = func(used int64) {
		if took := time.Since(lapBegan); took > lapTime && used > before {
			laps = append(laps, lap{took.Seconds(), float64(used - before)})
			if lapBegan, before = time.Now(), used; len(laps) > probeLaps {
				cancel()
			}
		}
	}
	if _, err := job.run(ctx); err == nil {
		return time.Since(began).Seconds()
	} else if len(laps) < 3 {
		return shard.Cost()
	}
	// The slowest lap is left out: the process may have been set aside in it.
	timed, sum := laps[1:], lap{}
	slices.SortFunc(timed, func(a, b lap) int { return cmp.Compare(b.seconds/b.numbers, a.seconds/a.numbers) })
	for _, l := range timed[1:] {
		sum = lap{sum.seconds + l.seconds, sum.numbers + l.numbers}
	}
	return laps[0].seconds + max(float64(shard.Numbers())-laps[0].numbers, 0)*sum.seconds/sum.numbers
}

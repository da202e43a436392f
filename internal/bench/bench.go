// Package bench measures what a number costs in each test, on one core.
package bench

import (
	"context"
	"errors"
	"fmt"
	"math"
	"time"

	"github.com/rnglab/rnglab/internal/stattest"
	"github.com/rnglab/rnglab/internal/stream"
	"github.com/rnglab/rnglab/pipeline"
)

// A Subject is a generator as a spec gives it, and its label in a table.
type Subject struct{ Label, Generator string }

// Subjects has a member of each family that computes its numbers, then the
// named generators that belong to none.
var Subjects = []Subject{
	{"gfsr (R250)", "R250"},
	{"gfsr (ZIFF1279)", "ZIFF1279"},
	{"lcg (GGL)", "GGL"},
	{"lcg (drand48)", "drand48"},
	{"multiple_recursive", "{type: multiple_recursive, a: [107374182, 0, 0, 0, 104480], m: 2^31-1}"},
	{"lagged_fibonacci", "{type: lagged_fibonacci, lags: [55, 24], operation: add, m: 2^32}"},
	{"tausworthe", "{type: tausworthe, lags: [607, 273]}"},
	{"twisted_gfsr", "{type: twisted_gfsr, lags: [25, 18], a: 0x8ebfd028}"},
	{"add_with_carry", "{type: add_with_carry, lags: [21, 6], m: 2^32}"},
	{"subtract_with_borrow", "{type: subtract_with_borrow, lags: [24, 10], m: 2^24}"},
	{"multiply_with_carry", "{type: multiply_with_carry, a: 4294957665, m: 2^32}"},
	{"inversive", "{type: inversive, a: 9102, c: 36884165, m: 2^31-1}"},
	{"blum_blum_shub", "{type: blum_blum_shub, p: 2^31-1, q: 2^32-5}"},
	{"middle_square", "{type: middle_square}"},
	{"combined", "{type: combined, first: GGL, second: R250, operation: xor}"},
	{"maclaren_marsaglia", "{type: maclaren_marsaglia, source: GGL, index: RAND}"},
	{"bays_durham", "{type: bays_durham, source: GGL}"},
	{"RAN3", "RAN3"},
	{"RANMAR", "RANMAR"},
	{"MT19937", "MT19937"},
	{"PCG64", "PCG64"},
	{"xoshiro256**", "xoshiro256**"},
	{"Philox4x32-10", "Philox4x32-10"},
	{"ChaCha8", "ChaCha8"},
}

// ErrRefused says that a test, at its default parameters, does not take a generator.
var ErrRefused = errors.New("refused")

var errEnough = errors.New("measured")

// A run is timed in laps and the best counts, which leaves out its set-up and
// most of what else the machine does.
const (
	laps    = 3
	lapTime = 8 * time.Millisecond
)

// Cost returns the nanoseconds that one number takes to make and to test, at the
// test's default parameters.
func Cost(ctx context.Context, test *stattest.Test, subject Subject) (float64, error) {
	text := fmt.Sprintf("test: %s\nseeds: 12345\ngenerators:\n  - %s\n", test.Name, subject.Generator)
	experiment, err := pipeline.Load(pipeline.Source{File: "bench", Dir: ".", Text: []byte(text)})
	if err != nil {
		return 0, fmt.Errorf("%w: %w", ErrRefused, err)
	}
	run := experiment.Runs()[0]
	source, err := run.Stream.Open(ctx, run.Start)
	if err != nil {
		return 0, err
	}
	defer stream.Close(source)

	watch := stopwatch{began: time.Now(), best: math.Inf(1)}
	r := stream.NewReader(source, run.Stream.Range)
	r.Watch = watch.look
	r.Reopen = func() (*stream.Reader, error) { return nil, errEnough }
	if tally := new(stattest.Tally); test.Sweep != nil {
		err = test.Sweep(r, []stattest.Part{{Params: run.Params, Units: run.Plan.Units, Tally: tally}})
	} else {
		err = test.Count(r, run.Params, run.Plan.Units, tally)
	}
	if err != nil && !errors.Is(err, errEnough) {
		return 0, err
	}
	if watch.laps == 0 {
		watch.lap(r.Used())
	}
	return watch.best, ctx.Err()
}

type stopwatch struct {
	began time.Time // the lap
	used  int64     // by then
	laps  int
	best  float64
}

func (s *stopwatch) look(used int64) error {
	if used > s.used && time.Since(s.began) > lapTime {
		s.lap(used)
	}
	if s.laps == laps {
		return errEnough
	}
	return nil
}

func (s *stopwatch) lap(used int64) {
	s.best = min(s.best, float64(time.Since(s.began).Nanoseconds())/float64(used-s.used))
	s.began, s.used, s.laps = time.Now(), used, s.laps+1
}

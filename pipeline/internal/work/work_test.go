package work

import (
	"context"
	"errors"
	"math"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/rnglab/rnglab/generators/param"
	"github.com/rnglab/rnglab/generators/stream"
	"github.com/rnglab/rnglab/pipeline/catalog"
	"github.com/rnglab/rnglab/pipeline/internal/cache"
	"github.com/rnglab/rnglab/pipeline/internal/specfile"
	"github.com/rnglab/rnglab/pipeline/spec"
	"github.com/rnglab/rnglab/tests/stattest"
)

// mixed has runs that sweep, that split, that cannot jump, and that are serial.
const mixed = `
generators: [GGL, R250, RAN3, RANMAR, MT19937, ChaCha8]
k: [1, 3]
seeds: [12345]
matrix:
  - {test: nblock, params: {length: [7, 100, 333], samples: [300, 1001]}}
  - {test: walk, params: {length: [10, 257], samples: 700}}
  - {test: equidistribution, params: {samples: 100001}}
  - {test: cluster, params: {size: 20, samples: 9, bits: [1, 2]}}
  - {test: dtuple, params: {samples: 5000, repeats: 5, bits: [1]}}
  - {test: wolff, params: {size: 8, warmup: 10, samples: 3000}}
  - {test: condition, params: {samples: 100, repeats: 20}}
`

func parse(t *testing.T, text string) *spec.Experiment {
	t.Helper()
	e, err := specfile.Parse(spec.Source{Catalog: catalog.BuiltIn(), File: "spec.yaml", Text: []byte(text)})
	if err != nil {
		t.Fatal(err)
	}
	return e
}

func newLedger(e *spec.Experiment) *Ledger { return NewLedger([]*spec.Experiment{e}) }

func compute(l *Ledger, shards []Shard) {
	pool := Pool{Workers: 2, Save: func(cache.Piece) {}, Done: l.Add, Fail: l.Fail, Progress: func(Progress) {}}
	pool.Run(context.Background(), shards)
}

// plainly computes each run alone and in one piece.
func plainly(e *spec.Experiment) *Ledger {
	l := newLedger(e)
	for _, gap := range l.Gaps() {
		compute(l, []Shard{{gap}})
	}
	return l
}

func agree(t *testing.T, e *spec.Experiment, got, want *Ledger) {
	t.Helper()
	for _, run := range e.Runs() {
		g, err := got.Tally(run)
		w, _ := want.Tally(run)
		if err != nil || got.Open(run.ID) || g.Units != run.Plan.Units || got.Outcome(run.ID).Used != w.Used || !reflect.DeepEqual(g.Clone(), w.Clone()) {
			t.Errorf("%v: got %+v (%v), want %+v", run.Setup, g, err, w)
		}
	}
}

func TestSharedAndSplitWorkGivesThePlainTallies(t *testing.T) {
	e := parse(t, mixed)
	want, fewest := plainly(e), len(Share(newLedger(e).Gaps()))
	for _, parts := range []float64{1, 2, 7} {
		l := newLedger(e)
		var shards []Shard
		for _, shard := range Share(l.Gaps()) {
			shards = append(shards, Split([]Shard{shard}, shard.Cost()/(parts-0.5))...)
		}
		if parts > 1 && len(shards) <= fewest {
			t.Fatal("nothing was split")
		}
		compute(l, shards)
		agree(t, e, l, want)
	}
}

func TestResumingFromAnyPieceGivesThePlainTallies(t *testing.T) {
	e := parse(t, mixed)
	l := newLedger(e)
	for i, gap := range l.Gaps() {
		gap.Units = gap.Units/3 + int64(i%2)
		if !gap.Run.Plan.Serial {
			gap.From = int64(i%3) * (gap.Units - 1)
		}
		compute(l, []Shard{{gap}})
	}
	gaps := l.Gaps()
	if !slices.ContainsFunc(gaps, func(gap Span) bool { return gap.Resume != nil }) {
		t.Fatal("no serial run resumes")
	}
	compute(l, Split(Share(gaps), 1e-4))
	agree(t, e, l, plainly(e))
}

func TestAnInterruptedPassKeepsAnExactPiece(t *testing.T) {
	for _, test := range []string{
		"nblock, params: {length: [100, 150], samples: 2e5}",
		"equidistribution, params: {samples: 1e7}",
		"wolff, params: {size: 8, warmup: 10, samples: 5e4}",
	} {
		e := parse(t, "{generators: ChaCha8, seeds: 1, test: "+test+"}")
		e.Setups[0].Plan.Cost *= 1000 // so that Count is called in steps
		l := newLedger(e)
		shard := Share(l.Gaps())[0]
		ctx, cancel := context.WithCancel(context.Background())
		job := pass{shard: shard, save: func([]cache.Piece) {}}
		job.tick = func(int64) {
			if job.tallies[0].Units > 0 {
				cancel()
			}
		}
		pieces, err := job.run(ctx)
		if cancel(); !errors.Is(err, context.Canceled) || pieces[0].Tally.Units == 0 || pieces[0].End() == shard[0].Units {
			t.Fatalf("%s: %d units, %v", test, pieces[0].Tally.Units, err)
		}
		l.Add(0, pieces...)
		compute(l, Share(l.Gaps()))
		agree(t, e, l, plainly(e))
	}
}

func TestASweepDrawsItsStreamOnce(t *testing.T) {
	e := parse(t, "{test: walk, generators: R250, seeds: [1, 2], params: {length: {from: 10, to: 200, step: 10}, samples: 1000}}")
	shards := Share(newLedger(e).Gaps())
	if len(shards) != 2 || shards[0].Numbers() != 200*1000 {
		t.Errorf("%d shards, the first of %d numbers", len(shards), shards[0].Numbers())
	}
}

func TestLongWorkComesFirst(t *testing.T) {
	e := parse(t, "{test: wolff, generators: GGL, seeds: 1, params: {samples: [1e4, 1e6, 1e5]}}")
	var order []int64
	for _, shard := range Split(Share(newLedger(e).Gaps()), 1e-3) {
		order = append(order, shard[0].Run.Params.Int("samples"))
	}
	if !slices.Equal(order, []int64{1e6, 1e5, 1e4}) {
		t.Errorf("got %v", order)
	}
}

func TestTheLargestRunSplitsWithoutOverflow(t *testing.T) {
	e := parse(t, "{test: nblock, generators: R250, seeds: 1, params: {length: 4000, samples: 1e15}}")
	var units int64
	for _, shard := range Split(Share(newLedger(e).Gaps()), 1) {
		units += shard[0].Units
	}
	if units != 1e15 {
		t.Errorf("the shards have %d units", units)
	}
}

func TestAPanicFailsOnlyItsRun(t *testing.T) {
	e := parse(t, "{test: equidistribution, generators: [GGL, R250], seeds: 1, params: {samples: 1000}}")
	faulty := *e.Setups[0].Test
	faulty.Count = func(*stream.Reader, param.Values, int64, *stattest.Tally) error { panic("planted") }
	e.Setups[0].Test = &faulty
	l := newLedger(e)
	compute(l, Split(Share(l.Gaps()), math.Inf(1)))
	if err := l.Outcome(e.Runs()[0].ID).Err; err == nil || !strings.Contains(err.Error(), "planted") || l.Outcome(e.Runs()[1].ID).Used != 1000 {
		t.Errorf("got %v", err)
	}
}

package tests

import (
	"math/rand/v2"
	"testing"

	"github.com/rnglab/rnglab/generators/param"
	"github.com/rnglab/rnglab/generators/stream"
)

// rho yields tail numbers, and then cycle numbers over and over. Most are zero,
// so that patterns nearly match in many places; marks end the tail and the cycle.
func rho(r stream.Range, tail, cycle int64) *stream.Generator {
	return funcGenerator(r, func(seed int64) func() uint64 {
		numbers, next := make([]uint64, tail+cycle+1), soundNumbers(r, seed)
		for i := range numbers {
			numbers[i] = max(next()%4, 2) - 2
		}
		numbers[tail], numbers[tail+cycle] = r.Max, r.Max-1
		var at int64
		return func() uint64 {
			if at++; at > tail+cycle {
				at = tail + 1
			}
			return numbers[at]
		}
	})
}

func TestPeriodFindsCycleAndTailWithinItsBound(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for i := range 300 {
		const match = 100
		tail, cycle := random.Int64N(1<<random.IntN(15)), 1+random.Int64N(1<<random.IntN(15))
		g := rho(stream.Bits(31+i%2*33), tail, cycle)
		p := param.Values{"match": match, "samples": 3*max(tail, cycle) + 20*match}
		if row := runTest(t, periodTest, g, 1, p).Rows[0]; row.Values["cycle"] != cycle || row.Values["tail"] != tail || !row.Rejected {
			t.Errorf("%+v, want the cycle %d after %d", row, cycle, tail)
		}
	}
}

func TestPeriodSearchStopsAtItsBound(t *testing.T) {
	run := newTrial(t, periodTest, rho(stream.Bits(31), 0, 10_000), 1, param.Values{"samples": 9000})
	tally := run.tally(t)
	if row := periodTest.Evaluate(run.Params, run.Generator, tally).Rows[0]; tally.Used != 9000 || row.Rejected || len(row.Values) > 0 {
		t.Errorf("%+v after %d numbers", row, tally.Used)
	}
	checkFalseAlarms(t, periodTest, stream.Bits(1), param.Values{"samples": 10_000, "match": 44}, 100)
}

package tests

import (
	"cmp"
	"fmt"
	"math"
	"math/bits"
	"slices"

	"github.com/rnglab/rnglab/generators/param"
	"github.com/rnglab/rnglab/generators/stream"
	"github.com/rnglab/rnglab/tests/stattest"
	"github.com/rnglab/rnglab/tests/table"
)

// recurrenceTest searches for two lags from which each number follows. For one number and each
// first lag it looks the missing term up among the earlier numbers, and tries a hit on the later ones.
// Its Sums are the operation from 1, its two lags and the largest error, or zeros.
var recurrenceTest = &stattest.Test{
	Name:    "recurrence",
	Help:    "is each number the sum, difference or xor of two earlier ones?",
	Harm:    "a result that rests on all three numbers of that recurrence is biased, as the thesis found for R250",
	Version: 1,
	Judges:  stattest.Order,
	Params:  []param.Decl{{Name: "lags", Default: int64(10_000), Min: 2, Max: 1e6, Help: "the longest lag to look for"}},
	Columns: []table.Column{
		{Name: "first_lag", Type: table.Int, Help: "p in X = X₋p op X₋q; null if no recurrence was found", Role: table.Statistic, Floor: 1},
		{Name: "second_lag", Type: table.Int, Help: "q", Role: table.Aside},
		{Name: "operation", Type: table.Text, Help: "sum, difference, negated sum or xor"},
		{Name: "carry", Type: table.Int, Help: "the most that a number is off, as by a carry or by bits that are not shown"},
	},
	Battery: trials(stattest.Trial{Numbers: stattest.Budget{Express: 10_000 + confirmed, Quick: 10_000 + confirmed, Standard: 50_000 + confirmed, Deep: 200_000 + confirmed}, Size: "lags", Least: 100}),
	Explain: func(own, _ table.Rows) (f table.Finding) {
		if r := own.With("rejected", true).First(); r.Has("operation") {
			f.Length = max(r.Int("first_lag"), r.Int("second_lag"))
			f.Says = fmt.Sprintf("obeys a recurrence: each number is the %s of those %d and %d before it", r.Text("operation"), r.Int("first_lag"), r.Int("second_lag"))
			if r.Int("carry") > 0 {
				f.Says += ", give or take a carry"
			}
		}
		return f
	},
	Quorum: stattest.EverySeed,
	Plan: func(p param.Values, g *stream.Generator) (stattest.Plan, error) {
		hits := float64(p.Int("lags")) * float64(2*slack(g.Range)+1) / g.Range.Float() // for each lag and operation
		if g.Range.Max < 15 || hits > 200 {
			return stattest.Plan{}, param.Errorf("lags", "the stream is too coarse: with M = %v, too many pairs of lags fit by chance", g.Range.M())
		}
		return stattest.Plan{Units: 1, PerUnit: p.Int("lags") + confirmed, Cost: 400 + 20*hits}, nil
	},
	Count: countRecurrence,
	Evaluate: func(p param.Values, g *stream.Generator, t *stattest.Tally) *stattest.Outcome {
		if t.Sums[0] == 0 {
			return only(stattest.Row{})
		}
		tries := float64(len(operations)) * math.Pow(float64(p.Int("lags")), 2)
		logP := math.Log(tries) + confirmed*math.Log(float64(2*slack(g.Range)+1)/g.Range.Float())
		return only(judged(logP, map[string]any{"operation": operations[t.Sums[0]-1].name, "first_lag": t.Sums[1], "second_lag": t.Sums[2], "carry": t.Sums[3]}))
	},
}

// confirmed is how many numbers in a row must obey.
const confirmed = 100

// slack is how far a sum may be off: by a carry, by the carries of bits that are not
// shown, or by the little that a prime modulus lacks of a power of two.
func slack(r stream.Range) uint64 { return min(max(r.Max>>14, 1), 256) }

// minus returns (a − b) mod M.
func minus(a, b uint64, r stream.Range) uint64 {
	difference, borrow := bits.Sub64(a, b, 0)
	return difference + (r.Max+1)&-borrow
}

// operations give the number at the second lag, from a number and that at the first.
var operations = []struct {
	name   string
	second func(x, first uint64, r stream.Range) uint64
}{
	{"xor", func(x, first uint64, _ stream.Range) uint64 { return x ^ first }},
	{"sum", minus},
	{"difference", func(x, first uint64, r stream.Range) uint64 { return minus(first, x, r) }},
	{"negated sum", func(x, first uint64, r stream.Range) uint64 { return minus(minus(0, x, r), first, r) }},
}

func countRecurrence(r *stream.Reader, p param.Values, _ int64, t *stattest.Tally) error {
	lags, within, room := int(p.Int("lags")), r.Range, slack(r.Range)
	x, best := make([]uint64, lags+confirmed), t.Grow(4)
	if err := stream.ReadFull(r, x); err != nil {
		return err
	}
	if slices.Max(x[lags:])-slices.Min(x[lags:]) <= 4*room { // any lags would fit
		return nil
	}
	earlier := make([]int, lags) // the lags, in the order of their numbers
	for i := range earlier {
		earlier[i] = i + 1
	}
	slices.SortFunc(earlier, func(a, b int) int { return cmp.Or(cmp.Compare(x[lags-a], x[lags-b]), a-b) })
	distance := func(a, b uint64) uint64 { return min(minus(a, b, within), minus(b, a, within)) }
	// A stream of few values has more hits than are worth trying.
	mostHits := min(lags, 32+2*int(float64(lags)*float64(2*room+1)/within.Float()))
	for first := 1; first <= lags && (best[0] == 0 || int64(first) < max(best[1], best[2])); first++ {
		for o, op := range operations {
			wanted := op.second(x[lags], x[lags-first], within)
			if wanted > within.Max {
				continue
			}
			at, _ := slices.BinarySearchFunc(earlier, minus(wanted, room, within), func(lag int, least uint64) int { return cmp.Compare(x[lags-lag], least) })
			for hit := at; hit < at+mostHits && distance(x[lags-earlier[hit%lags]], wanted) <= room; hit++ {
				second, off := earlier[hit%lags], uint64(0)
				for i := lags; i < len(x) && off <= room; i++ {
					off = max(off, distance(min(op.second(x[i], x[i-first], within), within.Max), x[i-second]))
				}
				if off > room || second == first || best[0] != 0 && int64(max(first, second)) >= max(best[1], best[2]) {
					continue
				}
				if best[0], best[1], best[2], best[3] = int64(o+1), int64(first), int64(second), int64(off); op.name != "difference" {
					best[1], best[2] = max(best[1], best[2]), min(best[1], best[2])
				}
			}
		}
	}
	return nil
}

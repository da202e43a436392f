package tests

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/rnglab/rnglab/generators/param"
	"github.com/rnglab/rnglab/generators/stream"
	"github.com/rnglab/rnglab/internal/kernel"
	"github.com/rnglab/rnglab/tests/internal/stat"
	"github.com/rnglab/rnglab/tests/stattest"
	"github.com/rnglab/rnglab/tests/table"
)

// bitPairsTest correlates each bit with every other of its number and of the one before, where wide_rank
// sees only ties that never fail. Its Sums count where two bits are both set, or each bit alone on the diagonal.
var bitPairsTest = &stattest.Test{
	Name:    "bit_pairs",
	Help:    "does a bit tend to agree, or to disagree, with another of the same number or of the one before?",
	Harm:    "a number holds less than its bits' worth, and fields cut from it are not independent",
	Version: 1,
	Params:  []param.Decl{stattest.Bits, {Name: "samples", Default: int64(10_000), Min: 8, Max: 1e13, Help: "how many blocks of 64 pairs of numbers"}},
	Columns: []table.Column{
		{Name: "partner", Type: table.Int, Help: "the bit that this one correlates with most"},
		{Name: "lag", Type: table.Int, Help: "0 if that is in the same number, and 1 if in the one before"},
		{Name: "correlation", Type: table.Real, Help: "their coefficient", Role: table.Aside},
		{Name: "z", Type: table.Real, Help: "the same in standard errors", Role: table.Score},
	},
	Battery: trials(stattest.Trial{Numbers: budget(2e5, 4e6), Least: 8}),
	Explain: func(own, _ table.Rows) (f table.Finding) {
		// Exact ties are for wide_rank to name.
		if loose := own.With("rejected", true).Where(func(r table.Row) bool { return math.Abs(r.Real("correlation")) < 0.999 }); loose != nil {
			r := slices.MaxFunc(loose, func(a, b table.Row) int { return cmp.Compare(math.Abs(a.Real("z")), math.Abs(b.Real("z"))) })
			f.Says = fmt.Sprintf("has a correlation of %.2g between bit %d and bit %d", r.Real("correlation"), r.Int("bit"), r.Int("partner"))
			if f.Tied = r.Int("lag") > 0; f.Tied {
				f.Says += " of the number before"
			}
		}
		return f
	},
	Quorum: stattest.EverySeed,
	Window: func(param.Values) int { return 1 },
	Plan: func(p param.Values, _ *stream.Generator) (stattest.Plan, error) {
		return stattest.Plan{Units: p.Int("samples"), PerUnit: 128, Cost: 3 + math.Pow(float64(len(p.Ints("bits"))), 2)/200}, nil
	},
	Count:    countBitPairs,
	Evaluate: evaluateBitPairs,
}

// countBitPairs has a row for each bit of a pair's later number, and then one for the ones of the earlier.
func countBitPairs(r *stream.Reader, p param.Values, units int64, t *stattest.Tally) error {
	chosen := p.Ints("bits")
	n := len(chosen)
	sums, planes := t.Grow(2*n*n+n), make([]kernel.Column, 2*n) // with a word for each block that comes at once
	return eachTuples(r, int(units), 128, func(_ int, numbers []uint64) {
		clear(planes)
		for k := range len(numbers) / 128 {
			for lag := range 2 {
				var square [64]uint64
				for i := range square {
					square[i] = numbers[128*k+2*i+1-lag]
				}
				transpose(&square)
				for i, bit := range chosen {
					planes[lag*n+i][k] = square[int64(r.Range.Width())-bit]
				}
			}
		}
		for i := range n {
			kernel.AddShared(sums[2*n*i:], &planes[i], planes)
			kernel.AddShared(sums[2*n*n+i:], &planes[n+i], planes[n+i:][:1])
		}
	})
}

// transpose swaps bit j of word i with bit i of word j, by halves.
func transpose(square *[64]uint64) {
	swap := func(step int, mask uint64) {
		for i := 0; i < 64; i = (i + step + 1) &^ step {
			differ := (square[i&63]>>step ^ square[(i+step)&63]) & mask
			square[i&63] ^= differ << step
			square[(i+step)&63] ^= differ
		}
	}
	// Spelled out, so that each shifts by a constant.
	swap(32, 0x00000000ffffffff)
	swap(16, 0x0000ffff0000ffff)
	swap(8, 0x00ff00ff00ff00ff)
	swap(4, 0x0f0f0f0f0f0f0f0f)
	swap(2, 0x3333333333333333)
	swap(1, 0x5555555555555555)
}

func evaluateBitPairs(p param.Values, _ *stream.Generator, t *stattest.Tally) *stattest.Outcome {
	chosen, pairs, outcome := p.Ints("bits"), float64(64*t.Units), new(stattest.Outcome)
	n := len(chosen)
	ones := make([]float64, 2*n)
	for i := range n {
		ones[i], ones[n+i] = float64(t.Sums[2*n*i+i])/pairs, float64(t.Sums[2*n*n+i])/pairs
	}
	for i, bit := range chosen {
		row, strongest := stattest.Row{}, 0.0
		for j, both := range t.Sums[2*n*i:][:2*n] {
			// A bit that hardly varies has no normal tails, and is for other tests to find.
			spread := ones[i] * (1 - ones[i]) * ones[j] * (1 - ones[j])
			if c := (float64(both)/pairs - ones[i]*ones[j]) / math.Sqrt(spread); j != i && spread > 0.02 && math.Abs(c) > strongest {
				z := c * math.Sqrt(pairs)
				row, strongest = judged(min(0, stat.LogNormalBoth(z)+math.Log(float64(2*n-1))),
					map[string]any{"partner": chosen[j%n], "lag": int64(j / n), "correlation": c, "z": z}), math.Abs(c)
			}
		}
		row.Bit = bit
		outcome.Rows = append(outcome.Rows, row)
	}
	return outcome
}

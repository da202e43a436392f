package tests

import (
	"math"

	"github.com/rnglab/rnglab/generators/param"
	"github.com/rnglab/rnglab/generators/stream"
	"github.com/rnglab/rnglab/tests/internal/bitcount"
	"github.com/rnglab/rnglab/tests/internal/stat"
	"github.com/rnglab/rnglab/tests/stattest"
)

var rankTest = &stattest.Test{
	Name:    "rank",
	Help:    "do matrices of bits have the ranks over GF(2) that random ones have?",
	Harm:    "these bits of successive numbers are linearly related",
	Version: 1,
	Params: []param.Decl{
		stattest.Bits,
		{Name: "rows", Kind: param.Int, Default: int64(2), Min: 1, Max: 128, Help: "the rows of a matrix, one number each"},
		{Name: "width", Kind: param.Int, Default: int64(2), Min: 1, Max: 64, Help: "its columns: the bits read from each number"},
		{Name: "samples", Kind: param.Int, Default: int64(1000), Min: 1, Max: 1e10, Help: "the matrices in one repeat"},
		repeatsParam(1000),
	},
	Columns:  windowColumns("χ² of the ranks of all repeats together"),
	Battery:  trials(stattest.Trial{Params: param.Values{"repeats": 1}, Numbers: budget(1e6, 1e7), Least: 5000}),
	Quorum:   stattest.EverySeed,
	Window:   windowWidth,
	Plan:     planRanks,
	Count:    byWord(countRanks[uint32], countRanks[uint64]),
	Evaluate: evaluateRanks,
}

// rankChances returns the chance of each rank of a random matrix.
func rankChances(rows, width int) []float64 {
	chances := make([]float64, min(rows, width)+1)
	for rank := range chances {
		chance := math.Ldexp(1, -(rows-rank)*(width-rank))
		for i := range rank {
			chance *= (1 - math.Ldexp(1, i-rows)) * (1 - math.Ldexp(1, i-width)) / (1 - math.Ldexp(1, i-rank))
		}
		chances[rank] = chance
	}
	return chances
}

// rankClasses pools the ranks, from the lowest up, into classes for χ².
type rankClasses struct {
	of       []int // by rank
	expected []float64
	counts   []int64 // scratch
}

func newRankClasses(p param.Values, matrices int64) rankClasses {
	var (
		c    rankClasses
		open float64
	)
	for _, chance := range rankChances(int(p.Int("rows")), int(p.Int("width"))) {
		c.of = append(c.of, len(c.expected))
		if open += float64(chance * float64(matrices)); open >= leastExpected {
			c.expected, open = append(c.expected, open), 0
		}
	}
	if last := len(c.expected) - 1; last >= 0 {
		c.expected[last] += open
		for rank := range c.of {
			c.of[rank] = min(c.of[rank], last)
		}
	}
	c.counts = make([]int64, len(c.expected))
	return c
}

func (c rankClasses) freedom() int64 { return int64(len(c.expected) - 1) }

// pool returns the counts by class, valid until the next call.
func (c rankClasses) pool(byRank []int64) []int64 {
	clear(c.counts)
	for rank, class := range c.of {
		c.counts[class] += byRank[rank]
	}
	return c.counts
}

func planRanks(p param.Values, g *stream.Generator) (stattest.Plan, error) {
	if err := checkWindows(p, g); err != nil {
		return stattest.Plan{}, err
	}
	rows, width, samples := p.Int("rows"), p.Int("width"), p.Int("samples")
	if newRankClasses(p, samples).freedom() < 1 {
		return stattest.Plan{}, param.Errorf("samples",
			"%d matrices of %d × %d are too few for χ², which needs two classes of ranks expected %d times each; take more, or a squarer matrix",
			samples, rows, width, leastExpected)
	}
	windows := float64(len(p.Ints("bits")))
	cost := windows * (2.5 + 0.4*float64(min(rows, width)))
	if rows == 2 && width == 2 {
		cost = 2
	}
	return stattest.Plan{Units: p.Int("repeats"), PerUnit: rows * samples, Cost: cost + 100*windows/float64(rows*samples)}, nil
}

// countRanks keeps the counts of each rank in Sums, window after window.
func countRanks[W stream.Word](r *stream.Reader, p param.Values, units int64, t *stattest.Tally) error {
	rows, width, bits := p.Int("rows"), p.Int("width"), p.Ints("bits")
	classes := newRankClasses(p, p.Int("samples"))
	ranks := len(classes.of)
	counts, sums := make([]int64, len(bits)*ranks), t.Grow(len(bits)*ranks)
	numbers := make([]W, stream.Block/rows*rows)
	for range units {
		clear(counts)
		for left := rows * p.Int("samples"); left > 0; left -= int64(len(numbers)) {
			block := numbers[:min(left, int64(len(numbers)))]
			if err := stream.ReadFull(r, block); err != nil {
				return err
			}
			if rows == 2 && width == 2 {
				addRanksOfPairs(counts, block, r.Range, bits)
				continue
			}
			for i, bit := range bits {
				addRanks(counts[i*ranks:], block, int(rows), newWindow(r.Range, bit, width))
			}
		}
		for i, count := range counts {
			sums[i] += count
		}
		for i := range bits {
			chi2 := stat.Pearson(classes.pool(counts[i*ranks:]), classes.expected)
			t.Series = append(t.Series, math.Exp(stat.LogChiSquareLower(chi2, float64(classes.freedom()))))
		}
	}
	return nil
}

// addRanks counts the ranks of one window's matrices by Gaussian elimination.
func addRanks[W stream.Word](byRank []int64, numbers []W, rows int, w window) {
	scratch := make([]uint64, rows)
	for ; len(numbers) > 0; numbers = numbers[rows:] {
		for i, x := range numbers[:rows] {
			scratch[i] = w.of(uint64(x))
		}
		rank := 0
		for i, pivot := range scratch {
			// Adding the pivot lowers just those rows that have its leading bit.
			for j, row := range scratch[i+1:] {
				scratch[i+1+j] = min(row, row^pivot)
			}
			rank += int(min(pivot, 1))
		}
		byRank[rank]++
	}
}

// addRanksOfPairs is addRanks for 2 × 2 matrices, in all windows at once: a bit
// of a word says whether the matrix that starts there is regular, or is not
// zero. It overwrites numbers.
func addRanksOfPairs[W stream.Word](counts []int64, numbers []W, r stream.Range, bits []int64) {
	matrices := len(numbers) / 2
	var scratch [stream.Block / 2]W
	for i := range matrices {
		a, b := numbers[2*i], numbers[2*i+1]
		numbers[i], scratch[i] = a&(b<<1)^b&(a<<1), a|b|(a|b)<<1
	}
	var regular, nonzero bitcount.Ones
	bitcount.Add(&regular, numbers[:matrices])
	bitcount.Add(&nonzero, scratch[:matrices])
	for i, bit := range bits {
		two, some := regular.At(r, bit), nonzero.At(r, bit)
		counts[3*i] += int64(matrices) - some
		counts[3*i+1] += some - two
		counts[3*i+2] += two
	}
}

func evaluateRanks(p param.Values, _ *stream.Generator, t *stattest.Tally) *stattest.Outcome {
	classes := newRankClasses(p, t.Units*p.Int("samples"))
	return windowRows(p, t, func(i int) (float64, int64, float64) {
		counts := classes.pool(t.Sums[i*len(classes.of):])
		return stat.Pearson(counts, classes.expected), classes.freedom(), stat.LogCountsUpper(counts, classes.expected)
	})
}

package tests

import (
	"errors"
	"math/bits"

	"github.com/rnglab/rnglab/generators/param"
	"github.com/rnglab/rnglab/generators/stream"
	"github.com/rnglab/rnglab/internal/kernel"
	"github.com/rnglab/rnglab/tests/stattest"
	"github.com/rnglab/rnglab/tests/table"
)

var nblockOnset = &stattest.Onset{Axis: "length", Column: "chi2", Freedom: 1, Critical: 3.841}

// nblockTest asks whether the mean of a block is as often above (M−1)/2 as
// below. Correlations within a block skew its sum, and so move the median.
var nblockTest = &stattest.Test{
	Name:    "nblock",
	Help:    "is the mean of a block of numbers as often above the middle as below?",
	Harm:    "sums and means over many successive numbers are skewed",
	Version: 1,
	Params:  sweepParams("block"),
	Columns: []table.Column{
		{Name: "above", Type: table.Int, Help: "blocks whose mean is above (M−1)/2"},
		{Name: "below", Type: table.Int, Help: "blocks whose mean is below (M−1)/2"},
		chiSquareColumn("(above − below)²/(above + below), with 1 degree of freedom", nblockOnset),
	},
	Battery: lengths(budget(1e7, 1e8), 64, 256, 1024, 4096, 16384),
	Quorum:  stattest.MostSeeds,
	Plan:    planNblock,
	Sweep: func(r *stream.Reader, parts []stattest.Part) error {
		if r.Range.Narrow() {
			return narrowBlockSweep(r).run(parts)
		}
		return wideBlockSweep(r).run(parts)
	},
	Evaluate: func(_ param.Values, _ *stream.Generator, t *stattest.Tally) *stattest.Outcome {
		return &stattest.Outcome{Rows: []stattest.Row{evenCountsRow(nblockOnset, []string{"above", "below"}, t)}}
	},
	Onset: nblockOnset,
	Noise: chiSquareNoise(nblockOnset),
}

// planNblock takes any range, since X and M−1−X are equally likely in each.
func planNblock(p param.Values, g *stream.Generator) (stattest.Plan, error) {
	switch {
	case g.Range.Max == 0:
		return stattest.Plan{}, errors.New("the stream is too coarse: with M = 1, every block is a tie")
	case g.Range.Narrow():
		return planSweep(p, kernel.Cost(0.15, 0.035, 0.022), 2)
	default:
		return planSweep(p, 0.8, 3)
	}
}

func narrowBlockSweep(r *stream.Reader) sweep[kernel.Blocks] {
	counter := kernel.BlockCounter{Largest: uint32(r.Range.Max)}
	return sweep[kernel.Blocks]{
		start: func(p param.Values) kernel.Blocks {
			n := p.Int("length")
			return kernel.Blocks{Length: n, Left: n, TwiceLevel: n * int64(r.Range.Max)}
		},
		feed: func(all []kernel.Blocks, most int64) (int64, error) {
			numbers, err := stream.Borrow(r, most)
			counter.Count(all, numbers)
			return int64(len(numbers)), err
		},
		sums: func(b *kernel.Blocks, t *stattest.Tally) { t.Sums = append(t.Sums[:0], b.Above, b.Below) },
	}
}

// wideBlocks is kernel.Blocks for sums that outgrow 64 bits.
type wideBlocks struct {
	length, left    int64
	twiceLevel, sum int128
	above, below    int64
}

func wideBlockSweep(r *stream.Reader) sweep[wideBlocks] {
	totals := make([]int128, 1)
	return sweep[wideBlocks]{
		start: func(p param.Values) wideBlocks {
			n := p.Int("length")
			hi, lo := bits.Mul64(uint64(n), r.Range.Max)
			return wideBlocks{length: n, left: n, twiceLevel: int128{hi, lo}}
		},
		feed: func(all []wideBlocks, most int64) (int64, error) {
			numbers, err := stream.Next[uint64](r, most)
			totals = runningTotals(totals, numbers)
			for i := range all {
				all[i].count(totals)
			}
			return int64(len(numbers)), err
		},
		sums: func(b *wideBlocks, t *stattest.Tally) { t.Sums = append(t.Sums[:0], b.above, b.below) },
	}
}

// runningTotals returns the sum of the first i numbers for each i, from 0 on.
func runningTotals(reuse []int128, numbers []uint64) []int128 {
	totals, total := append(reuse[:1], make([]int128, len(numbers))...), int128{}
	for i, x := range numbers {
		total = total.plus(int128{0, x})
		totals[i+1] = total
	}
	return totals
}

func (b *wideBlocks) count(totals []int128) {
	size, before := int64(len(totals)-1), int128{}.minus(b.sum)
	for ; b.left <= size; b.left += b.length {
		sum := totals[b.left].minus(before)
		before = totals[b.left]
		b.above += b.twiceLevel.minus(sum.plus(sum)).signBit()
		b.below += sum.plus(sum).minus(b.twiceLevel).signBit()
	}
	b.left, b.sum = b.left-size, totals[size].minus(before)
}

type int128 struct{ hi, lo uint64 }

func (a int128) plus(b int128) int128 {
	lo, carry := bits.Add64(a.lo, b.lo, 0)
	hi, _ := bits.Add64(a.hi, b.hi, carry)
	return int128{hi, lo}
}

func (a int128) minus(b int128) int128 {
	lo, borrow := bits.Sub64(a.lo, b.lo, 0)
	hi, _ := bits.Sub64(a.hi, b.hi, borrow)
	return int128{hi, lo}
}

func (a int128) signBit() int64 { return int64(a.hi >> 63) }

package tests

import (
	"errors"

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
		return planSweep(p, kernel.Cost(0.4, 0.1, 0.06), 8)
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
			numbers, err := stream.Borrow[uint32](r, most)
			counter.Count(all, numbers)
			return int64(len(numbers)), err
		},
		sums: func(b *kernel.Blocks, t *stattest.Tally) { t.Sums = append(t.Sums[:0], b.Above, b.Below) },
	}
}

func wideBlockSweep(r *stream.Reader) sweep[kernel.WideBlocks] {
	counter := kernel.WideBlockCounter{Largest: r.Range.Max}
	return sweep[kernel.WideBlocks]{
		start: func(p param.Values) kernel.WideBlocks {
			return kernel.WideBlocks{Length: p.Int("length"), Left: p.Int("length")}
		},
		feed: func(all []kernel.WideBlocks, most int64) (int64, error) {
			numbers, err := stream.Borrow[uint64](r, most)
			counter.Count(all, numbers)
			return int64(len(numbers)), err
		},
		sums: func(b *kernel.WideBlocks, t *stattest.Tally) { t.Sums = append(t.Sums[:0], b.Above, b.Below) },
	}
}

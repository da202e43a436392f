package tests

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/rnglab/rnglab/generators/param"
	"github.com/rnglab/rnglab/generators/stream"
	"github.com/rnglab/rnglab/tests/internal/bitcount"
	"github.com/rnglab/rnglab/tests/internal/stat"
	"github.com/rnglab/rnglab/tests/stattest"
	"github.com/rnglab/rnglab/tests/table"
)

var equidistributionTest = &stattest.Test{
	Name:    "equidistribution",
	Help:    "is each bit set in half of the numbers?",
	Harm:    "a choice that rests on one of these bits is biased",
	Version: 1,
	Params: []param.Decl{
		stattest.Bits,
		{Name: "samples", Kind: param.Int, Default: int64(1e6), Min: 1, Max: 1e18, Help: "how many numbers"},
	},
	Columns: []table.Column{
		{Name: "ones", Type: table.Int, Help: "numbers in which the bit is set"},
		{Name: "z", Type: table.Real, Role: table.Score, Help: "(2·ones − samples)/√samples"},
	},
	Battery: trials(stattest.Trial{Numbers: budget(2e6, 3e7), Least: 1000}),
	Judges:  stattest.Values,
	Explain: explainOnes,
	Quorum:  stattest.EverySeed,
	Window:  func(param.Values) int { return 1 },
	Plan: func(p param.Values, _ *stream.Generator) (stattest.Plan, error) {
		if len(p.Ints("bits")) == 0 {
			return stattest.Plan{}, errors.New("the stream is too coarse: with M = 1, it has no bits")
		}
		return stattest.Plan{Units: p.Int("samples"), PerUnit: 1, Cost: 0.8}, nil
	},
	Count:    byWord(countOnes[uint32], countOnes[uint64]),
	Evaluate: evaluateOnes,
	Noise: map[string]func(float64, param.Values) float64{
		"z":    func(float64, param.Values) float64 { return 1 },
		"ones": func(_ float64, p param.Values) float64 { return math.Sqrt(float64(p.Int("samples"))) / 2 },
	},
}

func countOnes[W stream.Word](r *stream.Reader, p param.Values, units int64, t *stattest.Tally) error {
	var ones bitcount.Ones
	if err := stream.Each(r, units, func(block []W) { bitcount.Add(&ones, block) }); err != nil {
		return err
	}
	sums := t.Grow(len(p.Ints("bits")))
	for i, bit := range p.Ints("bits") {
		sums[i] += ones.At(r.Range, bit)
	}
	return nil
}

// tooEvenFrom is the size from which the thesis rejects exactly half ones: the
// mark of a bit that has gone round its period.
const tooEvenFrom = 1e6

func evaluateOnes(p param.Values, _ *stream.Generator, t *stattest.Tally) *stattest.Outcome {
	outcome, deviation := new(stattest.Outcome), math.Sqrt(float64(t.Units))
	for i, bit := range p.Ints("bits") {
		excess := float64(2*t.Sums[i] - t.Units)
		z := excess / deviation
		outcome.Rows = append(outcome.Rows, stattest.Row{
			Bit:      bit,
			Values:   map[string]any{"ones": t.Sums[i], "z": z},
			LogP:     stat.LogNormalBoth(max(0, math.Abs(excess)-1) / deviation), // less half a step, as counts are whole
			Rejected: math.Abs(z) > 3 || excess == 0 && t.Units >= tooEvenFrom,
		})
	}
	return outcome
}

// explainOnes looks for bits that never vary, in a run that has read them from the first on.
func explainOnes(own, _ table.Rows) (f table.Finding) {
	run, off := own.Groups("run_id")[0], own.With("rejected", true)
	f.Biased = slices.ContainsFunc(off, func(r table.Row) bool { return r.Real("z") != 0 })
	if int(run[len(run)-1].Int("bit")) != len(run) || len(run) == 1 || run[0].Int("samples") < 100 {
		return f
	}
	if !slices.ContainsFunc(run, func(r table.Row) bool { return r.Int("ones")%r.Int("samples") != 0 }) {
		return table.Finding{Says: "never varies: all its numbers are the same", Whole: true}
	}
	if zeros := slices.IndexFunc(run, func(r table.Row) bool { return r.Int("ones") > 0 }); zeros > 0 {
		f.Says = fmt.Sprintf("never sets its top bits. If the numbers are meant to have only %d bits, that is the likely cause: give it as the word size", len(run)-zeros)
	} else if f.Biased {
		worst := slices.MaxFunc(off, func(a, b table.Row) int { return cmp.Compare(math.Abs(a.Real("z")), math.Abs(b.Real("z"))) })
		f.Says = fmt.Sprintf("sets bit %d in %.4g%% of its numbers", worst.Int("bit"), 100*worst.Real("ones")/worst.Real("samples"))
	}
	return f
}

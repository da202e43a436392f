package tests

import (
	"fmt"
	"math"
	"slices"

	"github.com/rnglab/rnglab/generators/param"
	"github.com/rnglab/rnglab/generators/stream"
	"github.com/rnglab/rnglab/internal/kernel"
	"github.com/rnglab/rnglab/tests/stattest"
	"github.com/rnglab/rnglab/tests/table"
)

var walkOnset = &stattest.Onset{Axis: "length", Column: "chi2", Freedom: 3, Critical: 7.815}

var walkQuadrants = []string{"q1", "q2", "q3", "q4"}

// walkTest asks whether random walks on a square lattice end equally often in
// each quadrant. Its tally is the four counts, then those of the density grid.
var walkTest = &stattest.Test{
	Name:    "walk",
	Help:    "do random walks on a square lattice end equally often in each quadrant?",
	Harm:    "random walks favour some directions, which biases diffusion and growth models",
	Version: 1,
	Params:  append(sweepParams("walk"), walkDensityParam),
	Columns: slices.Concat([]table.Column{
		{Name: "q1", Type: table.Int, Help: "walks that end at x > 0, y ≥ 0"},
		{Name: "q2", Type: table.Int, Help: "walks that end at x ≤ 0, y > 0"},
		{Name: "q3", Type: table.Int, Help: "walks that end at x < 0, y ≤ 0"},
		{Name: "q4", Type: table.Int, Help: "walks that end at x ≥ 0, y < 0"},
		chiSquareColumn("χ² of the four counts against their mean, with 3 degrees of freedom", walkOnset),
	}, peakExcessColumns),
	Details: []stattest.Detail{walkDensityDetail},
	Battery: lengths(budget(5e6, 7e7), 64, 256, 1024, 4096),
	Figures: []table.Figure{walkDensityFigure},
	Quorum:  stattest.MostSeeds,
	Plan:    planWalk,
	Sweep:   sweepWalks,
	Evaluate: func(p param.Values, _ *stream.Generator, t *stattest.Tally) *stattest.Outcome {
		outcome := &stattest.Outcome{Rows: []stattest.Row{evenCountsRow(walkOnset, walkQuadrants, t)}}
		if p.Has("density") {
			outcome.Details = map[string][][]any{walkDensityDetail.Name: newEndPointGrid(p).rows(t.Sums[len(walkQuadrants):])}
		}
		return outcome
	},
	Compare:    comparePeakExcess,
	References: stattest.SameSeed,
	Onset:      walkOnset,
	Noise:      chiSquareNoise(walkOnset),
}

// mostRoundingChi2 is how far uneven quarters may raise the mean of χ².
const mostRoundingChi2 = 0.05

func planWalk(p param.Values, g *stream.Generator) (stattest.Plan, error) {
	if g.Range.Max < 3 {
		return stattest.Plan{}, fmt.Errorf("the stream is too coarse: a step needs four values, and M is %v", g.Range.M())
	}
	// Where 4 does not divide M, an axis may have one more value forth than back.
	// That drift of 1/M a step adds (4/π)·samples·length/M² to χ².
	driftingAxes := [4]float64{1, 2, 1, 0}[g.Range.Max%4]
	added := driftingAxes * 4 / math.Pi * float64(p.Int("samples")) * float64(p.Int("length")) / g.Range.Float() / g.Range.Float()
	if added > mostRoundingChi2 {
		return stattest.Plan{}, param.Errorf("samples",
			"the stream is too coarse: M = %v has uneven quarters, which alone would add %.2g to χ²; at this length it allows %d samples",
			g.Range.M(), added, int64(float64(p.Int("samples"))*mostRoundingChi2/added))
	}
	if g.Range.Narrow() {
		return planSweep(p, kernel.Cost(0.9, 0.08, 0.06), kernel.Cost(5, 1, 0.8))
	}
	return planSweep(p, kernel.Cost(1.2, 0.15, 0.1), kernel.Cost(5, 1, 0.8))
}

type walkFeed = func(all []kernel.Walks, most int64) (int64, error)

// leastPacked is the size of sweep from which a packed stream repays its set-up.
const leastPacked = 1 << 18

func sweepWalks(r *stream.Reader, parts []stattest.Part) error {
	return feedWalks(r, parts, sweep[kernel.Walks]{
		start: func(p param.Values) kernel.Walks {
			walks := kernel.Walks{Length: p.Int("length"), Left: p.Int("length")}
			if p.Has("density") {
				walks.Grid = newEndPointGrid(p).empty()
			}
			return walks
		},
		sums: func(w *kernel.Walks, t *stattest.Tally) {
			t.Sums = append(t.Sums[:0], w.Quadrants[:]...)
			if w.Grid != nil {
				t.Sums = append(t.Sums, w.Grid.Counts...)
			}
		},
	})
}

// feedWalks runs s on the quickest feed that r allows.
func feedWalks(r *stream.Reader, parts []stattest.Part, s sweep[kernel.Walks]) error {
	var total int64
	for _, part := range parts {
		total = max(total, partEnd(part))
	}
	s.feed = feedNumbers(r)
	if total >= leastPacked && r.Range.Narrow() {
		pack := func(words, numbers []uint32) { kernel.PackSteps(words, numbers, uint32(r.Range.Max)) }
		if packed := r.Packed(kernel.StepsPerWord, pack); packed != nil {
			s.feed = feedPacked(packed)
			defer r.Pass(total)
		}
	}
	return s.run(parts)
}

// feedNumbers reads every number, and packs the steps itself.
func feedNumbers(r *stream.Reader) walkFeed {
	next, largest := func(most int64) ([]uint32, error) { return stream.Borrow[uint32](r, most) }, uint32(r.Range.Max)
	if !r.Range.Narrow() {
		next, largest = wideQuarters(r), 3
	}
	var counter kernel.WalkCounter
	var words []uint32
	return func(all []kernel.Walks, most int64) (int64, error) {
		numbers, err := next(most)
		size := (len(numbers) + kernel.StepsPerWord - 1) / kernel.StepsPerWord
		words = slices.Grow(words[:0], size)[:size]
		kernel.PackSteps(words, numbers, largest)
		counter.Count(all, words, int64(len(numbers)))
		return int64(len(numbers)), err
	}
}

// wideQuarters returns a function that reads ⌊4X/M⌋ from a wide stream.
func wideQuarters(r *stream.Reader) func(most int64) ([]uint32, error) {
	var quarters []uint32
	return func(most int64) ([]uint32, error) {
		numbers, err := stream.Borrow[uint64](r, most)
		quarters = slices.Grow(quarters[:0], len(numbers))[:len(numbers)]
		if r.Range.PowerOfTwo() {
			kernel.Narrow(quarters, numbers, r.Range.Width()-2)
			return quarters, err
		}
		for i, x := range numbers {
			quarters[i] = uint32(r.Range.Scale(x, 4))
		}
		return quarters, err
	}
}

// feedPacked reads steps that the generator computes already packed.
func feedPacked(packed *stream.Reader) walkFeed {
	var (
		counter kernel.WalkCounter
		split   uint32 // a word in which a part starts or ends
		left    int64  // its steps that are still to feed
	)
	return func(all []kernel.Walks, most int64) (int64, error) {
		if left == 0 {
			words, err := stream.Borrow[uint32](packed, max(1, most/kernel.StepsPerWord))
			if steps := int64(len(words)) * kernel.StepsPerWord; steps <= most {
				counter.Count(all, words, steps)
				return steps, err
			}
			split, left = words[0], kernel.StepsPerWord
		}
		steps := min(left, most)
		counter.Count(all, []uint32{kernel.SomeSteps(split, int(kernel.StepsPerWord-left), int(steps))}, steps)
		left -= steps
		return steps, nil
	}
}

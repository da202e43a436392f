package tests

import (
	"math"
	"slices"

	"github.com/rnglab/rnglab/generators/param"
	"github.com/rnglab/rnglab/generators/stream"
	"github.com/rnglab/rnglab/tests/stattest"
	"github.com/rnglab/rnglab/tests/table"
)

// pairsTest is a picture of successive pairs. Its Series is x and y of each point.
var pairsTest = &stattest.Test{
	Name:    "pairs",
	Help:    "a picture: successive pairs of numbers as points in a square, or in a thin strip of it",
	Version: 1,
	Params: []param.Decl{
		{Name: "samples", Kind: param.Int, Default: int64(5000), Min: 1, Max: 1e5, Help: "how many points"},
		{Name: "zoom", Kind: param.Int, Default: int64(1), Min: 1, Max: 1e9, Help: "keep only the pairs whose first number is below M/zoom"},
	},
	Columns: []table.Column{
		{Name: "points", Type: table.Int, Help: "points found; fewer than samples if the generator shuns the strip"},
	},
	Details: []stattest.Detail{{
		Name: "points",
		Help: "the pairs, in order",
		Columns: []table.Column{
			{Name: "x", Type: table.Real, Help: "a number, over M"},
			{Name: "y", Type: table.Real, Help: "the next number, over M"},
		},
	}},
	Figures: []table.Figure{{
		Name: "pairs", Kind: table.Scatter, Detail: "points", X: "x", Y: "y", Title: "Successive pairs", XLabel: "a number", YLabel: "the next",
		Caption: "As fractions of the range. Lines, a lattice or gaps show that one number tells of the next.",
	}},
	Quorum: stattest.NoVerdict,
	Plan: func(p param.Values, g *stream.Generator) (stattest.Plan, error) {
		zoom := p.Int("zoom")
		if uint64(zoom-1) > g.Range.Max {
			return stattest.Plan{}, param.Errorf("zoom", "the stream is too coarse: a strip of 1/%d is narrower than one of its %v values", zoom, g.Range.M())
		}
		return stattest.Plan{Units: p.Int("samples"), PerUnit: 2 * zoom, Serial: zoom > 1, Cost: 0.5 + 10/float64(zoom)}, nil
	},
	Count: byWord(countPairs[uint32], countPairs[uint64]),
	Evaluate: func(_ param.Values, _ *stream.Generator, t *stattest.Tally) *stattest.Outcome {
		var points [][]any
		for xy := range slices.Chunk(t.Series, 2) {
			points = append(points, []any{xy[0], xy[1]})
		}
		return &stattest.Outcome{
			Rows:    []stattest.Row{{Values: map[string]any{"points": int64(len(points))}, LogP: math.NaN()}},
			Details: map[string][][]any{"points": points},
		}
	},
}

// pairsPatience bounds the wait for a point, as a multiple of the mean wait. A
// sound generator exceeds it once in 10¹³ points.
const pairsPatience = 30

func countPairs[W stream.Word](r *stream.Reader, p param.Values, units int64, t *stattest.Tally) error {
	zoom := p.Int("zoom")
	for range units {
		found, err := skipToStrip[W](r, W(r.Range.Max/uint64(zoom)), pairsPatience*zoom)
		if err != nil {
			return err
		}
		if !found {
			continue
		}
		var pair [2]W
		if err := stream.ReadFull(r, pair[:]); err != nil {
			return err
		}
		for _, x := range pair {
			t.Series = append(t.Series, min(float64(x)/r.Range.Float(), math.Nextafter(1, 0)))
		}
	}
	return nil
}

// skipToStrip passes over pairs, but no more than most, until one starts with at most last.
func skipToStrip[W stream.Word](r *stream.Reader, last W, most int64) (found bool, err error) {
	for read := int64(0); read < 2*most; {
		// Asking for the mean wait reads nothing ahead where every pair is kept.
		block, err := stream.Next[W](r, min(2*most-read, 2*most/pairsPatience))
		if err != nil {
			return false, err
		}
		for i := int(read % 2); i < len(block); i += 2 {
			if block[i] <= last {
				r.Unread(len(block) - i)
				return true, nil
			}
		}
		read += int64(len(block))
	}
	return false, nil
}

package tests

import (
	"cmp"
	"fmt"
	"math"
	"math/bits"

	"github.com/rnglab/rnglab/generators/param"
	"github.com/rnglab/rnglab/generators/stream"
	"github.com/rnglab/rnglab/internal/number"
	"github.com/rnglab/rnglab/tests/stattest"
	"github.com/rnglab/rnglab/tests/table"
)

// tailsTest counts the numbers within M/2, M/4, M/8, … of each end of the range, where
// equal bins see nothing. Its Sums count, for each end, the distances of each bit length.
var tailsTest = &stattest.Test{
	Name:    "tails",
	Help:    "are numbers very near either end of the range as rare as they should be?",
	Harm:    "the far tails of normal and exponential variates are wrong, and with them the rates of rare events",
	Version: 1,
	Judges:  stattest.Values,
	Params:  []param.Decl{{Name: "samples", Default: int64(1e7), Min: 100, Max: 1e18, Help: "how many numbers"}},
	Columns: append(poissonColumns("numbers in the tail that is furthest off"),
		table.Column{Name: "side", Type: table.Text, Help: "that tail's end: low or high"},
		table.Column{Name: "share_of_range", Type: table.Real, Help: "its width, over M", Role: table.Aside}),
	Battery: trials(stattest.Trial{Numbers: stattest.Budget{Express: 1e6, Quick: 1e7, Standard: 1.5e8, Deep: 2e9}, Least: 1000}),
	Explain: func(own, _ table.Rows) (f table.Finding) {
		if r := own.With("rejected", true).First(); r.Has("found") {
			f.Biased, f.Says = true, fmt.Sprintf("puts %d numbers in the %sest %.2g of its range, where chance gives about %s",
				r.Int("found"), r.Text("side"), r.Real("share_of_range"), number.Typed.Short(r.Real("expected"), 2))
		}
		return f
	},
	Quorum: stattest.EverySeed,
	Plan: func(p param.Values, g *stream.Generator) (stattest.Plan, error) {
		if narrowest, widest := tailLengths(g); narrowest > widest {
			return stattest.Plan{}, fmt.Errorf("the stream is too coarse: M = %v has no tails to speak of", g.Range.M())
		}
		return stattest.Plan{Units: p.Int("samples"), PerUnit: 1, Cost: 0.7}, nil
	},
	Count:    byWord(countTails[uint32], countTails[uint64]),
	Evaluate: evaluateTails,
}

// tailLengths bounds the bit lengths of the distances that are judged. A few values at each end
// may be missing by design, as 0 is from a multiplicative generator, or be uneven by rounding.
func tailLengths(g *stream.Generator) (narrowest, widest int) {
	width := g.Range.Width()
	return width - min(width, cmp.Or(g.RealBits, width)) + 6, width - 7
}

func countTails[W stream.Word](r *stream.Reader, _ param.Values, units int64, t *stattest.Tally) error {
	counts, largest, reach := t.Grow(2*64), W(r.Range.Max), W(1)<<(r.Range.Width()-7)
	return stream.Each(r, units, func(block []W) {
		for _, x := range block {
			if x-reach <= largest-2*reach {
				continue
			} else if x < reach {
				counts[bits.Len64(uint64(x))]++
			} else {
				counts[64+bits.Len64(uint64(largest-x))]++
			}
		}
	})
}

func evaluateTails(_ param.Values, g *stream.Generator, t *stattest.Tally) *stattest.Outcome {
	narrowest, widest := tailLengths(g)
	worst := stattest.Row{LogP: 1}
	for end, side := range []string{"low", "high"} {
		var found int64
		for length, count := range t.Sums[64*end:][:widest+1] {
			share := math.Ldexp(1, length) / g.Range.Float()
			if found += count; length >= narrowest {
				if row := poissonRow(found, share*float64(t.Units), true); row.LogP < worst.LogP {
					worst, row.Values["side"], row.Values["share_of_range"] = row, side, share
				}
			}
		}
	}
	return only(judged(min(0, worst.LogP+math.Log(float64(2*(widest-narrowest+1)))), worst.Values))
}

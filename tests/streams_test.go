package tests

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/rnglab/rnglab/generators/param"
	"github.com/rnglab/rnglab/generators/stream"
)

// In a trial from the seed 0, stream i has the seed i.

func skipped(next func() uint64, count int64) func() uint64 {
	for range count {
		next()
	}
	return next
}

func TestOverlapFindsTheStreamsAndTheirShift(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for _, r := range []stream.Range{stream.Bits(64), stream.Bits(31), stream.Bits(8), {Max: 5}, stream.Bits(1)} {
		for range 10 {
			first, shift := random.Int64N(20), random.Int64N(60_000)-30_000
			second := first + 1 + random.Int64N(20)
			g := funcGenerator(r, func(i int64) func() uint64 {
				switch i {
				case first:
					return skipped(soundNumbers(r, first), max(0, -shift))
				case second:
					return skipped(soundNumbers(r, first), max(0, shift))
				}
				return soundNumbers(r, i)
			})
			outcome := runTest(t, overlapTest, g, 0, param.Values{"streams": 40, "samples": 32768})
			pairs := outcome.Details["pairs"]
			if len(pairs) != 1 || !slices.Equal(pairs[0][:3], []any{second, first, shift}) || pairs[0][4] != true || !outcome.Rows[0].Rejected {
				t.Errorf("M = %v: want streams %d and %d at a shift of %d, got %v", r.M(), second, first, shift, pairs)
			}
		}
	}
}

func TestOverlapTellsASharedStretchFromAShift(t *testing.T) {
	r := stream.Bits(32)
	g := funcGenerator(r, func(i int64) func() uint64 {
		own, shared, position := soundNumbers(r, i), soundNumbers(r, -1), 0
		return func() uint64 {
			if position++; position > 3000 && position <= 3100 {
				return shared()
			}
			return own()
		}
	})
	if pairs := runTest(t, overlapTest, g, 0, param.Values{"streams": 2, "samples": 9000}).Details["pairs"]; len(pairs) != 1 || pairs[0][4] != false {
		t.Error(pairs)
	}
}

func TestCrossCorrelationNamesThePositionOrThePair(t *testing.T) {
	r := stream.Bits(32)
	planted := func(flaw func(i, position int64, own, other uint64) uint64) map[string]any {
		g := funcGenerator(r, func(i int64) func() uint64 {
			own, other, position := soundNumbers(r, i), soundNumbers(r, 3), int64(0)
			return func() uint64 {
				position++
				return flaw(i, position, own(), other())
			}
		})
		row := runTest(t, crossCorrelationTest, g, 0, param.Values{"streams": 200}).Rows[0]
		if row.LogP > math.Log(1e-9) {
			t.Errorf("missed: %+v", row)
		}
		return row.Values
	}
	for _, at := range []int64{1, 777} {
		got := planted(func(i, position int64, own, _ uint64) uint64 {
			if position == at {
				return uint64(i) * 0x9e3779b9 & r.Max
			}
			return own
		})
		if got["related_positions"] != int64(1) || got["first_related"] != at {
			t.Errorf("position %d: %v", at, got)
		}
	}
	got := planted(func(i, _ int64, own, other uint64) uint64 {
		if i == 5 {
			return own>>1 | other>>31<<31
		}
		return own
	})
	if got["summary"] != "stream 3 and stream 5" || got["related_positions"] != int64(0) {
		t.Error(got)
	}
}

func TestMetropolisIsMisledBySuccessiveSeedsOfACongruence(t *testing.T) {
	checkCaught(t, metropolisTest, namedGenerator(t, "GGL"), param.Values{"streams": 256, "samples": 16384})
}

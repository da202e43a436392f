package tests

import (
	"reflect"
	"testing"

	"github.com/rnglab/rnglab/generators/param"
	"github.com/rnglab/rnglab/generators/stream"
)

func TestPairsAreTheFirstInTheStrip(t *testing.T) {
	for _, g := range assortedGenerators(t) {
		for _, zoom := range []uint64{1, 3, 3000} {
			run := newTrial(t, pairsTest, g, 12345, param.Values{"samples": 20, "zoom": int(zoom)})
			next, r := numbersOf(t, run)
			var want [][]any
			for len(want) < 20 {
				if x, y := next(), next(); g.Range.Scale(x, zoom) == 0 {
					want = append(want, []any{float64(x) / g.Range.Float(), float64(y) / g.Range.Float()})
				}
			}
			tally := run.tally(t)
			if got := pairsTest.Evaluate(run.Params, g, tally).Details["points"]; !reflect.DeepEqual(got, want) || tally.Used != r.Used() {
				t.Errorf("%s, zoom %d: %v from %d numbers, want %v from %d", g, zoom, got, tally.Used, want, r.Used())
			}
		}
	}
}

func TestPairsGivesUpOnAnEmptyStrip(t *testing.T) {
	outcome := runTest(t, pairsTest, constantGenerator(stream.Range{Max: 99}, 10), 1, param.Values{"samples": 20, "zoom": 10})
	if points := outcome.Rows[0].Values["points"]; points != int64(0) {
		t.Errorf("%v points", points)
	}
}

func TestBitmapLaysBitsOutRowByRow(t *testing.T) {
	counting := flawedGenerator(stream.Bits(63), func(i int64, _, _ uint64) uint64 { return uint64(i)<<61 | 1 })
	outcome := runTest(t, bitmapTest, counting, 1, param.Values{"size": 2, "bits": []int64{1, 2, 63, 64}})
	got, want := map[int64][2][2]int64{}, map[int64][2][2]int64{1: {{0, 0}, {1, 1}}, 2: {{0, 1}, {0, 1}}, 63: {{1, 1}, {1, 1}}, 64: {}}
	for _, cell := range outcome.Details["cells"] {
		picture := got[cell[0].(int64)]
		picture[cell[2].(int64)][cell[1].(int64)] = cell[3].(int64)
		got[cell[0].(int64)] = picture
	}
	if !reflect.DeepEqual(got, want) || outcome.Rows[2].Values["ones"] != int64(4) {
		t.Errorf("got %v and %v, want %v", got, outcome.Rows, want)
	}
}

package tests

import (
	"math"
	"math/big"
	"slices"
	"testing"

	"github.com/rnglab/rnglab/generators/param"
	"github.com/rnglab/rnglab/generators/stream"
)

func TestUniformityMatchesItsDefinition(t *testing.T) {
	const samples, bins = 3000, 7
	for _, r := range oddRanges[1:] {
		next, counts := soundNumbers(r, 1), make([]float64, bins)
		var sorted []float64
		for range samples {
			x := new(big.Int).SetUint64(next())
			sorted = append(sorted, float64(x.Uint64())/r.Float())
			counts[x.Div(x.Mul(x, big.NewInt(bins)), r.M()).Int64()]++
		}
		slices.Sort(sorted)
		want := map[string]float64{}
		for i, u := range sorted {
			want["k_plus"] = max(want["k_plus"], (float64(i+1)-samples*u)/math.Sqrt(samples))
			want["k_minus"] = max(want["k_minus"], (samples*u-float64(i))/math.Sqrt(samples))
		}
		for _, count := range counts {
			want["chi2"] += math.Pow(count*bins-samples, 2) / (samples * bins)
		}
		row := runTest(t, uniformityTest, soundGenerator(r), 1, param.Values{"samples": samples, "bins": bins}).Rows[0]
		for column, value := range want {
			// Looking only at the edges of cells misses at most one cell's worth.
			if math.Abs(row.Values[column].(float64)-value) > math.Sqrt(samples)/leastCells {
				t.Errorf("M = %v: %s = %v, want %v", r.M(), column, row.Values[column], value)
			}
		}
	}
}

func TestUniformityExpectsUnequalBinsExactly(t *testing.T) {
	counter := flawedGenerator(stream.Range{Max: 99}, func(i int64, _, _ uint64) uint64 { return uint64(i % 100) })
	row := runTest(t, uniformityTest, counter, 1, param.Values{"samples": 100_000, "bins": 64}).Rows[0]
	for column, value := range row.Values {
		if value.(float64) > 1e-9 {
			t.Errorf("every number came equally often, and %s = %v", column, value)
		}
	}
}

func TestUniformityRaisesNoMoreAlarmsThanItClaims(t *testing.T) {
	checkFalseAlarms(t, uniformityTest, stream.Bits(64), param.Values{"samples": 1000}, 300)
	checkFalseAlarms(t, uniformityTest, stream.Range{Max: 99}, param.Values{"samples": 5000, "bins": 64}, 100)
	checkFalseAlarms(t, uniformityTest, stream.Bits(1), param.Values{"samples": 100, "bins": 2}, 200)
}

func TestUniformityCatchesPlantedDefects(t *testing.T) {
	r, p := stream.Bits(31), param.Values{"samples": 100_000}
	checkCaught(t, uniformityTest, flawedGenerator(r, func(_ int64, x, _ uint64) uint64 { return x - x/100 }), p)
	tooEven := flawedGenerator(r, func(_ int64, _, previous uint64) uint64 { return (previous + 1327217885) & r.Max })
	checkCaught(t, uniformityTest, tooEven, p)
}

package tests

import (
	"math"
	"math/big"
	"testing"

	"github.com/rnglab/rnglab/generators/param"
	"github.com/rnglab/rnglab/generators/stream"
	"github.com/rnglab/rnglab/tests/stattest"
)

func spectrumOf(t *testing.T, a, c, m uint64, dimension int) stattest.Row {
	t.Helper()
	r := stream.Range{Max: m - 1}
	g := constantGenerator(r, 0)
	g.Congruence = &stream.Congruence{A: new(big.Int).SetUint64(a), C: new(big.Int).SetUint64(c), M: r.M()}
	return runTest(t, spectralTest, g, 1, param.Values{"dimension": dimension}).Rows[0]
}

// The values are those of Knuth's Seminumerical Algorithms, section 3.3.4, table 1.
func TestSpectralMatchesKnuth(t *testing.T) {
	for _, line := range []struct {
		a, c, m uint64
		nu2     []float64 // from 2 dimensions up
	}{
		{23, 0, 1e8 + 1, []float64{530, 530, 530, 530, 447}},
		{1<<7 + 1, 1, 1 << 35, []float64{16642, 16642, 16642, 15602, 252}},
		{1<<18 + 1, 1, 1 << 35, []float64{34359738368, 6, 4, 4, 4}},
		{3141592653, 1, 1 << 35, []float64{2997222016, 1026050, 27822, 1118, 1118}},
		{137, 187, 256, []float64{274, 30, 14, 6, 4}},
		{65539, 0, 1 << 31, []float64{536936458, 118, 116, 116, 116}},
		{69069, 1, 1 << 32, []float64{4243209856, 2072544, 52804, 6990, 242}},
		{1664525, 1, 1 << 32, []float64{4938916874, 2322494, 63712, 4092, 1038}},
		{16807, 0, 1<<31 - 1, []float64{282475250, 408197, 21682, 4439, 895}},
		{48271, 0, 1<<31 - 1, []float64{1990735345, 1433881, 47418, 4404, 1402}},
		{6364136223846793005, 1, 0, []float64{8810664174654508192, 6398304806574, 4112636266, 45662836, 1846368}},
	} {
		for i, want := range line.nu2 {
			if got := spectrumOf(t, line.a, line.c, line.m, i+2).Values["nu2"]; got != want {
				t.Errorf("a = %d in %d dimensions: ν² = %.0f, want %.0f", line.a, i+2, got, want)
			}
		}
	}
}

// leastNorm tries every s₂, s₃, … whose squares add to less than best.
func leastNorm(a, m, power, residue, spent, best int64, left int) int64 {
	if left == 0 {
		if first := min(residue, m-residue); spent > 0 {
			return min(best, spent+first*first)
		}
		return best
	}
	for s := -int64(math.Sqrt(float64(best - spent))); s < 0 || spent+s*s < best; s++ {
		if spent+s*s < best {
			best = leastNorm(a, m, power*a%m, ((residue+s*power)%m+m)%m, spent+s*s, best, left-1)
		}
	}
	return best
}

func TestSpectralMatchesExhaustiveSearch(t *testing.T) {
	next := soundNumbers(stream.Bits(16), 1)
	for range 40 {
		m := int64(next()) + 2
		a, bound := int64(next())%m, m*m
		for dimension := 2; dimension <= 8; dimension++ {
			bound = leastNorm(a, m, a, 0, 0, bound, dimension-1) // ν never grows with the dimension
			row := spectrumOf(t, uint64(a), 1, uint64(m), dimension)
			if row.Values["nu2"] != float64(bound) || row.Values["quality"].(float64) > 1 {
				t.Errorf("a = %d, m = %d in %d dimensions: %v, want ν² = %d", a, m, dimension, row.Values, bound)
			}
		}
	}
}

func TestSpectralShowsThePlanesOfRANDU(t *testing.T) {
	if row := spectrumOf(t, 65539, 0, 1<<31, 2); row.Rejected || math.Abs(row.Values["merit"].(float64)-3.14) > 0.005 {
		t.Errorf("2 dimensions: %+v", row)
	}
	if row := spectrumOf(t, 65539, 0, 1<<31, 3); !row.Rejected || row.Values["vector"] != "[9 -6 1]" {
		t.Errorf("3 dimensions: %+v", row)
	}
}

// The qualities of GGL are those of Fishman and Moore, 1986.
func TestSpectralReadsBuiltInGenerators(t *testing.T) {
	for i, want := range []float64{0.3375, 0.4412, 0.5752, 0.7361, 0.6454} {
		row := runTest(t, spectralTest, namedGenerator(t, "GGL"), 1, param.Values{"dimension": i + 2}).Rows[0]
		if math.Abs(row.Values["quality"].(float64)-want) > 5e-5 || row.Rejected {
			t.Errorf("%d dimensions: %+v, want the quality %v", i+2, row, want)
		}
	}
	got, want := runTest(t, spectralTest, namedGenerator(t, "RAND"), 1, nil).Rows[0], spectrumOf(t, 69069, 1, 1<<31, 3)
	if got.Values["nu2"] != want.Values["nu2"] {
		t.Errorf("RAND: %v, want %v", got.Values, want.Values)
	}
}

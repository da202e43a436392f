package tests

import (
	"math"
	"slices"
	"testing"

	"github.com/rnglab/rnglab/generators"
	"github.com/rnglab/rnglab/generators/param"
	"github.com/rnglab/rnglab/generators/stream"
)

// oddRanges have words of every kind: short, full, and not filled.
var oddRanges = []stream.Range{stream.Bits(5), {Max: 1e9 - 1}, stream.Bits(32), stream.Bits(33), {Max: 1e19}, stream.Bits(64)}

// everySoMany returns the bits from 1 to last, step apart.
func everySoMany(step, last int64) (bits []int64) {
	for bit := int64(1); bit <= last; bit += step {
		bits = append(bits, bit)
	}
	return bits
}

// plainFields returns a window of each of a sound stream's first numbers, read a bit at a time.
func plainFields(r stream.Range, count, bit, width int64) []uint64 {
	next, fields := soundNumbers(r, 1), make([]uint64, count)
	for i := range fields {
		x := next()
		for b := bit; b < bit+width; b++ {
			if fields[i] *= 2; b <= int64(r.Width()) {
				fields[i] += x >> (int64(r.Width()) - b) & 1
			}
		}
	}
	return fields
}

func TestOnesMatchTheirDefinition(t *testing.T) {
	for _, r := range oddRanges {
		for _, row := range runTest(t, equidistributionTest, soundGenerator(r), 1, param.Values{"samples": 5003, "bits": everySoMany(1, 64)}).Rows {
			var want int64
			for _, field := range plainFields(r, 5003, row.Bit, 1) {
				want += int64(field)
			}
			if row.Values["ones"] != want {
				t.Errorf("M = %v: %+v, want %d ones", r.M(), row, want)
			}
		}
	}
}

func TestExactlyHalfIsRejectedFromAMillion(t *testing.T) {
	for samples, want := range map[int]bool{999_998: false, 1_000_000: true, 1_000_001: false} {
		row := runTest(t, equidistributionTest, namedGenerator(t, "RAND"), 1, param.Values{"samples": samples, "bits": []int64{31}}).Rows[0]
		if row.Rejected != want || row.LogP < -1e-9 {
			t.Errorf("%d samples of an alternating bit: %+v", samples, row)
		}
	}
}

func plainPsiSquared(fields []uint64, dimension, width int) float64 {
	counts := make([]float64, 1<<(dimension*width))
	for i := range fields {
		var tuple uint64
		for j := range dimension {
			tuple = tuple<<width | fields[(i+j)%len(fields)]
		}
		counts[tuple]++
	}
	sum, expected := 0.0, float64(len(fields))/float64(len(counts))
	for _, count := range counts {
		sum += (count - expected) * (count - expected) / expected
	}
	return sum
}

func TestTuplesMatchTheirDefinition(t *testing.T) {
	for _, r := range oddRanges {
		for _, shape := range [][2]int{{1, 1}, {1, 8}, {3, 3}, {9, 1}} {
			d, l := shape[0], shape[1]
			p := param.Values{"dimension": d, "width": l, "samples": 4100, "repeats": 2, "bits": everySoMany(7, 64)}
			for _, row := range runTest(t, dtupleTest, soundGenerator(r), 1, p).Rows {
				var want float64
				for fields := range slices.Chunk(plainFields(r, 8200, row.Bit, int64(l)), 4100) {
					want += plainPsiSquared(fields, d, l) - plainPsiSquared(fields, d-1, l)
				}
				if math.Abs(row.Values["pooled_chi2"].(float64)-want) > 1e-9*want {
					t.Errorf("M = %v, d = %d, l = %d: %+v, want χ² = %v", r.M(), d, l, row, want)
				}
			}
		}
	}
}

// plainRank eliminates column by column, and overwrites rows.
func plainRank(rows []uint64) (rank int) {
	for column := uint64(1); column != 0; column <<= 1 {
		i := slices.IndexFunc(rows, func(row uint64) bool { return row&column != 0 })
		if i < 0 {
			continue
		}
		pivot := rows[i]
		for j := range rows {
			if rows[j]&column != 0 {
				rows[j] ^= pivot
			}
		}
		rank++
	}
	return rank
}

func TestRanksMatchTheirDefinition(t *testing.T) {
	for _, r := range oddRanges {
		for _, shape := range [][3]int64{{2, 2, 2100}, {1, 1, 30}, {3, 5, 100}, {7, 6, 600}, {64, 64, 70}} {
			rows, width, samples, bits := shape[0], shape[1], shape[2], everySoMany(21, 64)
			var want []int64
			for _, bit := range bits {
				counts := make([]int64, min(rows, width)+1)
				for matrix := range slices.Chunk(plainFields(r, rows*samples, bit, width), int(rows)) {
					counts[plainRank(matrix)]++
				}
				want = append(want, counts...)
			}
			p := param.Values{"rows": rows, "width": width, "samples": samples, "repeats": 1, "bits": bits}
			if got := newTrial(t, rankTest, soundGenerator(r), 1, p).tally(t).Sums; !slices.Equal(got, want) {
				t.Errorf("M = %v, %d × %d: the ranks are %v, want %v", r.M(), rows, width, got, want)
			}
		}
	}
}

func TestRankChancesMatchEnumeration(t *testing.T) {
	for _, shape := range [][2]int{{1, 1}, {2, 2}, {2, 5}, {4, 3}} {
		rows, width := shape[0], shape[1]
		want, matrix := make([]float64, min(rows, width)+1), make([]uint64, rows)
		for entries := range uint64(1) << (rows * width) {
			for i := range matrix {
				matrix[i] = entries >> (i * width) % (1 << width)
			}
			want[plainRank(matrix)] += math.Ldexp(1, -rows*width)
		}
		if got := rankChances(rows, width); !slices.EqualFunc(got, want, func(a, b float64) bool { return math.Abs(a-b) < 1e-15 }) {
			t.Errorf("%d × %d: %v, want %v", rows, width, got, want)
		}
	}
}

func TestRareRanksArePooled(t *testing.T) {
	// The three highest ranks of a large square matrix have the chances 0.1284, 0.5776 and 0.2888.
	classes := newRankClasses(param.Values{"rows": int64(64), "width": int64(64)}, 500)
	if !slices.EqualFunc(classes.expected, []float64{66.8, 288.8, 144.4}, func(a, b float64) bool { return math.Abs(a-b) < 0.05 }) ||
		!slices.Equal(classes.of[61:], []int{0, 0, 1, 2}) {
		t.Errorf("%+v", classes)
	}
}

func TestBitTestsRaiseNoMoreAlarmsThanTheyClaim(t *testing.T) {
	word := stream.Bits(64)
	checkFalseAlarms(t, equidistributionTest, word, param.Values{"samples": 100}, 1000)
	checkFalseAlarms(t, dtupleTest, word, param.Values{"repeats": 3, "bits": everySoMany(3, 62)}, 100)
	checkFalseAlarms(t, dtupleTest, word, param.Values{"dimension": 2, "width": 1, "samples": 1000, "repeats": 1}, 200)
	checkFalseAlarms(t, rankTest, word, param.Values{"samples": 80, "repeats": 1, "bits": everySoMany(2, 63)}, 2000)
	checkFalseAlarms(t, rankTest, word, param.Values{"rows": 6, "width": 8, "samples": 100, "repeats": 5, "bits": everySoMany(8, 57)}, 200)
	// So many repeats that a Kolmogorov-Smirnov test would see the steps of one repeat's χ².
	checkFalseAlarms(t, rankTest, word, param.Values{"samples": 80, "repeats": 10_000, "bits": everySoMany(16, 63)}, 3)
}

func TestBitTestsCatchPlantedDefects(t *testing.T) {
	injected, err := generators.Inject(namedGenerator(t, "GGL"), 2, 10)
	if err != nil {
		t.Fatal(err)
	}
	checkCaught(t, equidistributionTest, injected, param.Values{"samples": 20_000, "bits": []int64{2}})
	checkCaught(t, dtupleTest, injected, param.Values{"repeats": 50, "bits": []int64{1, 2}})
	checkCaught(t, rankTest, injected, param.Values{"repeats": 50, "bits": []int64{1, 2}})

	// These bits are balanced: the first repeats itself, and the second is a copy of its neighbour.
	sticky := flawedGenerator(stream.Bits(64), func(i int64, x, previous uint64) uint64 {
		if i%8 == 0 {
			return x&^1 | previous&1
		}
		return x
	})
	checkCaught(t, dtupleTest, sticky, param.Values{"repeats": 20, "bits": []int64{62}})
	copied := flawedGenerator(stream.Bits(64), func(_ int64, x, _ uint64) uint64 { return x&^1 | x>>63 })
	checkCaught(t, rankTest, copied, param.Values{"rows": 64, "width": 64, "samples": 50, "repeats": 5})
	// Bit 22 of RAND has the period 1024, so its tuples are too even.
	checkCaught(t, dtupleTest, namedGenerator(t, "RAND"), param.Values{"dimension": 1, "width": 1, "samples": 1024, "repeats": 20, "bits": []int64{22}})
}

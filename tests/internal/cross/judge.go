package cross

import (
	"slices"

	"github.com/rnglab/rnglab/tests/internal/stat"
)

// Findings are logarithms of p-values.
type Findings struct {
	Positions []float64 // of next neighbours, over all streams
	Pairs     []Pair    // over all positions
	Pooled    float64   // of next neighbours, over both
	Picture   [][]bool  // by stream from 1, and position
}

// A Pair is two streams.
type Pair struct {
	First, Second int64
	LogP          float64
}

// Judge reads a tally. What it expects follows from how common each symbol is, so
// neither a range that 16 does not divide nor a bias passes for a relation.
func Judge(s Shape, sums []int64, lowBits bool) (f Findings) {
	parts := s.layout(sums)
	var chances [views][symbols]float64
	total := float64(s.Streams) * float64(s.Samples)
	for half, counts := range [][]int64{parts.symbols[:symbols], parts.symbols[symbols:]} {
		for a := range uint8(symbols) {
			for b := range uint8(symbols) {
				both := float64(float64(counts[a]) / total * (float64(counts[b]) / total))
				chances[2*half][(a-b)%symbols] += both
				chances[2*half+1][a^b] += both
			}
		}
	}
	used := chances[:]
	if !lowBits {
		used = chances[:2]
	}
	for table := range slices.Chunk(parts.positions, perTable) {
		f.Positions = append(f.Positions, logP(table, used))
	}
	pooled := make([]int64, perTable)
	for second := range s.Streams {
		for back := int64(1); back <= min(second, s.neighbours()); back++ {
			table := parts.pairs[perTable*(second*s.neighbours()+back-1):][:perTable]
			f.Pairs = append(f.Pairs, Pair{second - back, second, logP(table, used)})
			for i := 0; i < perTable && back == 1; i++ {
				pooled[i] += table[i]
			}
		}
	}
	f.Pooled = logP(pooled, used)
	for _, word := range parts.picture[:min(side, s.Streams-1)] {
		row := make([]bool, side)
		for i := range row {
			row[i] = word>>i&1 != 0
		}
		f.Picture = append(f.Picture, row)
	}
	return f
}

// logP judges each view of a table, and corrects the worst for how many there are.
func logP(table []int64, chances [][symbols]float64) float64 {
	logs := make([]float64, len(chances))
	for view := range chances {
		var total int64
		var counts []int64
		var expected []float64
		for _, count := range table[view*symbols:][:symbols] {
			total += count
		}
		for i, chance := range chances[view] {
			if chance > 0 {
				counts, expected = append(counts, table[view*symbols+i]), append(expected, chance*float64(total))
			}
		}
		if len(counts) > 1 {
			logs[view] = stat.LogCountsUpper(counts, expected)
		}
	}
	return stat.LogSmallestOf(logs...)
}

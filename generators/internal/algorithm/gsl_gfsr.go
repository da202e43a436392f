package algorithm

import (
	"github.com/rnglab/rnglab/generators/param"
	"github.com/rnglab/rnglab/generators/stream"
)

// gslR250 is GSL's r250. Its lags mirror those of the thesis's R250.
func gslR250() *stream.Generator {
	return gslGFSR("gsl_r250", []int64{250, 147}, func(seed uint64) []uint64 {
		table := gslSeedWords(seed*gslMultiplier, 250)
		setDiagonal(table, 3, 7)
		return table
	})
}

// gslGFSR4 is GSL's gfsr4. It fills a ring of 2¹⁴ words bit by bit, and starts
// to write over it at the 34th.
func gslGFSR4() *stream.Generator {
	const order, start = 9689, 33
	return gslGFSR("gsl_gfsr4", []int64{order, 6988, 1586, 471}, func(seed uint64) []uint64 {
		ring, x := make([]uint64, 1<<14), uint32(seed)
		for i := range ring {
			var word uint32
			for range 32 {
				x *= gslMultiplier
				word = word<<1 | x>>31
			}
			ring[i] = uint64(word)
		}
		setDiagonal(ring, 7, 3)
		return append(ring[len(ring)-order+start:], ring[:start]...)
	})
}

// gslGFSR returns the shift register that starts from table(seed), oldest first.
func gslGFSR(definition string, lags []int64, table func(seed uint64) []uint64) *stream.Generator {
	words := fromSeed(stream.Generator{Range: stream.Bits(32), CheckSeed: gslSeeds}, func(seed uint64) stream.Source {
		return tableSource(table(seed))
	})
	g := builtIn(gfsrFamily, param.Values{"lags": lags, "word_bits": int64(32), "init": words, "init_by": initByWord})
	g.Definition = definition
	return g
}

// gslSeeds leaves out 0, which GSL takes to mean some default.
var gslSeeds = seedBetween(1, 1<<32-1)

const gslMultiplier = 69069

// gslSeedWords returns first and the numbers that follow it under GSL's
// seeding congruence, n in all.
func gslSeedWords(first uint64, n int) []uint64 {
	words, x := make([]uint64, n), uint32(first)
	for i := range words {
		words[i], x = uint64(x), x*gslMultiplier
	}
	return words
}

// setDiagonal makes 32 of the words a triangular matrix with ones on its
// diagonal, so that the table's bit planes are linearly independent.
func setDiagonal(table []uint64, first, stride int) {
	for i := range 32 {
		bit := uint64(1) << (31 - i)
		table[first+i*stride] = table[first+i*stride]&(bit-1) | bit
	}
}

package algorithm

import "github.com/rnglab/rnglab/generators/stream"

// mt19937 is Matsumoto and Nishimura's Mersenne Twister, as std::mt19937(seed).
func mt19937() *stream.Generator {
	return mersenne("mt19937", 1812433253, twist{long: 624, short: 227, width: 32, split: 31, a: 0x9908b0df,
		temper: func(words []uint64) {
			for i, x := range words {
				x ^= x >> 11
				x ^= x << 7 & 0x9d2c5680
				x ^= x << 15 & 0xefc60000
				words[i] = x ^ x>>18
			}
		}})
}

// mt19937x64 is its 64-bit form, as std::mt19937_64(seed).
func mt19937x64() *stream.Generator {
	return mersenne("mt19937_64", 6364136223846793005, twist{long: 312, short: 156, width: 64, split: 31, a: 0xb5026f5aa96619e9,
		temper: func(words []uint64) {
			for i, x := range words {
				x ^= x >> 29 & 0x5555555555555555
				x ^= x << 17 & 0x71d67fffeda60000
				x ^= x << 37 & 0xfff7eee000000000
				words[i] = x ^ x>>43
			}
		}})
}

func mersenne(definition string, seedMultiplier uint64, f twist) *stream.Generator {
	g := f.describe(definition)
	g.CheckSeed = seedBetween(0, g.Range.Max)
	return fromSeed(g, func(x uint64) stream.Source {
		table := make([]uint64, f.long)
		for i := range table {
			table[i], x = x, (seedMultiplier*(x^x>>(f.width-2))+uint64(i+1))&g.Range.Max
		}
		return f.openAfter(table)
	})
}

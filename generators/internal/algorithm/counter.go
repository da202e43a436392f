package algorithm

import (
	"math/bits"

	"github.com/rnglab/rnglab/generators/stream"
	"github.com/rnglab/rnglab/internal/kernel"
)

// enciphered completes g, which enciphers each value of a counter into so many
// numbers. The counter is the lowest 64 bits of a longer one: no run gets further.
func enciphered[W stream.Word](g stream.Generator, each uint64, keyed func(seed uint64) func(batch []W, first uint64)) *stream.Generator {
	g.Jumps = true
	return fromSeed(g, func(seed uint64) stream.Source {
		encipher, counter := keyed(seed), uint64(0)
		leap := func(n int64) { counter += uint64(n) / each }
		return inBatches(batchSize, func(batch []W) {
			encipher(batch, counter)
			leap(batchSize)
		}, leap)
	})
}

// philox is Philox4x32-10 of Salmon, Moraes, Dror and Shaw. The seed is the key, and the counter starts from 0.
func philox() *stream.Generator {
	g := stream.Generator{Definition: "philox4x32_10", Range: stream.Bits(32), Period: twoTo(130), Cost: kernel.Cost(2.5, 0.6, 0.3)}
	return enciphered(g, 4, func(key uint64) func([]uint32, uint64) {
		return func(batch []uint32, first uint64) { kernel.Philox(batch, key, first) }
	})
}

// philox64 is their Philox4x64-10, as NumPy's Philox(seed), whose counter starts from 1.
func philox64() *stream.Generator {
	g := stream.Generator{Definition: "philox4x64_10", Range: stream.Bits(64), Period: twoTo(258), Cost: 3}
	return enciphered(g, 4, func(seed uint64) func([]uint64, uint64) {
		key := numpySeedWords(seed)
		return func(batch []uint64, counter uint64) {
			for ; len(batch) >= 4; batch = batch[4:] {
				counter++
				a, b, c, d, k0, k1 := counter, uint64(0), uint64(0), uint64(0), key[0], key[1]
				for range 10 {
					highA, lowA := bits.Mul64(0xd2e7470ee14c6c93, a)
					highC, lowC := bits.Mul64(0xca5a826395121157, c)
					a, b, c, d = highC^(b^k0), lowC, highA^(d^k1), lowA
					k0, k1 = k0+0x9e3779b97f4a7c15, k1+0xbb67ae8584caa73b
				}
				batch[0], batch[1], batch[2], batch[3] = a, b, c, d
			}
		}
	})
}

// threefry is their Threefry2x64 with 20 rounds or, if fast, 13. As in GROMACS, the
// key's second word tells the size of the counter, which is the block's second word.
func threefry(definition string, fast bool) func() *stream.Generator {
	return func() *stream.Generator {
		g := stream.Generator{Definition: definition, Range: stream.Bits(64), Period: twoTo(65), Cost: 3}
		return enciphered(g, 2, func(k0 uint64) func([]uint64, uint64) {
			const k1 = 63 << 57
			k2 := 0x1bd11bdaa9fc1a22 ^ k0 ^ k1
			mix := func(a, b uint64, first, second int) (_, _ uint64) {
				a += b
				b = bits.RotateLeft64(b, first) ^ a
				return a + b, bits.RotateLeft64(b, second) ^ (a + b)
			}
			return func(batch []uint64, counter uint64) {
				for ; len(batch) >= 2; batch, counter = batch[2:], counter+1 {
					a, b := mix(k0, counter+k1, 16, 42)
					a, b = mix(a, b, 12, 31)
					a, b = mix(a+k1, b+k2+1, 16, 32)
					a, b = mix(a, b, 24, 21)
					a, b = mix(a+k2, b+k0+2, 16, 42)
					a, b = mix(a, b, 12, 31)
					if a, b = a+k0, b+k1+3; fast {
						batch[0], batch[1] = a+b, bits.RotateLeft64(b, 16)^(a+b)
						continue
					}
					a, b = mix(a, b, 16, 32)
					a, b = mix(a, b, 24, 21)
					a, b = mix(a+k1, b+k2+4, 16, 42)
					a, b = mix(a, b, 12, 31)
					batch[0], batch[1] = a+k2, b+k0+5
				}
			}
		})
	}
}

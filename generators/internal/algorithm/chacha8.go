package algorithm

import (
	"encoding/binary"
	"math/rand/v2"

	"github.com/rnglab/rnglab/generators/stream"
)

// chaCha8 is math/rand/v2's own, with the seed as the first eight bytes of its
// key. It cannot jump, since it takes a new key from its output as it goes.
func chaCha8() *stream.Generator {
	return fromSeed(stream.Generator{Definition: "chacha8", Range: stream.Bits(64), Cost: 4.5},
		func(seed uint64) stream.Source {
			var key [32]byte
			binary.LittleEndian.PutUint64(key[:], seed)
			cipher := rand.NewChaCha8(key)
			return fillFunc(func(dst []uint64) {
				for i := range dst {
					dst[i] = cipher.Uint64()
				}
			})
		})
}

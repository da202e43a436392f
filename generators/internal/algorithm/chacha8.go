package algorithm

import (
	"encoding/binary"

	"github.com/rnglab/rnglab/generators/stream"
	"github.com/rnglab/rnglab/internal/kernel"
)

// chaCha8 is that of math/rand/v2, with the seed as the first eight bytes of its
// key. It cannot jump, since it takes a new key from its output as it goes.
func chaCha8() *stream.Generator {
	return fromSeed(stream.Generator{Definition: "chacha8", Range: stream.Bits(64), Cost: kernel.Cost(4.5, 0.9, 0.6)},
		func(seed uint64) stream.Source {
			var key [32]byte
			binary.LittleEndian.PutUint64(key[:], seed)
			return inBatches(16*kernel.ChaChaTurn, kernel.NewChaCha8(key), nil)
		})
}

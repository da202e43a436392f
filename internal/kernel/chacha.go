package kernel

import "math/rand/v2"

// ChaChaTurn is how many numbers ChaCha8 makes with one key.
const ChaChaTurn = 124

// NewChaCha8 returns a function that fills dst, which holds a whole number of
// turns, with the next numbers of rand.NewChaCha8(key).
//
// A turn enciphers the counters 0 to 15, each into 16 words of 32 bits, and
// adds the key to words 4 to 11. It gives the words of four counters at a time,
// interleaved, but keeps the last 32 bytes back as the next key.
func NewChaCha8(key [32]byte) func(dst []uint64) {
	if chaCha8 != nil {
		return func(dst []uint64) {
			_ = dst[ChaChaTurn-1]
			chaCha8(dst[:len(dst)-len(dst)%ChaChaTurn], &key)
		}
	}
	plain := rand.NewChaCha8(key)
	return func(dst []uint64) {
		for i := range dst {
			dst[i] = plain.Uint64()
		}
	}
}

// chaCha8 is nil in plain Go, where the standard library's is the quickest.
var chaCha8 func(dst []uint64, key *[32]byte)

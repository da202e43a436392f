package numfile

import (
	"encoding/binary"
	"math/rand/v2"
	"testing"
)

func TestCopiedWordsAreThoseDecoded(t *testing.T) {
	src := make([]byte, 800)
	_, _ = rand.NewChaCha8([32]byte{}).Read(src)
	for name, order := range map[string]binary.ByteOrder{"le": binary.LittleEndian, "be": binary.BigEndian} {
		narrow, wide := make([]uint32, 99), make([]uint64, 99)
		decodeWords(narrow, src, words["u32"+name])
		decodeWords(wide, src, words["u64"+name])
		for i := range narrow {
			if narrow[i] != order.Uint32(src[4*i:]) || wide[i] != order.Uint64(src[8*i:]) {
				t.Fatalf("%s: word %d", name, i)
			}
		}
	}
}

package outside

import (
	"io"
	"slices"
	"sync"
	"sync/atomic"

	"github.com/rnglab/rnglab/generators/stream"
)

// keptNumbers holds a file's numbers once a third run has asked for them. The
// battery reads a file some forty times, and parsing it costs more than the tests.
type keptNumbers struct {
	mu      sync.Mutex
	asked   int
	numbers []uint64
}

// mostKept bounds the numbers of all files together, to 256 MB.
const mostKept = 1 << 25

var allKept atomic.Int64

// get returns nil if the caller is to read from source itself.
func (k *keptNumbers) get(source stream.Source, length int64) ([]uint64, error) {
	if k == nil {
		return nil, nil
	}
	k.mu.Lock()
	defer k.mu.Unlock()
	if k.asked++; k.asked != 3 {
		return k.numbers, nil
	} else if allKept.Add(length) > mostKept {
		allKept.Add(-length)
		return nil, nil
	}
	numbers := make([]uint64, length)
	for block := range slices.Chunk(numbers, stream.Block) {
		if n, err := source.Fill(block); n < len(block) {
			return nil, err
		}
	}
	k.numbers = numbers
	return numbers, nil
}

type memorySource struct{ left []uint64 }

func (s *memorySource) Fill(dst []uint64) (int, error) {
	n := copy(dst, s.left)
	if s.left = s.left[n:]; n < len(dst) {
		return n, io.EOF
	}
	return n, nil
}

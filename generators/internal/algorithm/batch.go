package algorithm

import (
	"github.com/rnglab/rnglab/generators/stream"
	"github.com/rnglab/rnglab/internal/kernel"
)

// A batchSource lends numbers that a kernel computes many at a time.
type batchSource[W stream.Word] struct {
	batch, unread []W
	compute       func(batch []W) // overwrites the batch with the next
	leap          func(n int64)   // passes over n numbers, a whole number of batches; nil to compute them
}

// inBatches returns a source of batches of size numbers. They should fit in the
// nearest cache with room to spare, and be a whole number of kernel.Group.
func inBatches[W stream.Word](size int, compute func(batch []W), leap func(n int64)) *batchSource[W] {
	return &batchSource[W]{batch: kernel.Aligned[W](size), compute: compute, leap: leap}
}

func (s *batchSource[W]) Lend(most int) []W {
	if len(s.unread) == 0 {
		s.compute(s.batch)
		s.unread = s.batch
	}
	return cutFront(&s.unread, most)
}

func (s *batchSource[W]) Fill(dst []uint64) (int, error)   { return fillFromLender(dst, s.Lend) }
func (s *batchSource[W]) Fill32(dst []uint32) (int, error) { return fillFromLender(dst, s.Lend) }

func (s *batchSource[W]) Jump(n int64) error {
	size := int64(len(s.batch))
	if past := n - int64(len(s.unread)); past >= size && s.leap != nil {
		s.leap(past - past%size)
		s.unread, n = nil, past%size
	}
	for n > 0 {
		n -= int64(len(s.Lend(int(min(n, size)))))
	}
	return nil
}

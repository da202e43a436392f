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
	near          int64           // a distance up to which computing is quicker than a leap
}

// batchSize suits a generator with no state that grows with its batch.
const batchSize = 2048

// inBatches returns a source of batches of size numbers. They should fit in the
// nearest cache with room to spare.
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
	if past := n - int64(len(s.unread)); past >= max(size, s.near) && s.leap != nil {
		s.leap(past - past%size)
		s.unread, n = nil, past%size
	}
	for n > 0 {
		n -= int64(len(s.Lend(int(min(n, size)))))
	}
	return nil
}

// leapAsWide moves narrow words on by a jump that takes wide ones.
func leapAsWide[W stream.Word](state []W, jump func(state []uint64)) {
	wide := make([]uint64, len(state))
	for i, x := range state {
		wide[i] = uint64(x)
	}
	jump(wide)
	for i, x := range wide {
		state[i] = W(x)
	}
}

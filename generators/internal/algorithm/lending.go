package algorithm

import "github.com/rnglab/rnglab/generators/stream"

// lendingSource makes a whole stream.Lender of its Lend.
type lendingSource func(most int) []uint32

func (lend lendingSource) Lend(most int) []uint32 { return lend(most) }

func (lend lendingSource) Fill32(dst []uint32) (int, error) {
	for rest := dst; len(rest) > 0; {
		rest = rest[copy(rest, lend(len(rest))):]
	}
	return len(dst), nil
}

func (lend lendingSource) Fill(dst []uint64) (int, error) {
	for rest := dst; len(rest) > 0; {
		block := lend(len(rest))
		for i, x := range block {
			rest[i] = uint64(x)
		}
		rest = rest[len(block):]
	}
	return len(dst), nil
}

// pass computes n numbers and drops them.
func (lend lendingSource) pass(n int64) {
	for n > 0 {
		n -= int64(len(lend(int(min(n, stream.Block)))))
	}
}

// cutFront takes up to most numbers off the front of unread.
func cutFront(unread *[]uint32, most int) []uint32 {
	front := (*unread)[:min(most, len(*unread))]
	*unread = (*unread)[len(front):]
	return front
}

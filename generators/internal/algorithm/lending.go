package algorithm

import "github.com/rnglab/rnglab/generators/stream"

// lendingSource makes a whole stream.Lender of its Lend.
type lendingSource func(most int) []uint32

func (lend lendingSource) Lend(most int) []uint32           { return lend(most) }
func (lend lendingSource) Fill(dst []uint64) (int, error)   { return fillFromLender(dst, lend) }
func (lend lendingSource) Fill32(dst []uint32) (int, error) { return fillFromLender(dst, lend) }

func fillFromLender[To, From stream.Word](dst []To, lend func(most int) []From) (int, error) {
	for rest := dst; len(rest) > 0; {
		block := lend(len(rest))
		if same, ok := any(block).([]To); ok {
			copy(rest, same)
		} else {
			for i, x := range block {
				rest[i] = To(x)
			}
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
func cutFront[W stream.Word](unread *[]W, most int) []W {
	front := (*unread)[:min(most, len(*unread))]
	*unread = (*unread)[len(front):]
	return front
}

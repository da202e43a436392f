package algorithm

import (
	"github.com/rnglab/rnglab/generators/stream"
	"github.com/rnglab/rnglab/internal/kernel"
)

// subtractive is the source X = (X₋long − X₋short) mod m, within RAN3 and RANMAR.
type subtractive struct {
	lendingSource
	long, short int
	m           uint32
	x           []uint32 // the latest numbers: subtractiveHistory of them, then a block
	unread      []uint32 // the end of x
}

// subtractiveHistory is at least twice the long lag, as the kernel needs.
const subtractiveHistory = 4 * kernel.Group

// newSubtractive returns the numbers that follow table, which is one long lag.
func newSubtractive(table []uint32, short int, m uint32) *subtractive {
	s := &subtractive{long: len(table), short: short, m: m, x: kernel.Aligned[uint32](subtractiveHistory + stream.Block)}
	s.lendingSource = s.lend
	s.restart(table)
	s.pass(int64(s.long))
	return s
}

// restart makes first the next numbers.
func (s *subtractive) restart(first []uint32) {
	s.unread = s.x[stream.Block:]
	copy(s.unread, first)
	kernel.SubtractLaggedPlain(s.unread, s.long, s.long, s.short, s.m)
}

func (s *subtractive) lend(most int) []uint32 {
	if len(s.unread) == 0 {
		copy(s.x, s.x[stream.Block:])
		kernel.SubtractLagged(s.x, subtractiveHistory, s.long, s.short, s.m)
		s.unread = s.x[subtractiveHistory:]
	}
	return cutFront(&s.unread, most)
}

func (s *subtractive) Jump(n int64) error {
	if n < 1<<22 {
		s.pass(n)
		return nil
	}
	state, first := make([]uint64, s.long), make([]uint32, s.long)
	_, err := s.Fill(state)
	fibonacci{s.long, s.short, opSubtract, stream.Range{Max: uint64(s.m - 1)}}.recursion().jump(state, n)
	for i, x := range state {
		first[i] = uint32(x)
	}
	s.restart(first)
	return err
}

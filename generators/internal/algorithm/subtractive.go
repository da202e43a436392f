package algorithm

import (
	"math/bits"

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

// Jump writes xⁿ, modulo the recurrence's polynomial, as a sum of terms cⱼ·xʲ.
// The number n places after any other is then the sum of cⱼ times that j after.
func (s *subtractive) Jump(n int64) error {
	if n < 1<<22 {
		s.pass(n)
		return nil
	}
	coming := make([]uint32, 2*s.long)
	if _, err := s.Fill32(coming); err != nil {
		return err
	}
	first := make([]uint32, s.long)
	for j, c := range s.powerOfX(n) {
		s.addMultiple(first, coming[j:], c)
	}
	s.restart(first)
	return nil
}

// powerOfX returns the coefficients of xⁿ, given that x^long = 1 − x^(long−short).
func (s *subtractive) powerOfX(n int64) []uint32 {
	power := make([]uint32, s.long)
	power[0] = 1
	for bit := bits.Len64(uint64(n)) - 1; bit >= 0; bit-- {
		square := make([]uint32, 2*s.long)
		for j, c := range power {
			s.addMultiple(square[j+int(n>>bit&1):][:s.long], power, c)
		}
		for i := len(square) - 1; i >= s.long; i-- {
			square[i-s.long] = (square[i-s.long] + square[i]) % s.m
			square[i-s.short] = (square[i-s.short] + s.m - square[i]) % s.m
		}
		power = square[:s.long]
	}
	return power
}

func (s *subtractive) addMultiple(sum, x []uint32, c uint32) {
	for i := range sum {
		sum[i] = uint32((uint64(sum[i]) + uint64(c)*uint64(x[i])) % uint64(s.m))
	}
}

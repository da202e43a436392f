package stream

import (
	"math/big"
	"math/bits"
)

// Range is the interval [0, M) of a stream. It holds M−1, so that M may be 2^64.
type Range struct{ Max uint64 }

// Bits returns the range of M = 2^width.
func Bits(width int) Range { return Range{^uint64(0) >> (64 - width)} }

// Modulus returns the range of M = m, for m from 1 to 2^64.
func Modulus(m *big.Int) Range { return Range{new(big.Int).Sub(m, big.NewInt(1)).Uint64()} }

// M returns the size of the range.
func (r Range) M() *big.Int {
	m := new(big.Int).SetUint64(r.Max)
	return m.Add(m, big.NewInt(1))
}

// Float returns M, rounded.
func (r Range) Float() float64 { return float64(r.Max) + 1 }

// Width returns the bit length of M−1. Bit 1 is the most significant of these.
func (r Range) Width() int { return bits.Len64(r.Max) }

// PowerOfTwo reports whether M is one.
func (r Range) PowerOfTwo() bool { return r.Max&(r.Max+1) == 0 }

// Narrow reports whether every number fits in 32 bits.
func (r Range) Narrow() bool { return r.Max>>32 == 0 }

// Scale returns ⌊x·n/M⌋ exactly.
func (r Range) Scale(x, n uint64) uint64 {
	hi, lo := bits.Mul64(x, n)
	if r.PowerOfTwo() {
		width := uint(r.Width())
		return hi<<(64-width) | lo>>width
	}
	q, _ := bits.Div64(hi, lo, r.Max+1)
	return q
}

// Package gf2 computes with polynomials over GF(2).
//
// A sequence that obeys a linear recurrence with characteristic polynomial f
// can be entered anywhere: if xⁿ mod f is a sum of terms xʲ, then term n of the
// sequence is the xor of its terms j.
package gf2

import (
	"math/big"
	"math/bits"
	"slices"
)

// A Poly holds the coefficient of xⁱ in bit i%64 of word i/64. Its last word is
// not zero. No exported function changes its arguments.
type Poly []uint64

// Of returns the sum of x to each of the exponents.
func Of(exponents ...int) Poly {
	var p Poly
	for _, e := range exponents {
		p = append(p, make(Poly, max(0, e/64+1-len(p)))...)
		p[e/64] ^= 1 << (e % 64)
	}
	return p.trimmed()
}

// OfLags returns the characteristic polynomial of the recurrence in which each
// term is the xor of those at the lags before it. The largest lag comes first.
func OfLags(lags []int) Poly {
	exponents := []int{lags[0]}
	for _, lag := range lags {
		exponents = append(exponents, lags[0]-lag)
	}
	return Of(exponents...)
}

// Lags is the inverse of OfLags.
func (p Poly) Lags() []int {
	lags := p.Exponents()
	for i, e := range lags {
		lags[i] = p.Degree() - e
	}
	return lags[:len(lags)-1]
}

// Degree returns the degree, which is −1 for zero.
func (p Poly) Degree() int {
	if len(p) == 0 {
		return -1
	}
	return 64*len(p) - 1 - bits.LeadingZeros64(p[len(p)-1])
}

// Exponents returns those of p's terms, rising.
func (p Poly) Exponents() []int {
	var exponents []int
	for i, word := range p {
		for ; word != 0; word &= word - 1 {
			exponents = append(exponents, 64*i+bits.TrailingZeros64(word))
		}
	}
	return exponents
}

// PowerOfX returns xⁿ mod p, for p of degree 1 or more.
func (p Poly) PowerOfX(n *big.Int) Poly {
	power, reduce := Of(0), p.reducer()
	for i := n.BitLen() - 1; i >= 0; i-- {
		power = reduce(power.squared(n.Bit(i)))
	}
	return power
}

// Irreducible reports whether p, of degree 1 or more, has no factor. This is
// Rabin's test, and takes as many squarings as the degree.
func (p Poly) Irreducible() bool {
	degree, reduce := p.Degree(), p.reducer()
	x := reduce(Of(1))
	power := x
	for i := 1; i <= degree; i++ {
		power = reduce(power.squared(0))
		if i < degree && degree%i == 0 && gcd(slices.Clone(power).plus(x, 0), slices.Clone(p)).Degree() != 0 {
			return false
		}
	}
	return slices.Equal(power, x)
}

// Shortest returns the characteristic polynomial of the shortest recurrence
// that a sequence of zeros and ones obeys, by Berlekamp and Massey's method.
// It takes twice as many terms as the degree to be sure of it.
func Shortest(sequence []byte) Poly {
	recent := make(Poly, len(sequence)/64+1) // bit i is the term i places back
	current, earlier := Of(0), Of(0)         // bit i says that lag i takes part
	degree, since := 0, 1
	for n, term := range sequence {
		carry := uint64(term)
		for i, word := range recent[:n/64+1] {
			recent[i], carry = word<<1|carry, word>>63
		}
		var sum uint64
		for i, word := range current {
			sum ^= word & recent[i]
		}
		if bits.OnesCount64(sum)%2 == 1 {
			next := slices.Clone(current).plus(earlier, since)
			if 2*degree <= n {
				degree, earlier, since = n+1-degree, current, 0
			}
			current = next
		}
		since++
	}
	exponents := current.Exponents()
	for i, lag := range exponents {
		exponents[i] = degree - lag
	}
	return Of(exponents...)
}

func (p Poly) trimmed() Poly {
	for len(p) > 0 && p[len(p)-1] == 0 {
		p = p[:len(p)-1]
	}
	return p
}

// squared returns p²·x^shift, for a shift of 0 or 1.
func (p Poly) squared(shift uint) Poly {
	square := make(Poly, 2*len(p))
	for i := range square {
		w := p[i/2] >> (i % 2 * 32) & (1<<32 - 1)
		w = (w | w<<16) & 0x0000ffff0000ffff
		w = (w | w<<8) & 0x00ff00ff00ff00ff
		w = (w | w<<4) & 0x0f0f0f0f0f0f0f0f
		w = (w | w<<2) & 0x3333333333333333
		square[i] = (w | w<<1) & 0x5555555555555555 << shift
	}
	return square.trimmed()
}

// addWord adds word·x^shift to p, which has room for the sum.
func (p Poly) addWord(word uint64, shift int) {
	i, by := uint(shift)/64, uint(shift)%64
	p[i] ^= word << by
	if high := word >> (64 - by); high != 0 {
		p[i+1] ^= high
	}
}

// plus returns p + q·x^shift, in p's memory.
func (p Poly) plus(q Poly, shift int) Poly {
	p = append(p, make(Poly, max(0, (q.Degree()+shift)/64+1-len(p)))...)
	for i, word := range q {
		p.addWord(word, 64*i+shift)
	}
	return p.trimmed()
}

// mod returns p mod q by long division, in p's memory.
func (p Poly) mod(q Poly) Poly {
	for degree := q.Degree(); p.Degree() >= degree; {
		p = p.plus(q, p.Degree()-degree)
	}
	return p
}

func gcd(a, b Poly) Poly {
	for len(b) > 0 {
		a, b = b, a.mod(b)
	}
	return a
}

// reducer returns a function that reduces modulo p in place. Where p has few
// terms, it clears as many bits at once as lie between p's two highest.
func (p Poly) reducer() func(Poly) Poly {
	degree, terms := p.Degree(), p.Exponents()
	if len(terms) < 2 || len(terms) > len(p)*min(64, degree-terms[len(terms)-2]) {
		return func(a Poly) Poly { return a.mod(p) }
	}
	gap := degree - terms[len(terms)-2]
	return func(a Poly) Poly {
		for ; a.Degree() >= degree; a = a.trimmed() {
			from := max(degree, a.Degree()+1-gap, 64*(len(a)-1))
			top := a[len(a)-1] >> (from % 64)
			for _, e := range terms {
				a.addWord(top, from-degree+e)
			}
		}
		return a
	}
}

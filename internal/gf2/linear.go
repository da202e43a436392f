package gf2

import (
	"math/bits"
	"slices"
)

// Complexity returns the degree of Shortest for the first n bits of words, lowest first.
//
// It keeps, in place of the two polynomials of Berlekamp and Massey, their products
// with the sequence. A discrepancy is then one bit, and only the bits still to come need mending.
func Complexity(words []uint64, n int) (degree int) {
	size := (n + 63) / 64
	current, earlier, next := make([]uint64, size+2), make([]uint64, size+2), make([]uint64, size+2)
	copy(current[1:], words[:size]) // a word of zeros lies at each end
	copy(earlier, current)
	for i, changed := 0, -1; i < n; i++ {
		if current[1+i/64]>>(i%64)&1 == 0 {
			continue
		}
		from, whole, part := 1+i/64, (i-changed)/64, uint(i-changed)%64
		addShifted(next[from:size+1], current[from:], earlier[max(from-whole-1, 0):], part, from-whole-1 < 0)
		if current, next = next, current; 2*degree <= i {
			degree, changed, earlier, next = i+1-degree, i, next, earlier
		}
	}
	return degree
}

// addShifted sets dst[i] to a[i] plus the high word of b[i+1]:b[i] shifted left.
func addShifted(dst, a, b []uint64, by uint, lacksFirst bool) {
	var low uint64
	if !lacksFirst {
		low, b = b[0], b[1:]
	}
	a, b = a[:len(dst)], b[:len(dst)]
	factor := uint64(1) << (by & 63) // one product shifts both ways
	carry, _ := bits.Mul64(low, factor)
	for i := range dst {
		high, shifted := bits.Mul64(b[i], factor)
		dst[i], carry = a[i]^shifted^carry, high
	}
}

// Relations returns a basis of the ways in which vectors of one length sum to zero. Each
// is the rising indices of its vectors, the last of which is in no other. It spoils vectors.
func Relations(vectors [][]uint64) (relations [][]int) {
	size := len(vectors[0])
	type pivot struct {
		word  int
		bit   uint64
		total []uint64 // a vector, and then which of the given ones it is the sum of
	}
	var pivots []pivot
	for i, vector := range vectors {
		total := append(vector[:size:size], make([]uint64, i/64+1)...)
		total[size+i/64] = 1 << (i % 64)
		for _, p := range pivots {
			if total[p.word]&p.bit != 0 {
				rest := total[p.word:len(p.total)]
				for j, word := range p.total[p.word:][:len(rest)] {
					rest[j] ^= word
				}
			}
		}
		if word := slices.IndexFunc(total[:size], func(w uint64) bool { return w != 0 }); word >= 0 {
			pivots = append(pivots, pivot{word, total[word] & -total[word], total})
		} else {
			relations = append(relations, Poly(total[size:]).Exponents())
		}
	}
	return relations
}

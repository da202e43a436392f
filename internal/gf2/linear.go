package gf2

import (
	"slices"

	"github.com/rnglab/rnglab/internal/kernel"
)

// Complexity returns the degree of Shortest for the first n bits of words, lowest first.
//
// It keeps, in place of the two polynomials of Berlekamp and Massey, their products
// with the sequence. A discrepancy is then one bit, and only the bits still to come need mending.
func Complexity(words []uint64, n int) (degree int) {
	const lead = 2 // words of zeros, for the shifts to bring in
	size := lead + (n+63)/64
	current, earlier, next := make([]uint64, size), make([]uint64, size), make([]uint64, size)
	copy(current[lead:], words)
	copy(earlier, current)
	for i, changed := 0, -1; i < n; i++ {
		from := lead + i/64
		if current[from]>>(i%64)&1 == 0 {
			continue
		}
		kernel.XorShifted(next[from:], current[from:], earlier[from-(i-changed)/64-1:], (i-changed)%64)
		if current, next = next, current; 2*degree <= i {
			degree, changed, earlier, next = i+1-degree, i, next, earlier
		}
	}
	return degree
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

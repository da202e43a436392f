// Package cluster measures the small clusters of periodic square lattices with
// two colours. A lattice's score is Σs² over its clusters of s ≤ Largest sites.
//
// Score is the definition. A Batch gives the same scores for 64 lattices at once.
package cluster

// Largest is the size of the largest cluster that counts.
const Largest = 17

// Score returns the score of the lattice whose colours, row by row, are bit
// lane of each word.
func Score(colours []uint64, lane, size int) int64 {
	seen := make([]bool, len(colours))
	var score int64
	var members []int
	for start := range colours {
		if seen[start] {
			continue
		}
		seen[start], members = true, append(members[:0], start)
		for next := 0; next < len(members); next++ {
			x, y := members[next]%size, members[next]/size
			for _, step := range steps {
				n := wrap(y+step.y, size)*size + wrap(x+step.x, size)
				if !seen[n] && (colours[n]^colours[start])>>lane&1 == 0 {
					seen[n], members = true, append(members, n)
				}
			}
		}
		if s := int64(len(members)); s <= Largest {
			score += s * s
		}
	}
	return score
}

// The directions. Flipping the lowest bit of one gives its opposite.
const (
	right = iota
	left
	down
	up
)

var steps = [4]struct{ x, y int }{right: {1, 0}, left: {-1, 0}, down: {0, 1}, up: {0, -1}}

// wrap returns i mod size, for an i less than one turn out of range.
func wrap(i, size int) int {
	if i < 0 {
		return i + size
	}
	if i >= size {
		return i - size
	}
	return i
}

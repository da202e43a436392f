package cache

import (
	"cmp"
	"slices"
	"sort"

	"github.com/rnglab/rnglab/tests/stattest"
)

// A Piece is the tally of a stretch of one run.
type Piece struct {
	Run         [idSize]byte
	From        int64 // its first unit
	Stamp       int64 // when the command that asked for it began, in Unix nanoseconds
	Fingerprint int64 // of the stream's first numbers; 0 if it did not see them
	Tally       *stattest.Tally
}

// End returns the unit that follows the piece.
func (p Piece) End() int64 { return p.From + p.Tally.Units }

// Cover returns, in order, the pieces of one run that cover most of it without
// overlap. Pieces do overlap: a checkpoint lies within the next, and two
// commands may split a run differently. Of two equal stretches the newer wins.
func Cover(pieces []Piece) []Piece {
	slices.SortFunc(pieces, func(a, b Piece) int {
		return cmp.Or(cmp.Compare(a.End(), b.End()), cmp.Compare(b.Stamp, a.Stamp))
	})
	endingBy := func(unit int64) int {
		return sort.Search(len(pieces), func(i int) bool { return pieces[i].End() > unit })
	}
	most := make([]int64, len(pieces)+1) // that the first so many pieces can cover
	for i, p := range pieces {
		most[i+1] = max(most[i], most[endingBy(p.From)]+p.Tally.Units)
	}
	var cover []Piece
	for n := len(pieces); n > 0; {
		if most[n] == most[n-1] {
			n--
		} else {
			cover = append(cover, pieces[n-1])
			n = endingBy(pieces[n-1].From)
		}
	}
	slices.Reverse(cover)
	return cover
}

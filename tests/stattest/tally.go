package stattest

import "slices"

// Tally is all that is kept of a stretch of a run. Tallies of adjacent
// stretches merge exactly, which makes shards, resuming and the cache one
// mechanism.
type Tally struct {
	Units  int64
	Used   int64     // numbers read
	Sums   []int64   // add up
	Series []float64 // unit after unit
	State  []byte    // what a serial test needs to go on
}

// Grow makes Sums at least n long, and returns it.
func (t *Tally) Grow(n int) []int64 {
	if len(t.Sums) < n {
		t.Sums = append(t.Sums, make([]int64, n-len(t.Sums))...)
	}
	return t.Sums
}

// Merge appends the tally of the stretch that follows t.
func (t *Tally) Merge(next *Tally) {
	t.Units += next.Units
	t.Used += next.Used
	sums := t.Grow(len(next.Sums))
	for i, s := range next.Sums {
		sums[i] += s
	}
	t.Series = append(t.Series, next.Series...)
	t.State = slices.Clone(next.State)
}

// Clone returns a copy that shares nothing with t.
func (t *Tally) Clone() *Tally {
	clone := new(Tally)
	clone.Merge(t)
	return clone
}

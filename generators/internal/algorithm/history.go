package algorithm

// A history is the latest words of a recurrence in one slice, oldest first,
// so that a loop reaches each lag without wrapping round.
type history struct {
	words []uint64 // with room to grow
	order int
}

func newHistory(table []uint64) history {
	return history{append(make([]uint64, 0, len(table)+max(len(table), 2048)), table...), len(table)}
}

// state returns the latest order words.
func (h *history) state() []uint64 { return h.words[len(h.words)-h.order:] }

// grow returns the state followed by from 1 to most places, which the caller fills.
func (h *history) grow(most int) []uint64 {
	if len(h.words) == cap(h.words) {
		h.words = append(h.words[:0], h.state()...)
	}
	from := len(h.words) - h.order
	h.words = h.words[:len(h.words)+min(most, cap(h.words)-len(h.words))]
	return h.words[from:]
}

// lend returns from 1 to most further words. extend computes x[h.order:] from what comes before.
func (h *history) lend(most int, extend func(x []uint64)) []uint64 {
	x := h.grow(most)
	extend(x)
	return x[h.order:]
}

package algorithm

import "github.com/rnglab/rnglab/generators/stream"

// A history is the latest words of a recurrence in one slice, oldest first,
// so that a loop reaches each lag without wrapping round.
type history struct {
	words []uint64 // with room to grow
	order int
}

func newHistory(table []uint64) history {
	return history{append(make([]uint64, 0, len(table)+max(len(table), 1024)), table...), len(table)}
}

// state returns the latest order words.
func (h *history) state() []uint64 { return h.words[len(h.words)-h.order:] }

// grow returns the state followed by from 1 to most places, which the caller fills.
func (h *history) grow(most int) []uint64 {
	if len(h.words) == cap(h.words) {
		h.words = append(h.words[:0], h.state()...)
	}
	from := len(h.words) - h.order
	h.words = h.words[:min(len(h.words)+most, cap(h.words))]
	return h.words[from:]
}

// fillFromHistory fills dst with the next words of h, less their lowest drop
// bits. extend computes x[h.order:] from what comes before.
func fillFromHistory[W stream.Word](h *history, dst []W, drop uint, extend func(x []uint64)) (int, error) {
	for rest := dst; len(rest) > 0; {
		x := h.grow(len(rest))
		extend(x)
		x = x[h.order:]
		out := rest[:len(x)]
		for i, word := range x {
			out[i] = W(word >> (drop & 63))
		}
		rest = rest[len(x):]
	}
	return len(dst), nil
}

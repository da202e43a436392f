package tests

import (
	"math/bits"

	"github.com/rnglab/rnglab/generators/param"
	"github.com/rnglab/rnglab/generators/stream"
	"github.com/rnglab/rnglab/tests/stattest"
)

// A window is some adjacent bits of a word, of which those past its end are 0.
type window struct {
	turn int
	mask uint64
}

func newWindow(r stream.Range, bit, width int64) window {
	after := int(int64(r.Width()) - (bit + width - 1)) // bits; negative if the window overhangs
	return window{turn: -after, mask: stream.Bits(int(width)).Max & (^uint64(0) << max(0, -after))}
}

func (w window) of(x uint64) uint64 { return bits.RotateLeft64(x, w.turn) & w.mask }

type countFunc = func(r *stream.Reader, p param.Values, units int64, t *stattest.Tally) error

// byWord picks the form of a Count that suits the stream's words.
func byWord(narrow, wide countFunc) countFunc {
	return func(r *stream.Reader, p param.Values, units int64, t *stattest.Tally) error {
		if r.Range.Narrow() {
			return narrow(r, p, units, t)
		}
		return wide(r, p, units, t)
	}
}

package tests

import (
	"math/bits"

	"github.com/rnglab/rnglab/internal/param"
	"github.com/rnglab/rnglab/internal/stattest"
	"github.com/rnglab/rnglab/internal/stream"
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

// eachBlock gives the next count numbers to visit, which must not change them.
func eachBlock[W stream.Word](r *stream.Reader, count int64, visit func([]W)) error {
	for count > 0 {
		block, err := stream.Next[W](r, count)
		if err != nil {
			return err
		}
		visit(block)
		count -= int64(len(block))
	}
	return nil
}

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

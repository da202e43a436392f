// Package toss reads a stream as tosses of a coin, for tests that learn only as
// they go how many numbers they need.
package toss

import (
	"github.com/rnglab/rnglab/generators/stream"
	"github.com/rnglab/rnglab/internal/kernel"
)

// A Tosser keeps a block of numbers as coins, which a caller may use up directly.
type Tosser struct {
	coins  *kernel.Coins
	reader *stream.Reader
	limit  uint64
	narrow []uint32 // the block, in one of two widths
	wide   []uint64
}

// New returns a Tosser that fills coins with a 1 for each number below limit.
func New(r *stream.Reader, limit uint64, coins *kernel.Coins) *Tosser {
	*coins = kernel.Coins{Bits: make([]uint8, stream.Block/8+8)}
	return &Tosser{coins: coins, reader: r, limit: limit}
}

// Close gives the numbers that were not used back to the reader.
func (t *Tosser) Close() { t.reader.Unread(t.coins.End - t.coins.Next) }

// Toss uses the next number as a coin.
func (t *Tosser) Toss() (uint8, error) {
	i, err := t.next()
	return t.coins.Bits[i>>3] >> (i & 7) & 1, err
}

// Pick uses the next number X to choose one of n: ⌊X·n/M⌋.
func (t *Tosser) Pick(n int) (int, error) {
	i, err := t.next()
	switch {
	case err != nil:
		return 0, err
	case t.wide != nil:
		return int(t.reader.Range.Scale(t.wide[i], uint64(n))), nil
	default:
		return int(t.reader.Range.Scale(uint64(t.narrow[i]), uint64(n))), nil
	}
}

func (t *Tosser) next() (int, error) {
	if t.coins.Next == t.coins.End {
		if err := t.refill(); err != nil {
			return 0, err
		}
	}
	t.coins.Next++
	return t.coins.Next - 1, nil
}

func (t *Tosser) refill() (err error) {
	if t.reader.Range.Narrow() {
		t.narrow, err = stream.Next[uint32](t.reader, stream.Block)
		kernel.Toss(t.coins.Bits, t.narrow, uint32(t.limit))
	} else {
		t.wide, err = stream.Next[uint64](t.reader, stream.Block)
		kernel.Toss(t.coins.Bits, t.wide, t.limit)
	}
	t.coins.Next, t.coins.End = 0, len(t.narrow)+len(t.wide)
	return err
}

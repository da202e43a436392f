// Package stream is what generators and tests agree on: how a generator is
// described, how it yields numbers, and how a test reads them.
package stream

import "context"

// A Source yields one stream of integers in [0, M).
type Source interface {
	// Fill writes the next len(dst) numbers. It returns fewer only with an
	// error, which is io.EOF where outside numbers have run out.
	Fill(dst []uint64) (int, error)
}

// A NarrowSource has numbers that fit in 32 bits and can deliver them so.
// Fill32 and Fill advance the same stream.
type NarrowSource interface {
	Source
	Fill32(dst []uint32) (int, error)
}

// A Jumper passes over numbers without computing each.
type Jumper interface {
	Jump(n int64) error
}

// Skip passes over the next n numbers of s, by jumping where s can.
func Skip(s Source, n int64) error {
	if n == 0 {
		return nil
	}
	if j, ok := s.(Jumper); ok {
		return j.Jump(n)
	}
	scratch := make([]uint64, min(n, Block))
	for ; n > 0; n -= Block {
		if _, err := s.Fill(scratch[:min(n, Block)]); err != nil {
			return err
		}
	}
	return nil
}

// SkipUntilDone is Skip that ctx can interrupt. A source whose jumps are cheap
// takes one; any other goes a part at a time.
func SkipUntilDone(ctx context.Context, s Source, n int64, jumps bool) error {
	for n > 0 && ctx.Err() == nil {
		step := n
		if !jumps {
			step = min(n, 1<<16)
		}
		if err := Skip(s, step); err != nil {
			return err
		}
		n -= step
	}
	return ctx.Err()
}

// Close releases the file or process behind s, if there is one. A source that
// wraps another passes Close on.
func Close(s Source) error {
	if c, ok := s.(interface{ Close() error }); ok {
		return c.Close()
	}
	return nil
}

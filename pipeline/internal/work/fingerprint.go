package work

import (
	"context"
	"encoding/binary"
	"hash/fnv"

	"github.com/rnglab/rnglab/generators/stream"
)

// printLength is enough numbers to tell two streams apart even if M is 2.
const printLength = 128

// largeState is the bytes from which a second source costs more than a tap.
const largeState = 32 << 20

// fingerprint returns the source to read in place of source, and a function
// that gives a hash of the stream's first numbers, or 0 before they are known.
func fingerprint(ctx context.Context, shard Shard, source stream.Source) (stream.Source, func() int64) {
	run := shard[0].Run
	if run.Stream.Supply != stream.Computed || run.Stream.State > largeState {
		t := &tap{source: source}
		if narrow, ok := source.(stream.NarrowSource); ok {
			return narrowTap{t, narrow}, t.hash
		}
		return t, t.hash
	}
	// A tap would hide the source's fast paths, and a second source costs little.
	t := new(tap)
	if shard.Numbers()/shard.streams() >= printLength {
		if second, err := run.Stream.Open(ctx, run.Start); err == nil {
			t.source = second
			_, _ = t.Fill(make([]uint64, printLength))
		}
	}
	hash := t.hash()
	return source, func() int64 { return hash }
}

// tap passes a source on, and keeps its first numbers.
type tap struct {
	source stream.Source
	first  []byte
}

func note[W stream.Word](t *tap, numbers []W) {
	for _, x := range numbers[:min(len(numbers), printLength-len(t.first)/8)] {
		t.first = binary.LittleEndian.AppendUint64(t.first, uint64(x))
	}
}

func (t *tap) Fill(dst []uint64) (int, error) {
	n, err := t.source.Fill(dst)
	note(t, dst[:n])
	return n, err
}

func (t *tap) hash() int64 {
	if len(t.first) < 8*printLength {
		return 0
	}
	h := fnv.New64a()
	h.Write(t.first)
	return int64(h.Sum64() | 1)
}

type narrowTap struct {
	*tap
	narrow stream.NarrowSource
}

func (t narrowTap) Fill32(dst []uint32) (int, error) {
	n, err := t.narrow.Fill32(dst)
	note(t.tap, dst[:n])
	return n, err
}

func (t *tap) Close() error { return stream.Close(t.source) }

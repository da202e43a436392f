package stream

import "io/fs"

// Block is the most numbers that Next returns at once.
const Block = 4096

// Word is the type that a test reads numbers as. uint32 needs a narrow Range.
type Word interface{ uint32 | uint64 }

// A Reader hands a stream to a test in blocks. All reads of one Reader use the
// same Word.
type Reader struct {
	Range Range
	// Watch, if set, is called before each draw from the source, with the
	// numbers read so far. Its error stops the test.
	Watch func(used int64) error
	// Reopen returns a second reader at the start of the same stream.
	Reopen func() (*Reader, error)
	// Beside serves a test of several streams. It opens the i-th of its plan, this
	// Reader's being 0, as far into it as this Reader was when the test was called.
	Beside func(i int64) (*Reader, error)

	source    Source
	lend      any // the source's Lend, of either Word, if it has one
	wide      []uint64
	narrow    []uint32
	next, end int // the unread part of the buffer
	drawn     int64
	passed    int64 // of drawn, how many the source has yet to skip
	watchAt   int64 // when Borrow next calls Watch
	err       error
}

// NewReader returns a Reader of source, whose numbers lie in r.
func NewReader(source Source, r Range) *Reader {
	reader := &Reader{Range: r, source: source}
	switch s := source.(type) {
	case Lender:
		reader.lend = s.Lend
	case interface{ Lend(most int) []uint64 }:
		reader.lend = s.Lend
	}
	return reader
}

// Used returns how many numbers have been read and not given back.
func (r *Reader) Used() int64 { return r.drawn - int64(r.end-r.next) }

// Close ends the program or closes the file behind r. A test needs it only to
// keep few streams open at once: the rest are closed when it returns.
func (r *Reader) Close() error {
	source := r.source
	r.source, r.lend, r.wide, r.narrow, r.next, r.end, r.err = nil, nil, nil, nil, 0, 0, fs.ErrClosed
	return Close(source)
}

// Unread gives back the last n numbers of the latest Next.
func (r *Reader) Unread(n int) { r.next -= n }

// Next returns at least one and at most most numbers, valid until the next
// call. It draws no more than most from the source, so a file of exactly the
// needed size works.
func Next[W Word](r *Reader, most int64) ([]W, error) {
	var buffer *[]W
	if b, ok := any(&r.narrow).(*[]W); ok {
		buffer = b
	} else {
		buffer = any(&r.wide).(*[]W)
	}
	if r.next == r.end {
		if err := r.draw(int(min(most, Block)), any(buffer) == any(&r.narrow)); err != nil {
			return nil, err
		}
	}
	from := r.next
	r.next += int(min(most, int64(r.end-from)))
	return (*buffer)[from:r.next], nil
}

// ReadFull fills dst with the next numbers.
func ReadFull[W Word](r *Reader, dst []W) error {
	return Each(r, int64(len(dst)), func(block []W) { dst = dst[copy(dst, block):] })
}

// prepare does what must come before a draw.
func (r *Reader) prepare() error {
	if r.err == nil && r.Watch != nil {
		r.err = r.Watch(r.drawn)
	}
	if r.err == nil && r.passed > 0 {
		r.err, r.passed = Skip(r.source, r.passed), 0
	}
	return r.err
}

func (r *Reader) draw(n int, narrow bool) error {
	if err := r.prepare(); err != nil {
		return err
	}
	if narrow && len(r.narrow) < n {
		r.narrow = make([]uint32, n)
	}
	if s, ok := r.source.(NarrowSource); ok && narrow {
		n, r.err = s.Fill32(r.narrow[:n])
	} else {
		if len(r.wide) < n {
			r.wide = make([]uint64, n)
		}
		n, r.err = r.source.Fill(r.wide[:n])
		if narrow {
			for i, x := range r.wide[:n] {
				r.narrow[i] = uint32(x)
			}
		}
	}
	r.next, r.end = 0, n
	r.drawn += int64(n)
	if n == 0 {
		return r.err
	}
	return nil
}

// Each gives the next count numbers to visit, a block at a time. It must not change them.
func Each[W Word](r *Reader, count int64, visit func([]W)) error {
	for count > 0 {
		block, err := Borrow[W](r, min(count, Block))
		if err != nil {
			return err
		}
		visit(block)
		count -= int64(len(block))
	}
	return nil
}

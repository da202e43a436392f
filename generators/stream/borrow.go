package stream

// A Lender is a quick, endless source that can show its numbers where they
// lie, which saves copying them. A source of wider numbers does the same with a
// Lend that returns []uint64.
type Lender interface {
	NarrowSource
	// Lend returns from one to most numbers, to be read before the next call.
	Lend(most int) []uint32
}

// A Packer is a source that is linear over GF(2). Any xor of its bits obeys its
// recurrence, so it can compute a few such bits of many numbers at once.
type Packer interface {
	// Packed returns the stream of words that pack makes of the coming numbers,
	// one of each group, and does not advance. The size of a group is a power
	// of two, and each bit of a word must be an xor of bits of its group.
	Packed(group int, pack func(words, numbers []uint32)) Lender
}

// watchEvery spaces the calls of Watch on a Lender, whose blocks take less
// time than a look at the clock.
const watchEvery = 1 << 16

// Borrow is Next for a caller that only reads the block, never gives any of it
// back, and can take more than Block numbers.
func Borrow[W Word](r *Reader, most int64) ([]W, error) {
	lend, ok := r.lend.(func(most int) []W)
	if !ok || r.next != r.end {
		return Next[W](r, most)
	}
	if r.drawn >= r.watchAt || r.err != nil {
		if err := r.prepare(); err != nil {
			return nil, err
		}
		r.watchAt = r.drawn + watchEvery
	}
	block := lend(int(min(most, watchEvery)))
	r.drawn += int64(len(block))
	return block, nil
}

// Packed returns a reader of the coming numbers as a Packer packs them, or nil
// if the source is none. It reports to r's Watch but leaves r where it is.
func (r *Reader) Packed(group int, pack func(words, numbers []uint32)) *Reader {
	packer, ok := r.source.(Packer)
	if !ok || r.next != r.end || r.prepare() != nil {
		return nil
	}
	packed := NewReader(packer.Packed(group, pack), Bits(32))
	if r.Watch != nil {
		packed.Watch = func(words int64) error { return r.Watch(r.drawn + words*int64(group)) }
	}
	return packed
}

// Pass counts n numbers as read, after they were read through Packed. The
// source skips them only if r is read again.
func (r *Reader) Pass(n int64) {
	r.drawn += n
	r.passed += n
	r.watchAt = 0
}

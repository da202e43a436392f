package numfile

import (
	"errors"
	"fmt"
	"io"
	"slices"
)

// Fortran's sequential files put the length of each record before and after it.
// A negative length says that a long record goes on in the next.
var recordMarks = []word{{size: 4}, {size: 4, bigEndian: true}, {size: 8}, {size: 8, bigEndian: true}}

// A few short records at the start hold a count or a seed, and no numbers.
const longestLabel, mostLabels = 128, 4

func (w word) length(mark []byte) int64 {
	var stored [1]uint64
	decodeWords(stored[:], mark, w)
	n := w.signed(stored[0])
	return max(n, -n)
}

func openFortran(r *Reader, in *input) (io.Reader, error) {
	stored, binary := words[r.Format]
	if !binary || in.from == "Fortran" || constant(word{size: 4}.sample(in.head())) {
		return nil, nil
	}
	for _, mark := range recordMarks {
		lengths := recordLengths(in, mark, stored)
		if lengths == nil {
			continue
		}
		// The body starts with a long record, or with one as long as all that follow.
		body := slices.IndexFunc(lengths, func(n int64) bool { return n > longestLabel || n == lengths[len(lengths)/2] })
		if body > 0 && body <= mostLabels {
			for _, n := range lengths[:body] {
				in.Discard(int(n) + 2*mark.size)
			}
			r.notef("what comes before Fortran record %d is taken for a header", body+1)
		}
		return records(in, mark), nil
	}
	return nil, nil
}

// recordLengths returns those of the records that start in the head, or nil unless all their marks agree.
func recordLengths(in *input, mark, stored word) (lengths []int64) {
	head, size := in.head(), int64(mark.size)
	closed := 0
	for at := int64(0); at+size <= int64(len(head)); closed++ {
		n, closing := mark.length(head[at:]), make([]byte, size)
		if n < 0 || n > 1<<56 || n == 0 && at == 0 {
			return nil
		}
		lengths, at = append(lengths, n), at+n+2*size
		if at <= int64(len(head)) {
			closing = head[at-size:]
		} else if in.file == nil || at > in.file.Size() {
			// The closing mark is out of reach. Reals show a mark by making sense only after it.
			start := at - n - size
			_, before := sensibleRange(head, stored)
			_, after := sensibleRange(head[start:], stored)
			if closed >= 3 || stored.real && after && (!before || closed > 0) && n%int64(stored.size) == 0 {
				return lengths
			}
			return nil
		} else if _, err := in.file.ReadAt(closing, at-size); err != nil {
			return nil
		}
		if mark.length(closing) != n {
			return nil
		}
	}
	// Among a few small numbers, two agree by chance.
	if len(head) < 64 {
		return nil
	}
	return lengths
}

func records(in *input, mark word) io.Reader {
	var record, length, left int64
	buffer := make([]byte, mark.size)
	return readerFunc(func(p []byte) (int, error) {
		for left == 0 {
			if record > 0 {
				if _, err := io.ReadFull(in, buffer); err != nil {
					return 0, unexpected(err)
				} else if mark.length(buffer) != length {
					return 0, fmt.Errorf("the marks before and after its Fortran record %d differ", record)
				}
			}
			if _, err := io.ReadFull(in, buffer); err != nil {
				return 0, err
			}
			record, length = record+1, max(0, mark.length(buffer))
			left = length
		}
		n, err := in.Read(p[:min(int64(len(p)), left)])
		left -= int64(n)
		return n, unexpected(err)
	})
}

// unexpected marks an end that comes too early.
func unexpected(err error) error {
	if errors.Is(err, io.EOF) {
		return io.ErrUnexpectedEOF
	}
	return err
}

package numfile

import (
	"bytes"
	"encoding/binary"
	"fmt"
	"io"
	"math"
	"strconv"

	"github.com/rnglab/rnglab/generators/stream"
)

// A Writer writes numbers in one format. Integers are written as they are, so
// a 31-bit range leaves the top bit of a 32-bit word clear; reals are X/M.
type Writer struct {
	out    io.Writer
	encode func(buffer []byte, numbers []uint64) []byte
	buffer []byte // holds the header until the first Write
}

// NewWriter returns a Writer of numbers in r. count is how many will follow,
// or negative if there is no end, which the formats with a header refuse.
func NewWriter(out io.Writer, format string, r stream.Range, count int64) (*Writer, error) {
	if err := checkFormat(format); err != nil {
		return nil, err
	}
	if count < 0 && (format == Dieharder || format == NumPy) {
		return nil, fmt.Errorf("the header of the format %s needs a count", format)
	}
	w := &Writer{out: out, encode: appendDecimal}
	switch format {
	case Text:
	case Parquet:
		return nil, fmt.Errorf("the format %s is only read; %s holds the same", Parquet, NumPy)
	case ASCII01:
		w.encode = func(buffer []byte, numbers []uint64) []byte { return appendBits(buffer, numbers, r.Width()) }
	case Dieharder:
		w.buffer = fmt.Appendf(nil, "type: d\ncount: %d\nnumbit: %d\n", count, r.Width())
	case NumPy:
		stored := words[WordFormat(r)]
		w.buffer, w.encode = npyHeader(stored, count), stored.appendIntegers
	default:
		stored := words[format]
		w.encode = stored.appendIntegers
		if stored.real {
			w.encode = func(buffer []byte, numbers []uint64) []byte { return stored.appendReals(buffer, numbers, r) }
		} else if r.Width() > stored.bits() {
			return nil, fmt.Errorf("%d-bit numbers do not fit the format %s; use %s, or the filter top", r.Width(), format, WordFormat(r))
		}
	}
	return w, nil
}

// WordFormat returns u32le if that holds every number in r, and else u64le.
func WordFormat(r stream.Range) string {
	if r.Narrow() {
		return "u32le"
	}
	return "u64le"
}

// Write writes numbers in one call of the underlying writer; nothing is held back.
func (w *Writer) Write(numbers []uint64) error {
	w.buffer = w.encode(w.buffer, numbers)
	_, err := w.out.Write(w.buffer)
	w.buffer = w.buffer[:0]
	return err
}

func appendDecimal(buffer []byte, numbers []uint64) []byte {
	for _, x := range numbers {
		buffer = append(strconv.AppendUint(buffer, x, 10), '\n')
	}
	return buffer
}

func appendBits(buffer []byte, numbers []uint64, width int) []byte {
	for _, x := range numbers {
		for bit := width - 1; bit >= 0; bit-- {
			buffer = append(buffer, '0'+byte(x>>bit&1))
		}
		buffer = append(buffer, '\n')
	}
	return buffer
}

func (w word) appendIntegers(buffer []byte, numbers []uint64) []byte {
	switch w {
	case word{size: 4}:
		for _, x := range numbers {
			buffer = binary.LittleEndian.AppendUint32(buffer, uint32(x))
		}
	case word{size: 8}:
		for _, x := range numbers {
			buffer = binary.LittleEndian.AppendUint64(buffer, x)
		}
	default:
		for _, x := range numbers {
			buffer = w.append(buffer, x)
		}
	}
	return buffer
}

func (w word) append(buffer []byte, x uint64) []byte {
	if w.bigEndian {
		return binary.BigEndian.AppendUint64(buffer, x<<(64-8*w.size))[:len(buffer)+w.size]
	}
	return binary.LittleEndian.AppendUint64(buffer, x)[:len(buffer)+w.size]
}

// appendReals cuts off the bits that the real cannot hold, so that none rounds up to 1.
func (w word) appendReals(buffer []byte, numbers []uint64, r stream.Range) []byte {
	steps := uint64(1) << w.bits()
	for _, x := range numbers {
		u := float64(x) / r.Float()
		if r.Width() > w.bits() {
			u = float64(r.Scale(x, steps)) / float64(steps)
		}
		if w.size == 4 {
			buffer = w.append(buffer, uint64(math.Float32bits(float32(u))))
		} else {
			buffer = w.append(buffer, math.Float64bits(u))
		}
	}
	return buffer
}

const npyMagic = "\x93NUMPY"

func npyHeader(stored word, count int64) []byte {
	const size = 128 // a multiple of 64, with room for any count
	header := binary.LittleEndian.AppendUint16([]byte(npyMagic+"\x01\x00"), size-10)
	header = fmt.Appendf(header, "{'descr': '<u%d', 'fortran_order': False, 'shape': (%d,), }", stored.size, count)
	return append(append(header, bytes.Repeat([]byte{' '}, size-1-len(header))...), '\n')
}

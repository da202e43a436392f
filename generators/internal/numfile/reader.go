package numfile

import (
	"bufio"
	"bytes"
	"compress/gzip"
	"errors"
	"fmt"
	"io"

	"github.com/rnglab/rnglab/generators/stream"
)

// headSize is how much of the input is looked at before any number is read,
// and all that a Reader holds at once.
const headSize = 256 << 10

// ErrEmpty says that the input ended before its first number.
var ErrEmpty = errors.New("there are no numbers in it")

// Layout is what a user says of some numbers. Either part may be zero.
type Layout struct {
	Format string
	Range  stream.Range
}

func (l Layout) hasRange() bool { return l.Range.Max != 0 }

// Settled reports whether the range is known without a look at the numbers,
// and returns it.
func (l Layout) Settled() (stream.Range, bool) {
	if w, binary := words[l.Format]; binary && !l.hasRange() {
		return stream.Bits(w.bits()), true
	}
	return l.Range, l.hasRange()
}

// Survey is what the first numbers show.
type Survey struct {
	Layout // with both parts filled in
	// RealBits is how many bits of X/M are the generator's own, where the
	// numbers are reals, whose last bits come from rounding. It is 0 otherwise.
	RealBits int
	// Doubt says why the layout is probably wrong, and what would fix it. It is
	// empty where the range was given.
	Doubt string
	Notes []string
}

// A Reader is a stream.Source of stored numbers.
type Reader struct {
	Survey
	stream.Source
}

// NewReader reads the start of in, which may be gzipped, and fills in what the
// layout leaves open.
func NewReader(in io.Reader, layout Layout) (*Reader, error) {
	if layout.Format != "" {
		if err := checkFormat(layout.Format); err != nil {
			return nil, err
		}
	}
	src, err := newInput(in)
	if err == nil && isGzip(src.head()) {
		src, err = src.gunzip()
	}
	if err != nil {
		return nil, err
	}
	if layout.Format, err = chooseFormat(src.head(), layout.Format); err != nil {
		return nil, err
	}
	r := &Reader{Survey: Survey{Layout: layout}}
	if stored, binary := words[layout.Format]; binary {
		err = r.openWords(src, stored, unbounded)
	} else if layout.Format == NumPy {
		err = r.openNumPy(src)
	} else {
		err = r.openText(src)
	}
	if err != nil {
		return nil, err
	}
	return r, nil
}

// Count reads all the numbers that are left, and returns how many they were.
func (r *Reader) Count() (int64, error) {
	var count int64
	for block := make([]uint64, stream.Block); ; {
		n, err := r.Fill(block)
		if count += int64(n); err == nil {
			continue
		}
		if !errors.Is(err, io.EOF) {
			return count, err
		}
		if d, ok := r.Source.(interface{ leftover() string }); ok && d.leftover() != "" {
			r.Notes = append(r.Notes, d.leftover())
		}
		return count, nil
	}
}

// input is a buffer that starts full.
type input struct {
	*bufio.Reader
	raw   io.Reader
	whole bool // the head is all there is
}

func newInput(raw io.Reader) (*input, error) {
	in := &input{Reader: bufio.NewReaderSize(raw, headSize), raw: raw}
	head, err := in.Peek(headSize)
	in.whole = errors.Is(err, io.EOF)
	switch {
	case err != nil && !in.whole:
		return nil, err
	case len(head) == 0:
		return nil, ErrEmpty
	}
	return in, nil
}

// head returns what is buffered, which is valid until the next read.
func (in *input) head() []byte {
	head, _ := in.Peek(in.Buffered())
	return head
}

// isGzip asks for 27 bits to match, so random words are not mistaken for it.
func isGzip(head []byte) bool {
	return len(head) > 3 && bytes.HasPrefix(head, []byte("\x1f\x8b\x08")) && head[3]>>5 == 0
}

func (in *input) gunzip() (*input, error) {
	unpacked, err := gzip.NewReader(in)
	if err != nil {
		return nil, fmt.Errorf("its gzip header is damaged: %v", err)
	}
	return newInput(gunzipped{unpacked})
}

type gunzipped struct{ *gzip.Reader }

func (g gunzipped) Read(p []byte) (int, error) {
	n, err := g.Reader.Read(p)
	if err == io.ErrUnexpectedEOF {
		err = errors.New("its gzip data is cut short")
	}
	return n, err
}

// archives hold random numbers nearly unchanged, and so would pass for them.
var archives = map[string]string{
	"PK\x03\x04": "zip (or npz, or a spreadsheet)", "\xfd7zXZ\x00": "xz", "\x28\xb5\x2f\xfd": "zstd",
	"BZh91AY&SY": "bzip2", "7z\xbc\xaf\x27\x1c": "7z", "\x89HDF\r\n": "HDF5", "PAR1\x15": "Parquet",
}

// chooseFormat holds the declared format against the head, or finds one.
func chooseFormat(head []byte, declared string) (string, error) {
	for magic, name := range archives {
		if bytes.HasPrefix(head, []byte(magic)) {
			return "", fmt.Errorf("it is a %s file; unpack the numbers first, since only gzip is seen through", name)
		}
	}
	stored, binary := words[declared]
	switch isNumPy := bytes.HasPrefix(head, []byte(npyMagic)); {
	case isNumPy && declared != "" && declared != NumPy:
		return "", fmt.Errorf("it is a NumPy array, not %s; use %s", declared, setting("format", NumPy))
	case isNumPy:
		return NumPy, nil
	case declared == NumPy:
		return "", errors.New("it does not start as a .npy file does")
	case binary && looksLikeNumerals(head) && !constant(stored.sample(head)):
		return "", fmt.Errorf("it is text, not %s; use %s", declared, setting("format", Text))
	case binary || looksLikeText(head):
		return declared, nil
	case declared == "":
		return "", fmt.Errorf("it is binary, so say how it is stored, such as %s", setting("format", "u32le"))
	}
	return "", fmt.Errorf("it is binary, not %s; say how it is stored, such as %s", declared, setting("format", "u32le"))
}

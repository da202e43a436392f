package numfile

import (
	"bufio"
	"errors"
	"fmt"
	"io"
)

// headSize is how much of the input is looked at before any number is read,
// and all that a step holds at once.
const headSize = 256 << 10

// No random numbers pack better than this: one bit in NumPy's 25 characters packs to 1/200.
const (
	mostGrowth = 256
	freeGrowth = 16 << 20 // bytes that anything may unpack to
)

// input is a buffer that starts full.
type input struct {
	*bufio.Reader
	raw   io.Reader
	whole bool   // the head is all there is
	from  string // the container that it came out of, if any
	// file is set where the input is a whole file, which can be read anywhere.
	file *io.SectionReader
	// stored counts the bytes read of the outermost input.
	stored *int64
}

func newInput(raw io.Reader) (*input, error) {
	in := &input{raw: raw, stored: new(int64)}
	if file, ok := raw.(interface {
		io.ReaderAt
		io.Seeker
	}); ok {
		if size, err := file.Seek(0, io.SeekEnd); err == nil {
			in.file = io.NewSectionReader(countedFile{file, in.stored}, 0, size)
			file.Seek(0, io.SeekStart)
		}
	}
	return in, in.start(readerFunc(func(p []byte) (int, error) {
		n, err := raw.Read(p)
		*in.stored += int64(n)
		return n, err
	}))
}

// inner returns the input that a container makes of in.
func (in *input) inner(container string, content io.Reader) (*input, error) {
	inner := &input{from: container, stored: in.stored}
	return inner, inner.start(in.bounded(container, content))
}

// bounded ends content that grows without bound, and names it if it is cut short.
func (in *input) bounded(container string, content io.Reader) io.Reader {
	var size int64
	var failed error
	return readerFunc(func(p []byte) (n int, err error) {
		if failed != nil {
			return 0, failed
		}
		n, failed = content.Read(p)
		if size += int64(n); size > freeGrowth+mostGrowth**in.stored {
			failed = fmt.Errorf("its %s data unpacks to over the limit of %d times its size, which no random numbers do", container, mostGrowth)
		} else if failed == io.ErrUnexpectedEOF {
			failed = fmt.Errorf("its %s data is cut short", container)
		}
		return n, failed
	})
}

func (in *input) start(content io.Reader) error {
	in.Reader = bufio.NewReaderSize(content, headSize)
	head, err := in.Peek(headSize)
	in.whole = errors.Is(err, io.EOF)
	switch {
	case err != nil && !in.whole:
		return err
	case len(head) == 0:
		return ErrEmpty
	}
	return nil
}

// head returns what is buffered, which is valid until the next read.
func (in *input) head() []byte {
	head, _ := in.Peek(in.Buffered())
	return head
}

// needFile refuses a pipe for a format whose table of contents is at its end.
func (in *input) needFile(format string) error {
	if in.file == nil {
		return fmt.Errorf("it is %s data, which is read from its end, so it must be a file of its own: not piped, and not packed again", format)
	}
	return nil
}

type readerFunc func([]byte) (int, error)

func (f readerFunc) Read(p []byte) (int, error) { return f(p) }

// pieces makes a reader of a function that appends the next few bytes.
func pieces(next func(buffer []byte) ([]byte, error)) io.Reader {
	var buffer, rest []byte
	var ended error
	return readerFunc(func(p []byte) (n int, err error) {
		for n < len(p) && (len(rest) > 0 || ended == nil) {
			if len(rest) == 0 {
				buffer, ended = next(buffer[:0])
				rest = buffer
			}
			copied := copy(p[n:], rest)
			n, rest = n+copied, rest[copied:]
		}
		if n == 0 {
			return 0, ended
		}
		return n, nil
	})
}

type countedFile struct {
	io.ReaderAt
	read *int64
}

func (f countedFile) ReadAt(p []byte, offset int64) (int, error) {
	n, err := f.ReaderAt.ReadAt(p, offset)
	*f.read += int64(n)
	return n, err
}

package numfile

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"slices"

	"github.com/rnglab/rnglab/generators/stream"
	"github.com/rnglab/rnglab/internal/number"
)

// ErrEmpty says that the input ended before its first number.
var ErrEmpty = errors.New("there are no numbers in it")

// Layout is what a user says of some numbers. Any part may be zero.
type Layout struct {
	Member string // of an archive
	Format string
	Column string // a name, a number from 1, or "all"
	Span   Span
	Variates
	Range stream.Range
	// Counted promises a call of Count, which settles what the first numbers cannot.
	Counted bool
}

func (l Layout) hasRange() bool { return l.Range.Max != 0 }

// Settled reports whether the numbers can be defined without a look at them,
// and returns their range.
func (l Layout) Settled() (stream.Range, bool) {
	plain := l == Layout{Format: l.Format, Range: l.Range}
	if w, binary := words[l.Format]; binary && !l.hasRange() {
		return stream.Bits(w.bits()), plain
	}
	return l.Range, plain && l.hasRange()
}

// Survey is what the first numbers show.
type Survey struct {
	Layout // filled in, so that it gives the same numbers again
	// RealBits is how many bits of X/M are the generator's own, where the
	// numbers are reals, whose last bits come from rounding. It is 0 otherwise.
	RealBits int
	// Doubt says why the layout is probably wrong, and what would fix it. It is
	// empty where the range was given.
	Doubt string
	Notes []string
	// Settings and Found hold, as key=value, all besides the format and the range
	// that changes the numbers: what the layout says, and what the input showed.
	Settings, Found []string
}

func (s *Survey) notef(format string, args ...any) {
	s.Notes = append(s.Notes, fmt.Sprintf(format, args...))
}

// A Reader is a stream.Source of stored numbers.
type Reader struct {
	Survey
	stream.Source
	scale     scale
	empties   *int64       // cells without a number so far; nil if there can be none
	tableRead bool         // Column has been heeded
	others    func() error // reads on in an archive, and objects if it holds more files
}

// NewReader reads the start of in, and fills in what the layout leaves open.
func NewReader(in io.Reader, layout Layout) (*Reader, error) {
	if layout.Format != "" {
		if err := checkFormat(layout.Format); err != nil {
			return nil, err
		}
	}
	r := &Reader{Survey: Survey{Layout: layout}}
	if err := r.open(in); err != nil {
		return nil, r.explain(err)
	}
	return r, nil
}

func (r *Reader) open(raw io.Reader) error {
	in, err := newInput(raw)
	if err == nil {
		in, err = r.unpack(in)
	}
	if err == nil {
		r.Format, err = chooseFormat(in, r.Format)
	}
	if err != nil {
		return err
	}
	switch stored, binary := words[r.Format]; {
	case binary:
		err = r.openWords(in, stored, unbounded)
	case r.Format == NumPy:
		err = r.openNumPy(in)
	case r.Format == Parquet:
		err = r.openParquet(in)
	default:
		err = r.openText(in)
	}
	if r.Source != nil && r.Column != "" && !r.tableRead {
		return fmt.Errorf("%s has no columns; leave out `column` (--column)", r.Format)
	}
	return err
}

// explain prefers the news that an archive holds several files to a fault in the first.
func (r *Reader) explain(err error) error {
	if r.others != nil {
		if several := r.others(); errors.Is(several, errSeveral) {
			return several
		}
	}
	return err
}

// Count reads all the numbers, and returns how many they were. It completes the
// survey with what only all of them show.
func (r *Reader) Count() (int64, error) {
	var count int64
	for block := make([]uint64, stream.Block); ; {
		n, err := r.Fill(block)
		if count += int64(n); err == nil {
			continue
		}
		if !errors.Is(err, io.EOF) {
			return count, r.explain(err)
		}
		if r.others != nil {
			if err := r.others(); err != nil {
				return count, err
			}
		}
		if d, ok := r.Source.(interface{ leftover() string }); ok && d.leftover() != "" {
			r.Notes = append(r.Notes, d.leftover())
		}
		if d, ok := r.Source.(*textDecoder); ok {
			r.heedDigits(d.digits)
		}
		r.reviseReals()
		r.noteTallies("")
		return count, nil
	}
}

// endSample follows the trial of the scale on the first numbers, which are then read again.
func (r *Reader) endSample() {
	if !r.Counted {
		r.noteTallies(" at its start")
	}
	r.scale.forget()
}

func (r *Reader) noteTallies(where string) {
	if r.empties != nil && *r.empties > 0 {
		r.notef("it has %s%s; the numbers around are read as neighbours", number.Count(int(*r.empties), "empty cell"), where)
	}
	r.noteTops(where)
}

// chooseFormat holds the declared format against the head, or finds one.
func chooseFormat(in *input, declared string) (string, error) {
	head := in.head()
	for _, f := range []struct{ format, magic, name string }{{NumPy, npyMagic, "a NumPy array"}, {Parquet, parquetMagic + "\x15", "a Parquet table"}} {
		switch found := bytes.HasPrefix(head, []byte(f.magic)); {
		case found && declared != "" && declared != f.format && !(f.format == NumPy && in.from == "zip" && npyHolds(head, declared)):
			return "", fmt.Errorf("it is %s, not %s; use %s", f.name, declared, setting("format", f.format))
		case found:
			return f.format, nil
		}
	}
	stored, binary := words[declared]
	if slices.Contains([]string{NumPy, Parquet}, declared) {
		return "", fmt.Errorf("it does not start as a .%s file does", declared)
	} else if binary && (looksLikeNumerals(head) || looksLikeLines(head)) && !constant(stored.sample(head)) {
		return "", fmt.Errorf("it is text, not %s; use %s", declared, setting("format", Text))
	} else if !binary && looksLikeText(head) {
		return declared, nil
	} else if err := damage(head); err != nil || binary {
		return declared, err
	}
	what := "it is binary"
	if in.from != "" {
		what = "its " + in.from + " data is binary"
	}
	if declared == "" {
		return "", fmt.Errorf("%s, so say how it is stored, such as %s", what, setting("format", "u32le"))
	}
	return "", fmt.Errorf("%s, not %s; say how it is stored, such as %s", what, declared, setting("format", "u32le"))
}

package numfile

import (
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"math"
	"math/bits"

	"github.com/rnglab/rnglab/generators/stream"
	"github.com/rnglab/rnglab/internal/number"
)

const unbounded = math.MaxInt64

// wordDecoder reads words of one size.
type wordDecoder struct {
	in     *input
	stored word
	r      stream.Range
	count  int64 // how many words a header promises, or unbounded
	read   int64
	advice string // added to the error for a word out of range
	wide   []uint64
}

func (r *Reader) openWords(in *input, stored word, count int64) error {
	full, declared := stream.Bits(stored.bits()), r.hasRange()
	if !declared {
		r.Range = full
	} else if r.Range.Max > full.Max {
		return fmt.Errorf("the range %s is more than a word of %s holds", RangeText(r.Range), r.Format)
	}
	head := in.head()
	head = head[:min(int64(len(head)/stored.size), count)*int64(stored.size)]
	if len(head) == 0 {
		return ErrEmpty
	}
	d := &wordDecoder{in: in, stored: stored, r: r.Range, count: count}
	r.Source = d
	if r.Format != NumPy {
		d.advice = otherFormat(head, stored)
	}
	sample := stored.sample(head)
	if _, err := settle(d, sample); err != nil {
		return err
	}
	switch {
	case !stored.real:
		r.examineIntegers(sample, declared, d.advice)
	case d.advice != "":
		return errors.New(d.advice)
	default:
		r.examineReals(sample, declared)
	}
	return nil
}

// sample returns the first words of head as they are stored.
func (w word) sample(head []byte) []uint64 {
	sample := make([]uint64, min(len(head)/w.size, sampleSize))
	decodeWords(sample, head, w)
	return sample
}

func decodeWords[W stream.Word](dst []W, src []byte, w word) {
	switch w.size {
	case 1:
		for i := range dst {
			dst[i] = W(src[i])
		}
	case 2:
		for i := range dst {
			dst[i] = W(binary.LittleEndian.Uint16(src[2*i:]))
		}
	case 4:
		for i := 0; i < len(dst) && len(src) >= 4; i, src = i+1, src[4:] {
			dst[i] = W(binary.LittleEndian.Uint32(src))
		}
	default:
		for i := 0; i < len(dst) && len(src) >= 8; i, src = i+1, src[8:] {
			dst[i] = W(binary.LittleEndian.Uint64(src))
		}
	}
	if w.bigEndian {
		unused := uint(64-8*w.size) & 63
		for i, x := range dst {
			dst[i] = W(bits.ReverseBytes64(uint64(x)) >> unused)
		}
	}
}

// value returns the real that a word holds.
func (w word) value(stored uint64) float64 {
	if w.size == 4 {
		return float64(math.Float32frombits(uint32(stored)))
	}
	return math.Float64frombits(stored)
}

// settle turns stored words into numbers in the range, and returns how many
// came before the first that is none.
func settle[W stream.Word](d *wordDecoder, block []W) (int, error) {
	refuse := func(i int, cause string) (int, error) {
		if d.advice != "" {
			cause += "; " + d.advice
		}
		return i, fmt.Errorf("number %d is %s", d.read+int64(i)+1, cause)
	}
	if d.stored.real {
		scale := newRealScale(d.r)
		for i, x := range block {
			u := d.stored.value(uint64(x))
			if !(u >= 0 && u <= 1) {
				return refuse(i, fmt.Sprintf("%g, outside [0, 1)", u))
			}
			block[i] = W(scale.integer(u))
		}
	} else if most := d.r.Max; most != stream.Bits(d.stored.bits()).Max {
		for i, x := range block {
			if uint64(x) > most {
				return refuse(i, fmt.Sprintf("%d, outside [0, %s)", x, RangeText(d.r)))
			}
		}
	}
	return len(block), nil
}

func fillWords[W stream.Word](d *wordDecoder, dst []W) (filled int, err error) {
	for size := d.stored.size; filled < len(dst); {
		if d.read >= d.count {
			return filled, io.EOF
		}
		if _, err := d.in.Peek(size); errors.Is(err, io.EOF) && d.count != unbounded {
			return filled, fmt.Errorf("it is cut short: its header promises %d numbers, and it has %d", d.count, d.read)
		} else if err != nil {
			return filled, err
		}
		block := dst[filled:][:min(int64(len(dst)-filled), int64(d.in.Buffered()/size), d.count-d.read)]
		decodeWords(block, d.in.head(), d.stored)
		n, err := settle(d, block)
		d.in.Discard(n * size)
		filled, d.read = filled+n, d.read+int64(n)
		if err != nil {
			return filled, err
		}
	}
	return filled, nil
}

func (d *wordDecoder) Fill(dst []uint64) (int, error) { return fillWords(d, dst) }

func (d *wordDecoder) Fill32(dst []uint32) (int, error) {
	if d.stored.size <= 4 {
		return fillWords(d, dst)
	}
	if len(d.wide) < len(dst) {
		d.wide = make([]uint64, len(dst))
	}
	n, err := fillWords(d, d.wide[:len(dst)])
	for i, x := range d.wide[:n] {
		dst[i] = uint32(x)
	}
	return n, err
}

// Jump seeks where it can. It does not notice a jump past the end of a file.
func (d *wordDecoder) Jump(n int64) error {
	d.read += n
	skip := n * int64(d.stored.size)
	if file, ok := d.in.raw.(io.Seeker); ok && skip > int64(d.in.Buffered()) {
		_, err := file.Seek(skip-int64(d.in.Buffered()), io.SeekCurrent)
		d.in.Reset(d.in.raw)
		return err
	}
	_, err := d.in.Discard(int(skip))
	return err
}

func (d *wordDecoder) leftover() string {
	switch left := d.in.Buffered(); {
	case left == 0:
		return ""
	case d.count != unbounded:
		return "what follows the first array is not read"
	default:
		return fmt.Sprintf("it ends in a partial word of %s, which is not read; is the format right?", number.Count(left, "byte"))
	}
}

// Seeks reports whether a jump is cheap however far.
func (r *Reader) Seeks() bool {
	d, ok := r.Source.(*wordDecoder)
	if ok {
		_, ok = d.in.raw.(io.Seeker)
	}
	return ok
}

// realScale turns reals in [0, 1] into ⌊uM⌋.
type realScale struct {
	factor, limit float64
	last, one     uint64
}

func newRealScale(r stream.Range) realScale {
	s := realScale{factor: r.Float(), limit: r.Float(), last: r.Max, one: r.Max}
	if !r.PowerOfTwo() {
		// X/M may have been rounded down, and must still give X.
		s.factor *= 1 + 0x1p-51
	}
	return s
}

func (s realScale) integer(u float64) uint64 {
	switch x := u * s.factor; {
	case x < s.limit:
		return uint64(x)
	case u < 1:
		return s.last
	}
	return s.one
}

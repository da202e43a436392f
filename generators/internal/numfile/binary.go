package numfile

import (
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"math"
	"math/bits"
	"slices"
	"unsafe"

	"github.com/rnglab/rnglab/generators/stream"
	"github.com/rnglab/rnglab/internal/number"
)

const unbounded = math.MaxInt64

// wordDecoder reads words of one size.
type wordDecoder struct {
	in     *input
	stored word
	scale  *scale
	count  int64 // how many words a header promises, or unbounded
	read   int64
	advice string // added to the error for a word out of range
	wide   []uint64
}

func (r *Reader) openWords(in *input, stored word, count int64) error {
	head := in.head()
	head = head[:min(int64(len(head)/stored.size), count)*int64(stored.size)]
	if len(head) == 0 {
		return ErrEmpty
	}
	d := &wordDecoder{in: in, stored: stored, scale: &r.scale, count: count}
	r.Source = d
	full, declared := stream.Bits(stored.bits()), r.hasRange() || r.Span != ""
	if _, raw := words[r.Format]; raw {
		d.advice = otherFormat(head, stored)
	}
	sample := stored.sample(head)
	values, reals := make([]int64, len(sample)), make([]float64, len(sample))
	for i, x := range sample {
		if values[i], reals[i] = stored.signed(x), stored.value(x); stored.real {
			values[i] = int64(reals[i])
		}
	}
	if stored.real && beyondUnit(reals) {
		d.advice = ""
	}
	var err error
	switch {
	case !stored.real:
		err = r.fitIntegers(values, false, full)
	case d.advice != "" && r.Distribution == "" && r.Span == "":
		return errors.New(d.advice)
	case r.Distribution == "" && holdsIntegers(reals, full):
		err = r.fitIntegers(values, slices.Min(values) < 0, stream.Range{})
	default:
		err = r.fitReals(reals, full)
	}
	if err != nil {
		return err
	} else if r.Range.Max > full.Max && (!stored.real || r.scale.reals != nil && r.Distribution == "" && r.Span == "") {
		return fmt.Errorf("the range %s is more than a word of %s holds", RangeText(r.Range), r.Format)
	}
	if _, err := settle(d, sample); err != nil {
		return err
	}
	if r.scale.reals == nil {
		r.examineIntegers(sample, values, declared, d.advice)
	}
	r.endSample()
	return nil
}

// beyondUnit reports whether floats leave [0, 1], and yet have sizes that misread bytes would not.
func beyondUnit(values []float64) bool {
	wild := func(v float64) bool { return v != 0 && !(math.Abs(v) > 0x1p-50 && math.Abs(v) <= 0x1p64) }
	return outside(values) > len(values)/50 && !slices.ContainsFunc(values, wild)
}

// holdsIntegers reports whether floats are integers, as MATLAB and R store them, and not only 0 and 1.
func holdsIntegers(values []float64, exact stream.Range) bool {
	return len(values) >= leastSample && integral(values) && outside(values) > 0 && max(slices.Max(values), -slices.Min(values)) <= exact.Float()
}

// sample returns the first words of head as they are stored.
func (w word) sample(head []byte) []uint64 {
	sample := make([]uint64, min(len(head)/w.size, sampleSize))
	decodeWords(sample, head, w)
	return sample
}

func decodeWords[W stream.Word](dst []W, src []byte, w word) {
	switch size := w.size; {
	case size == int(unsafe.Sizeof(W(0))) && binary.NativeEndian.Uint16([]byte{1, 0}) == 1:
		copy(unsafe.Slice((*byte)(unsafe.Pointer(unsafe.SliceData(dst))), len(dst)*size), src)
	case size == 1:
		for i := range dst {
			dst[i] = W(src[i])
		}
	case size == 2:
		for i := range dst {
			dst[i] = W(binary.LittleEndian.Uint16(src[2*i:]))
		}
	case size == 4:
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

// signed returns a word as two's complement.
func (w word) signed(stored uint64) int64 {
	unused := 64 - 8*w.size
	return int64(stored<<unused) >> unused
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
	s, full := d.scale, stream.Bits(d.stored.bits()).Max
	if d.stored.real {
		for i := realsInUnit(s.reals, d.stored, block); i < len(block); i += 1 + realsInUnit(s.reals, d.stored, block[i+1:]) {
			v := d.stored.value(uint64(block[i]))
			x, err := s.real(v)
			if err != nil {
				return refuse(i, fmt.Sprintf("%g, which %v", v, err))
			}
			block[i] = W(x)
		}
	} else if s.low != 0 || s.r.Max != full {
		if i := shiftWords(block, uint64(s.low), full, s.r.Max); i < len(block) && s.low < 0 {
			return refuse(i, fmt.Sprintf("%d, outside %s", d.stored.signed(uint64(block[i])), s.bounds()))
		} else if i < len(block) {
			return refuse(i, fmt.Sprintf("%d, outside %s", block[i], s.bounds()))
		}
	}
	return len(block), nil
}

// shiftWords subtracts low from words of the range full, and returns how many it did before one came out over most.
func shiftWords[W stream.Word](block []W, low, full, most uint64) int {
	for i, stored := range block {
		x := (uint64(stored) - low) & full
		if x > most {
			return i
		}
		block[i] = W(x)
	}
	return len(block)
}

// realsInUnit is a quick way through the usual case, reals between 0 and 1. It
// returns how many it settled before the first that needs more.
func realsInUnit[W stream.Word](s *realScale, stored word, block []W) int {
	if s == nil || s.variates != nil || s.low != 0 || s.high != 1 {
		return 0
	}
	n, factor, shift, limit := 0, s.factor, s.shift, s.limit
	for ; n < len(block); n++ {
		u := stored.value(uint64(block[n]))
		x := float64(u*factor) + shift
		if !(u > 0 && u < 1 && x < limit) {
			break
		}
		block[n] = W(x)
	}
	s.count += int64(n)
	return n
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
	if reals := d.scale.reals; reals != nil && reals.variates != nil && n > 0 { // each depends on the few before it
		last := min(n, variateMemory)
		if err := d.skip(n - last); err != nil {
			return err
		}
		_, err := d.Fill(make([]uint64, last))
		return err
	}
	return d.skip(n)
}

func (d *wordDecoder) skip(n int64) error {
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

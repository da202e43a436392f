package numfile

import (
	"bytes"
	"compress/gzip"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/rnglab/rnglab/generators/stream"
)

func draw(r stream.Range, count int) []uint64 {
	random, numbers := rand.New(rand.NewPCG(r.Max, 1)), make([]uint64, count)
	for i := range numbers {
		if numbers[i] = random.Uint64(); r.Max != math.MaxUint64 {
			numbers[i] = random.Uint64N(r.Max + 1)
		}
	}
	return numbers
}

func encode(t testing.TB, format string, r stream.Range, numbers []uint64) []byte {
	t.Helper()
	var data bytes.Buffer
	w, err := NewWriter(&data, format, r, int64(len(numbers)))
	if err == nil {
		err = w.Write(numbers)
	}
	if err != nil {
		t.Fatal(err)
	}
	return data.Bytes()
}

func gzipped(data []byte) []byte {
	var packed bytes.Buffer
	w, _ := gzip.NewWriterLevel(&packed, gzip.BestSpeed)
	w.Write(data)
	w.Close()
	return packed.Bytes()
}

// readAll reads in blocks of an awkward size.
func readAll(in io.Reader, layout Layout) (r *Reader, numbers []uint64, err error) {
	r, err = NewReader(in, layout)
	for block := make([]uint64, 1021); err == nil; {
		var n int
		n, err = r.Fill(block)
		numbers = append(numbers, block[:n]...)
	}
	if errors.Is(err, io.EOF) {
		err = nil
	}
	return r, numbers, err
}

func expectNumbers(t *testing.T, data []byte, layout Layout, want []uint64) *Reader {
	t.Helper()
	r, got, err := readAll(bytes.NewReader(data), layout)
	if err != nil {
		t.Fatal(err)
	}
	if !slices.Equal(got, want) {
		t.Fatalf("read %d numbers from %v on, want %d from %v on", len(got), got[:min(3, len(got))], len(want), want[:min(3, len(want))])
	}
	return r
}

func expectRefusal(t *testing.T, data []byte, layout Layout, words ...string) {
	t.Helper()
	_, _, err := readAll(bytes.NewReader(data), layout)
	expectWords(t, fmt.Sprint(err), words...)
}

func expectWords(t *testing.T, text string, words ...string) {
	t.Helper()
	for _, word := range words {
		if !strings.Contains(text, word) {
			t.Errorf("%q does not say %q", text, word)
		}
	}
}

func TestEveryFormatReadsWhatItWrites(t *testing.T) {
	for _, format := range Formats {
		if format == Parquet {
			continue
		}
		full := stream.Bits(64)
		if w, binary := words[format]; binary {
			full = stream.Bits(w.bits())
		}
		t.Run(format, func(t *testing.T) {
			want := draw(full, 1200*headSize/len(encode(t, format, full, draw(full, 1000)))) // more than the buffer holds
			data := encode(t, format, full, want)
			if r := expectNumbers(t, data, Layout{Format: format}, want); r.Range != full || r.Doubt != "" || r.Notes != nil {
				t.Errorf("the survey is %+v", r.Survey)
			}
			expectNumbers(t, gzipped(data), Layout{Format: format}, want)
			if _, got, err := readAll(iotest.HalfReader(bytes.NewReader(data)), Layout{Format: format}); err != nil || !slices.Equal(got, want) {
				t.Errorf("in short reads: %d numbers, %v", len(got), err)
			}
			if _, binary := words[format]; !binary {
				expectNumbers(t, data, Layout{}, want)
			}
			small := stream.Range{Max: 99}
			if words[format].size != 4 || !words[format].real { // a float32 cannot hold hundredths well enough
				expectNumbers(t, encode(t, format, small, draw(small, 500)), Layout{Format: format, Range: small}, draw(small, 500))
			}
		})
	}
}

func TestByteOrder(t *testing.T) {
	data := []byte{1, 2, 3, 4, 5, 6, 7, 8}
	for format, want := range map[string][]uint64{
		"u16le": {0x0201, 0x0403, 0x0605, 0x0807}, "u16be": {0x0102, 0x0304, 0x0506, 0x0708},
		"u32le": {0x04030201, 0x08070605}, "u32be": {0x01020304, 0x05060708},
		"u64le": {0x0807060504030201}, "u64be": {0x0102030405060708},
	} {
		expectNumbers(t, data, Layout{Format: format}, want)
	}
}

func TestNarrowReadsAndJumpsAgreeWithPlainOnes(t *testing.T) {
	layout := Layout{Range: stream.Bits(24)}
	want := draw(layout.Range, 200_000)
	for _, layout.Format = range []string{"u32be", "u64le", "f32le", "f64le", NumPy} {
		data := encode(t, layout.Format, layout.Range, want)
		for _, stored := range [][]byte{data, gzipped(data)} {
			r, err := NewReader(bytes.NewReader(stored), layout)
			if err != nil {
				t.Fatal(err)
			}
			at, got := int64(0), make([]uint32, 100)
			for _, jump := range []int64{0, 7, 150_000} {
				err := stream.Skip(r.Source, jump)
				n, fillErr := r.Source.(stream.NarrowSource).Fill32(got)
				if at += jump + int64(n); err != nil || fillErr != nil || uint64(got[99]) != want[at-1] {
					t.Fatalf("%s: number %d is %d, want %d (%v, %v)", layout.Format, at, got[99], want[at-1], err, fillErr)
				}
			}
		}
	}
}

func TestTrailingPartialWord(t *testing.T) {
	for format, tail := range map[string]string{"u32le": "3 bytes", ASCII01: "3 bits"} {
		data := append(encode(t, format, stream.Bits(32), draw(stream.Bits(32), 300)), "101"...)
		r, err := NewReader(bytes.NewReader(data), Layout{Format: format})
		if err != nil {
			t.Fatal(err)
		}
		if count, err := r.Count(); count != 300 || err != nil {
			t.Errorf("%s: counted %d, %v", format, count, err)
		}
		expectWords(t, strings.Join(r.Notes, ""), "partial word of "+tail)
	}
}

func TestWrongKindOfFile(t *testing.T) {
	r := stream.Bits(32)
	raw, text := encode(t, "u32le", r, draw(r, 1000)), encode(t, Text, r, draw(r, 1000))
	packed := gzipped(raw)
	expectRefusal(t, text, Layout{Format: "u32le"}, "it is text", "--format text")
	expectRefusal(t, utf16(string(text), binary.LittleEndian), Layout{Format: "u64le"}, "it is text")
	expectRefusal(t, raw, Layout{Format: Text}, "it is binary, not text")
	expectRefusal(t, raw, Layout{}, "it is binary", "--format")
	expectRefusal(t, raw, Layout{Format: NumPy}, ".npy")
	expectRefusal(t, encode(t, NumPy, r, draw(r, 10)), Layout{Format: "u32le"}, "--format npy")
	expectRefusal(t, text, Layout{Format: Dieharder}, "lacks dieharder's header")
	expectRefusal(t, text, Layout{Format: ASCII01}, "line 1", "neither 0 nor 1")
	expectRefusal(t, append([]byte("PK\x03\x04"), raw...), Layout{Format: "u32le"}, "zip")
	expectRefusal(t, packed[:len(packed)/2], Layout{Format: "u32le"}, "cut short")
	expectRefusal(t, nil, Layout{Format: "u32le"}, "no numbers")
	expectRefusal(t, raw, Layout{Format: "u32le", Range: stream.Bits(33)}, "more than a word")
	expectRefusal(t, raw, Layout{Format: "u32le", Range: stream.Bits(31)}, "outside [0, 2^31)")
}

func TestAShortWordIsNamedAsTheCause(t *testing.T) {
	for _, c := range []struct {
		written, read string
		r             stream.Range
		fix           string
	}{
		{"u32le", "u32le", stream.Bits(31), "--word-bits 31"},
		{"u32le", "u32le", stream.Bits(24), "--word-bits 24"},
		{"u16le", "u16le", stream.Bits(15), "--word-bits 15"},
		{"u32le", "u32le", stream.Bits(15), "--word-bits 15"},
		{"u64le", "u64le", stream.Bits(48), "--word-bits 48"},
		{"u32le", "u32le", stream.Range{Max: 1e9 - 1}, "--modulus 10^9"},
		{"u8", "u8", stream.Range{Max: 99}, "--modulus 100"},
		{"u8", "u8", stream.Range{Max: 199}, "--modulus 200"},
		{NumPy, NumPy, stream.Bits(31), "--word-bits 31"},
		{"u32be", "u32le", stream.Bits(31), "byte order is probably wrong, since the numbers make sense as `format: u32be`"},
		{"u32le", "u32be", stream.Bits(15), "--format u32le) with `word_bits: 15`"},
		{"u64le", "u32le", stream.Bits(32), "--format u64le) with `word_bits: 32`"},
		{"u32le", "u64le", stream.Bits(31), "--format u32le) with `word_bits: 31`"},
		{"f64le", "u64le", stream.Bits(53), "--format f64le"},
		{"f32le", "u32le", stream.Bits(24), "--format f32le"},
	} {
		r, _, err := readAll(bytes.NewReader(encode(t, c.written, c.r, draw(c.r, 20_000))), Layout{Format: c.read})
		if err != nil {
			t.Fatal(err)
		}
		expectWords(t, r.Doubt, c.fix)
	}
}

func TestWrongByteOrderOutOfRange(t *testing.T) {
	r := stream.Bits(31)
	expectRefusal(t, encode(t, "u32be", r, draw(r, 1000)), Layout{Format: "u32le", Range: r}, "outside [0, 2^31)", "--format u32be")
	expectRefusal(t, encode(t, "f64be", r, draw(r, 1000)), Layout{Format: "f64le"}, "--format f64be")
	expectRefusal(t, encode(t, "f32le", r, draw(r, 1000)), Layout{Format: "f64le"}, "--format f32le")
}

// The survey must not excuse what is the generator's own fault.
func TestDefectsRaiseNoDoubt(t *testing.T) {
	r := stream.Bits(32)
	for name, spoil := range map[string]func(uint64) uint64{
		"zeros":         func(uint64) uint64 { return 0 },
		"a constant":    func(uint64) uint64 { return 0x31313131 },
		"a stuck bit":   func(x uint64) uint64 { return x | 1<<12 },
		"a stuck end":   func(x uint64) uint64 { return x &^ 0xf },
		"a biased half": func(x uint64) uint64 { return x & (x<<1 | 1<<31 - 1) },
	} {
		numbers := draw(r, 5000)
		for i, x := range numbers {
			numbers[i] = spoil(x)
		}
		if got := expectNumbers(t, encode(t, "u32le", r, numbers), Layout{Format: "u32le"}, numbers); got.Doubt != "" {
			t.Errorf("%s: %s", name, got.Doubt)
		}
	}
	short := draw(stream.Bits(31), 5000)
	if got := expectNumbers(t, encode(t, "u32le", r, short), Layout{Format: "u32le", Range: r}, short); got.Doubt != "" {
		t.Errorf("with the range given: %s", got.Doubt)
	}
}

func TestRealBits(t *testing.T) {
	for _, c := range []struct {
		verb        string
		width, want int
	}{{"", 53, 52}, {"", 32, 31}, {"", 24, 23}, {"%.17g", 53, 52}, {"%.17g", 31, 30}, {"%.6f", 53, 16}, {"%.9f", 24, 20}, {"%.6f", 15, 15}} {
		r := stream.Bits(c.width)
		data, layout := encode(t, "f64le", r, draw(r, 2000)), Layout{Format: "f64le"}
		if c.verb != "" {
			data, layout = []byte(spell(draw(r, 2000), func(x uint64) string { return fmt.Sprintf(c.verb+"\n", float64(x)/r.Float()) })), Layout{}
		}
		if got, _, err := readAll(bytes.NewReader(data), layout); err != nil || got.RealBits != c.want {
			t.Errorf("%d bits as %q: %+v, %v; want %d bits", c.width, c.verb, got, err, c.want)
		}
	}
}

func TestASmallRangeInReals(t *testing.T) {
	want := draw(stream.Range{Max: 99}, 5000)
	for _, divisor := range []float64{99, 100} {
		var data []byte
		for _, x := range want {
			data = binary.LittleEndian.AppendUint64(data, math.Float64bits(float64(x)/divisor))
		}
		expectWords(t, fmt.Sprint(expectNumbers(t, data, Layout{Format: "f64le"}, want).Notes), "--modulus 100")
		expectNumbers(t, data, Layout{Format: "f64le", Range: stream.Range{Max: 99}}, want)
	}
}

func npy(version byte, header string, data []byte) []byte {
	file := binary.LittleEndian.AppendUint16(append([]byte(npyMagic), version, 0), uint16(len(header)))
	if version > 1 {
		file = append(file, 0, 0)
	}
	return append(append(file, header...), data...)
}

func TestNumPy(t *testing.T) {
	header := func(descr, shape string) string {
		return fmt.Sprintf("{'descr': %s, 'fortran_order': False, 'shape': %s, }\n", descr, shape)
	}
	data := []byte{0x3f, 0, 0, 0, 0xff, 0xff, 0xff, 0xfe}
	expectNumbers(t, npy(1, header("'>i4'", "(2,)"), data), Layout{}, []uint64{0x3f000000, 0xfffffffe})
	expectNumbers(t, npy(2, header("'|u1'", "(2L, 2L)"), data), Layout{}, []uint64{0x3f, 0, 0, 0})
	expectNumbers(t, npy(3, header("'>f4'", "()"), data), Layout{}, []uint64{1 << 23})
	expectRefusal(t, npy(1, header("'<u4'", "(3,)"), data), Layout{}, "promises 3 numbers, and it has 2")
	expectRefusal(t, npy(1, header("'<u4'", "(0,)"), data), Layout{}, "no numbers")
	expectRefusal(t, npy(1, header("'<c16'", "(1,)"), data), Layout{}, `"<c16"`)
	expectRefusal(t, npy(1, header("'|O'", "(1,)"), data), Layout{}, `"|O"`)
	expectRefusal(t, npy(1, header("[('a', '<u4')]", "(1,)"), data), Layout{}, "records")
	expectRefusal(t, npy(1, header("'<u4'", "(4294967296, 4294967296)"), data), Layout{}, "2^56")
	expectRefusal(t, npy(4, header("'<u4'", "(2,)"), data), Layout{}, "version 4")
	expectRefusal(t, npy(1, header("'<u4'", "(2,)"), nil)[:20], Layout{}, "header is cut short")
	expectRefusal(t, []byte(npyMagic+"\x02\x00\xff\xff\xff\x7f"), Layout{}, "limit of 65536 bytes")
}

// checkAnyInput holds of all data: no panic, and no number outside the range.
func checkAnyInput(t *testing.T, data []byte, layout Layout) {
	r, err := NewReader(bytes.NewReader(data), layout)
	if err != nil {
		return
	}
	numbers := make([]uint64, 2*sampleSize) // a container can hold more than there is memory to keep
	if n, _ := r.Fill(numbers); n > 0 && (slices.Max(numbers[:n]) > r.Range.Max || r.Range.Max == 0) {
		t.Fatalf("%d is outside the range %v", slices.Max(numbers), r.Range.M())
	}
}

func FuzzNumPy(f *testing.F) {
	f.Add(encode(f, NumPy, stream.Bits(64), draw(stream.Bits(64), 3))[len(npyMagic):])
	f.Add(npy(2, "{'descr': '>f4', 'fortran_order': True, 'shape': (1, 1)}", []byte{0x3f, 0, 0, 0})[len(npyMagic):])
	f.Fuzz(func(t *testing.T, data []byte) { checkAnyInput(t, append([]byte(npyMagic), data...), Layout{}) })
}

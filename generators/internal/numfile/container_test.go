package numfile

import (
	"archive/tar"
	"archive/zip"
	"bytes"
	"encoding/base64"
	"encoding/binary"
	"fmt"
	"io"
	"slices"
	"strings"
	"testing"

	"github.com/rnglab/rnglab/generators/stream"
)

var u32 = Layout{Format: "u32le"}

func someWords(t testing.TB, count int) ([]uint64, []byte) {
	numbers := draw(stream.Bits(32), count)
	return numbers, encode(t, "u32le", stream.Bits(32), numbers)
}

type member struct {
	name string
	data []byte
}

func zipped(members ...member) []byte {
	var out bytes.Buffer
	archive := zip.NewWriter(&out)
	for _, m := range members {
		w, _ := archive.Create(m.name)
		w.Write(m.data)
	}
	archive.Close()
	return out.Bytes()
}

func tarred(members ...member) []byte {
	var out bytes.Buffer
	archive := tar.NewWriter(&out)
	for _, m := range members {
		archive.WriteHeader(&tar.Header{Name: m.name, Size: int64(len(m.data))})
		archive.Write(m.data)
	}
	archive.Close()
	return out.Bytes()
}

// asFortran writes each record between two marks.
func asFortran(mark word, records ...[]byte) (file []byte) {
	for _, record := range records {
		file = mark.append(append(mark.append(file, uint64(len(record))), record...), uint64(len(record)))
	}
	return file
}

// dumped writes 16 bytes a line in groups of a word, and with squeeze a * for lines that repeat.
func dumped(data []byte, offset, group string, w word, side string, squeeze bool) []byte {
	var out []byte
	starred := false
	for at := 0; at < len(data); at += 16 {
		line := data[at:min(at+16, len(data))]
		if squeeze && at > 0 && bytes.Equal(line, data[at-16:at]) {
			if !starred {
				out, starred = append(out, "*\n"...), true
			}
			continue
		}
		groups := spell(w.sample(line), func(x uint64) string { return fmt.Sprintf(group, x) })
		out, starred = fmt.Appendf(out, offset+"%-*s", at, len(groups)*16/len(line), groups), false
		if side != "" {
			out = fmt.Appendf(out, side, asCharacters(line))
		}
		out = append(out, '\n')
	}
	if squeeze {
		out = fmt.Appendf(out, offset+"\n", len(data))
	}
	return out
}

func inLines(text string, width int) []byte {
	return append(bytes.Join(slices.Collect(slices.Chunk([]byte(text), width)), []byte("\n")), '\n')
}

// asPacked returns data in every container.
func asPacked(data []byte) map[string][]byte {
	file, litter := member{"run/words.bin", data}, member{"run/._words.bin", []byte("junk")}
	inBase64 := base64.StdEncoding.EncodeToString(data)
	var tokens []byte
	for token := range slices.Chunk(data, 32) {
		tokens = append(base64.RawURLEncoding.AppendEncode(tokens, token), '\n')
	}
	formatHex := "\n   Path: C:\\words.bin\n\n           00 01 02 03 04 05 06 07 08 09 0A 0B 0C 0D 0E 0F\n\n" +
		string(dumped(data, "%08X  ", " %02X", word{size: 1}, "  %s", false))
	packed := map[string][]byte{
		"zip":                  zipped(member{name: "run/"}, file, litter),
		"tar":                  tarred(litter, file),
		"tar.gz":               gzipped(tarred(file)),
		"gz in zip":            zipped(member{"words.gz", gzipped(data)}),
		"xxd":                  dumped(data, "%08x:", " %04x", word{size: 2, bigEndian: true}, "  %s", false),
		"xxd -e":               dumped(data, "%08x:", " %08x", word{size: 4}, "  %s", false),
		"xxd -p":               inLines(fmt.Sprintf("%x", data), 60),
		"hexdump -C":           dumped(data, "%08x ", " %02x", word{size: 1}, "  |%s|", true),
		"hexdump":              dumped(data, "%07x", " %04x", word{size: 2}, "", true),
		"od":                   dumped(data, "%07o", " %06o", word{size: 2}, "", true),
		"od -Ad -tu4":          dumped(data, "%07d", " %10d", word{size: 4}, "", true),
		"Format-Hex":           utf16("\ufeff"+strings.ReplaceAll(formatHex, "\n", "\r\n"), binary.LittleEndian),
		"base64":               inLines(inBase64, 76),
		"base64, one line":     []byte(inBase64),
		"base64, odd lines":    inLines(inBase64, 70),
		"base64, armoured":     slices.Concat([]byte("-----BEGIN DATA-----\n"), inLines(inBase64, 64), []byte("-----END DATA-----\n")),
		"base64, padded lines": bytes.ReplaceAll(inLines(inBase64, 76), []byte("\n"), []byte(" \r\n")),
		"base64 tokens":        tokens,
		"Fortran, a count":     asFortran(word{size: 4}, []byte{1, 2, 3, 4}, data),
	}
	for _, mark := range recordMarks {
		for _, size := range []int{4, 400, len(data)} {
			packed[fmt.Sprint("Fortran ", mark, size)] = asFortran(mark, slices.Collect(slices.Chunk(data, size))...)
		}
	}
	return packed
}

func TestContainersAreSeenThrough(t *testing.T) {
	want, _ := someWords(t, 70_001) // more than the head holds, and a short last line
	clear(want[4000:4040])          // which a dump squeezes
	for name, data := range asPacked(encode(t, "u32le", stream.Bits(32), want)) {
		t.Run(name, func(t *testing.T) {
			if r := expectNumbers(t, data, u32, want); r.Found == nil {
				t.Error("it would be defined as its raw words are")
			}
		})
	}
}

// bzipped holds the text "1 2 3\n".
const bzipped = "\x42\x5a\x68\x31\x31\x41\x59\x26\x53\x59\xf4\xaa\xfb\xef\x00\x00\x01\xd8\x00\x00\x10\x40\x00\x38\x00\x20\x00\x21\x83\x41\x9a\x03\x18\x5c\x5d\xc9\x14\xe1\x42\x43\xd2\xab\xef\xbc"

func TestBzip2(t *testing.T) {
	expectNumbers(t, []byte(bzipped), Layout{}, []uint64{1, 2, 3})
	expectRefusal(t, []byte(bzipped[:20]), Layout{}, "bzip2 data is cut short")
}

func TestPipedRecordOfReals(t *testing.T) {
	want := draw(stream.Bits(53), 40_000)
	file := asFortran(word{size: 4}, encode(t, "f64le", stream.Bits(53), want))
	expectNumbers(t, gzipped(file), Layout{Format: "f64le"}, want)
	expectRefusal(t, file[:len(file)-100], Layout{Format: "f64le"}, "Fortran data is cut short")
}

// count reads as a file is read before any run.
func count(data []byte, layout Layout) (r *Reader, n int64, err error) {
	layout.Counted = true
	if r, err = NewReader(bytes.NewReader(data), layout); err == nil {
		n, err = r.Count()
	}
	return r, n, err
}

func TestAnArchiveOfSeveralFilesAsksWhich(t *testing.T) {
	want, data := someWords(t, 1000)
	files := []member{{"README", []byte("words, and no numbers")}, {"x.npy", encode(t, NumPy, stream.Bits(32), want)}}
	for _, pack := range []func(...member) []byte{zipped, tarred} {
		for _, archive := range [][]byte{pack(files...), pack(files[1], files[0])} {
			_, _, err := count(archive, Layout{})
			expectWords(t, fmt.Sprint(err), `"README"`, `"x.npy"`, "--member")
			expectNumbers(t, archive, Layout{Member: "x"}, want)
			expectRefusal(t, archive, Layout{Member: "y"}, `no member "y"`, `"x.npy"`)
		}
	}
	expectNumbers(t, zipped(files[1]), u32, want)
	expectRefusal(t, zipped(files[1]), Layout{Format: "u64le"}, "--format npy")
	expectRefusal(t, data, Layout{Format: "u32le", Member: "x"}, "no archive")
	expectRefusal(t, gzipped(zipped(files[1])), Layout{}, "must be a file of its own")
	expectRefusal(t, zipped(), Layout{}, "no file in it")
}

func TestWhatIsNotReadIsNamed(t *testing.T) {
	_, data := someWords(t, 1000)
	for magic, name := range map[string]string{
		"\xfd7zXZ\x00": "xz", "\x28\xb5\x2f\xfd": "zstd", "MATLAB 5.0 MAT-file": "MATLAB", "\x89HDF\r\n\x1a\n": "HDF5",
		"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1": "spreadsheet",
	} {
		expectRefusal(t, append([]byte(magic), data...), u32, name)
		expectRefusal(t, gzipped(append([]byte(magic), data...)), u32, name)
	}
	expectRefusal(t, []byte("sample 1:\n"+base64.StdEncoding.EncodeToString(data)), u32, "it is text")
	expectRefusal(t, zipped(member{"[Content_Types].xml", data}, member{"xl/workbook.xml", data}), u32, "spreadsheet")
}

func TestUnpackingHasLimits(t *testing.T) {
	endless := "00000000  00 00 00 00 00 00 00 00 00 00 00 00 00 00 00 00\n*\n7ffffffffffff000\n"
	for _, data := range [][]byte{gzipped(gzipped(make([]byte, 2*freeGrowth))), []byte(endless)} {
		_, _, err := count(data, u32)
		expectWords(t, fmt.Sprint(err), "limit of 256 times its size")
	}
	_, data := someWords(t, 10)
	for range mostContainers + 1 {
		data = gzipped(data)
	}
	expectRefusal(t, data, u32, "limit of 4 times")
}

func TestDamageInTextModeIsNamed(t *testing.T) {
	_, data := someWords(t, 20_000)
	var latin1, ascii strings.Builder
	for _, b := range data {
		latin1.WriteRune(rune(b))
		ascii.WriteByte(map[bool]byte{true: b, false: '?'}[b < 128])
	}
	for sign, damaged := range map[string]string{
		"(0D) before it":  strings.ReplaceAll(string(data), "\n", "\r\n"),
		"has become":      strings.ReplaceAll(string(data), "\r", "\n"),
		"as UTF-8":        strings.ToValidUTF8(string(data), "\ufffd"),
		"encoded as UTF-": latin1.String(),
		"as ASCII":        ascii.String(),
		"PowerShell":      string(utf16("\ufeff"+strings.ReplaceAll(latin1.String(), "\n", "\r\n"), binary.LittleEndian)),
	} {
		expectRefusal(t, []byte(damaged), u32, "text mode", sign)
	}
}

// Bad generators and plain lists can look a little like a container, and must be read as they are.
func TestLookalikesAreLeftAlone(t *testing.T) {
	for _, x := range []uint64{0, 4, 8, 1 << 20, 0x0a0d0a0d} {
		same := slices.Repeat([]uint64{x}, 5000)
		expectNumbers(t, encode(t, "u32le", stream.Bits(32), same), u32, same)
	}
	want, _ := someWords(t, 5000)
	expectNumbers(t, append([]byte("RandomNumbersFromTheGenerator\n"), encode(t, Text, stream.Bits(32), want)...), Layout{}, want)
	expectNumbers(t, []byte(strings.Repeat("00000000 00000000 00000000 00000000 00000000\n", 9)), Layout{Format: Text}, make([]uint64, 45))
}

// fuzzContainer starts from the named ways to pack a few words.
func fuzzContainer(f *testing.F, names ...string) {
	_, data := someWords(f, 160)
	for name, packed := range asPacked(data) {
		if slices.ContainsFunc(names, func(start string) bool { return strings.HasPrefix(name, start) }) {
			f.Add(packed)
		}
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		checkAnyInput(t, data, u32)
		if r, err := NewReader(io.MultiReader(bytes.NewReader(data)), Layout{Format: "f64le"}); err == nil {
			r.Fill(make([]uint64, 1000))
		}
	})
}

func FuzzZip(f *testing.F)     { fuzzContainer(f, "zip", "gz in zip") }
func FuzzTar(f *testing.F)     { fuzzContainer(f, "tar") }
func FuzzDump(f *testing.F)    { fuzzContainer(f, "xxd", "hexdump", "od", "Format-Hex") }
func FuzzDigits(f *testing.F)  { fuzzContainer(f, "base64", "xxd -p") }
func FuzzFortran(f *testing.F) { fuzzContainer(f, "Fortran") }

func FuzzBzip2(f *testing.F) {
	f.Add([]byte(bzipped))
	fuzzContainer(f)
}

package numfile

import (
	"encoding/binary"
	"fmt"
	"strings"
	"testing"

	"github.com/rnglab/rnglab/generators/stream"
)

func spell(numbers []uint64, one func(uint64) string) string {
	var text strings.Builder
	for _, x := range numbers {
		text.WriteString(one(x))
	}
	return text.String()
}

func utf16(text string, order binary.AppendByteOrder) (data []byte) {
	for _, r := range text {
		data = order.AppendUint16(data, uint16(r))
	}
	return data
}

// inRows puts five numbers on a line.
func inRows(text, separator string) string {
	lines := strings.Fields(text)
	for i := range lines {
		if i%5 == 4 {
			lines[i] += "\n"
		} else {
			lines[i] += separator
		}
	}
	return strings.Join(lines, "")
}

// asSaved returns a text of one number a line as editors and programs save it.
func asSaved(clean string) map[string]string {
	crlf := strings.ReplaceAll(clean, "\n", "\r\n")
	return map[string]string{
		"clean":            clean,
		"CRLF":             crlf,
		"CR":               strings.ReplaceAll(clean, "\n", "\r"),
		"no last newline":  strings.TrimSpace(clean),
		"byte-order mark":  "\ufeff" + clean,
		"PowerShell":       string(utf16("\ufeff"+crlf, binary.LittleEndian)),
		"UTF-16BE":         string(utf16("\ufeff"+clean, binary.BigEndian)),
		"unmarked UTF-16":  string(utf16(clean, binary.LittleEndian)),
		"header":           "value\n" + clean,
		"title and header": "1000 numbers from seed 42\n\n\"x1\",\"x2\"\n" + clean,
		"comments":         "# seed 42\n% 7\n// 8\n" + strings.Replace(clean, "\n", " ! 9, naïve\n", 50),
		"blank lines":      "\n" + strings.ReplaceAll(clean, "\n", "\n \n"),
		"padded":           "  " + strings.ReplaceAll(clean, "\n", "\u00a0\t\n   "),
		"spaces":           inRows(clean, " "),
		"commas":           inRows(clean, ","),
		"semicolons":       inRows(clean, ";"),
		"Python list":      "[" + strings.Join(strings.Fields(clean), ", ") + "]\n",
		"quoted":           `"` + strings.Join(strings.Fields(clean), "\"\n\"") + `"`,
	}
}

func TestIntegersAsSaved(t *testing.T) {
	r := stream.Bits(32)
	want := draw(r, 30_000) // more than the buffer holds
	printed := func(format string) string {
		return spell(want, func(x uint64) string { return fmt.Sprintf(format, x) })
	}
	texts := asSaved(printed("%d\n"))
	texts["hex"], texts["bare hex"], texts["capital hex"] = printed("%#x\n"), printed("%08x\n"), printed("%X\n")
	texts["leading zeros"], texts["plus"], texts["point"] = printed("%012d\n"), printed("+%d\n"), printed("%d.0\n")
	texts["signed"] = spell(want, func(x uint64) string { return fmt.Sprintln(int32(x)) })
	texts["numpy.savetxt"] = spell(want, func(x uint64) string { return fmt.Sprintf("%.18e\n", float64(x)) })
	texts["dieharder"] = "#====\n# generator mt19937  seed = 1\ntype: d\ncount: 30000\nnumbit: 32\n" + printed("%10d\n")
	for name, text := range texts {
		t.Run(name, func(t *testing.T) {
			if got := expectNumbers(t, []byte(text), Layout{Format: Text}, want); got.Range != r || got.Doubt != "" {
				t.Errorf("the survey is %+v", got.Survey)
			}
		})
	}
}

func TestRealsAsSaved(t *testing.T) {
	r := stream.Range{Max: 1e6 - 1}
	want := draw(r, 2000)
	printed := func(format string) string {
		return spell(want, func(x uint64) string { return fmt.Sprintf(format, float64(x)/1e6) })
	}
	texts := asSaved(printed("%.6f\n"))
	texts["shortest"], texts["exponent"] = printed("%g\n"), printed("%.5e\n")
	texts["Fortran"] = spell(want, func(x uint64) string { return fmt.Sprintf("  0.%06dD+00\n", x) })
	texts["no zero"] = strings.ReplaceAll(texts["clean"], "0.", ".")
	texts["decimal comma"] = strings.ReplaceAll(texts["clean"], ".", ",")
	texts["decimal comma in rows"] = strings.ReplaceAll(texts["semicolons"], ".", ",")
	texts["decimal comma with exponent"] = strings.ReplaceAll(texts["exponent"], ".", ",")
	for name, text := range texts {
		t.Run(name, func(t *testing.T) {
			if got := expectNumbers(t, []byte(text), Layout{}, want); got.Range != r {
				t.Errorf("the survey is %+v", got.Survey)
			}
		})
	}
}

func TestDigitsSetTheRange(t *testing.T) {
	for _, c := range []struct {
		verb string
		r    stream.Range
	}{{"%v\n", stream.Bits(53)}, {"%.18e\n", stream.Bits(53)}, {"%.15f\n", stream.Range{Max: 1e15 - 1}}, {"%.2f\n", stream.Range{Max: 99}}} {
		want := draw(c.r, 3000)
		text := spell(want, func(x uint64) string { return fmt.Sprintf(c.verb, float64(x)/c.r.Float()) })
		if got := expectNumbers(t, []byte(text), Layout{}, want); got.Range != c.r {
			t.Errorf("%q has the range %v", c.verb, got.Range.M())
		}
	}
}

func TestBriefFloat32HasFewBits(t *testing.T) {
	text := spell(draw(stream.Bits(24), 2000), func(x uint64) string { return fmt.Sprintln(float32(x) / (1 << 24)) })
	if r, _, err := readAll(strings.NewReader(text), Layout{}); err != nil || r.RealBits != 20 {
		t.Errorf("%+v, %v", r, err)
	}
}

func TestExactlyOne(t *testing.T) {
	expectNumbers(t, []byte("0.250000 1.000000 0.000000"), Layout{}, []uint64{250000, 999999, 0})
	expectNumbers(t, []byte("0.25 1.0 0.99"), Layout{}, []uint64{25, 0, 99})
	expectNumbers(t, []byte{0, 0, 0x80, 0x3f}, Layout{Format: "f32le"}, []uint64{1<<24 - 1})
}

func TestTheRangeOfIntegersIsFound(t *testing.T) {
	for setting, r := range map[string]stream.Range{
		"--word-bits 31": stream.Bits(31), "--word-bits 15": stream.Bits(15), "--modulus 100": {Max: 99}, "--modulus 10^9": {Max: 1e9 - 1},
	} {
		got := expectNumbers(t, encode(t, Text, r, draw(r, 5000)), Layout{}, draw(r, 5000))
		if got.Range != r || got.Doubt != "" {
			t.Errorf("the survey is %+v", got.Survey)
		}
		expectWords(t, strings.Join(got.Notes, ""), setting)
	}
	for fix, text := range map[string]string{
		"--range 3..8":  spell(draw(stream.Range{Max: 5}, 5000), func(x uint64) string { return fmt.Sprintln(x + 3) }),
		"smaller range": string(encode(t, Text, stream.Bits(32), draw(stream.Range{Max: 3e8}, 5000))),
	} {
		r, _, err := readAll(strings.NewReader(text), Layout{})
		if err != nil {
			t.Fatal(err)
		}
		expectWords(t, r.Doubt, fix)
	}
}

func TestMistakesInTextNameTheLine(t *testing.T) {
	integers := strings.Repeat("123456\r\n654321\r\n", 20_000)
	for want, text := range map[string]string{
		`line 40001: "12x4" is not a number`:               integers + "12x4\n",
		`line 40001: "0.5" has a fraction`:                 integers + "0.5\n",
		`line 40001: "4294967296" is outside [0, 2^32`:     integers + "4294967296\n",
		`line 1: "12x4" is not a number`:                   "12x4\n5\n6\n",
		`line 1: "NaN" is not a number`:                    "NaN\n0.5\n",
		`line 3: "value" is not a number`:                  "value\n0.5\nvalue\n0.25\n",
		`line 2: "1.5" is outside [0, 1)`:                  "0.5\n1.5\n",
		`line 2: "-0.25" is outside [0, 1)`:                "0.5\n-0.25\n",
		`line 1: "18446744073709551616" is over 64`:        "18446744073709551616\n",
		`line 1: "4.29E+09" has lost its last digits`:      "4.29E+09\n",
		`line 2: "n/a" is not a number`:                    "a,b,c\nn/a,0.5,0.25\n",
		"line 2: a spreadsheet's error, #N/A":              "0.5,0.25\n#N/A,0.75\n",
		"line 1: the numbers seem to have their thousands": "1,234,567\n987,054\n",
		`line 1: "only" is not a number`:                   "only words, decidedly\n",
		"no numbers":                                       "# 1 2 3\n",
		"limit of 400 characters":                          integers + strings.Repeat("1", 500),
		"no number within the limit of 1048576":            integers + strings.Repeat(" ", 1<<20+1) + "1",
		"no number within the limit of the first":          strings.Repeat("\n", 1<<19) + "1",
	} {
		expectRefusal(t, []byte(text), Layout{}, want)
	}
}

func TestBitsMakeWords(t *testing.T) {
	stream32 := strings.Repeat("0", 31) + "1" + strings.Repeat("1", 31) + "0"
	expectNumbers(t, []byte(stream32), Layout{Format: ASCII01}, []uint64{1, 1<<32 - 2})
	expectNumbers(t, []byte(strings.Join(strings.Split(stream32, ""), "\n")), Layout{}, []uint64{1, 1<<32 - 2})
	expectNumbers(t, []byte("   00000101\r\n   10000000\r\n"), Layout{Format: ASCII01}, []uint64{5, 128})
	expectNumbers(t, []byte("10 1\n011"), Layout{Format: ASCII01, Range: stream.Bits(3)}, []uint64{5, 3})
}

func FuzzText(f *testing.F) {
	for _, text := range asSaved("0.5\n1.0\n2.5D-01\n") {
		f.Add([]byte(text), uint8(0))
	}
	for _, text := range []string{"-1 0x10 1e3", "0,25;0,75", "type: d\ncount: 1\nnumbit: 8\n255", "ff 1a", "0110"} {
		f.Add([]byte(text), uint8(8))
	}
	f.Fuzz(func(t *testing.T, data []byte, most uint8) {
		for _, format := range []string{"", Text, ASCII01, Dieharder} {
			checkAnyInput(t, data, Layout{Format: format, Range: stream.Range{Max: uint64(most)}})
		}
	})
}

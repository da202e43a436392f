package numfile

import (
	"bytes"
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/rnglab/rnglab/generators/stream"
)

// tabled writes so many numbers a line, each as a real of six decimals, between what start returns and a line end.
func tabled(numbers []uint64, width int, separator string, start func(row int) string) string {
	var text strings.Builder
	for row, cells := range slices.Collect(slices.Chunk(numbers, width)) {
		reals := spell(cells, func(x uint64) string { return fmt.Sprintf("%s0.%06d", separator, x) })
		fmt.Fprintln(&text, start(row)+reals[len(separator):])
	}
	return text.String()
}

func counting(format string, from, step int) func(int) string {
	return func(row int) string { return fmt.Sprintf(format, from+row*step) }
}

func plain(int) string { return "" }

var sixDecimals = stream.Range{Max: 1e6 - 1}

func asTables(numbers []uint64) map[string]string {
	return map[string]string{
		"pandas":             ",value\n" + tabled(numbers, 1, ",", counting("%d,", 0, 1)),
		"pandas, numbered":   ",0,1,2,3\n" + tabled(numbers, 4, ",", counting("%d,", 0, 1)),
		"pandas, no index":   "0\t1\t2\t3\n" + tabled(numbers, 4, "\t", plain),
		"pandas, a series":   "0\n" + tabled(numbers, 1, ",", plain),
		"pandas, twice":      ",Unnamed: 0,x\n" + tabled(numbers, 1, ",", counting("%d,%[1]d,", 0, 1)),
		"write.csv":          "\"\",\"x\"\n" + tabled(numbers, 1, ",", counting(`"%d",`, 1, 1)),
		"write.csv2":         "\"\";\"a\";\"b\"\n" + strings.ReplaceAll(tabled(numbers, 2, ";", counting(`"%d";`, 1, 1)), ".", ","),
		"write.table":        "\"a\" \"b\"\n" + tabled(numbers, 2, " ", counting(`"%d" `, 1, 1)),
		"R's console":        "> x\n" + tabled(numbers, 7, " ", counting("  [%d] ", 1, 7)),
		"R's matrix":         "  [,1] [,2]\n" + tabled(numbers, 2, " ", counting("[%d,] ", 1, 1)),
		"data.table":         "    x\n" + tabled(numbers, 1, " ", counting("%d: ", 1, 1)),
		"savetxt with index": tabled(numbers, 1, " ", counting("%d.000000 ", 0, 1)),
	}
}

func TestAnIndexAndANumberedHeaderAreLeftOut(t *testing.T) {
	want := draw(sixDecimals, 20_000)
	for name, text := range asTables(want) {
		t.Run(name, func(t *testing.T) {
			if r := expectNumbers(t, []byte(text), Layout{}, want); r.Found == nil || r.Notes == nil {
				t.Errorf("the survey is %+v", r.Survey)
			}
		})
	}
}

func TestAFewNumbersInOrderAreNoHeader(t *testing.T) {
	expectNumbers(t, []byte("0 1 2 3 4"), Layout{}, []uint64{0, 1, 2, 3, 4})
	expectNumbers(t, []byte("1,2,3,4\n9,8,7,6\n"), Layout{}, []uint64{1, 2, 3, 4, 9, 8, 7, 6})
}

func TestColumnsThatDifferAreNamed(t *testing.T) {
	want := draw(sixDecimals, 3000)
	for name, text := range map[string]string{
		"a time":           "ms;reading\n" + tabled(want, 1, "", counting("%d;", 1000, 7)),
		"a date":           "when,\"reading\"\n" + tabled(want, 1, "", counting("2024-03-01 10:00:%02d,", 0, 1)),
		"a label":          "run reading\n" + tabled(want, 1, "", counting("\"run no %d\" ", 0, 0)),
		"a seed":           "# seed reading\n" + tabled(want, 1, "", counting("%d ", 42, 0)),
		"integers":         "die\treading\n" + tabled(want, 1, "", func(row int) string { return fmt.Sprint(want[row]%6+1, "\t") }),
		"reals beyond one": "z|reading\n" + tabled(want, 1, "", func(row int) string { return fmt.Sprint(float64(want[row])/25e4-2, "|") }),
	} {
		t.Run(name, func(t *testing.T) {
			expectRefusal(t, []byte(text), Layout{}, "differ in kind", `2 "reading"`, "--column reading")
			for _, column := range []string{"reading", "READING", "2"} {
				if r := expectNumbers(t, []byte(text), Layout{Column: column}, want); !slices.Equal(r.Settings, []string{"column=2"}) {
					t.Errorf("it is defined by %v", r.Settings)
				}
			}
			expectRefusal(t, []byte(text), Layout{Column: "3"}, `no column "3"`, `2 "reading"`)
		})
	}
	_, words := someWords(t, 200)
	expectRefusal(t, words, Layout{Format: "u32le", Column: "1"}, "no columns")
}

func TestABiasedColumnIsNotDropped(t *testing.T) {
	want := draw(sixDecimals, 3000)
	for i := range want {
		want[i] = want[i]/2 + uint64(i%2)*500_000
	}
	expectNumbers(t, []byte(tabled(want, 2, ",", plain)), Layout{}, want)
	indexed := "0,9\n1,8\n2,9\n3,7\n4,9\n5,8\n6,7\n7,9\n"
	expectNumbers(t, []byte(indexed), Layout{Column: "all"}, []uint64{0, 9, 1, 8, 2, 9, 3, 7, 4, 9, 5, 8, 6, 7, 7, 9})
}

func TestColumnsOfAnArray(t *testing.T) {
	want, _ := someWords(t, 1000)
	var index, byRow []uint64
	for i, x := range want {
		index, byRow = append(index, uint64(i)), append(byRow, uint64(i), x)
	}
	for order, stored := range map[string][]uint64{"False": byRow, "True": append(index, want...)} {
		file := npy(1, "{'descr': '<u4', 'fortran_order': "+order+", 'shape': (1000, 2)}", encode(t, "u32le", stream.Bits(32), stored))
		expectNumbers(t, file, Layout{}, want)
		expectNumbers(t, gzipped(file), Layout{Column: "2"}, want)
		expectNumbers(t, file, Layout{Column: "1", Range: stream.Bits(32)}, index[:1000])
	}
}

func TestEmptyCellsAreCounted(t *testing.T) {
	rows := strings.Repeat("0.25,0.75,0.125,\r\n0.875,0.375,0.625,\r\n", 10_000)
	for text, want := range map[string]string{
		rows: "[]",
		rows + ",0.5,0.5,\n0.5,,0.5,\n0.5,0.5,\n": "3 empty cells",
		"0.5\n\n0.25\n\"\"\n0.75\n":               "1 empty cell;",
	} {
		r, _, err := count([]byte(text), Layout{Column: "all", Range: stream.Bits(3)})
		if err != nil {
			t.Fatal(err)
		}
		expectWords(t, fmt.Sprint(r.Notes), want)
	}
	r := expectNumbers(t, []byte("a;b\n;3\n1;\n2;4\n"), Layout{Column: "b"}, []uint64{3, 4})
	expectWords(t, fmt.Sprint(r.Notes), "1 empty cell at its start")
}

func TestASpreadsheetsErrorIsNoComment(t *testing.T) {
	for _, cell := range strings.Fields("#N/A #NV #N/D #Н/Д #YOK #DIV/0! #¡DIV/0! #WERT! #ЗНАЧ! #NOM? #¿NOMBRE? #SAYI/0! #HIÁNYZIK #ZAHL! ### ########") {
		for _, text := range []string{"0.5\n%s\n0.25\n", "0.5;0.5\r\n0.25;%s\r\n", "0.5,0.5\n%s,0.25\n", "0.5\n\"%s\""} {
			expectRefusal(t, fmt.Appendf(nil, text, cell), Layout{}, "line 2: a spreadsheet's error, "+cell)
		}
		expectNumbers(t, fmt.Appendf(nil, "1,2\n%s,3\n", cell), Layout{Column: "2"}, []uint64{2, 3})
	}
	for _, comment := range []string{"#", "##", "#TODO", "#NOTE: 7", "#WARNING! do not edit", "# N/A", "### part 2", "####\n# part 2\n####", strings.Repeat("#", 60), "#1"} {
		expectNumbers(t, []byte("####\n1\n"+comment+"\n2\n"), Layout{}, []uint64{1, 2})
	}
}

func FuzzTable(f *testing.F) {
	for _, text := range asTables(draw(sixDecimals, 140)) {
		f.Add([]byte(text), "")
	}
	f.Add([]byte("a;\"b c\"\n1;#NV\n;0,5\n"), "b c")
	f.Add(npy(1, "{'descr': '|u1', 'fortran_order': True, 'shape': (2, 2)}", bytes.Repeat([]byte{1}, 4)), "2")
	f.Fuzz(func(t *testing.T, data []byte, column string) { checkAnyInput(t, data, Layout{Column: column}) })
}

package tablefile

import (
	"bytes"
	"encoding/csv"
	"fmt"
	"math"
	"math/rand/v2"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/rnglab/rnglab/tests/table"
)

var everyType = []table.Column{{Name: "n", Type: table.Int}, {Name: "x", Type: table.Real}, {Name: "s", Type: table.Text}, {Name: "b", Type: table.Bool}}

func randomTable(rows int) *table.Table {
	random := rand.New(rand.NewPCG(1, uint64(rows)))
	t := &table.Table{Name: "t", Columns: everyType}
	for range rows {
		row := []any{int64(random.Uint64()), random.NormFloat64(), strings.Repeat("χ", random.IntN(3)), random.IntN(2) == 0}
		row[random.IntN(len(row))] = nil
		t.Rows = append(t.Rows, row)
	}
	return t
}

func encode(t *testing.T, from *table.Table) []byte {
	var file bytes.Buffer
	if err := WriteParquet(&file, from); err != nil {
		t.Fatal(err)
	}
	return file.Bytes()
}

func TestParquetReadsBackAsWritten(t *testing.T) {
	for _, rows := range []int{0, 1, 9, pageRows, pageRows + 1, groupRows + 3} {
		want := randomTable(rows)
		got, err := ReadParquet("t", encode(t, want))
		if err != nil || !reflect.DeepEqual(got, want) {
			t.Errorf("%d rows differ: %v", rows, err)
		}
	}
}

func TestEachRowGroupHasItsOwnNullsAndBounds(t *testing.T) {
	rows := slices.Repeat([][]any{{nil, 0.0, strings.Repeat("x", longestBound+1), true}}, groupRows)
	rows = append(rows, []any{int64(1), nil, "χ", true}, []any{int64(-2), -1.5, "", false}, []any{nil, nil, "z", nil})
	file, err := openColumns(encode(t, &table.Table{Name: "t", Columns: everyType, Rows: rows}))
	if err != nil {
		t.Fatal(err)
	}
	var got []string
	for _, group := range file.Footer.RowGroups {
		for _, chunk := range group.Columns {
			s := chunk.MetaData.Statistics
			if got = append(got, fmt.Sprint(*s.NullCount)); s.IsSetMinValue() || s.IsSetMaxValue() {
				got[len(got)-1] += fmt.Sprintf(" %x..%x", s.MinValue, s.MaxValue)
			}
		}
	}
	want := []string{
		"131072", "0 0000000000000080..0000000000000000", "0", "0 01..01",
		"1 feffffffffffffff..0100000000000000", "2 000000000000f8bf..000000000000f8bf", "0 ..cf87", "1 00..01",
	}
	if !slices.Equal(got, want) || len(file.Footer.ColumnOrders) != len(everyType) {
		t.Errorf("got %q, and the orders %v", got, file.Footer.ColumnOrders)
	}
}

func TestEqualTablesGiveEqualBytes(t *testing.T) {
	if !bytes.Equal(encode(t, randomTable(5000)), encode(t, randomTable(5000))) {
		t.Error("they differ")
	}
}

func TestACutFileIsAnError(t *testing.T) {
	data := encode(t, randomTable(20))
	for size := range len(data) {
		if _, err := ReadParquet("t", data[:size]); err == nil {
			t.Errorf("%d of %d bytes were read as a table", size, len(data))
		}
	}
}

func TestCleanStoresNullForWhatIsNoNumber(t *testing.T) {
	dirty := &table.Table{Name: "t", Columns: everyType, Rows: [][]any{
		{nil, math.NaN(), "a\xffb", nil}, {nil, math.Inf(-1), nil, nil}, {nil, 0.5, nil, nil},
	}}
	clean, err := Clean(dirty)
	want := [][]any{{nil, nil, "a\uFFFDb", nil}, {nil, nil, nil, nil}, {nil, 0.5, nil, nil}}
	if err != nil || !reflect.DeepEqual(clean.Rows, want) {
		t.Errorf("got %v, %v", clean, err)
	}
	if dirty.Rows[0][1] == nil {
		t.Error("the caller's table was changed")
	}
}

func TestCleanRefusesATableUnlikeItsDeclaration(t *testing.T) {
	for cause, bad := range map[string]table.Table{
		"plain name":      {Name: "../t", Columns: everyType},
		"repeated":        {Name: "t", Columns: []table.Column{{Name: "n"}, {Name: "n"}}},
		"1 cells for 4":   {Name: "t", Columns: everyType, Rows: [][]any{{nil}}},
		"cannot hold the": {Name: "t", Columns: everyType, Rows: [][]any{{1, nil, nil, nil}}},
	} {
		if _, err := Clean(&bad); err == nil || !strings.Contains(err.Error(), cause) {
			t.Errorf("want %q, got %v", cause, err)
		}
	}
}

func TestCSVRunsNoFormulaAndKeepsNumbers(t *testing.T) {
	for text, want := range map[string]string{
		"=1+1": "'=1+1", "+A1": "'+A1", "-A1": "'-A1", "@SUM(A1)": "'@SUM(A1)", "  =A1": "'  =A1", "＝A1": "'＝A1",
		"\t=A1": "\t'=A1", "a;=A1": "a;'=A1", "-1.5e-3": "-1.5e-3", "k = 2": "k = 2", "a,\"b\"\nc": "a,\"b\"\nc",
	} {
		var file strings.Builder
		if err := WriteCSV(&file, &table.Table{Columns: everyType, Rows: [][]any{{int64(math.MinInt64), -0.1, text, nil}}}); err != nil {
			t.Fatal(err)
		}
		got, err := csv.NewReader(strings.NewReader(file.String())).ReadAll()
		if err != nil || !reflect.DeepEqual(got, [][]string{{"\uFEFFn", "x", "s", "b"}, {"-9223372036854775808", "-0.1", want, ""}}) {
			t.Errorf("%q gives %q, %v", text, got, err)
		}
	}
}

package numfile

import (
	"bytes"
	"fmt"
	"testing"

	"github.com/xitongsys/parquet-go/parquet"
	"github.com/xitongsys/parquet-go/writer"

	"github.com/rnglab/rnglab/generators/stream"
)

func asParquet(t testing.TB, codec parquet.CompressionCodec, schema []string, rows int, row func(int) []any) []byte {
	t.Helper()
	var file bytes.Buffer
	w, err := writer.NewCSVWriterFromWriter(schema, &file, 1)
	if err != nil {
		t.Fatal(err)
	}
	w.CompressionType = codec
	for i := range rows {
		if w.Write(row(i)); i%1500 == 1499 {
			w.Flush(true) // ends a row group
		}
	}
	if err := w.WriteStop(); err != nil {
		t.Fatal(err)
	}
	return file.Bytes()
}

var mixedSchema = []string{
	"name=label, type=BYTE_ARRAY, convertedtype=UTF8",
	"name=u, type=DOUBLE, repetitiontype=OPTIONAL",
	"name=die, type=INT32, encoding=PLAIN_DICTIONARY",
}

func mixedRows(reals, dice []uint64) func(int) []any {
	return func(i int) []any {
		row := []any{"a run", nil, int32(dice[i] + 1)}
		if i%2 == 0 {
			row[1] = float64(reals[i/2]) / (1 << 53)
		}
		return row
	}
}

func TestParquet(t *testing.T) {
	reals, dice := draw(stream.Bits(53), 2000), draw(stream.Range{Max: 5}, 4000)
	for _, codec := range []parquet.CompressionCodec{
		parquet.CompressionCodec_UNCOMPRESSED, parquet.CompressionCodec_SNAPPY, parquet.CompressionCodec_GZIP, parquet.CompressionCodec_ZSTD,
	} {
		file := asParquet(t, codec, mixedSchema, 4000, mixedRows(reals, dice))
		expectRefusal(t, file, Layout{}, `1 "label" (text)`, `2 "u"`, "--column")
		expectRefusal(t, file, Layout{Column: "label"}, "no integers or reals")
		expectNumbers(t, file, Layout{Column: "die"}, dice)
		r, got := settled(t, file, Layout{Column: "u"})
		if expectWords(t, fmt.Sprint(r.Notes), "2000 empty cells"); fmt.Sprint(got) != fmt.Sprint(reals) {
			t.Errorf("%v: other numbers are read", codec)
		}
		expectRefusal(t, file[:len(file)-1], Layout{}, "cut short")
		expectRefusal(t, gzipped(file), Layout{}, "must be a file of its own")
	}
	want, _ := someWords(t, 4000)
	schema := []string{"name=a, type=INT32", "name=b, type=INT32", "name=__index_level_0__, type=INT64"}
	row := func(i int) []any { return []any{int32(want[2*i]), int32(want[2*i+1]), int64(i)} }
	expectNumbers(t, asParquet(t, parquet.CompressionCodec_SNAPPY, schema, 2000, row), Layout{}, want)
	expectRefusal(t, asParquet(t, parquet.CompressionCodec_LZ4, schema, 2000, row), Layout{}, "LZ4")
}

func FuzzParquet(f *testing.F) {
	for _, codec := range []parquet.CompressionCodec{parquet.CompressionCodec_UNCOMPRESSED, parquet.CompressionCodec_SNAPPY} {
		f.Add(asParquet(f, codec, mixedSchema, 10, mixedRows(draw(stream.Bits(53), 5), draw(stream.Bits(2), 10))))
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		for _, column := range []string{"", "2", "3"} {
			checkAnyInput(t, data, Layout{Column: column})
		}
	})
}

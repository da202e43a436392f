package tablefile

import (
	"bytes"
	"context"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"slices"

	"github.com/apache/thrift/lib/go/thrift"
	"github.com/xitongsys/parquet-go/parquet"
	"github.com/xitongsys/parquet-go/reader"
	"github.com/xitongsys/parquet-go/source"
	"github.com/xitongsys/parquet-go/writer"

	"github.com/rnglab/rnglab/tests/table"
)

// Creator signs every Parquet file. It holds no release, so that a new release
// writes the same bytes.
const Creator = "rnglab version 1"

const (
	pageRows  = 1 << 12
	groupRows = 1 << 17
	magic     = "PAR1"
)

var physical = []parquet.Type{
	table.Int:  parquet.Type_INT64,
	table.Real: parquet.Type_DOUBLE,
	table.Text: parquet.Type_BYTE_ARRAY,
	table.Bool: parquet.Type_BOOLEAN,
}

// WriteParquet writes a clean table. Equal tables give equal bytes.
func WriteParquet(w io.Writer, t *table.Table) error {
	schema := make([]string, len(t.Columns))
	for i, c := range t.Columns {
		// The library miscounts nulls in its statistics, and readers believe them.
		schema[i] = fmt.Sprintf("name=%s, type=%s, repetitiontype=OPTIONAL, omitstats=true", c.Name, physical[c.Type])
		if c.Type == table.Text {
			schema[i] += ", convertedtype=UTF8"
		}
	}
	pw, err := writer.NewCSVWriterFromWriter(schema, w, 1)
	if err != nil {
		return err
	}
	pw.PageSize = 1 << 20
	for start := 0; start < len(t.Rows); start += pageRows {
		end := min(start+pageRows, len(t.Rows))
		for _, row := range t.Rows[start:end] {
			pw.Objs = append(pw.Objs, row)
		}
		if err := pw.Flush(end%groupRows == 0 || end == len(t.Rows)); err != nil {
			return err
		}
	}
	return writeFooter(w, &pw.ParquetWriter)
}

// writeFooter stands in for WriteStop, which would add a page index with empty
// bounds; readers that prune by it would skip rows.
func writeFooter(w io.Writer, pw *writer.ParquetWriter) error {
	pw.RenameSchema()
	pw.Footer.CreatedBy = new(Creator)
	serializer := thrift.NewTSerializer()
	serializer.Protocol = thrift.NewTCompactProtocolConf(serializer.Transport, nil)
	footer, err := serializer.Write(context.Background(), pw.Footer)
	if err != nil {
		return err
	}
	footer = binary.LittleEndian.AppendUint32(footer, uint32(len(footer)))
	_, err = w.Write(append(footer, magic...))
	return err
}

// maxCells bounds what a file's footer can make ReadParquet allocate.
const maxCells = 1 << 31

// ReadParquet reads what WriteParquet wrote.
func ReadParquet(name string, data []byte) (t *table.Table, err error) {
	end := len(data) - 8
	if end < len(magic) || !bytes.HasSuffix(data, []byte(magic)) || int64(binary.LittleEndian.Uint32(data[end:])) > int64(end) {
		return nil, errors.New("not a whole Parquet file")
	}
	defer func() { // the library panics on damaged pages
		if cause := recover(); cause != nil {
			t, err = nil, fmt.Errorf("damaged Parquet file: %v", cause)
		}
	}()
	pr, err := reader.NewParquetColumnReader(newMemoryFile(data), 1)
	if err != nil {
		return nil, err
	}
	t = &table.Table{Name: name}
	for i, element := range pr.Footer.Schema[1:] {
		kind := slices.Index(physical, element.GetType())
		if kind < 0 || element.GetNumChildren() > 0 {
			return nil, fmt.Errorf("column %s has a type that rnglab does not write", element.Name)
		}
		t.Columns = append(t.Columns, table.Column{Name: pr.SchemaHandler.GetExName(i + 1), Type: table.Type(kind)})
	}
	rows, width := pr.GetNumRows(), int64(len(t.Columns))
	if rows < 0 || rows > maxCells/width {
		return nil, fmt.Errorf("%d rows are more than rnglab writes", rows)
	}
	for done := int64(0); done < rows; done += pageRows {
		if err := readRows(pr, t, min(pageRows, rows-done)); err != nil {
			return nil, err
		}
	}
	return t, nil
}

func readRows(pr *reader.ParquetReader, t *table.Table, count int64) error {
	width := len(t.Columns)
	cells := make([]any, int(count)*width)
	for j, c := range t.Columns {
		values, _, _, err := pr.ReadColumnByIndex(int64(j), count)
		if err != nil || int64(len(values)) != count {
			return errors.Join(fmt.Errorf("column %s is cut short", c.Name), err)
		}
		var last any
		for i, v := range values {
			if v != last || c.Type == table.Real { // keys repeat, and can share memory
				last = v
			}
			cells[i*width+j] = last
		}
	}
	t.Rows = slices.AppendSeq(t.Rows, slices.Chunk(cells, width))
	return nil
}

// memoryFile gives the library a cursor of its own for each column.
type memoryFile struct {
	*bytes.Reader
	data []byte
}

func newMemoryFile(data []byte) memoryFile { return memoryFile{bytes.NewReader(data), data} }

func (f memoryFile) Open(string) (source.ParquetFile, error) { return newMemoryFile(f.data), nil }
func (memoryFile) Create(string) (source.ParquetFile, error) { return nil, errors.ErrUnsupported }
func (memoryFile) Write([]byte) (int, error)                 { return 0, errors.ErrUnsupported }
func (memoryFile) Close() error                              { return nil }

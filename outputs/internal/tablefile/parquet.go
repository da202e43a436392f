package tablefile

import (
	"bytes"
	"context"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"math"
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
func WriteParquet(w io.Writer, t *table.Table) error { return writeParquet(w, t, endGroup) }

// WriteFirstParquet writes the bytes that the first release did, whose statistics are empty.
func WriteFirstParquet(w io.Writer, t *table.Table) error {
	return writeParquet(w, t, func(pw *writer.CSVWriter, _ []columnStatistics) error { return pw.Flush(true) })
}

func writeParquet(w io.Writer, t *table.Table, endGroup func(*writer.CSVWriter, []columnStatistics) error) error {
	schema := make([]string, len(t.Columns))
	for i, c := range t.Columns {
		schema[i] = fmt.Sprintf("name=%s, type=%s, repetitiontype=OPTIONAL, omitstats=true", c.Name, physical[c.Type])
		if c.Type == table.Text {
			schema[i] += ", convertedtype=UTF8"
		}
	}
	pw, err := writer.NewCSVWriterFromWriter(schema, w, 1)
	if err != nil {
		return err
	}
	pw.PageSize, pw.RowGroupSize = 1<<20, math.MaxInt64 // only endGroup ends one
	written, statistics := 0, make([]columnStatistics, len(t.Columns))
	for rows, err := range t.Batches() {
		if err != nil {
			return err
		}
		for _, row := range rows {
			pw.Objs = append(pw.Objs, row)
			for i, cell := range row {
				statistics[i].add(cell)
			}
			if written++; written%groupRows == 0 || written == t.Len() {
				err = endGroup(pw, statistics)
				clear(statistics)
			} else if written%pageRows == 0 {
				err = pw.Flush(false)
			}
			if err != nil {
				return err
			}
		}
	}
	if written != t.Len() {
		return fmt.Errorf("table %s has %d rows, not the %d that it declares", t.Name, written, t.Len())
	}
	return writeFooter(w, &pw.ParquetWriter)
}

// endGroup writes a row group with true statistics, and its pages with none. The
// library would leave empty ones in both, which some readers take for "no nulls".
func endGroup(pw *writer.CSVWriter, statistics []columnStatistics) error {
	if err := pw.Flush(false); err != nil {
		return err
	}
	for _, pages := range pw.PagesMapBuf {
		for _, page := range pages {
			page.Header.DataPageHeader.Statistics = nil
			header, err := serialize(page.Header)
			if err != nil {
				return err
			}
			page.RawData = append(header, page.RawData[len(page.RawData)-int(page.Header.CompressedPageSize):]...)
		}
	}
	if err := pw.Flush(true); err != nil {
		return err
	}
	for i, chunk := range pw.Footer.RowGroups[len(pw.Footer.RowGroups)-1].Columns {
		chunk.MetaData.Statistics = statistics[i].stored()
	}
	// Bounds count only where the footer names their order.
	pw.Footer.ColumnOrders = slices.Repeat([]*parquet.ColumnOrder{{TYPE_ORDER: &parquet.TypeDefinedOrder{}}}, len(statistics))
	return nil
}

// writeFooter stands in for WriteStop, which would add a page index with empty
// bounds; readers that prune by it would skip rows.
func writeFooter(w io.Writer, pw *writer.ParquetWriter) error {
	pw.RenameSchema()
	pw.Footer.CreatedBy = new(Creator)
	footer, err := serialize(pw.Footer)
	if err != nil {
		return err
	}
	footer = binary.LittleEndian.AppendUint32(footer, uint32(len(footer)))
	_, err = w.Write(append(footer, magic...))
	return err
}

func serialize(part thrift.TStruct) ([]byte, error) {
	serializer := thrift.NewTSerializer()
	serializer.Protocol = thrift.NewTCompactProtocolConf(serializer.Transport, nil)
	return serializer.Write(context.Background(), part)
}

// maxCells bounds what a file's footer can make ReadParquet allocate.
const maxCells = 1 << 31

// ReadParquet reads what WriteParquet wrote. A table of details, which has runs but no seeds, comes as a stream.
func ReadParquet(name string, data []byte) (*table.Table, error) {
	t, err := openParquet(name, data)
	if err != nil {
		return nil, err
	}
	if t.Index("run_id") < 0 || t.Index("seed") >= 0 {
		return t, t.Gather()
	}
	for _, err := range t.Batches() { // so that any damage shows now
		if err != nil {
			return nil, err
		}
	}
	return t, nil
}

// survive turns the library's panic on a damaged file into an error.
func survive(err *error) {
	if cause := recover(); cause != nil {
		*err = fmt.Errorf("damaged Parquet file: %v", cause)
	}
}

func openColumns(data []byte) (pr *reader.ParquetReader, err error) {
	defer survive(&err)
	return reader.NewParquetColumnReader(newMemoryFile(data), 1)
}

func openParquet(name string, data []byte) (t *table.Table, err error) {
	end := len(data) - 8
	if end < len(magic) || !bytes.HasSuffix(data, []byte(magic)) || int64(binary.LittleEndian.Uint32(data[end:])) > int64(end) {
		return nil, errors.New("not a whole Parquet file")
	}
	defer survive(&err)
	pr, err := openColumns(data)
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
	columns := t.Columns
	t.Stream = &table.Stream{Rows: int(rows), Batches: func(yield func([][]any, error) bool) {
		pr, err := openColumns(data)
		for done := int64(0); done < rows; done += pageRows {
			var batch [][]any
			if err == nil {
				batch, err = readRows(pr, columns, min(pageRows, rows-done))
			}
			if !yield(batch, err) || err != nil {
				return
			}
		}
	}}
	return t, nil
}

func readRows(pr *reader.ParquetReader, columns []table.Column, count int64) (rows [][]any, err error) {
	defer survive(&err)
	width := len(columns)
	cells := make([]any, int(count)*width)
	for j, c := range columns {
		values, _, _, err := pr.ReadColumnByIndex(int64(j), count)
		if err != nil || int64(len(values)) != count {
			return nil, errors.Join(fmt.Errorf("column %s is cut short", c.Name), err)
		}
		var last any
		for i, v := range values {
			if v != last || c.Type == table.Real { // keys repeat, and can share memory
				last = v
			}
			cells[i*width+j] = last
		}
	}
	return slices.Collect(slices.Chunk(cells, width)), nil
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

package numfile

import (
	"context"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"strings"

	"github.com/apache/thrift/lib/go/thrift"
	"github.com/xitongsys/parquet-go/parquet"
)

const parquetMagic = "PAR1"

// The limits of a Parquet file. A page of each column that is read is held at once.
const (
	longestParquetFooter = 16 << 20
	mostParquetColumns   = 4096
	mostParquetMemory    = 256 << 20
)

var errParquet = errors.New("it is a Parquet file that is damaged or cut short")

// A parquetFile is a flat table. Its pages are decoded here, since the library's
// reader trusts the sizes in them, and reads a damaged page as nulls.
type parquetFile struct {
	*parquet.FileMetaData
	file *io.SectionReader
	held int // bytes of pages
}

func (r *Reader) openParquet(in *input) error {
	if err := in.needFile("Parquet"); err != nil {
		return err
	}
	f, err := readParquetFooter(in.file)
	if err != nil {
		return err
	}
	table := make([]column, len(f.Schema)-1)
	for i := range table {
		if table[i], err = f.column(i).start(sampleSize / len(table)); err != nil && r.Column == "" {
			return err
		}
		f.held = 0
	}
	chosen, err := r.chooseColumns(table)
	if err != nil {
		return err
	}
	var columns []*parquetColumn
	for i := chosen.first; i < min(chosen.end, len(table)); i++ {
		c := f.column(i)
		if columns = append(columns, c); c.stored.size == 0 {
			return fmt.Errorf("its column %.40q holds no integers or reals; say which to test with `column` (--column)", c.Name)
		} else if c.stored != columns[0].stored {
			return fmt.Errorf("its columns differ in type: %s; say which to test with `column` (--column)", describe(table))
		}
	}
	r.empties = new(int64)
	in, err = in.inner("Parquet", pieces(func(out []byte) ([]byte, error) {
		for _, c := range columns {
			value, err := c.next()
			if err != nil {
				return out, err
			} else if value == nil {
				if *r.empties++; *r.empties > freeGrowth+mostGrowth**in.stored {
					return out, fmt.Errorf("it has more empty cells than the limit of %d times its size", mostGrowth)
				}
			}
			out = append(out, value...)
		}
		return out, nil
	}))
	if err != nil {
		return err
	}
	return r.openWords(in, columns[0].stored, unbounded)
}

func readParquetFooter(file *io.SectionReader) (*parquetFile, error) {
	var tail [8]byte
	if _, err := file.ReadAt(tail[:], file.Size()-8); err != nil || string(tail[4:]) != parquetMagic {
		return nil, errParquet
	}
	size := int64(binary.LittleEndian.Uint32(tail[:]))
	if size > longestParquetFooter {
		return nil, fmt.Errorf("its Parquet footer is over the limit of %d bytes", longestParquetFooter)
	}
	f := &parquetFile{FileMetaData: parquet.NewFileMetaData(), file: file}
	if _, err := f.decode(f.FileMetaData, file.Size()-8-size, size); err != nil || len(f.Schema) < 2 {
		return nil, errParquet
	} else if len(f.Schema)-1 > mostParquetColumns {
		return nil, fmt.Errorf("it has more columns than the limit of %d", mostParquetColumns)
	}
	for _, element := range f.Schema[1:] {
		if element.GetNumChildren() > 0 || element.GetRepetitionType() == parquet.FieldRepetitionType_REPEATED {
			return nil, fmt.Errorf("its column %.40q is nested; only a flat Parquet table can be read", element.Name)
		}
	}
	return f, nil
}

// decode reads a structure of at most size bytes at an offset, and returns its size.
func (f *parquetFile) decode(into thrift.TStruct, offset, size int64) (int64, error) {
	data := make([]byte, size)
	n, err := f.file.ReadAt(data, offset)
	if n == 0 {
		return 0, errors.Join(errParquet, err)
	}
	buffer := thrift.NewTMemoryBuffer()
	buffer.Write(data[:n])
	if into.Read(context.Background(), thrift.NewTCompactProtocolConf(buffer, &thrift.TConfiguration{MaxMessageSize: int32(n)})) != nil {
		return 0, errParquet
	}
	return int64(n - buffer.Len()), nil
}

func (f *parquetFile) column(i int) *parquetColumn {
	c := &parquetColumn{SchemaElement: f.Schema[i+1], file: f, place: i}
	c.size = map[parquet.Type]int{parquet.Type_INT32: 4, parquet.Type_FLOAT: 4, parquet.Type_INT64: 8, parquet.Type_DOUBLE: 8}[c.GetType()]
	c.stored = word{size: c.size, real: c.GetType() == parquet.Type_FLOAT || c.GetType() == parquet.Type_DOUBLE}
	c.typeName = strings.ToLower(c.GetType().String())
	if c.ConvertedType != nil {
		c.typeName = strings.ToLower(c.ConvertedType.String())
		if c.stored.size = 0; strings.Contains(c.typeName, "int_") { // and not a date or a decimal
			c.stored.size = min(c.size, map[string]int{"_8": 1, "16": 2, "32": 4, "64": 8}[c.typeName[len(c.typeName)-2:]])
		}
	} else if c.LogicalType != nil && !c.LogicalType.IsSetINTEGER() {
		c.stored.size = 0
	}
	return c
}

// start returns the first so many cells of the column.
func (c *parquetColumn) start(cells int) (column, error) {
	start := column{name: c.Name, stored: c.typeName}
	if c.stored.size == 0 {
		start.words = rowsForKind
		return start, nil
	}
	for range max(cells, rowsForKind) {
		value, err := c.next()
		if err == io.EOF {
			break
		} else if err != nil {
			return start, err
		}
		for _, x := range c.stored.sample(value) {
			start.values = append(start.values, c.stored.float(x, c.typeName[0] != 'u'))
		}
	}
	return start, nil
}

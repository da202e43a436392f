package numfile

import (
	"bytes"
	"compress/gzip"
	"encoding/binary"
	"fmt"
	"io"

	"github.com/golang/snappy"
	"github.com/klauspost/compress/zstd"
	"github.com/xitongsys/parquet-go/parquet"
)

const longestPageHeader = 4 << 10

// A parquetColumn yields the cells of one column, a page at a time.
type parquetColumn struct {
	*parquet.SchemaElement
	file     *parquetFile
	place    int
	typeName string
	size     int  // of a value in a page
	stored   word // the part of it that counts; zero if it is no number

	groups     int // row groups begun
	chunk      *parquet.ColumnMetaData
	offset     int64 // of the next page
	inChunk    int64 // cells in the pages to come
	inPage     int64
	dictionary []byte
	page       []byte
	values     []byte
	present    runs
	indices    *runs // into the dictionary; nil if the values are plain
}

// next returns the bytes of a value, or nil for a null.
func (c *parquetColumn) next() ([]byte, error) {
	for c.inPage <= 0 {
		if err := c.readPage(); err != nil {
			return nil, err
		}
	}
	if c.inPage--; c.optional() {
		if level, ok := c.present.next(); !ok {
			return nil, errParquet
		} else if level == 0 {
			return nil, nil
		}
	}
	value := c.values
	if c.indices == nil {
		c.values = c.values[min(len(value), c.size):]
	} else if i, ok := c.indices.next(); ok && i < uint64(len(c.dictionary)/c.size) {
		value = c.dictionary[int(i)*c.size:]
	} else {
		return nil, errParquet
	}
	if len(value) < c.size {
		return nil, errParquet
	}
	return value[:c.stored.size], nil
}

func (c *parquetColumn) optional() bool {
	return c.GetRepetitionType() == parquet.FieldRepetitionType_OPTIONAL
}

func (c *parquetColumn) readPage() error {
	for c.inChunk <= 0 {
		if c.groups == len(c.file.RowGroups) {
			return io.EOF
		}
		chunks := c.file.RowGroups[c.groups].Columns
		if c.groups++; c.place >= len(chunks) || chunks[c.place].MetaData == nil {
			return errParquet
		}
		c.chunk = chunks[c.place].MetaData
		if c.offset, c.inChunk = c.chunk.DataPageOffset, c.chunk.NumValues; c.chunk.GetDictionaryPageOffset() > 0 {
			c.offset = min(c.offset, c.chunk.GetDictionaryPageOffset())
		}
	}
	h := parquet.NewPageHeader()
	n, err := c.file.decode(h, c.offset, longestPageHeader)
	packed, size := int64(h.CompressedPageSize), int(h.UncompressedPageSize)
	if err != nil || packed < 0 || size < 0 || packed > c.file.file.Size()-c.offset-n {
		return errParquet
	}
	into := &c.page
	if h.Type == parquet.PageType_DICTIONARY_PAGE {
		into = &c.dictionary
	}
	if c.file.held += size - len(*into); max(c.file.held, int(packed)) > mostParquetMemory {
		return fmt.Errorf("its Parquet pages are over the limit of %d bytes at once; pick one column with `column` (--column), or write smaller pages", mostParquetMemory)
	}
	data := make([]byte, packed)
	if _, err := c.file.file.ReadAt(data, c.offset+n); err != nil && packed > 0 {
		return err
	}
	c.offset += n + packed
	levels, codec := 0, c.chunk.Codec
	if v2 := h.DataPageHeaderV2; v2 != nil { // its levels come first, and are not packed
		if levels = int(v2.DefinitionLevelsByteLength); levels < 0 || levels > min(len(data), size) {
			return errParquet
		} else if !v2.IsCompressed || levels == len(data) {
			codec = parquet.CompressionCodec_UNCOMPRESSED
		}
	}
	if *into, err = unpackPage(data[levels:], codec, size-levels); err != nil {
		return err
	}
	c.file.held -= levels
	return c.begin(h, data[:levels])
}

// begin makes the page that was read the current one, if it holds cells.
func (c *parquetColumn) begin(h *parquet.PageHeader, levels []byte) error {
	var encoding parquet.Encoding
	switch c.values = c.page; {
	case h.Type == parquet.PageType_DATA_PAGE_V2 && h.DataPageHeaderV2 != nil:
		c.inPage, encoding = int64(h.DataPageHeaderV2.NumValues), h.DataPageHeaderV2.Encoding
	case h.Type == parquet.PageType_DATA_PAGE && h.DataPageHeader != nil:
		if c.inPage, encoding = int64(h.DataPageHeader.NumValues), h.DataPageHeader.Encoding; c.optional() {
			if len(c.page) < 4 || int64(binary.LittleEndian.Uint32(c.page)) > int64(len(c.page)-4) {
				return errParquet
			}
			end := 4 + binary.LittleEndian.Uint32(c.page)
			levels, c.values = c.page[4:end], c.page[end:]
		}
	default:
		return nil
	}
	c.inChunk, c.present, c.indices = c.inChunk-c.inPage, runs{data: levels, width: 1}, nil
	switch encoding {
	case parquet.Encoding_PLAIN:
	case parquet.Encoding_PLAIN_DICTIONARY, parquet.Encoding_RLE_DICTIONARY:
		if c.indices = new(runs); len(c.values) > 0 && c.values[0] <= 32 {
			c.indices = &runs{data: c.values[1:], width: int(c.values[0])}
		}
	default:
		return fmt.Errorf("its column %.40q has the Parquet encoding %v; only plain and dictionary pages can be read", c.Name, encoding)
	}
	return nil
}

func unpackPage(data []byte, codec parquet.CompressionCodec, size int) (page []byte, err error) {
	var content io.Reader
	switch codec {
	case parquet.CompressionCodec_UNCOMPRESSED:
		page = data
	case parquet.CompressionCodec_SNAPPY:
		if n, _ := snappy.DecodedLen(data); n == size {
			page, err = snappy.Decode(nil, data)
		}
	case parquet.CompressionCodec_GZIP:
		content, err = gzip.NewReader(bytes.NewReader(data))
	case parquet.CompressionCodec_ZSTD:
		var d *zstd.Decoder
		if d, err = zstd.NewReader(bytes.NewReader(data), zstd.WithDecoderConcurrency(1), zstd.WithDecoderMaxMemory(mostParquetMemory)); err == nil {
			defer d.Close()
			content = d
		}
	default:
		return nil, fmt.Errorf("its Parquet pages are packed with %v; only snappy, gzip and zstd can be read", codec)
	}
	if err == nil && content != nil {
		page, err = io.ReadAll(io.LimitReader(content, int64(size)+1))
	}
	if err != nil || len(page) != size {
		return nil, errParquet
	}
	return page, nil
}

// runs decodes small integers that come in runs: of one value, or of values packed bit to bit.
type runs struct {
	data   []byte
	width  int
	left   uint64
	packed bool
	held   uint64 // the value of the run, or its bits that are read and not used
	bits   int
}

func (r *runs) next() (x uint64, ok bool) {
	for r.left == 0 {
		header, n := binary.Uvarint(r.data)
		if n <= 0 {
			return 0, false
		}
		r.data, r.left, r.packed, r.held, r.bits = r.data[n:], header>>1, header&1 == 1, 0, 0
		if r.packed {
			r.left *= 8
		} else if !r.fill() {
			return 0, false
		}
	}
	if r.left--; !r.packed {
		return r.held, true
	}
	ok = r.fill()
	x, r.held, r.bits = r.held&(1<<r.width-1), r.held>>r.width, r.bits-r.width
	return x, ok
}

func (r *runs) fill() bool {
	for ; r.bits < r.width && len(r.data) > 0; r.bits, r.data = r.bits+8, r.data[1:] {
		r.held |= uint64(r.data[0]) << r.bits
	}
	return r.bits >= r.width
}

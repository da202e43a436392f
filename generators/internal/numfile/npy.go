package numfile

import (
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"regexp"
	"strconv"
	"strings"
)

// The limits of a .npy file.
const (
	longestNpyHeader = 1 << 16
	mostNpyNumbers   = 1 << 56
	mostNpyColumns   = 1 << 12 // that can be told apart
)

var (
	npyType    = regexp.MustCompile(`['"]descr['"]\s*:\s*['"]([<>|=]?)(\w+)['"]`)
	npyShape   = regexp.MustCompile(`['"]shape['"]\s*:\s*\(([^)]*)\)`)
	npyColumns = regexp.MustCompile(`['"]fortran_order['"]\s*:\s*True`)
)

// npyWords reads signed integers as two's complement.
var npyWords = map[string]word{
	"u1": {size: 1}, "u2": {size: 2}, "u4": {size: 4}, "u8": {size: 8},
	"i1": {size: 1}, "i2": {size: 2}, "i4": {size: 4}, "i8": {size: 8},
	"f4": {size: 4, real: true}, "f8": {size: 8, real: true},
}

func (r *Reader) openNumPy(in *input) error {
	buffered := in.Buffered()
	header, err := readNpyHeader(in)
	if err != nil {
		return err
	}
	size := buffered - in.Buffered()
	kind := npyType.FindStringSubmatch(header)
	if kind == nil {
		return errors.New("its .npy header names no plain type; an array of records cannot be read")
	}
	stored, ok := npyWords[kind[2]]
	if !ok {
		return fmt.Errorf("its NumPy type is %.20q; only integers, float32 and float64 can be read", kind[1]+kind[2])
	}
	stored.bigEndian = kind[1] == ">" && stored.size > 1
	count, sides, err := npyCount(header)
	if err != nil {
		return err
	}
	byColumn := npyColumns.MatchString(header)
	if len(sides) == 1 && r.Column != "" {
		sides = append(sides, 1)
	}
	if len(sides) == 2 && count > 0 && sides[1] <= mostNpyColumns {
		a := array{stored: stored, signed: kind[2][0] == 'i', rows: sides[0], columns: sides[1], byColumn: byColumn}
		if in, count, err = a.choose(r, in, size); err != nil {
			return err
		}
	}
	if byColumn && (len(sides) != 2 || count != sides[0] || r.Column == "") {
		r.notef("the array is in Fortran order, and is read as it is stored: column by column")
	}
	return r.openWords(in, stored, count)
}

// An array has two dimensions, and so is a table.
type array struct {
	stored           word
	signed, byColumn bool
	rows, columns    int64
}

// choose returns the words of the chosen columns, and their count. The array starts at an offset in the file.
func (a array) choose(r *Reader, in *input, offset int) (*input, int64, error) {
	table, size := make([]column, a.columns), int64(a.stored.size)
	if !a.byColumn {
		sample := a.stored.sample(in.head())
		for i, x := range sample[:min(int64(len(sample)), a.rows*a.columns)] {
			c := &table[i%len(table)]
			c.values = append(c.values, a.stored.float(x, a.signed))
		}
	} else if in.file != nil {
		start := make([]byte, size*min(a.rows, sampleSize/a.columns))
		for i := range table {
			n, _ := in.file.ReadAt(start, int64(offset)+int64(i)*a.rows*size)
			for _, x := range a.stored.sample(start[:n]) {
				table[i].values = append(table[i].values, a.stored.float(x, a.signed))
			}
		}
	}
	chosen, err := r.chooseColumns(table)
	first, end := int64(chosen.first), min(int64(chosen.end), a.columns)
	if err != nil || end-first == a.columns {
		return in, a.rows * a.columns, err
	} else if a.byColumn {
		_, err = in.Discard(int(first * a.rows * size))
		if err == nil {
			in, err = in.inner(NumPy, in)
		}
		return in, a.rows * (end - first), unexpected(err)
	}
	whole, row := in, make([]byte, a.columns*size)
	left := a.rows
	in, err = in.inner(NumPy, pieces(func(out []byte) ([]byte, error) {
		if left--; left < 0 {
			return out, io.EOF
		} else if _, err := io.ReadFull(whole, row); err != nil {
			return out, err
		}
		return append(out, row[first*size:end*size]...), nil
	}))
	return in, a.rows * (end - first), err
}

// float returns about the value of a word.
func (w word) float(stored uint64, signed bool) float64 {
	if w.real {
		return w.value(stored)
	} else if signed {
		return float64(w.signed(stored))
	}
	return float64(stored)
}

// npyHolds reports whether the array at head is of words in a format.
func npyHolds(head []byte, format string) bool {
	kind := npyType.FindSubmatch(head[:min(len(head), longestNpyHeader)])
	if kind == nil {
		return false
	}
	stored, ok := npyWords[string(kind[2])]
	stored.bigEndian = string(kind[1]) == ">" && stored.size > 1
	return ok && stored == words[format]
}

func readNpyHeader(in *input) (string, error) {
	head := in.head()
	cutShort := errors.New("its .npy header is cut short")
	if len(head) < 12 {
		return "", cutShort
	}
	start, size := 12, int(binary.LittleEndian.Uint32(head[8:]))
	switch version := head[6]; version {
	case 1:
		start, size = 10, int(binary.LittleEndian.Uint16(head[8:]))
	case 2, 3:
	default:
		return "", fmt.Errorf("it has version %d of the .npy format; 1 to 3 can be read", version)
	}
	if size > longestNpyHeader {
		return "", fmt.Errorf("its .npy header is over the limit of %d bytes", longestNpyHeader)
	}
	if start+size > len(head) {
		return "", cutShort
	}
	header := string(head[start : start+size])
	_, err := in.Discard(start + size)
	return header, err
}

func npyCount(header string) (count int64, sides []int64, err error) {
	shape := npyShape.FindStringSubmatch(header)
	if shape == nil {
		return 0, nil, errors.New("its .npy header has no shape")
	}
	count = 1
	// Python 2 wrote an L after a long integer.
	for _, side := range strings.Fields(strings.NewReplacer(",", " ", "L", "").Replace(shape[1])) {
		n, err := strconv.ParseInt(side, 10, 64)
		if err != nil || n < 0 || n > 0 && count > mostNpyNumbers/n {
			return 0, nil, fmt.Errorf("its shape %.40q is not a size of at most 2^56 numbers", shape[1])
		}
		count, sides = count*n, append(sides, n)
	}
	return count, sides, nil
}

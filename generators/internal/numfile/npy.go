package numfile

import (
	"encoding/binary"
	"errors"
	"fmt"
	"regexp"
	"strconv"
	"strings"
)

// The limits of a .npy file.
const (
	longestNpyHeader = 1 << 16
	mostNpyNumbers   = 1 << 56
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
	header, err := readNpyHeader(in)
	if err != nil {
		return err
	}
	kind := npyType.FindStringSubmatch(header)
	if kind == nil {
		return errors.New("its .npy header names no plain type; an array of records cannot be read")
	}
	stored, ok := npyWords[kind[2]]
	if !ok {
		return fmt.Errorf("its NumPy type is %.20q; only integers, float32 and float64 can be read", kind[1]+kind[2])
	}
	stored.bigEndian = kind[1] == ">" && stored.size > 1
	count, err := npyCount(header)
	if err != nil {
		return err
	}
	if npyColumns.MatchString(header) {
		r.Notes = append(r.Notes, "the array is in Fortran order, and is read as it is stored: column by column")
	}
	return r.openWords(in, stored, count)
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

func npyCount(header string) (int64, error) {
	shape := npyShape.FindStringSubmatch(header)
	if shape == nil {
		return 0, errors.New("its .npy header has no shape")
	}
	count := int64(1)
	// Python 2 wrote an L after a long integer.
	for _, side := range strings.Fields(strings.NewReplacer(",", " ", "L", "").Replace(shape[1])) {
		n, err := strconv.ParseInt(side, 10, 64)
		if err != nil || n < 0 || n > 0 && count > mostNpyNumbers/n {
			return 0, fmt.Errorf("its shape %.40q is not a size of at most 2^56 numbers", shape[1])
		}
		count *= n
	}
	return count, nil
}

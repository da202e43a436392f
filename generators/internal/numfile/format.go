// Package numfile reads and writes numbers in the formats that other programs
// use, and says when numbers do not look like what they were declared to be.
//
// Reading has four steps, and each decides from the first 256 KiB of its input:
//
//   - Containers turn bytes into other bytes, and stack: gzip, zip, a hex dump.
//   - A format cuts the bytes into records of values: words, text, npy, Parquet.
//   - A table's columns are compared, and those to read are chosen.
//   - A scale turns each value into an integer in [0, M).
package numfile

import (
	"fmt"
	"slices"
	"strings"
)

// The formats that are not plain words.
const (
	Text      = "text"
	ASCII01   = "ascii01"
	Dieharder = "dieharder"
	NumPy     = "npy"
	Parquet   = "parquet"
)

// Formats lists every format. Each can be read, and all but Parquet written.
var Formats = []string{
	"u8", "u16le", "u16be", "u32le", "u32be", "u64le", "u64be", "f32le", "f32be", "f64le", "f64be",
	Text, ASCII01, Dieharder, NumPy, Parquet,
}

// word is how a binary format stores one number.
type word struct {
	size      int // in bytes
	bigEndian bool
	real      bool
}

var words = map[string]word{
	"u8":    {size: 1},
	"u16le": {size: 2}, "u16be": {size: 2, bigEndian: true},
	"u32le": {size: 4}, "u32be": {size: 4, bigEndian: true},
	"u64le": {size: 8}, "u64be": {size: 8, bigEndian: true},
	"f32le": {size: 4, real: true}, "f32be": {size: 4, real: true, bigEndian: true},
	"f64le": {size: 8, real: true}, "f64be": {size: 8, real: true, bigEndian: true},
}

// bits returns how many bits of a number in [0, M) or [0, 1) the word carries.
func (w word) bits() int {
	switch {
	case !w.real:
		return 8 * w.size
	case w.size == 4:
		return 24
	}
	return 53
}

func checkFormat(format string) error {
	if !slices.Contains(Formats, format) {
		return fmt.Errorf("unknown format %q; the formats are %s", format, strings.Join(Formats, ", "))
	}
	return nil
}

// setting spells a setting both as a spec and as `rnglab test` take it.
func setting(name string, value any) string {
	return fmt.Sprintf("`%s: %v` (--%s %[2]v)", name, value, strings.ReplaceAll(name, "_", "-"))
}

// IsText reports whether format spells its numbers out, which makes it slow.
func IsText(format string) bool { return format == Text || format == ASCII01 || format == Dieharder }

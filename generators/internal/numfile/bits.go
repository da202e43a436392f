package numfile

import (
	"bytes"
	"fmt"
	"slices"

	"github.com/rnglab/rnglab/generators/stream"
	"github.com/rnglab/rnglab/internal/number"
)

// bitDecoder reads the characters 0 and 1 as words, most significant bit first.
type bitDecoder struct {
	*scanner
	r       stream.Range
	partial int // bits after the last whole word
}

func (r *Reader) openBits(in *input) error {
	if r.Span != "" || r.Distribution != "" {
		return fmt.Errorf("it holds bits, which have no range or distribution; for numbers, give %s", setting("format", Text))
	}
	if r.Format = ASCII01; !r.hasRange() {
		r.Range = stream.Bits(bitsInLine(in.head()))
	}
	r.Source = &bitDecoder{scanner: newScanner(in, style{}), r: r.Range}
	return nil
}

func looksLikeBits(head []byte) bool {
	return bytes.Count(head, []byte("0")) >= 16 && len(bytes.Trim(head, "01 \t\r\n")) == 0
}

// bitsInLine returns the length of the lines if each could be a word, and else 32.
func bitsInLine(head []byte) int {
	lines := bytes.Fields(head[:min(len(head), 1<<12)])
	if len(lines) < 2 {
		return 32
	}
	width := len(lines[0])
	if width < 8 || width > 64 || slices.ContainsFunc(lines[:len(lines)-1], func(l []byte) bool { return len(l) != width }) {
		return 32
	}
	return width
}

func (d *bitDecoder) Fill(dst []uint64) (int, error) {
	width := d.r.Width()
	for i := range dst {
		var x uint64
		for bit := range width {
			if len(d.rest) == 0 || d.rest[0]|1 != '1' {
				if err := d.toField(); err != nil {
					d.partial = bit
					return i, err
				}
				if d.rest[0]|1 != '1' {
					return i, d.errorf("%q is neither 0 nor 1", d.rest[:1])
				}
			}
			x = x<<1 | uint64(d.rest[0]&1)
			d.previous, d.rest = d.rest[0], d.rest[1:]
		}
		if dst[i] = x; x > d.r.Max {
			return i, d.errorf("%d is outside [0, %s)", x, RangeText(d.r))
		}
	}
	return len(dst), nil
}

func (d *bitDecoder) leftover() string {
	if d.partial == 0 {
		return ""
	}
	return fmt.Sprintf("it ends in a partial word of %s, which is not read", number.Count(d.partial, "bit"))
}

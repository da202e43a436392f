package numfile

import (
	"bufio"
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"io"
	"regexp"
	"slices"
	"strconv"
	"strings"
)

// A dump is how xxd, hexdump, od or Format-Hex lays bytes out: an offset, groups
// of digits, and perhaps the same bytes as characters.
type dump struct {
	offsetBase int
	stride     int // bytes in a line
	base       int // of a group
	group      word
	width      int // characters from the offset to the end of the last group
}

const longestDumpLine = 4096

var (
	dumpLine = regexp.MustCompile(`^\s*([[:xdigit:]]{6,16})(:?\s.*|)$`)
	nonBlank = regexp.MustCompile(`\S+`)
)

func openDump(_ *Reader, in *input) (io.Reader, error) {
	start := in.textStart()
	lines := strings.Split(strings.ReplaceAll(string(start), "\r", ""), "\n")
	first := slices.IndexFunc(lines, func(l string) bool { return dumpLine.MatchString(l) && strings.HasPrefix(strings.TrimSpace(l), "00") })
	if first < 0 || first > mostHeaderLines || len(lines) < first+3 {
		return nil, nil
	}
	for _, offsetBase := range []int{8, 10, 16} {
		if d, ok := fitDump(lines[first:len(lines)-1], offsetBase); ok {
			return d.read(in.text(), first), nil
		}
	}
	return nil, nil
}

// fitDump returns the layout in which the offsets of the lines count their bytes.
func fitDump(lines []string, offsetBase int) (d dump, ok bool) {
	var rests []string
	var last int64
	squeezed := false
	for i, line := range lines {
		parts := dumpLine.FindStringSubmatch(line)
		if line = strings.TrimSpace(line); line == "*" || line == "" {
			squeezed = squeezed || line == "*"
			continue
		} else if parts == nil {
			return d, false
		}
		offset, err := strconv.ParseInt(parts[1], offsetBase, 64)
		if step := offset - last; err != nil || i > 0 && step <= 0 {
			return d, false
		} else if i > 0 && !squeezed && d.stride == 0 {
			d.stride = int(min(step, longestDumpLine))
		} else if i > 0 && !squeezed && step != int64(d.stride) && i < len(lines)-1 {
			return d, false
		}
		rests, last, squeezed = append(rests, parts[2]), offset, false
	}
	if d.stride == 0 { // all its lines are alike
		d.stride = 16
	}
	rest, xxd := strings.CutPrefix(rests[0], ":")
	groups := nonBlank.FindAllStringIndex(rest, -1)
	if d.offsetBase = offsetBase; len(groups) == 0 || d.stride < 8 || len(rests) < 2 {
		return d, false
	}
	rests = rests[:max(1, len(rests)-2)] // the last may be short, or only an offset
	for _, d.base = range []int{16, 8, 10} {
		for _, d.group.size = range []int{1, 2, 4, 8} {
			count := d.stride / d.group.size
			if d.stride%d.group.size != 0 || count > len(groups) || d.base == 10 && count != len(groups) {
				continue
			}
			d.width, d.group.bigEndian = groups[count-1][1], xxd
			if d.fits(rests) {
				// Only the characters at the side tell xxd -e from xxd.
				if plain, _ := d.decode(nil, rests[0]); xxd && len(groups) > count && !strings.HasSuffix(rest, asCharacters(plain)) {
					d.group.bigEndian = false
				}
				return d, true
			}
		}
	}
	return d, false
}

// fits reports whether each line decodes, with groups as long as their base makes them.
func (d dump) fits(rests []string) bool {
	digits := map[int]int{16: 2 * d.group.size, 8: (8*d.group.size + 2) / 3}[d.base]
	return !slices.ContainsFunc(rests, func(rest string) bool {
		data, err := d.decode(nil, rest)
		return err != nil || len(data) != d.stride ||
			digits > 0 && slices.ContainsFunc(d.groups(rest), func(g string) bool { return len(g) != digits })
	})
}

func (d dump) groups(rest string) []string {
	rest = strings.TrimPrefix(rest, ":")
	return strings.Fields(rest[:min(len(rest), d.width)])
}

func (d dump) decode(out []byte, rest string) ([]byte, error) {
	for _, text := range d.groups(rest) {
		group := d.group
		if d.base == 16 { // the last may be short
			group.size = min(group.size, (len(text)+1)/2)
		}
		digits, negative := strings.CutPrefix(text, "-")
		x, err := strconv.ParseUint(digits, d.base, 8*group.size)
		if err != nil {
			return out, fmt.Errorf("%.40q does not belong in the dump", text)
		} else if negative {
			x = -x
		}
		out = group.append(out, x)
	}
	return out, nil
}

func asCharacters(data []byte) string {
	shown := bytes.Clone(data)
	for i, b := range shown {
		if b < ' ' || b > '~' {
			shown[i] = '.'
		}
	}
	return string(shown)
}

// read returns the bytes of the dump that starts after so many lines.
func (d dump) read(text io.Reader, header int) io.Reader {
	lines := bufio.NewScanner(text)
	lines.Buffer(nil, longestDumpLine)
	var previous []byte
	var rest string
	var number, gap int
	position, offset, squeezed, pending := int64(-1), int64(0), false, false
	return pieces(func(out []byte) (_ []byte, err error) {
		for !pending {
			if number++; !lines.Scan() {
				if err = lines.Err(); err == bufio.ErrTooLong {
					return out, fmt.Errorf("line %d is over the limit of %d bytes for a dump", number, longestDumpLine)
				}
				return out, cmp.Or(err, io.EOF)
			}
			line := strings.TrimLeft(lines.Text(), " \t")
			if gap++; gap > longestGap {
				return out, fmt.Errorf("line %d: no byte within the limit of %d lines", number, longestGap)
			} else if number <= header || line == "" || line == "*" {
				squeezed = squeezed || line == "*" && len(previous) > 0
				continue
			}
			end := strings.IndexAny(line+" ", ": \t")
			if offset, err = strconv.ParseInt(line[:end], d.offsetBase, 64); err != nil {
				return out, fmt.Errorf("line %d: %.40q is no offset of the dump", number, line[:end])
			} else if position < 0 {
				position = offset
			}
			rest, pending = line[end:], true
		}
		if squeezed && position < offset { // a * stands for repeats of the line before
			position += int64(len(previous))
			return append(out, previous...), nil
		}
		if out, err = d.decode(out, rest); err == nil && len(out) > 0 && offset != position {
			err = errors.New("its offset does not follow from the line before")
		}
		if err != nil {
			return nil, fmt.Errorf("line %d: %w", number, err)
		} else if len(out) > 0 {
			gap = 0
		}
		previous, position, squeezed, pending = append(previous[:0], out...), position+int64(len(out)), false, false
		return out, nil
	})
}

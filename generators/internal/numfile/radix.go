package numfile

import (
	"bufio"
	"bytes"
	"fmt"
	"io"
	"regexp"
)

// This file reads bytes that are spelt as one long run of hex or base64 digits.

const (
	hexDigits    = "0123456789abcdef"
	base64Digits = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789"
)

// digitValues gives each digit its place in an alphabet, and any other byte −1.
func digitValues(alphabets ...string) (values [256]int8) {
	for i := range values {
		values[i] = -1
	}
	for _, alphabet := range alphabets {
		for i := range len(alphabet) {
			values[alphabet[i]] = int8(i)
		}
	}
	return values
}

var (
	hexValues    = digitValues(hexDigits, "0123456789ABCDEF")
	base64Values = digitValues(base64Digits+"+/", base64Digits+"-_")

	// A run of hex is longer than any word, and one of base64 than any number.
	hexRun    = regexp.MustCompile(`^\s*[[:xdigit:]]{20}[[:xdigit:]\s]*$`)
	base64Run = regexp.MustCompile(`^\s*[\w+/-]{20}[\w+/=\s-]*$`)
	armour    = regexp.MustCompile(`(?m)^-----.*\n?`)
)

func openHex(_ *Reader, in *input) (io.Reader, error) {
	start := in.textStart()
	if !hexRun.Match(start) || !bytes.ContainsAny(start, "bcdefBCDEF") { // base64 spells zeros as A
		return nil, nil
	}
	return digits(in, "hex", &hexValues, 4, false), nil
}

func openBase64(_ *Reader, in *input) (io.Reader, error) {
	start := armour.ReplaceAll(in.textStart(), nil)
	upper, lower := 0, 0
	for _, b := range start {
		if b >= 'G' && b <= 'Z' {
			upper++
		} else if b >= 'g' && b <= 'z' {
			lower++
		}
	}
	// A long word above a list of numbers is a header.
	if upper == 0 || lower == 0 || 5*(upper+lower) < len(start) || !base64Run.Match(start) {
		return nil, nil
	}
	// Random letters and digits, as in passwords, would be bytes with two values in 64 missing.
	if len(start) > 2000 && !bytes.ContainsAny(start, "+/-_") && bytes.Contains(start, []byte("v")) && bytes.Contains(start, []byte("f")) {
		return nil, nil
	}
	// Tokens, one a line, may lack their padding, and then end in bits that are all 0.
	lines := bytes.Fields(start)
	tokens := len(lines) > 16
	for _, line := range lines[:len(lines)-1] {
		spare := 6 * len(line) % 8
		tokens = tokens && base64Values[line[len(line)-1]]&(1<<spare-1) == 0
	}
	return digits(in, "base64", &base64Values, 6, tokens), nil
}

// digits reads digits of so many bits. With tokens, each line starts a new byte.
func digits(in *input, name string, values *[256]int8, width int, tokens bool) io.Reader {
	text := bufio.NewReader(in.text())
	var held, bits, gap int
	line, lineStart := 1, true
	return pieces(func(out []byte) ([]byte, error) {
		piece, err := text.ReadSlice('\n')
		if lineStart && bytes.HasPrefix(piece, []byte("-----")) && bytes.HasSuffix(bytes.TrimSpace(piece), []byte("-----")) {
			gap, piece = gap+len(piece), []byte("\n")
		}
		for _, b := range piece {
			switch value := values[b]; {
			case value >= 0:
				if held, bits, gap = held<<width|int(value), bits+width, 0; bits >= 8 {
					bits -= 8
					out = append(out, byte(held>>bits))
				}
			case b == '=' && width == 6, b == '\n' && tokens:
				bits = 0
				fallthrough
			case b == '\n', b == '\r', b == ' ', b == '\t':
				if gap++; gap > longestGap {
					return out, fmt.Errorf("line %d: no digit within the limit of %d bytes", line, longestGap)
				}
			default:
				return out, fmt.Errorf("line %d: %q is no digit of %s", line, []byte{b}, name)
			}
		}
		if lineStart = err != bufio.ErrBufferFull; !lineStart {
			return out, nil
		}
		line++
		return out, err
	})
}

package numfile

import (
	"bytes"
	"fmt"
	"unicode/utf8"
)

// damage names what a pipe or file in text mode has done to binary data. Each
// sign needs bytes of many values, so a generator that is stuck is not excused.
func damage(head []byte) error {
	var counts [256]int
	kinds, high := 0, 0
	for _, b := range head {
		if counts[b]++; counts[b] == 1 {
			kinds++
		}
		high += int(b >> 7)
	}
	text := head
	for i := 0; i < utf8.UTFMax-1 && !utf8.Valid(text) && len(text) > 0; i++ { // the head may end within a character
		text = text[:len(text)-1]
	}
	var sign string
	switch feeds := counts['\n']; {
	case kinds < 64:
		return nil
	case startsAs(head, "\xff\xfe") && bytes.Count(head, []byte("\r\x00\n\x00")) >= 2:
		sign = "it was re-encoded as UTF-16, as the > of Windows PowerShell does"
	case high >= 64 && utf8.Valid(text):
		sign = "it was re-encoded as UTF-8"
	case high == 0 && counts['?'] > len(head)/4:
		sign = "it was re-encoded as ASCII, with ? for each byte over 127"
	case feeds >= 8 && feeds < len(head)/32 && bytes.Count(head, []byte("\r\n")) == feeds:
		sign = "each line feed (0A) has a carriage return (0D) before it"
	case kinds == 255 && counts['\r'] == 0 && feeds >= 64 && 2*feeds > 3*counts['\v']:
		sign = "each carriage return (0D) has become a line feed (0A)"
	default:
		return nil
	}
	return fmt.Errorf("it is binary data damaged by a pipe or file in text mode: %s; write it again in binary mode", sign)
}

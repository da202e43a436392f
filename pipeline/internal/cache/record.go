package cache

import (
	"bytes"
	"encoding/binary"
	"hash/crc32"
	"math"

	"github.com/rnglab/rnglab/tests/stattest"
)

// A record is the magic, the payload's length and its CRC-32C, each of four
// bytes, and the payload: the run's ID, then integers as signed varints and
// reals as their eight bytes, all little-endian, in the order of encode.
const (
	magic      = "RLc1"
	headerSize = 12
	idSize     = 12
)

var castagnoli = crc32.MakeTable(crc32.Castagnoli)

func encode(p Piece) []byte {
	t := p.Tally
	b := append(make([]byte, headerSize, 128), p.Run[:]...)
	for _, n := range []int64{p.From, p.Stamp, p.Fingerprint, t.Units, t.Used, int64(len(t.Sums)), int64(len(t.Series))} {
		b = binary.AppendVarint(b, n)
	}
	for _, n := range t.Sums {
		b = binary.AppendVarint(b, n)
	}
	for _, x := range t.Series {
		b = binary.LittleEndian.AppendUint64(b, math.Float64bits(x))
	}
	b = append(b, t.State...)
	copy(b, magic)
	binary.LittleEndian.PutUint32(b[4:], uint32(len(b)-headerSize))
	binary.LittleEndian.PutUint32(b[8:], crc32.Checksum(b[headerSize:], castagnoli))
	return b
}

// records calls visit with the payload of each sound record in data, passing
// over damage, and returns where the last of them ends.
func records(data []byte, visit func(payload []byte)) (end int) {
	for at := 0; ; {
		skip := bytes.Index(data[at:], []byte(magic))
		if at += skip; skip < 0 || len(data)-at < headerSize {
			return end
		}
		size, sum := binary.LittleEndian.Uint32(data[at+4:]), binary.LittleEndian.Uint32(data[at+8:])
		rest := data[at+headerSize:]
		if size < idSize || int64(size) > int64(len(rest)) || crc32.Checksum(rest[:size], castagnoli) != sum {
			at++
			continue
		}
		visit(rest[:size])
		at += headerSize + int(size)
		end = at
	}
}

func decode(payload []byte) (p Piece, ok bool) {
	rest, ok := payload[idSize:], true
	next := func() int64 {
		n, size := binary.Varint(rest)
		rest, ok = rest[max(size, 0):], ok && size > 0
		return n
	}
	p = Piece{Run: [idSize]byte(payload), From: next(), Stamp: next(), Fingerprint: next()}
	t := &stattest.Tally{Units: next(), Used: next()}
	sums, series := next(), next()
	for ; sums > 0 && ok; sums-- {
		t.Sums = append(t.Sums, next())
	}
	for ; series > 0 && len(rest) >= 8; series-- {
		t.Series = append(t.Series, math.Float64frombits(binary.LittleEndian.Uint64(rest)))
		rest = rest[8:]
	}
	t.State = append(t.State, rest...)
	p.Tally = t
	return p, ok && series == 0
}

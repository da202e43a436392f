package cache

import (
	"errors"
	"io/fs"
	"path/filepath"
)

// Visit hands over, one by one, the pieces of wanted runs that have come since the last Visit.
// What cannot be read counts as absent.
func (s *Store) Visit(wanted func(run [idSize]byte) bool, visit func(Piece)) {
	for again := true; again; {
		again = false
		for _, segment := range s.segments() {
			name := segment.Name()
			data, err := readFrom(filepath.Join(s.dir, name), s.read[name])
			again = again || errors.Is(err, fs.ErrNotExist) // another process has just compacted it
			s.read[name] += int64(records(data, func(payload []byte) {
				if !wanted([idSize]byte(payload)) {
					return
				}
				if p, ok := decode(payload); ok {
					visit(p)
				}
			}))
		}
	}
}

// Pack returns a piece in few bytes.
func Pack(p Piece) []byte { return encode(p) }

// Unpack is the inverse of Pack.
func Unpack(data []byte) (p Piece, err error) {
	ok := false
	if records(data, func(payload []byte) { p, ok = decode(payload) }); !ok {
		return p, errors.New("finished work was damaged on the disk")
	}
	return p, nil
}

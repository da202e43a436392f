package cache

import (
	"errors"
	"os"
	"path/filepath"
	"time"
)

// manySegments is how many small segments are worth joining.
const manySegments = 64

// Compact joins small, finished segments, of which every command and every
// Slurm task leaves one. Each is removed only once its copy is on the disk.
func (s *Store) Compact() error {
	var paths []string
	var size int64
	for _, segment := range s.segments() {
		if segment.Size() < segmentBytes/16 && time.Since(segment.ModTime()) > 2*abandonAfter && size < segmentBytes {
			paths = append(paths, filepath.Join(s.dir, segment.Name()))
			size += segment.Size()
		}
	}
	if len(paths) < manySegments {
		return nil
	}
	var joined []byte
	for _, path := range paths {
		data, err := os.ReadFile(path)
		if err != nil {
			return err
		}
		joined = append(joined, data...)
	}
	f, err := s.create()
	if err != nil {
		return err
	}
	_, err = f.Write(joined)
	if err = errors.Join(err, f.Sync(), f.Close()); err != nil {
		return errors.Join(err, os.Remove(f.Name()))
	}
	for _, path := range paths {
		err = errors.Join(err, os.Remove(path))
	}
	return err
}

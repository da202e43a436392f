// Package cache keeps the tallies of finished work.
//
// A cache is a folder of segments, each a log of checksummed records that only
// one process ever appends to. So it needs no lock, which a cluster's file
// system may not have, and whatever a crash or a full disk leaves is at worst
// a record that is passed over and computed again.
package cache

import (
	"crypto/rand"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"sync"
	"time"
)

const (
	format       = "v1" // the folder of this layout; another layout gets another
	segmentEnd   = ".tallies"
	segmentBytes = 16 << 20
	// abandonAfter is how long a segment may rest before its writer leaves it
	// for good, so that Compact can tell which segments are finished.
	abandonAfter = time.Hour
)

// Store is one process's use of a cache. It writes nothing until Put.
type Store struct {
	dir  string
	read map[string]int64 // how far Visit has come in each segment

	mu      sync.Mutex
	segment *os.File
	written int
	lastPut time.Time
}

// Open returns the cache under dir.
func Open(dir string) *Store {
	return &Store{dir: filepath.Join(dir, "cache", format), read: map[string]int64{}}
}

// Put stores a piece. It may be called concurrently.
func (s *Store) Put(p Piece) (err error) {
	record := encode(p)
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.written > segmentBytes || time.Now().Round(0).Sub(s.lastPut) > abandonAfter {
		if err := s.close(); err != nil {
			return err
		}
	}
	if s.segment == nil {
		if s.segment, err = s.create(); err != nil {
			return err
		}
	}
	s.lastPut = time.Now()
	n, err := s.segment.Write(record)
	s.written += n
	return err
}

func (s *Store) create() (*os.File, error) {
	if err := os.MkdirAll(s.dir, 0o777); err != nil {
		return nil, err
	}
	return os.OpenFile(filepath.Join(s.dir, rand.Text()+segmentEnd), os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
}

// Close ends the segment being written.
func (s *Store) Close() error {
	s.mu.Lock()
	defer s.mu.Unlock()
	return s.close()
}

func (s *Store) close() error {
	segment := s.segment
	if s.segment, s.written = nil, 0; segment == nil {
		return nil
	}
	return segment.Close()
}

func (s *Store) segments() (segments []fs.FileInfo) {
	entries, _ := os.ReadDir(s.dir)
	for _, entry := range entries {
		if info, err := entry.Info(); err == nil && info.Mode().IsRegular() && strings.HasSuffix(info.Name(), segmentEnd) {
			segments = append(segments, info)
		}
	}
	return segments
}

// readFrom asks the open file for its size, since NFS may list a stale one.
func readFrom(path string, from int64) ([]byte, error) {
	f, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer f.Close()
	info, err := f.Stat()
	if err != nil {
		return nil, err
	}
	data := make([]byte, max(info.Size()-from, 0))
	n, err := f.ReadAt(data, from)
	return data[:n], err
}

// Package spool holds bytes until they are needed, on disk once they are many.
package spool

import (
	"crypto/rand"
	"fmt"
	"os"
	"path/filepath"
	"runtime"
	"sync"
)

// A Spool's methods may be called concurrently. Its zero value keeps everything in memory.
type Spool struct {
	Dir    string // for its file, which has no name there and goes when the spool does
	Memory int    // how many bytes it holds before it makes one

	mu   sync.Mutex
	held int
	file *os.File
	end  int64
}

// An Item is bytes in a spool.
type Item struct {
	data     []byte
	file     *os.File
	at, size int64
}

// Put keeps data, which is no longer the caller's. What the disk refuses stays in memory.
func (s *Spool) Put(data []byte) Item {
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.held+len(data) > s.Memory && s.open() {
		if _, err := s.file.WriteAt(data, s.end); err == nil {
			item := Item{file: s.file, at: s.end, size: int64(len(data))}
			s.end += item.size
			return item
		}
	}
	s.held += cap(data)
	return Item{data: data}
}

func (s *Spool) open() bool {
	if s.file != nil || s.Dir == "" {
		return s.file != nil
	}
	flags := os.O_RDWR | os.O_CREATE | os.O_EXCL
	if runtime.GOOS == "windows" { // where an open file cannot be removed
		const deleteOnClose = 0x04000000
		flags |= deleteOnClose
	}
	path := filepath.Join(s.Dir, "spool-"+rand.Text())
	_ = os.MkdirAll(s.Dir, 0o777)
	file, err := os.OpenFile(path, flags, 0o600)
	if err != nil {
		s.Dir = ""
		return false
	}
	if s.file = file; runtime.GOOS != "windows" {
		_ = os.Remove(path)
	}
	return true
}

// Bytes returns what was put. The caller must not change it.
func (i Item) Bytes() ([]byte, error) {
	if i.file == nil {
		return i.data, nil
	}
	data := make([]byte, i.size)
	if _, err := i.file.ReadAt(data, i.at); err != nil {
		return nil, fmt.Errorf("cannot read back finished work: %w", err)
	}
	return data, nil
}

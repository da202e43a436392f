// Package filememo hands what one process has learnt by reading files through,
// such as a hash, to the processes that work for it.
//
// A process never recalls what it learnt itself, since a file can change and keep
// its size and time. Its workers, on the other hand, are to see the file as it did.
package filememo

import (
	"bytes"
	"encoding/gob"
	"encoding/json"
	"io/fs"
	"maps"
	"path/filepath"
	"sync"

	"github.com/rnglab/rnglab/internal/userpath"
)

// A Memo holds the latest answer to each question about a file.
type Memo map[question]answer

type question struct{ Path, How string }

type answer struct {
	Size, Time int64
	Value      []byte
}

var (
	mu            sync.Mutex
	learnt, given = Memo{}, Memo{}
)

// Learnt returns what Do has found out in this process.
func Learnt() Memo {
	mu.Lock()
	defer mu.Unlock()
	return maps.Clone(learnt)
}

// Preload makes Do answer from m.
func Preload(m Memo) {
	mu.Lock()
	defer mu.Unlock()
	given = m
}

// Do returns what read does for the file at path, of which info was taken beforehand. It spares the
// call if a preloaded memo has that file, unchanged, read in the same way. Only the exported
// fields of how and of the result count.
func Do[T any](path string, info fs.FileInfo, how any, read func() (T, error)) (value T, err error) {
	q, err := ask(path, how)
	if err != nil {
		return read()
	}
	mu.Lock()
	a, known := given[q]
	mu.Unlock()
	if known && a.Size == info.Size() && a.Time == info.ModTime().UnixNano() && gob.NewDecoder(bytes.NewReader(a.Value)).Decode(&value) == nil {
		return value, nil
	}
	var encoded bytes.Buffer
	if value, err = read(); err == nil && gob.NewEncoder(&encoded).Encode(value) == nil {
		mu.Lock()
		defer mu.Unlock()
		learnt[q] = answer{info.Size(), info.ModTime().UnixNano(), encoded.Bytes()}
	}
	return value, err
}

func ask(path string, how any) (q question, err error) {
	text, err := json.Marshal(how)
	if err == nil {
		path, err = userpath.Abs(path)
	}
	if err == nil {
		path, err = filepath.EvalSymlinks(path)
	}
	return question{path, string(text)}, err
}

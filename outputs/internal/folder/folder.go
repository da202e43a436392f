// Package folder replaces our files in a folder all at once, and leaves
// everyone else's alone.
//
// The new files are written to a stage under OUT/.rnglab, which then changes
// places with the folder. The folder is brought up to date out of sight and
// changes back, so that a shell or a notebook whose working directory it is
// keeps working. Whichever of the two is in view is whole. A journal in the
// stage names our files, so whoever finds a stage abandoned can clear it.
package folder

import (
	"bufio"
	"context"
	"crypto/sha256"
	"encoding/hex"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strings"

	"github.com/rnglab/rnglab/internal/filelock"
	"github.com/rnglab/rnglab/internal/userpath"
)

// Private is the folder in OUT that holds what is not a result.
const Private = ".rnglab"

// Folder is one folder of OUT, locked against other goroutines and processes.
type Folder struct {
	Path string

	stage   string
	lock    *filelock.Lock
	written []string
}

func at(out, name string) *Folder {
	return &Folder{Path: filepath.Join(out, name), stage: filepath.Join(out, Private, "staging", name)}
}

func lockFile(out, name string) string {
	// Lower case, since some file systems take two spellings for one name.
	key := sha256.Sum256([]byte(strings.ToLower(name)))
	return filepath.Join(out, Private, "locks", hex.EncodeToString(key[:8]))
}

// Lock waits for OUT/name, and clears what interrupted writers left in OUT.
func Lock(out, name string) (*Folder, error) {
	if !filepath.IsLocal(name) || strings.ContainsAny(name, "/\\\x00") || strings.HasPrefix(name, ".") {
		return nil, fmt.Errorf("%q cannot name a folder of results: it must not be empty, start with a dot or hold a slash", name)
	}
	out, err := userpath.Anchor(out)
	if err != nil {
		return nil, err
	}
	f := at(out, name)
	if f.lock, err = filelock.Wait(context.Background(), lockFile(out, name)); err != nil {
		return nil, fmt.Errorf("locking %s: %w", f.Path, err)
	}
	if err := f.clearStage(); err != nil {
		return nil, errors.Join(err, f.lock.Unlock())
	}
	stages, _ := os.ReadDir(filepath.Dir(f.stage))
	for _, stage := range stages {
		other := at(out, stage.Name())
		if other.lock, _ = filelock.Try(lockFile(out, stage.Name())); other.lock != nil {
			_ = other.Close() // if it stays in the way, its own next writer says so
		}
	}
	return f, nil
}

// Close drops what was not committed, and unlocks the folder.
func (f *Folder) Close() error {
	if !f.lock.Held() { // so the stage is another's
		return f.lock.Unlock()
	}
	return errors.Join(f.clearStage(), f.lock.Unlock())
}

// Write stages a file, whose name has forward slashes, and returns its SHA-256.
func (f *Folder) Write(name string, write func(io.Writer) error) (string, error) {
	hash := sha256.New()
	err := create(filepath.Join(f.spare(), name), func(w io.Writer) error { return write(io.MultiWriter(w, hash)) })
	if err != nil {
		return "", fmt.Errorf("writing %s: %w", filepath.Join(f.Path, name), err)
	}
	f.written = append(f.written, name)
	return hex.EncodeToString(hash.Sum(nil)), nil
}

// The three entries of a stage.
func (f *Folder) spare() string   { return filepath.Join(f.stage, "spare") }
func (f *Folder) aside() string   { return filepath.Join(f.stage, "aside") }
func (f *Folder) journal() string { return filepath.Join(f.stage, "ours.json") }

// create writes a new file through to the disk.
func create(path string, write func(io.Writer) error) error {
	if err := os.MkdirAll(filepath.Dir(path), 0o777); err != nil {
		return err
	}
	file, err := os.OpenFile(path, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
	if err != nil {
		return err
	}
	buffer := bufio.NewWriterSize(file, 1<<15)
	if err = write(buffer); err == nil {
		err = buffer.Flush()
	}
	if err == nil {
		err = file.Sync()
	}
	return errors.Join(err, file.Close())
}

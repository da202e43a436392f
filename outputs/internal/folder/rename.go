package folder

import (
	"crypto/rand"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"runtime"
	"syscall"
	"time"
)

// Tests put the rules of Windows in these.
var (
	renameNow = os.Rename
	inUse     = func(err error) bool {
		const sharingViolation = syscall.Errno(32)
		return runtime.GOOS == "windows" && (errors.Is(err, fs.ErrPermission) || errors.Is(err, sharingViolation))
	}
	longestPause = time.Second
)

// rename waits a little for Windows, which moves neither an open file nor a folder
// that holds one. Most are open for a moment: to a virus scanner, or another rnglab.
func rename(from, to string) error {
	for pause := time.Millisecond; ; pause *= 2 {
		err := renameNow(from, to)
		if !inUse(err) {
			return err
		} else if pause > longestPause {
			return fmt.Errorf("%w; close the program that has the folder or a file in it open, and run the command again", err)
		}
		time.Sleep(pause)
	}
}

// Replace writes one file in one step.
func Replace(path string, data []byte) error {
	draft := filepath.Join(filepath.Dir(path), "."+filepath.Base(path)+"."+rand.Text()[:8])
	err := create(draft, func(w io.Writer) error {
		_, err := w.Write(data)
		return err
	})
	if old, missing := os.Stat(path); missing == nil {
		_ = os.Chmod(draft, old.Mode().Perm()) // not every file system has modes
	}
	if err == nil {
		err = rename(draft, path)
	}
	if err != nil {
		_ = os.Remove(draft)
	}
	return err
}

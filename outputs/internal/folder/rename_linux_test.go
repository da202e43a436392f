package folder

import (
	"errors"
	"maps"
	"os"
	"path/filepath"
	"strings"
	"syscall"
	"testing"
	"time"
)

// asOnWindows refuses to move or replace what this process has open, and calls refused each time.
func asOnWindows(t *testing.T, refused func()) {
	a, b, c, d := exchange, renameNow, inUse, longestPause
	t.Cleanup(func() { exchange, renameNow, inUse, longestPause = a, b, c, d })
	exchange = func(_, _ string) error { return errors.ErrUnsupported }
	inUse, longestPause = func(err error) bool { return err == syscall.EBUSY }, 4*time.Millisecond
	renameNow = func(from, to string) error {
		descriptors, _ := filepath.Glob("/proc/self/fd/*")
		for _, descriptor := range descriptors {
			if open, _ := os.Readlink(descriptor); open == to || strings.HasPrefix(open+"/", from+"/") {
				refused()
				return syscall.EBUSY
			}
		}
		return os.Rename(from, to)
	}
}

func TestNothingOfOursIsOpenWhenItMoves(t *testing.T) {
	asOnWindows(t, func() { t.Error("an open file was moved") })
	f := staged(t, t.TempDir())
	must(t, errors.Join(commit(f), f.Close(), Replace(filepath.Join(f.Path, "a"), []byte("newer"))))
	if found := read(f.Path); !maps.Equal(found, after.plus(theirs).plus(files{"a": "newer"})) {
		t.Errorf("the folder holds %v", found)
	}
}

func TestAReaderIsWaitedForAndThenNamed(t *testing.T) {
	for _, closes := range []bool{true, false} {
		f := staged(t, t.TempDir())
		reader, err := os.Open(filepath.Join(f.Path, "a"))
		must(t, err)
		defer reader.Close()
		want := before
		asOnWindows(t, func() {
			if closes {
				reader.Close()
				want = after
			}
		})
		if err := errors.Join(commit(f), f.Close()); (err == nil) != closes || err != nil && !strings.Contains(err.Error(), "close the program") {
			t.Errorf("the error is %v", err)
		}
		if found := read(f.Path); !maps.Equal(found, want.plus(theirs)) {
			t.Errorf("the folder holds %v", found)
		}
	}
}

package folder

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"syscall"
	"testing"
)

type files map[string]string

var (
	before = files{"a": "old a", "gone": "old", "figures/b": "old b"}
	after  = files{"a": "new a", "added": "new", "figures/b": "new b"}
	theirs = files{"notes": "mine", "figures/sketch": "mine too", "drafts/deep/one": "and mine"}
)

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func (f files) plus(other files) files {
	all := maps.Clone(f)
	maps.Copy(all, other)
	return all
}

func (f files) put(t *testing.T, dir string) {
	for name, text := range f {
		must(t, os.MkdirAll(filepath.Dir(filepath.Join(dir, name)), 0o777))
		must(t, os.WriteFile(filepath.Join(dir, name), []byte(text), 0o666))
	}
}

func read(dir string) files {
	found := files{}
	_ = fs.WalkDir(os.DirFS(dir), ".", func(name string, _ fs.DirEntry, _ error) error {
		if text, err := os.ReadFile(filepath.Join(dir, name)); err == nil {
			found[name] = string(text)
		}
		return nil
	})
	return found
}

// staged returns a locked folder that holds before and theirs, with after ready to commit.
func staged(t *testing.T, out string) *Folder {
	before.plus(theirs).put(t, filepath.Join(out, "result"))
	return stagedOver(t, out)
}

func stagedOver(t *testing.T, out string) *Folder {
	f, err := Lock(out, "result")
	must(t, err)
	for name, text := range after {
		_, err := f.Write(name, func(w io.Writer) error { _, err := io.WriteString(w, text); return err })
		must(t, err)
	}
	return f
}

func commit(f *Folder) error {
	return f.Commit(slices.Collect(maps.Keys(before)), func(string) bool { return false })
}

func whole(found files) bool {
	return maps.Equal(found, before.plus(theirs)) || maps.Equal(found, after.plus(theirs))
}

// dies commits, but stops dead at a step. It reports whether there were so many.
func dies(t *testing.T, f *Folder, at int) (died bool) {
	step = func() {
		if at--; at < 0 {
			died = true
			panic("killed")
		}
	}
	defer func() {
		if step = func() {}; died {
			_ = recover()
		}
		must(t, f.lock.Unlock()) // as the system does for a dead process
	}()
	must(t, commit(f))
	return false
}

func TestDeathAtEveryStepLeavesAWholeFolder(t *testing.T) {
	atomic := exchange(t.TempDir(), t.TempDir()) == nil
	for _, oneStep := range slices.Compact([]bool{atomic, false}) {
		t.Run(fmt.Sprint("exchange=", oneStep), func(t *testing.T) {
			if native := exchange; !oneStep {
				exchange = func(_, _ string) error { return errors.ErrUnsupported }
				defer func() { exchange = native }()
			}
			for at, died := 0, true; died; at++ {
				out := t.TempDir()
				f := staged(t, out)
				died = dies(t, f, at)
				if found := read(f.Path); !whole(found) && (oneStep || exists(f.Path)) {
					t.Fatalf("after a death at step %d a reader sees %v", at, found)
				}
				next, err := Lock(out, "another")
				must(t, err)
				must(t, next.Close())
				if found := read(f.Path); !whole(found) || !died && found["a"] != after["a"] || exists(f.stage) {
					t.Fatalf("after a death at step %d the next writer leaves %v, and on the stage %v", at, found, read(f.stage))
				}
				if !died && at < 10 {
					t.Fatalf("a commit has only %d steps to die at", at)
				}
			}
		})
	}
}

func TestAFullDiskChangesNothing(t *testing.T) {
	f := staged(t, t.TempDir())
	_, err := f.Write("big", func(io.Writer) error { return syscall.ENOSPC })
	if !errors.Is(err, syscall.ENOSPC) || !strings.Contains(err.Error(), filepath.Join(f.Path, "big")) {
		t.Errorf("the error is %v", err)
	}
	must(t, f.Close())
	if found := read(f.Path); !maps.Equal(found, before.plus(theirs)) || exists(f.stage) {
		t.Errorf("the folder holds %v, and the stage %v", found, read(f.stage))
	}
}

func TestAFileWrittenDuringACommitIsKept(t *testing.T) {
	f := staged(t, t.TempDir())
	late := files{}
	step = func() {
		if exists(f.Path) && len(late) < 100 {
			name := fmt.Sprint("late-", len(late))
			late[name] = name
			files{name: name}.put(t, f.Path)
		}
	}
	defer func() { step = func() {} }()
	must(t, errors.Join(commit(f), f.Close()))
	if found := read(f.Path); !maps.Equal(found, after.plus(theirs).plus(late)) {
		t.Errorf("of %d late files, the folder holds %v", len(late), found)
	}
}

func TestAShellInTheFolderSeesTheNewFiles(t *testing.T) {
	if exchange(t.TempDir(), t.TempDir()) != nil {
		t.Skip("this system may refuse to move a folder that is in use")
	}
	out, shortcut := t.TempDir(), filepath.Join(t.TempDir(), "shortcut")
	must(t, errors.Join(os.Mkdir(filepath.Join(out, "result"), 0o777), os.Symlink(filepath.Join(out, "result"), shortcut)))
	t.Chdir(shortcut)
	for _, spelling := range []string{out, ".."} {
		must(t, os.RemoveAll("added"))
		before.plus(theirs).put(t, ".")
		f := stagedOver(t, spelling)
		must(t, errors.Join(commit(f), f.Close()))
		if found := read("."); !maps.Equal(found, after.plus(theirs)) || !same("../result/a", filepath.Join(out, "result", "a")) {
			t.Errorf("with the output folder as %s, it sees %v", spelling, found)
		}
	}
}

func TestAWriterThatLostItsLockChangesNothing(t *testing.T) {
	out := t.TempDir()
	suspended := staged(t, out)
	must(t, suspended.lock.Unlock())
	next := stagedOver(t, out)
	if err := errors.Join(commit(suspended), suspended.Close()); err == nil || !maps.Equal(read(next.Path), before.plus(theirs)) {
		t.Errorf("the error is %v, and the folder holds %v", err, read(next.Path))
	}
	must(t, errors.Join(commit(next), next.Close()))
	if found := read(next.Path); !maps.Equal(found, after.plus(theirs)) {
		t.Errorf("the folder holds %v", found)
	}
}

func TestAFileInTheWayStopsTheCommit(t *testing.T) {
	f := staged(t, t.TempDir())
	obstacle := files{"added": "mine"}
	obstacle.put(t, f.Path)
	if err := errors.Join(commit(f), f.Close()); err == nil || !strings.Contains(err.Error(), "added is in the way") {
		t.Errorf("the error is %v", err)
	}
	if found := read(f.Path); !maps.Equal(found, before.plus(theirs).plus(obstacle)) {
		t.Errorf("the folder holds %v", found)
	}
}

func TestANameCannotLeaveTheOutputFolder(t *testing.T) {
	out := t.TempDir()
	for _, name := range []string{"", ".", "..", "../x", "a/b", `a\b`, "/x", Private} {
		if _, err := Lock(out, name); err == nil {
			t.Errorf("%q was taken", name)
		}
	}
	if found := read(out); len(found) > 0 {
		t.Errorf("%v was written", found)
	}
}

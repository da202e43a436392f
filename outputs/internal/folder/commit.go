package folder

import (
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"
)

// step is called between changes to the disk. Tests die there.
var step = func() {}

// Commit puts the staged files in place of the old ones, which are those that
// we wrote last time. A file of someone else's in the way is an error, unless
// replaceable, given its name, says that nothing is lost with it.
func (f *Folder) Commit(old []string, replaceable func(name string) bool) error {
	if !f.lock.Held() {
		return fmt.Errorf("another rnglab took %s over while this one was suspended; run the command again", f.Path)
	}
	if _, err := os.Lstat(f.Path); errors.Is(err, fs.ErrNotExist) {
		return rename(f.spare(), f.Path)
	}
	for _, name := range f.written {
		if err := CheckWay(f.Path, name, func() bool { return slices.Contains(old, name) || replaceable(name) }); err != nil {
			return err
		}
	}
	ours := slices.Concat(old, f.written)
	if err := create(f.journal(), func(w io.Writer) error { return json.NewEncoder(w).Encode(ours) }); err != nil {
		return err
	}
	mirror(f.Path, f.spare(), ours)
	if err := f.swap(); err != nil {
		return err
	}
	// The new files are in view. Bringing the first folder back is a courtesy,
	// and if it fails then clearStage moves the others' files across.
	if f.refit(ours) == nil {
		_ = f.swap()
	}
	return f.clearStage()
}

// CheckWay returns an error if writing dir/name would go through a link, or
// replace anything but a file for which ours returns true.
func CheckWay(dir, name string, ours func() bool) error {
	for parent := path.Dir(name); ; parent = path.Dir(parent) {
		if info, err := os.Lstat(filepath.Join(dir, parent)); err == nil && !info.IsDir() {
			return fmt.Errorf("%s is in the way, being a file or a link and not a folder: move it, or choose another --out", filepath.Join(dir, parent))
		}
		if parent == "." {
			break
		}
	}
	if info, err := os.Lstat(filepath.Join(dir, name)); err == nil && !(info.Mode().IsRegular() && ours()) {
		return fmt.Errorf("%s is in the way, and is not as rnglab wrote it: move it, or choose another --out", filepath.Join(dir, name))
	}
	return nil
}

// swap makes the folder and the spare change places. Where the system cannot
// do that in one step, the folder is missing for a moment.
func (f *Folder) swap() error {
	step()
	defer step()
	if exchange(f.spare(), f.Path) == nil {
		return nil
	}
	if err := rename(f.Path, f.aside()); err != nil {
		return err
	}
	step()
	if err := rename(f.spare(), f.Path); err != nil {
		return errors.Join(err, rename(f.aside(), f.Path))
	}
	step()
	return rename(f.aside(), f.spare())
}

// refit gives the spare the files that are now in view.
func (f *Folder) refit(ours []string) error {
	err := eachFile(f.spare(), func(name string) error {
		if !isOurs(f.spare(), name, ours) {
			return nil
		}
		if parent := path.Dir(name); parent != "." {
			defer os.Remove(filepath.Join(f.spare(), parent)) // which fails unless it is empty
		}
		return os.Remove(filepath.Join(f.spare(), name))
	})
	for _, name := range f.written {
		if err == nil {
			err = link(f.Path, f.spare(), name)
		}
	}
	return err
}

// mirror keeps others' files in view while the folder is not. It is only for
// show: a file that cannot be linked is still safe in the folder.
func mirror(from, to string, ours []string) {
	_ = eachFile(from, func(name string) error {
		if !isOurs(from, name, ours) {
			_ = link(from, to, name)
		}
		return nil
	})
}

// clearStage removes the stage, in whatever state it was left, after moving
// anything in it that is not ours to the folder.
func (f *Folder) clearStage() error {
	var ours []string
	journal, err := os.ReadFile(f.journal())
	if err != nil && !errors.Is(err, fs.ErrNotExist) && exists(f.journal()) {
		return err
	}
	if json.Unmarshal(journal, &ours) != nil { // so nothing has changed places yet
		return os.RemoveAll(f.stage)
	}
	if exists(f.aside()) && !exists(f.Path) {
		if err := rename(f.aside(), f.Path); err != nil {
			return err
		}
	}
	for _, dir := range []string{f.aside(), f.spare()} {
		if !exists(dir) {
			continue
		}
		if err := rescue(dir, f.Path, ours); err != nil {
			return fmt.Errorf("moving files back to %s: %w", f.Path, err)
		}
		if err := os.RemoveAll(dir); err != nil {
			return err
		}
	}
	return os.RemoveAll(f.stage)
}

// rescue moves others' files between folders. Where a name is taken, both stay.
func rescue(from, to string, ours []string) error {
	return eachFile(from, func(name string) error {
		source, target := filepath.Join(from, name), filepath.Join(to, name)
		if isOurs(from, name, ours) || same(source, target) {
			return nil
		}
		for n, ending := 1, path.Ext(name); exists(target); n++ {
			target = filepath.Join(to, fmt.Sprintf("%s.recovered-%d%s", strings.TrimSuffix(name, ending), n, ending))
		}
		if err := os.MkdirAll(filepath.Dir(target), 0o777); err != nil {
			return err
		}
		return rename(source, target)
	})
}

// eachFile visits all but the folders that hold something, by slashed names.
func eachFile(dir string, visit func(name string) error) error {
	var walk func(name string) error
	walk = func(name string) error {
		entries, err := os.ReadDir(filepath.Join(dir, name))
		if name != "." && len(entries) == 0 { // empty, or closed to us
			return visit(name)
		}
		for _, entry := range entries {
			step()
			next := visit
			if entry.IsDir() {
				next = walk
			}
			err = errors.Join(err, next(path.Join(name, entry.Name())))
		}
		return err
	}
	return walk(".")
}

func isOurs(dir, name string, ours []string) bool {
	if !slices.Contains(ours, name) {
		return false
	}
	info, err := os.Lstat(filepath.Join(dir, name))
	return err == nil && info.Mode().IsRegular()
}

func link(from, to, name string) error {
	step()
	if err := os.MkdirAll(filepath.Dir(filepath.Join(to, name)), 0o777); err != nil {
		return err
	}
	return os.Link(filepath.Join(from, name), filepath.Join(to, name))
}

func exists(path string) bool {
	_, err := os.Lstat(path)
	return err == nil
}

// same reports whether b has all that a has: a is the same file, or a is an
// empty folder and b a folder.
func same(a, b string) bool {
	infoA, errA := os.Lstat(a)
	infoB, errB := os.Lstat(b)
	if errA != nil || errB != nil {
		return false
	}
	if infoA.IsDir() && infoB.IsDir() {
		_, err := os.ReadDir(a)
		return err == nil
	}
	return os.SameFile(infoA, infoB)
}

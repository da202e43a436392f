package outputs

import (
	"errors"
	"io/fs"
	"os"
	"path/filepath"

	"github.com/google/renameio/v2/maybe"

	"github.com/rnglab/rnglab/outputs/internal/folder"
	"github.com/rnglab/rnglab/outputs/internal/report"
)

// Index writes two files about every result in out: index.html, which links
// their reports, and manifest.json, the digest of their tables.
func Index(out string) (err error) {
	lock, err := folder.Lock(out, indexFile)
	if err != nil {
		return err
	}
	defer func() { err = errors.Join(err, lock.Close()) }()

	entries, err := os.ReadDir(out)
	if err != nil {
		return err
	}
	digest := newDigest()
	var listed []report.Entry
	for _, entry := range entries {
		m, err := readManifest(filepath.Join(out, entry.Name()))
		if err != nil {
			continue // not a result
		}
		if _, seen := digest.Results[m.result().Folder()]; !seen || entry.Name() == m.result().Folder() {
			digest.add(m) // a user's copy of a folder does not stand for it
		}
		listed = append(listed, report.Entry{Folder: entry.Name(), Result: m.result(), Abstract: m.Abstract})
	}
	page, err := report.Index(listed, os.DirFS(out))
	if err != nil {
		return err
	}
	sums, err := encodeJSON(digest)
	if err != nil {
		return err
	}
	return errors.Join(
		replaceFile(out, indexFile, page, func() bool { return signed(filepath.Join(out, indexFile)) }),
		replaceFile(out, manifestFile, sums, func() bool {
			return readJSON(filepath.Join(out, manifestFile), digestFormat, new(storedDigest)) == nil
		}),
	)
}

// replaceFile writes one file in one step, unless one that is not ours is there.
func replaceFile(dir, name string, data []byte, ours func() bool) error {
	dir, err := filepath.EvalSymlinks(dir)
	if err != nil {
		return err
	}
	if err := folder.CheckWay(dir, name, ours); err != nil {
		return err
	}
	path := filepath.Join(dir, name)
	if err := os.Mkdir(filepath.Dir(path), 0o777); err != nil && !errors.Is(err, fs.ErrExist) {
		return err
	}
	return maybe.WriteFile(path, data, 0o666)
}

package outputs

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"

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
			if signed(filepath.Join(out, entry.Name(), reportFile)) { // drawn from bare tables
				listed = append(listed, report.Entry{Folder: entry.Name(), Result: m.result()})
			}
			continue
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
	if _, err := readManifest(out); err == nil {
		return fmt.Errorf("%s is one experiment's folder, and cannot hold others: choose another --out", out)
	}
	return errors.Join(replaceFile(out, indexFile, page, false), replaceFile(out, manifestFile, sums, false))
}

// replaceFile writes one file in one step. One that is there must be known to
// be ours, or say so itself.
func replaceFile(dir, name string, data []byte, ours bool) error {
	dir, err := filepath.EvalSymlinks(dir)
	if err != nil {
		return err
	}
	path := filepath.Join(dir, name)
	if err := folder.CheckWay(dir, name, func() bool { return ours || signed(path) }); err != nil {
		return err
	}
	return folder.Replace(path, data)
}

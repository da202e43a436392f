package outputs

import (
	"bytes"
	"crypto/sha256"
	"encoding/hex"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/rnglab/rnglab/outputs/internal/folder"
	"github.com/rnglab/rnglab/outputs/internal/report"
	"github.com/rnglab/rnglab/outputs/internal/tablefile"
	"github.com/rnglab/rnglab/tests/table"
)

// Options says what Save writes besides the usual.
type Options struct {
	CSV bool // every table as CSV too
}

// Save writes a result's folder in out, and returns its path. An earlier result
// there is replaced whole or not at all, and files that rnglab did not write
// stay as they are. Any number of goroutines and processes may share out.
func Save(out string, r *table.Result, o Options) (dir string, err error) {
	if name := strings.ToLower(r.Folder()); name == indexFile || name == manifestFile {
		return "", fmt.Errorf("%q cannot name a folder of results: the output folder has a file of that name", r.Folder())
	}
	if r, err = clean(r); err != nil {
		return "", err
	}
	f, err := folder.Lock(out, r.Folder())
	if err != nil {
		return "", err
	}
	defer func() { err = errors.Join(err, f.Close()) }()

	old, spec, err := inheritance(f.Path)
	if err != nil {
		return "", err
	}
	if r.SpecText == nil {
		r.SpecText = spec // it may be the very spec that is running
	}
	s := stager{folder: f, manifest: newManifest(r), sums: map[string]string{}}
	if err := s.stage(r, o); err != nil {
		return "", err
	}
	return f.Path, f.Commit(old, func(name string) bool {
		path := filepath.Join(f.Path, name)
		sum, _ := fileSum(path)
		return sum == s.sums[name] || signed(path)
	})
}

// clean returns a copy of r that equals what reading it back will give.
func clean(r *table.Result) (*table.Result, error) {
	c := *r
	c.Tables = nil
	for _, t := range r.Tables {
		if c.Table(t.Name) != nil {
			return nil, fmt.Errorf("two tables are named %s", t.Name)
		}
		cleaned, err := tablefile.Clean(t)
		if err != nil {
			return nil, err
		}
		c.Tables = append(c.Tables, cleaned)
	}
	return &c, nil
}

// inheritance returns the files in dir that rnglab wrote, and its spec. A spec
// that has been edited since is the user's.
func inheritance(dir string) (files []string, spec []byte, err error) {
	if info, err := os.Lstat(dir); err != nil || !info.IsDir() {
		return nil, nil, nil
	}
	m, err := readManifest(dir)
	if lacksManifest(err) {
		return nil, nil, nil
	} else if err != nil {
		return nil, nil, err
	}
	path := filepath.Join(dir, specFile)
	if sum, err := fileSum(path); err != nil || sum != m.SpecSHA256 {
		return slices.DeleteFunc(m.Files, func(name string) bool { return name == specFile }), nil, nil
	}
	spec, err = os.ReadFile(path)
	return m.Files, spec, err
}

// stager writes a folder's files, and keeps its manifest up to date. After an
// error it does nothing.
type stager struct {
	folder   *folder.Folder
	manifest *manifest
	sums     map[string]string
	err      error
}

func (s *stager) stage(r *table.Result, o Options) error {
	m := s.manifest
	for _, t := range r.Tables {
		sum := s.write(t.Name+tableEnding, func(w io.Writer) error { return tablefile.WriteParquet(w, t) })
		m.Tables = append(m.Tables, storedTable{t.Name, t.Len(), sum})
		if s.err == nil {
			m.Values.Tables[t.Name], s.err = columnSums(t)
		}
		if o.CSV {
			s.write(t.Name+".csv", func(w io.Writer) error { return tablefile.WriteCSV(w, t) })
		}
	}
	if r.SpecText != nil {
		m.SpecSHA256 = s.writeBytes(specFile, r.SpecText)
	}
	page, err := report.Draw(r)
	if err != nil {
		return err
	}
	m.Abstract = page.Abstract
	for _, file := range page.Files {
		s.writeBytes(file.Name, file.Data)
	}
	m.Files = append(m.Files, manifestFile)
	data, err := encodeJSON(m)
	if err != nil {
		return err
	}
	s.writeBytes(manifestFile, data)
	return s.err
}

func (s *stager) write(name string, write func(io.Writer) error) (sum string) {
	if s.err == nil {
		s.sums[name], s.err = s.folder.Write(name, write)
		s.manifest.Files = append(s.manifest.Files, name)
	}
	return s.sums[name]
}

func (s *stager) writeBytes(name string, data []byte) (sum string) {
	return s.write(name, func(w io.Writer) error {
		_, err := w.Write(data)
		return err
	})
}

func fileSum(path string) (string, error) {
	file, err := os.Open(path)
	if err != nil {
		return "", err
	}
	defer file.Close()
	hash := sha256.New()
	_, err = io.Copy(hash, file)
	return hex.EncodeToString(hash.Sum(nil)), err
}

// signed reports whether a file says that rnglab wrote it, which settles the
// matter where the manifest is lost or damaged.
func signed(path string) bool {
	file, err := os.Open(path)
	if err != nil {
		return false
	}
	defer file.Close()
	signature, edge := report.Signature, make([]byte, 256)
	switch filepath.Ext(path) {
	case filepath.Ext(manifestFile):
		signature = `"format": "rnglab `
	case tableEnding:
		signature, edge = tablefile.Creator, make([]byte, 4096) // three bytes a column follow it
		_, _ = file.Seek(-int64(len(edge)), io.SeekEnd)         // a shorter file is read whole
	}
	n, _ := io.ReadFull(file, edge)
	return bytes.Contains(edge[:n], []byte(signature))
}

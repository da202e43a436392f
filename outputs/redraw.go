package outputs

import (
	"crypto/sha256"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/rnglab/rnglab/outputs/internal/folder"
	"github.com/rnglab/rnglab/outputs/internal/report"
	"github.com/rnglab/rnglab/outputs/internal/tablefile"
	"github.com/rnglab/rnglab/tests"
	"github.com/rnglab/rnglab/tests/stattest"
	"github.com/rnglab/rnglab/tests/table"
)

// Report is Redraw for the built-in tests.
func Report(dir string) (pages []string, err error) { return Redraw(dir, tests.All()) }

// Redraw draws pages and figures again from stored tables, for one result's
// folder or for a whole output folder, and returns the pages that it wrote.
// A result that cannot be read does not stop the others.
func Redraw(dir string, known []*stattest.Test) (pages []string, err error) {
	if isResult(dir) {
		if err := redraw(dir, known); err != nil {
			return nil, err
		}
		return []string{filepath.Join(dir, reportFile)}, nil
	}
	entries, err := os.ReadDir(dir)
	if err != nil {
		return nil, err
	}
	for _, entry := range entries {
		if result := filepath.Join(dir, entry.Name()); isResult(result) {
			written, failure := Redraw(result, known)
			pages, err = append(pages, written...), errors.Join(err, failure)
		}
	}
	if pages == nil && err == nil {
		return nil, fmt.Errorf("%s holds no results of rnglab", dir)
	}
	if failure := Index(dir); failure != nil {
		return pages, errors.Join(err, failure)
	}
	return append(pages, filepath.Join(dir, indexFile)), err
}

func isResult(dir string) bool {
	if info, err := os.Stat(dir); err != nil || !info.IsDir() {
		return false
	}
	_, err := readManifest(dir)
	return !lacksManifest(err) || len(signedTables(dir)) > 0
}

func lacksManifest(err error) bool {
	return errors.Is(err, fs.ErrNotExist) || errors.Is(err, errNotOurs)
}

func signedTables(dir string) (tables []storedTable) {
	entries, _ := os.ReadDir(dir)
	for _, entry := range entries {
		if name, ok := strings.CutSuffix(entry.Name(), tableEnding); ok && signed(filepath.Join(dir, entry.Name())) {
			tables = append(tables, storedTable{Name: name})
		}
	}
	return tables
}

func redraw(dir string, known []*stattest.Test) (err error) {
	if dir, err = filepath.Abs(dir); err != nil {
		return err
	}
	// A folder that was copied out of its output folder has no other writers.
	if _, missing := os.Stat(filepath.Join(filepath.Dir(dir), folder.Private)); missing == nil {
		lock, failure := folder.Lock(filepath.Dir(dir), filepath.Base(dir))
		if failure != nil {
			return failure
		}
		defer func() { err = errors.Join(err, lock.Close()) }()
	}
	m, err := readManifest(dir)
	bare := lacksManifest(err)
	if bare {
		m = &manifest{Tables: signedTables(dir)}
	} else if err != nil {
		return err
	}
	r, err := load(dir, m)
	if err != nil {
		return err
	}
	r.Guides = map[string]table.Guide{}
	for _, t := range known {
		r.Guides[t.Name] = t.Guide()
	}
	page, err := report.Draw(r)
	if err != nil {
		return err
	}
	for _, file := range page.Files {
		listed := slices.Contains(m.Files, file.Name)
		if err := replaceFile(dir, file.Name, file.Data, listed); err != nil {
			return err
		}
		if !listed {
			m.Files = append(m.Files, file.Name)
		}
	}
	if bare {
		return nil
	}
	m.Abstract = page.Abstract
	data, err := encodeJSON(m)
	if err != nil {
		return err
	}
	return replaceFile(dir, manifestFile, data, true)
}

// Load reads the result in a folder that Save wrote.
func Load(dir string) (*table.Result, error) {
	r, err := open(dir)
	if err != nil {
		return nil, err
	}
	for _, t := range r.Tables {
		if err := t.Gather(); err != nil {
			return nil, err
		}
	}
	return r, nil
}

// open is Load with the detail tables as streams.
func open(dir string) (*table.Result, error) {
	m, err := readManifest(dir)
	if err != nil {
		return nil, err
	}
	return load(dir, m)
}

// load reads a result's tables. What the manifest lacks is taken from them.
func load(dir string, m *manifest) (*table.Result, error) {
	r := m.result()
	for _, stored := range m.Tables {
		path := filepath.Join(dir, stored.Name+tableEnding)
		if filepath.Base(stored.Name) != stored.Name {
			return nil, fmt.Errorf("%s: %q cannot name a table", filepath.Join(dir, manifestFile), stored.Name)
		}
		data, err := os.ReadFile(path)
		if err != nil {
			return nil, err
		}
		if stored.SHA256 != "" && fmt.Sprintf("%x", sha256.Sum256(data)) != stored.SHA256 {
			return nil, fmt.Errorf("%s has changed since rnglab wrote it: run the experiment again", path)
		}
		t, err := tablefile.ReadParquet(stored.Name, data)
		if err == nil {
			err = t.Check()
		}
		if err != nil {
			return nil, fmt.Errorf("%s: %w", path, err)
		}
		r.Tables = append(r.Tables, t)
		if m.Name == "" && t.Index("seed") >= 0 && t.Index("p_value") >= 0 && len(t.Rows) > 0 {
			r.Tests = append(r.Tests, t.Name)
			first := t.All()[0]
			r.Name, r.Profile = first.Text("experiment"), first.Text("profile")
		}
	}
	return r, nil
}

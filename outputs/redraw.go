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

	"github.com/rnglab/rnglab/internal/table"
	"github.com/rnglab/rnglab/outputs/internal/folder"
	"github.com/rnglab/rnglab/outputs/internal/report"
	"github.com/rnglab/rnglab/outputs/internal/tablefile"
)

// Report draws pages and figures again from stored tables, for one result's
// folder or for a whole output folder, and returns the pages that it wrote.
// A result that cannot be read does not stop the others.
func Report(dir string) (pages []string, err error) {
	if isResult(dir) {
		if err := redraw(dir); err != nil {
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
			written, failure := Report(result)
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
		if name, ok := strings.CutSuffix(entry.Name(), tableEnding); ok && tablefile.ValidName(name) && signed(filepath.Join(dir, entry.Name())) {
			tables = append(tables, storedTable{Name: name})
		}
	}
	return tables
}

func redraw(dir string) (err error) {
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

// load reads a result's tables. What the manifest lacks is taken from them.
func load(dir string, m *manifest) (*table.Result, error) {
	r := m.result()
	for _, stored := range m.Tables {
		path := filepath.Join(dir, stored.Name+tableEnding)
		if !tablefile.ValidName(stored.Name) {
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
		if err != nil {
			return nil, fmt.Errorf("%s: %w", path, err)
		}
		r.Tables = append(r.Tables, t)
		if m.Name == "" && t.Index("seed") >= 0 && len(t.Rows) > 0 {
			r.Tests = append(r.Tests, t.Name)
			r.Name, _ = t.Cell(t.Rows[0], "experiment").(string)
			r.Profile, _ = t.Cell(t.Rows[0], "profile").(string)
		}
	}
	return r, nil
}

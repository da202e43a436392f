package outputs

import (
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"runtime"

	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"

	"github.com/rnglab/rnglab/internal/version"
	"github.com/rnglab/rnglab/outputs/internal/report"
	"github.com/rnglab/rnglab/tests/table"
)

const (
	manifestFile = "manifest.json"
	reportFile   = report.PageFile
	indexFile    = report.IndexFile
	specFile     = "spec.yaml"
	tableEnding  = ".parquet"

	resultFormat  = "rnglab result"
	digestFormat  = "rnglab digest"
	formatVersion = 1

	maxManifestBytes = 256 << 20
)

// header opens every manifest, and tells ours from other programs'.
type header struct {
	Format  string `json:"format"`
	Version int    `json:"format_version"`
}

// manifest describes one folder of results.
type manifest struct {
	header
	Name        string          `json:"name"`
	Profile     string          `json:"profile,omitempty"`
	Description string          `json:"description,omitempty"`
	Cite        string          `json:"cite,omitempty"`
	Story       table.Story     `json:"story,omitzero"`
	Widths      map[string]int  `json:"widths,omitempty"`
	Tests       []string        `json:"tests"`
	Findings    []string        `json:"findings,omitempty"`
	Warnings    []string        `json:"warnings,omitempty"`
	Abstract    report.Abstract `json:"abstract"`
	Tables      []storedTable   `json:"tables"`
	Values      *values         `json:"values,omitempty"` // nil in the first release
	Files       []string        `json:"files"`
	SpecSHA256  string          `json:"spec_sha256,omitempty"`
	Build       build           `json:"build"`
	Machine     machine         `json:"machine"`
	Timing      table.Timing    `json:"timing"`
	Spec        any             `json:"spec"`
}

type storedTable struct {
	Name   string `json:"name"`
	Rows   int    `json:"rows"`
	SHA256 string `json:"sha256"`
}

type build struct {
	Version string `json:"version"`
	Go      string `json:"go"`
}

func newManifest(r *table.Result) *manifest {
	return &manifest{
		header: header{resultFormat, formatVersion},
		Name:   r.Name, Profile: r.Profile, Description: r.Description, Cite: r.Cite, Story: r.Story, Widths: r.Widths,
		Tests: r.Tests, Findings: r.Findings, Warnings: r.Warnings,
		Build:   build{version.String(), runtime.Version()},
		Machine: thisMachine(),
		Timing:  r.Timing,
		Spec:    r.Spec,
		Values:  &values{arithmetic(), map[string]map[string]string{}},
	}
}

// result returns what the manifest knows of its result: all but the tables.
func (m *manifest) result() *table.Result {
	return &table.Result{
		Name: m.Name, Profile: m.Profile, Description: m.Description, Cite: m.Cite, Story: m.Story, Widths: m.Widths,
		Tests: m.Tests, Findings: m.Findings, Warnings: m.Warnings,
	}
}

var errNotOurs = errors.New("not a manifest that rnglab wrote")

func readManifest(dir string) (*manifest, error) {
	m := &manifest{Spec: new(json.RawMessage)} // so that its integers stay exact
	return m, readJSON(filepath.Join(dir, manifestFile), resultFormat, m)
}

// readJSON decodes a manifest of the given format.
func readJSON(path, format string, into any) error {
	file, err := os.Open(path)
	if err != nil {
		return err
	}
	defer file.Close()
	data, err := io.ReadAll(io.LimitReader(utf8Reader(file), maxManifestBytes))
	if err != nil {
		return err
	}
	var h header
	if json.Unmarshal(data, &h) != nil || h.Format != format {
		return fmt.Errorf("%s: %w", path, errNotOurs)
	}
	if h.Version > formatVersion {
		return fmt.Errorf("%s has format version %d, and this rnglab reads up to %d: use a newer rnglab", path, h.Version, formatVersion)
	}
	if err := json.Unmarshal(data, into); err != nil {
		return fmt.Errorf("%s: %w", path, err)
	}
	return nil
}

// utf8Reader sees through the byte-order marks that Windows tools add.
func utf8Reader(r io.Reader) io.Reader {
	return transform.NewReader(r, unicode.BOMOverride(transform.Nop))
}

func encodeJSON(v any) ([]byte, error) {
	data, err := json.MarshalIndent(v, "", "  ")
	return append(data, '\n'), err
}

// Package report makes the HTML pages.
package report

import (
	"html"
	"io/fs"

	"github.com/rnglab/rnglab/internal/table"
)

// Signature is near the start of every page and figure.
const Signature = "<!-- drawn by rnglab -->"

// Abstract is what the index says of a result.
type Abstract struct{}

// File is a page or a figure.
type File struct {
	Name string
	Data []byte
}

// Page is a report with its figures.
type Page struct {
	Abstract Abstract
	Files    []File
}

// Entry is a result in the index.
type Entry struct {
	Folder   string
	Result   *table.Result
	Abstract Abstract
}

// Draw makes a result's page.
func Draw(r *table.Result) (*Page, error) {
	return &Page{Files: []File{{"report.html", []byte(Signature + html.EscapeString(r.Name))}}}, nil
}

// Index makes the page over all results.
func Index([]Entry, fs.FS) ([]byte, error) { return []byte(Signature), nil }

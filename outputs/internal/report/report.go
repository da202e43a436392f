// Package report makes the HTML pages. Each is one file that asks for no other
// and runs no script, and the same tables always give the same page.
package report

import (
	"bytes"
	"embed"
	"fmt"
	"html/template"
	"slices"
	"strings"
	"sync"

	"github.com/rnglab/rnglab/internal/number"
	"github.com/rnglab/rnglab/outputs/internal/chart"
	"github.com/rnglab/rnglab/outputs/internal/figure"
	"github.com/rnglab/rnglab/outputs/internal/study"
	"github.com/rnglab/rnglab/tests/table"
)

// Signature is near the start of every page and figure.
const Signature = chart.Signature

// The names of the pages.
const (
	PageFile  = "report.html"
	IndexFile = "index.html"
)

const (
	maxLines    = 250 // of a sheet
	maxListed   = 10  // values of one expectation
	maxWarnings = 20
	maxInFull   = 3 // tests; more get a league table and one figure each
)

//go:embed *.html style.css
var sources embed.FS

var templates = sync.OnceValue(func() *template.Template {
	style, _ := sources.ReadFile("style.css")
	return template.Must(template.New("").Funcs(template.FuncMap{
		"signature": func() template.HTML { return Signature },
		"style":     func() template.CSS { return template.CSS(style) },
		"svg":       func(drawing []byte) template.HTML { return template.HTML(drawing) },
		"printable": study.Printable,
		"count":     number.Count,
	}).ParseFS(sources, "*.html"))
})

func render(name string, data any) ([]byte, error) {
	var page bytes.Buffer
	err := templates().ExecuteTemplate(&page, name, data)
	return page.Bytes(), err
}

// Abstract is what the index says of a result. The manifest keeps it, so that
// making the index reads no tables.
type Abstract struct {
	Headline     string       `json:"headline"`
	Expectations study.Tally  `json:"expectations"`
	Figure       string       `json:"figure,omitempty"`
	Marks        []study.Mark `json:"marks,omitempty"`
}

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

// view is what the template of a report shows.
type view struct {
	*table.Result
	Abstract
	Derived     []study.Cell
	Warnings    []string
	Tables      []*table.Table // by name
	Skipped     string
	Footnotes   []string
	League      *study.Sheet
	Sections    []section
	Figures     []figure.Figure
	Pictures    bool // the figures are the result, and come first
	Folded      bool // each test's results are long, and shown on request
	Undrawn     int
	Definitions *study.Sheet
}

type section struct {
	Name, Question, Rule    string
	Expectations, Estimates *study.Sheet
	Sheets                  []*study.Sheet
}

// Draw makes a result's report and figures.
func Draw(r *table.Result) (*Page, error) {
	s := study.New(r, number.Typeset)
	v := &view{
		Result: r, Abstract: Abstract{Headline: s.Headline(), Expectations: s.Tally(), Marks: s.Marks(maxLines)},
		Skipped: s.Skipped(), Footnotes: s.Footnotes(), Warnings: r.Warnings,
		League: s.League(maxLines), Figures: figure.Overview(s), Definitions: s.Definitions(maxLines),
	}
	v.Tables = slices.SortedFunc(slices.Values(r.Tables), func(a, b *table.Table) int { return strings.Compare(a.Name, b.Name) })
	if more := len(r.Warnings) - maxWarnings; more > 0 {
		v.Warnings = append(r.Warnings[:maxWarnings:maxWarnings], fmt.Sprintf("The manifest holds %d more.", more))
	}
	v.Pictures = len(s.Judged()) == 0
	brief := len(s.Judged()) > maxInFull
	v.Folded = brief && len(v.Definitions.Lines) > maxInFull
	for _, t := range s.Tests {
		v.addTest(t, brief && len(t.Verdicts) > 0, len(s.Tests) > 1)
	}
	v.Derived = append(v.Derived, s.Caveats()...)

	page := &Page{}
	for _, f := range v.Figures {
		page.Files = append(page.Files, File{"figures/" + f.Name + ".svg", f.SVG})
	}
	if len(page.Files) > 0 {
		chosen := slices.IndexFunc(v.Figures, func(f figure.Figure) bool { return f.Name == r.Story.Figure })
		v.Figure = page.Files[max(chosen, 0)].Name
	}
	html, err := render(PageFile, v)
	page.Abstract, page.Files = v.Abstract, append(page.Files, File{PageFile, html})
	return page, err
}

func (v *view) addTest(t *study.Test, brief, oneOfSeveral bool) {
	figures, omitted := figure.Of(t, brief)
	v.Figures, v.Undrawn = append(v.Figures, figures...), v.Undrawn+omitted
	v.Sections = append(v.Sections, section{
		Name: t.Name, Question: t.Question, Rule: t.RuleInWords(), Sheets: t.Sheets(maxLines), Estimates: t.Estimates(maxLines),
		Expectations: t.Expectations(maxLines, maxListed),
	})
	findings := t.Findings()
	if brief {
		if len(v.Findings) > 0 {
			return // whoever ran it has said what matters
		}
		findings = t.InBrief()
	}
	for _, finding := range findings {
		if finding.Text == v.Headline && len(v.Findings) == 0 {
			continue
		}
		if oneOfSeveral {
			finding.Text = t.Name + ": " + finding.Text
		}
		v.Derived = append(v.Derived, finding)
	}
}

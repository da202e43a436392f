package outputs_test

import (
	"encoding/xml"
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"unicode/utf8"

	"github.com/rnglab/rnglab/outputs"
	"github.com/rnglab/rnglab/tests/table"
)

func summary(r *table.Result, color bool) string {
	var text strings.Builder
	outputs.Summary(&text, r, color)
	return text.String()
}

func wantInOrder(t *testing.T, text string, parts ...string) {
	t.Helper()
	for _, part := range parts {
		_, rest, found := strings.Cut(text, part)
		if !found {
			t.Errorf("%q is missing or out of order", part)
			return
		}
		text = rest
	}
}

func TestAReportOpensWithWhatWasFound(t *testing.T) {
	files := contents(t, save(t, t.TempDir(), sweep(40, "R250", "GGL"), outputs.Options{}))
	wantInOrder(t, files["report.html"],
		"R250 fails the walk test from length 20 on.", "allows 19 to 21", "GGL passes at every length tried, up to 40.",
		"Published and regenerated", "differs", "the sample is smaller")
	wantInOrder(t, files["report.html"], files["figures/walk-onset.svg"])
	wantInOrder(t, files["figures/walk-onset.svg"], "R250: onset 20", "threshold 16.3")
}

func TestReportNeedsOnlyTheTables(t *testing.T) {
	for _, lost := range [][]string{{"report.html", "figures"}, {"report.html", "figures", "manifest.json"}} {
		out := t.TempDir()
		dir := save(t, out, sweep(40, "R250", "GGL"), outputs.Options{})
		want := contents(t, dir)
		for _, name := range lost {
			must(t, os.RemoveAll(filepath.Join(dir, name)))
		}
		pages, err := outputs.Report(out)
		must(t, err)
		if !slices.Equal(pages, []string{filepath.Join(dir, "report.html"), filepath.Join(out, "index.html")}) {
			t.Errorf("it wrote %v", pages)
		}
		listed := []string{`href="./sweep/report.html"`, "R250 fails the walk test", want["figures/walk-onset.svg"]}
		if slices.Contains(lost, "manifest.json") {
			delete(want, "manifest.json")
			listed = listed[:1]
		}
		if got := contents(t, dir); !maps.Equal(got, want) {
			t.Errorf("without %v, the files %v are not as they were", lost, slices.Sorted(maps.Keys(got)))
		}
		wantInOrder(t, contents(t, out)["index.html"], listed...)
	}
}

func TestReportSaysWhatItCannotRead(t *testing.T) {
	out, other := t.TempDir(), sweep(8, "GGL")
	if _, err := outputs.Report(out); err == nil || !strings.Contains(err.Error(), "holds no results") {
		t.Errorf("an empty folder gives %v", err)
	}
	other.Name = "unharmed"
	save(t, out, other, outputs.Options{})
	write(t, save(t, out, sweep(8, "R250"), outputs.Options{}), "walk.parquet", "PAR1")
	if pages, err := outputs.Report(out); len(pages) != 2 || err == nil || !strings.Contains(err.Error(), "walk.parquet has changed") {
		t.Errorf("a damaged table gives %v, %v", pages, err)
	}
}

const markup = `<b>"A" & 'B'</b></svg>{{.}}` + "\x1b[2J\u202e"

// withMarkup returns a result that has markup wherever a user can type.
func withMarkup() *table.Result {
	r := sweep(8, markup, "GGL")
	r.Name, r.Description, r.Findings, r.Warnings = "a #1 & b%", markup, []string{markup}, []string{markup}
	r.Cite, r.Story = markup, table.Story{Title: markup, Opening: markup, Chapter: markup, Introduction: markup, Lead: markup}
	expectations := r.Tables[3]
	for _, column := range []string{"claim", "published", "reason"} {
		expectations.Rows[0][expectations.Index(column)] = markup
	}
	return r
}

func TestUsersTextStaysText(t *testing.T) {
	out, r := t.TempDir(), withMarkup()
	save(t, out, r, outputs.Options{})
	must(t, outputs.Index(out))
	files := contents(t, out)
	for _, name := range []string{"index.html", r.Name + "/report.html", r.Name + "/figures/walk-onset.svg"} {
		if text := files[name]; !strings.Contains(text, "&lt;b&gt;") || strings.Contains(text, "<b>") || strings.ContainsAny(text, "\x1b\u202e") {
			t.Errorf("%s lacks the text, or has it as markup", name)
		}
	}
	must(t, xml.Unmarshal([]byte(files[r.Name+"/figures/walk-onset.svg"]), new(struct{})))
	wantInOrder(t, files["index.html"], `href="./a%20%231%20&amp;%20b%25/report.html"`)
	if text := summary(r, false); !strings.Contains(text, "<b>") || strings.ContainsAny(text, "\x1b\u202e") {
		t.Errorf("the summary is %q", text)
	}
}

func TestTheIndexTellsAStoryInItsOrder(t *testing.T) {
	out := t.TempDir()
	for name, story := range map[string]table.Story{
		"a": {},
		"b": {Title: "A tale", Chapter: "The end", Order: 3},
		"c": {Title: "A tale", Chapter: "The start", Order: 2, Opening: "Once.", Introduction: "At first.", Lead: "Look."},
		"d": {Title: "A tale", Chapter: "The start", Order: 1},
	} {
		r := sweep(40, "R250", "GGL")
		r.Name, r.Story, r.Cite = name, story, "Its source."
		save(t, out, r, outputs.Options{})
	}
	must(t, outputs.Index(out))
	wantInOrder(t, contents(t, out)["index.html"], "<h1>A tale", "Once.", "Its source.",
		"<td>R250", `aria-label="fails"`, "<td>GGL", `aria-label="passes"`, "<svg", "Look.",
		"<h2>The start", "At first.", ">d</a>", ">c</a>", "<h2>The end", ">b</a>", "<h1>1 experiment", ">a</a>")
}

func TestTheIndexLeavesOutAFigureThatWasEdited(t *testing.T) {
	out := t.TempDir()
	dir := save(t, out, sweep(8, "R250"), outputs.Options{})
	write(t, dir, "figures/walk-onset.svg", strings.Replace(contents(t, dir)["figures/walk-onset.svg"], "</svg>", `<image href="logo.png"/></svg>`, 1))
	must(t, outputs.Index(out))
	if index := contents(t, out)["index.html"]; strings.Contains(index, "logo.png") || !strings.Contains(index, "sweep/report.html") {
		t.Error("the index has the picture, or lacks the result")
	}
}

func TestALeaguesFiguresShowThoseThatFail(t *testing.T) {
	r := sweep(8, strings.Fields("bad good a b c d e f g h i j k last")...)
	for _, name := range []string{"second", "third", "fourth"} {
		r.Tests, r.Guides[name] = append(r.Tests, name), r.Guides["walk"]
		for _, walk := range r.Tables[:3] {
			r.Tables = append(r.Tables, &table.Table{Name: strings.Replace(walk.Name, "walk", name, 1), Columns: walk.Columns, Rows: walk.Rows})
		}
	}
	files := contents(t, save(t, t.TempDir(), r, outputs.Options{}))
	wantInOrder(t, files["figures/league.svg"], ">last<")
	wantInOrder(t, files["report.html"], "League table", "<td class=\"\">last", "<td class=\"\">bad", "≤ 4", "at most one is shown")
	if figure := files["figures/walk-onset.svg"]; !strings.Contains(figure, "bad: onset 4") || !strings.Contains(figure, ">good<") || strings.Contains(figure, ">a<") {
		t.Error("the figure is not of the generator that fails and the first that passes")
	}
}

func TestPagesAndSummariesStaySmall(t *testing.T) {
	var many []string
	for i := range 3000 {
		many = append(many, fmt.Sprint("a generator with a long name, number ", i))
	}
	noOnsets := sweep(10_000, "R250", "GGL")
	noOnsets.Tables = noOnsets.Tables[:2]
	for name, r := range map[string]*table.Result{"lengths": sweep(10_000, "R250", "GGL"), "generators": sweep(4, many...), "verdicts": noOnsets} {
		files := contents(t, save(t, t.TempDir(), r, outputs.Options{}))
		if size := len(files["report.html"]); size > 400_000 || len(files) > 20 {
			t.Errorf("many %s give %d files and a report of %d bytes", name, len(files), size)
		}
		lines := strings.Split(summary(r, false), "\n")
		if len(lines) > 150 || slices.ContainsFunc(lines, func(line string) bool { return utf8.RuneCountInString(line) > 100 }) {
			t.Errorf("many %s give a summary of %d lines, or too wide a one", name, len(lines))
		}
	}
}

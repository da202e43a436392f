// Package terminal lays a result out for a terminal.
package terminal

import (
	"fmt"
	"slices"
	"strings"

	"github.com/rnglab/rnglab/internal/number"
	"github.com/rnglab/rnglab/outputs/internal/study"
	"github.com/rnglab/rnglab/tests/table"
)

const (
	screenWidth = 100
	maxLines    = 60 // of a sheet
	maxListed   = 3  // values of one expectation
	maxTests    = 2  // with a sheet each; more share a league table
)

const bold study.Tone = "bold"

var escapes = map[study.Tone]string{bold: "1", study.Good: "32", study.Bad: "1;31", study.Wary: "33", study.Faint: "2"}

type screen struct {
	strings.Builder
	color bool
}

// Summary returns a result's verdicts and expectations.
func Summary(r *table.Result, color bool) string {
	s, out := study.New(r, number.Typed), &screen{color: color}
	out.paragraph("", study.Printable(r.Folder())+": "+s.Headline(), bold)
	league := len(s.Judged()) > maxTests
	if league {
		out.sheet(s.Judged()[0].RuleInWords(), s.League(maxLines))
	}
	for _, t := range s.Tests {
		if !league || len(t.Verdicts) == 0 {
			for _, sheet := range t.Sheets(maxLines) {
				parts := slices.DeleteFunc([]string{t.Name, sheet.Title, t.RuleInWords()}, func(part string) bool { return part == "" })
				out.sheet(strings.Join(parts, "; "), sheet)
			}
		}
	}
	out.expectations(s, table.NotRun)
	if s.Tally().Total() > 0 {
		out.WriteString("\n")
	}
	out.tally(s)
	out.paragraph(margin, s.Skipped(), study.Faint)
	return out.String()
}

// Brief returns a result's headline and the count of its expectations, with those that are unmet.
func Brief(r *table.Result, color bool) string {
	s, out := study.New(r, number.Typed), &screen{color: color}
	out.paragraph("", study.Printable(r.Folder()), bold)
	out.paragraph(margin, s.Headline(), study.Plain)
	out.tally(s)
	out.expectations(s, table.Agrees, table.TooNoisy, table.Differs, table.NotRun)
	return out.String()
}

func (s *screen) expectations(of *study.Study, hidden ...string) {
	for _, t := range of.Tests {
		if sheet := t.Expectations(maxLines, maxListed, hidden...); sheet != nil {
			s.sheet(t.Name+"; published beside regenerated", sheet)
		}
	}
}

func (s *screen) tally(of *study.Study) {
	var counts []string
	for _, part := range of.Tally().Parts() {
		counts = append(counts, s.paint(part.Text, part.Tone))
	}
	if counts != nil {
		fmt.Fprintf(s, "%sExpectations: %s\n", margin, strings.Join(counts, ", "))
	}
}

func (s *screen) paint(text string, tone study.Tone) string {
	if !s.color || tone == study.Plain || text == "" {
		return text
	}
	return "\x1b[" + escapes[tone] + "m" + text + "\x1b[0m"
}

func (s *screen) paragraph(indent, text string, tone study.Tone) {
	for _, line := range wrap(text, screenWidth-len(indent), 8) {
		s.WriteString(indent + s.paint(line, tone) + "\n")
	}
}

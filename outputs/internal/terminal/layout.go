package terminal

import (
	"fmt"
	"slices"
	"strings"

	"github.com/mattn/go-runewidth"

	"github.com/rnglab/rnglab/outputs/internal/study"
)

const (
	margin       = "  "
	gap          = "  "
	maxCellLines = 4
)

// measure does not depend on the locale, so that a summary is the same everywhere.
var measure = &runewidth.Condition{StrictEmojiNeutral: true}

func (s *screen) sheet(title string, sheet *study.Sheet) {
	s.WriteString("\n")
	s.paragraph(margin, title, study.Plain)
	indent := margin
	if slices.ContainsFunc(sheet.Lines, func(line study.Line) bool { return line.Heading != "" }) {
		indent += margin
	}
	widths := fit(sheet, screenWidth-len(indent))
	head := make([]study.Cell, len(sheet.Columns))
	for i, c := range sheet.Columns {
		head[i] = study.Cell{Text: c.Name, Tone: study.Faint}
	}
	s.line(indent, sheet.Columns, widths, head)
	for _, line := range sheet.Lines {
		s.paragraph(margin, line.Heading, study.Plain)
		s.line(indent, sheet.Columns, widths, line.Cells)
		s.paragraph(indent+margin, line.Note, study.Faint)
	}
	if sheet.Omitted > 0 {
		s.paragraph(margin, fmt.Sprintf("… and %d more in the tables", sheet.Omitted), study.Faint)
	}
}

// fit returns the width of each column, after narrowing the widest until all fit the room.
func fit(sheet *study.Sheet, room int) []int {
	widths := make([]int, len(sheet.Columns))
	excess := -len(gap) - room
	for i, c := range sheet.Columns {
		widths[i] = measure.StringWidth(c.Name)
		for _, line := range sheet.Lines {
			widths[i] = min(screenWidth, max(widths[i], measure.StringWidth(line.Cells[i].Text)))
		}
		excess += widths[i] + len(gap)
	}
	for ; excess > 0; excess-- {
		widths[slices.Index(widths, slices.Max(widths))]--
	}
	return widths
}

// line writes cells side by side, each wrapped to its width.
func (s *screen) line(indent string, columns []study.Column, widths []int, cells []study.Cell) {
	wrapped, height := make([][]string, len(cells)), 0
	for i, cell := range cells {
		wrapped[i] = wrap(cell.Text, widths[i], maxCellLines)
		height = max(height, len(wrapped[i]))
	}
	for y := range height {
		parts := make([]string, len(cells))
		for i, cell := range cells {
			var text string
			if y < len(wrapped[i]) {
				text = wrapped[i][y]
			}
			padding := strings.Repeat(" ", max(0, widths[i]-measure.StringWidth(text)))
			if parts[i] = s.paint(text, cell.Tone) + padding; columns[i].Numeric {
				parts[i] = padding + s.paint(text, cell.Tone)
			}
		}
		s.WriteString(strings.TrimRight(indent+strings.Join(parts, gap), " ") + "\n")
	}
}

// wrap breaks text at spaces where it can, and cuts it short after some lines.
func wrap(text string, width, most int) (lines []string) {
	for text = strings.TrimSpace(text); text != ""; {
		line := measure.Truncate(text, width, "")
		if line == text || line == "" || len(lines) == most-1 {
			return append(lines, measure.Truncate(text, width, "…"))
		}
		if space := strings.LastIndexByte(text[:len(line)+1], ' '); space > 0 {
			line = text[:space]
		}
		lines, text = append(lines, line), strings.TrimSpace(text[len(line):])
	}
	return lines
}

package numfile

import (
	"bytes"
	"encoding/csv"
	"regexp"
	"slices"
	"strconv"
	"strings"
)

// This file sees a page of text as a table.

// cellValue returns about the number in a field, which may be an index such as "12:".
func cellValue(field []byte, hex bool) (float64, bool) {
	field = bytes.TrimSuffix(field, []byte(":"))
	if len(field) == 0 {
		return 0, false
	} else if n, ok := parseNumeral(field); ok && !(hex && n.fraction == nil) {
		return n.real(), true
	}
	x, negative, err := parseInteger(field, hex)
	if negative {
		return -float64(x), err == nil
	}
	return float64(x), err == nil
}

// columns sorts the fields of some lines by their cells.
func (p *page) columns(lines []line) []column {
	var fields [][][]byte
	for _, l := range lines {
		for i, cell := range l.cells {
			for len(fields) <= cell {
				fields = append(fields, nil)
			}
			fields[cell] = append(fields[cell], l.fields[i])
		}
	}
	table := make([]column, len(fields))
	for i := range table {
		// An index beside hex is decimal, and a column of hex may stand among many others.
		hex := slices.ContainsFunc(fields[i], func(f []byte) bool { _, ok := parseNumeral(f); return !ok && isBareHex(f) })
		for _, field := range fields[i] {
			if v, ok := cellValue(field, hex); ok {
				table[i].values = append(table[i].values, v)
			} else if field[0] != '#' {
				table[i].words++
			}
		}
	}
	return table
}

// labelCells returns the cells that hold words, such as dates, beside others that hold numbers.
func (p *page) labelCells() map[int]bool {
	cells, numbers := map[int]bool{}, false
	for i, c := range p.columns(p.lines[min(len(p.lines)/2, mostHeaderLines):min(len(p.lines), 4*mostHeaderLines)]) {
		cells[i] = c.kind() == labels
		numbers = numbers || len(c.values) > c.words
	}
	if !numbers {
		return nil
	}
	return cells
}

// takeNumberedHeader moves a first line such as 0,1,2 to the header, if the
// numbers below make it no chance.
func (p *page) takeNumberedHeader() bool {
	first := p.lines[0]
	names := first.fields
	if len(names) > 1 && p.isWord(names[0]) {
		names = names[1:]
	}
	start := 0
	if string(names[0]) == "1" {
		start = 1
	}
	for i, name := range names {
		if string(name) != strconv.Itoa(start+i) {
			return false
		}
	}
	// One integer alone is as likely a generator's first.
	if len(names) == 1 && first.cells[0] == 0 && (p.notation != reals || start == 1) {
		return false
	}
	counts, all := map[string]float64{}, 0.0
	for field, line := range p.fields() {
		if line > first.number {
			counts[string(field)]++
			all++
		}
	}
	chance := 1.0
	for _, name := range names {
		chance *= (counts[string(name)] + 0.01) / max(1, all)
	}
	blankAboveIndex := first.cells[0] > 0 && len(p.lines) > 1 && p.lines[1].cells[0] == 0 && start == 0
	if !blankAboveIndex && (chance > 2e-6 || all < leastSample) {
		return false
	}
	p.header, p.lines = append(p.header, first), p.lines[1:]
	return true
}

var (
	lineEnds  = regexp.MustCompile(`\r\n?|\n`)
	spacedOut = regexp.MustCompile(`"[^"]*"|\S+`)
)

// table returns the columns of the page. Their names are in the last line above that
// has enough, which may be a comment, as NumPy writes it.
func (p *page) table() []column {
	table, first := p.columns(p.lines), p.lines[0].number
	above := lineEnds.Split(string(p.head), first)
	for _, text := range slices.Backward(above[max(0, len(above)-1-mostHeaderLines) : len(above)-1]) {
		text = strings.TrimLeft(text, "#%! ")
		names := spacedOut.FindAllString(text, -1)
		if p.delimiter != 0 {
			cells := csv.NewReader(strings.NewReader(text))
			cells.Comma, cells.LazyQuotes = rune(p.delimiter), true
			names, _ = cells.Read()
		}
		if len(names) > 0 && len(names) == len(table)-1 { // R gives the index no cell
			names = slices.Insert(names, 0, "")
		}
		if len(names) >= len(table) && strings.TrimSpace(strings.Join(names[len(table):], "")) == "" && names[len(table)-1] != "" {
			for i := range table {
				if table[i].name = strings.Trim(names[i], "\"' \t"); table[i].name == "" {
					table[i].name = unnamed
				}
			}
			break
		}
	}
	return table
}

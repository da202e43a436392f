package numfile

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
)

// How many rows make a pattern more than chance.
const (
	rowsForIndex = 8
	rowsForKind  = 32
)

// allColumns is the value of Column that reads a table as it stands.
const allColumns = "all"

// A column is the start of one in a table.
type column struct {
	name   string
	values []float64
	words  int    // cells that hold something else
	stored string // its type, where each column has its own
}

// A choice says which columns are read: from first up to, and not with, end.
type choice struct{ first, end int }

func (c choice) has(column int) bool { return column >= c.first && column < c.end }

// chooseColumns returns the column that was asked for, or else all but an index if
// they are alike. It drops nothing else, since what differs may be the defect.
func (r *Reader) chooseColumns(table []column) (choice, error) {
	r.tableRead = true
	all := choice{0, math.MaxInt}
	data := withoutIndex(table)
	if r.Column != "" {
		place, err := r.findColumn(table)
		switch {
		case err != nil:
			return all, err
		case place >= 0 && len(table) > 1:
			r.Settings = append(r.Settings, fmt.Sprint("column=", place+1))
			return choice{place, place + 1}, nil
		case data != all:
			r.Settings = append(r.Settings, "column="+allColumns)
		}
		return all, nil
	}
	if data != all {
		r.Found = append(r.Found, "without=index")
		which := "its first column"
		if data.first == 0 {
			which = "its last column"
		} else if data.first > 1 {
			which = fmt.Sprintf("each of its first %d columns", data.first)
		}
		r.notef("%s is an index that counts the lines, and is left out; to test it too, give %s", which, setting("column", allColumns))
	}
	if alike(table[data.first:min(data.end, len(table))]) {
		return data, nil
	}
	example, orAll := len(table)-1, ", or give "+setting("column", allColumns)
	for i, c := range table {
		if kind := c.kind(); kind == integers || kind == fractions {
			example = i
		} else if kind == labels {
			orAll = ""
		}
	}
	return all, fmt.Errorf("its columns differ in kind: %s; say which to test, such as %s%s",
		describe(table), setting("column", table[example].handle(example)), orAll)
}

// findColumn returns the place of Column, or −1 for all. A name goes before a number.
func (r *Reader) findColumn(table []column) (int, error) {
	place := slices.IndexFunc(table, func(c column) bool { return c.name == r.Column })
	if place < 0 {
		place = slices.IndexFunc(table, func(c column) bool { return strings.EqualFold(c.name, r.Column) })
	}
	n, err := strconv.Atoi(r.Column)
	switch {
	case place >= 0 && err == nil && n != place+1:
		r.notef("column %d is read, since its name is %s", place+1, r.Column)
	case place >= 0, strings.EqualFold(r.Column, allColumns):
	case err == nil && n >= 1 && n <= len(table):
		place = n - 1
	default:
		return 0, fmt.Errorf("it has no column %.40q; it has %s", r.Column, describe(table))
	}
	return place, nil
}

// withoutIndex leaves out the first columns if they count the lines or, as R
// prints them, the numbers; and the index that pandas stores last.
func withoutIndex(table []column) choice {
	data := choice{0, math.MaxInt}
	if last := len(table) - 1; last > 0 && table[last].name == "__index_level_0__" {
		data.end = last
	}
	for data.first < min(data.end, len(table)) && table[data.first].counts(len(table)-1) {
		data.first++
	}
	rest := table[data.first:min(data.end, len(table))]
	if !slices.ContainsFunc(rest, func(c column) bool { return len(c.values) > 0 }) {
		data.first = 0 // a counter is all there is
	}
	return data
}

func (c column) counts(others int) bool {
	v := c.values
	// Few lines of a wide table are seen, but then its index has a blank for a name.
	if len(v) < rowsForIndex && (len(v) < 2 || others < 256 || c.name != unnamed) || v[0] != math.Trunc(v[0]) {
		return false
	}
	step := v[1] - v[0]
	for i := range v {
		if v[i] != v[0]+float64(i)*step {
			return false
		}
	}
	return step == 1 || step == float64(others) && step > 0 && v[0] <= 1
}

// unnamed is the name of a column whose neighbours have names.
const unnamed = " "

// The kinds of column.
const (
	tooFew    = ""
	labels    = "text"
	fixed     = "constant"
	ordered   = "in order"
	integers  = "integers"
	fractions = "reals"
)

func (c column) kind() string {
	switch v := c.values; {
	case c.words >= rowsForIndex && c.words > len(v):
		return labels
	case len(v) < rowsForKind:
		return tooFew
	case slices.Min(v) == slices.Max(v):
		return fixed
	case slices.IsSorted(v), slices.IsSortedFunc(v, func(a, b float64) int { return cmp.Compare(b, a) }):
		return ordered
	case integral(v):
		return integers
	}
	return fractions
}

func integral(values []float64) bool {
	return !slices.ContainsFunc(values, func(v float64) bool { return v != math.Trunc(v) })
}

// outside counts the values that are not in [0, 1].
func outside(values []float64) (n int) {
	for _, v := range values {
		if !(v >= 0 && v <= 1) {
			n++
		}
	}
	return n
}

// alike reports whether the columns could all come from one generator, however bad.
func alike(table []column) bool {
	kinds, types := map[string]bool{}, map[string]bool{}
	least, most := math.Inf(1), 0.0
	inUnit, beyond := false, false
	for _, c := range table {
		kind := c.kind()
		if types[c.stored] = true; kind != tooFew {
			kinds[kind] = true
		}
		if kind == integers || kind == fractions {
			// Quantiles, since one stray value is an error with a line, and no other kind.
			v := slices.Sorted(slices.Values(c.values))
			spread := v[len(v)-1-len(v)/16] - v[len(v)/16]
			least, most = min(least, cmp.Or(spread, 1)), max(most, spread)
			inUnit, beyond = inUnit || outside(v) == 0, beyond || outside(v) > len(v)/4
		}
	}
	return len(types) <= 1 && len(kinds) <= 1 && !(most > 8*least) && !(inUnit && beyond)
}

// handle returns what picks the column at this place.
func (c column) handle(place int) string {
	if strings.TrimSpace(c.name) == "" {
		return strconv.Itoa(place + 1)
	} else if quoted := strconv.Quote(c.name); strings.ContainsAny(quoted, ` \()'`) {
		return quoted
	}
	return c.name
}

func describe(table []column) string {
	var texts []string
	for i, c := range table[:min(len(table), mostListed+1)] {
		text := strconv.Itoa(i + 1)
		if strings.TrimSpace(c.name) != "" {
			text += fmt.Sprintf(" %.40q", c.name)
		}
		if kind := c.kind(); kind == labels || kind == fixed {
			text += " (" + kind + ")"
		} else if kind != tooFew {
			digits := 3
			if integral(c.values) {
				digits = 10
			}
			text += fmt.Sprintf(" (%s, %.*g to %.*g)", strings.TrimSpace(c.stored+" "+kind), digits, slices.Min(c.values), digits, slices.Max(c.values))
		}
		texts = append(texts, text)
	}
	return listed(texts)
}

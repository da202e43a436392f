package study

import (
	"encoding/binary"
	"math"
	"slices"
	"strconv"

	"github.com/rnglab/rnglab/internal/table"
)

// Frame is some rows of one table. The zero Frame stands for a missing table.
type Frame struct {
	columns map[string]int
	rows    [][]any
}

// Row is one row of a frame. A column that it lacks reads as null.
type Row struct {
	columns map[string]int
	cells   []any
}

func newFrame(t *table.Table) Frame {
	if t == nil {
		return Frame{}
	}
	f := Frame{map[string]int{}, t.Rows}
	for i, c := range t.Columns {
		f.columns[c.Name] = i
	}
	return f
}

// Get returns a cell, or nil.
func (r Row) Get(column string) any {
	if i, ok := r.columns[column]; ok {
		return r.cells[i]
	}
	return nil
}

// Text returns a cell of text, or "".
func (r Row) Text(column string) string {
	text, _ := r.Get(column).(string)
	return text
}

// Int returns an integer cell, or 0.
func (r Row) Int(column string) int64 {
	n, _ := r.Get(column).(int64)
	return n
}

// Real returns a cell of either numeric type, or NaN.
func (r Row) Real(column string) float64 {
	switch v := r.Get(column).(type) {
	case int64:
		return float64(v)
	case float64:
		return v
	}
	return math.NaN()
}

// Fails reports whether a row of verdicts is a fail.
func (r Row) Fails() bool { return r.Get("verdict") == "fail" }

// Len returns the number of rows.
func (f Frame) Len() int { return len(f.rows) }

// Has reports whether the table has a column.
func (f Frame) Has(column string) bool {
	_, ok := f.columns[column]
	return ok
}

// Filled reports whether some row has a value in a column.
func (f Frame) Filled(column string) bool {
	i, ok := f.columns[column]
	return ok && slices.ContainsFunc(f.rows, func(cells []any) bool { return cells[i] != nil })
}

// First returns the first row, which in an empty frame is all null.
func (f Frame) First() Row {
	if len(f.rows) == 0 {
		return Row{}
	}
	return Row{f.columns, f.rows[0]}
}

// Head returns the first n rows, or all.
func (f Frame) Head(n int) Frame { return Frame{f.columns, f.rows[:min(n, len(f.rows))]} }

// All ranges over the rows.
func (f Frame) All(yield func(Row) bool) {
	for _, cells := range f.rows {
		if !yield(Row{f.columns, cells}) {
			return
		}
	}
}

// Where returns the rows that keep accepts.
func (f Frame) Where(keep func(Row) bool) Frame {
	kept := Frame{columns: f.columns}
	for r := range f.All {
		if keep(r) {
			kept.rows = append(kept.rows, r.cells)
		}
	}
	return kept
}

// With returns the rows that have a value in a column.
func (f Frame) With(column string, value any) Frame {
	return f.Where(func(r Row) bool { return r.Get(column) == value })
}

// Reals returns a column's numbers, without its nulls.
func (f Frame) Reals(column string) (values []float64) {
	for r := range f.All {
		if v := r.Real(column); !math.IsNaN(v) {
			values = append(values, v)
		}
	}
	return values
}

// Varying returns those of the columns that hold more than one value.
func (f Frame) Varying(columns []string) (varying []string) {
	for _, name := range columns {
		i, ok := f.columns[name]
		if ok && slices.ContainsFunc(f.rows, func(cells []any) bool { return cells[i] != f.rows[0][i] }) {
			varying = append(varying, name)
		}
	}
	return varying
}

// InStep reports whether each of two columns determines the other, as length
// and samples do where their product is fixed.
func (f Frame) InStep(a, b string) bool {
	both := len(f.Groups(a, b))
	return both == len(f.Groups(a)) && both == len(f.Groups(b))
}

// independent is Varying, less each column that only keeps step with an earlier one.
func (f Frame) independent(columns []string) (kept []string) {
	for _, name := range f.Varying(columns) {
		if !slices.ContainsFunc(kept, func(earlier string) bool { return f.InStep(earlier, name) }) {
			kept = append(kept, name)
		}
	}
	return kept
}

// together returns the rows with those that agree in a column next to each other.
func (f Frame) together(column string) Frame {
	sorted := Frame{columns: f.columns}
	for _, group := range f.Groups(column) {
		sorted.rows = append(sorted.rows, group.rows...)
	}
	return sorted
}

// Groups splits the rows by their values in columns, in order of first appearance.
func (f Frame) Groups(columns ...string) (groups []Frame) {
	var key []byte
	places := map[string]int{}
	for r := range f.All {
		key = r.appendKey(key[:0], columns)
		place, seen := places[string(key)]
		if !seen {
			place, places[string(key)] = len(groups), len(groups)
			groups = append(groups, Frame{columns: f.columns})
		}
		groups[place].rows = append(groups[place].rows, r.cells)
	}
	return groups
}

// Match returns, for each wanted row of any table, the rows that agree with it
// in columns. It takes one pass.
func (f Frame) Match(wanted []Row, columns ...string) []Frame {
	var key []byte
	places := map[string][]int{}
	matches := make([]Frame, len(wanted))
	for i, r := range wanted {
		key = r.appendKey(key[:0], columns)
		places[string(key)] = append(places[string(key)], i)
		matches[i].columns = f.columns
	}
	for r := range f.All {
		key = r.appendKey(key[:0], columns)
		for _, i := range places[string(key)] {
			matches[i].rows = append(matches[i].rows, r.cells)
		}
	}
	return matches
}

func (r Row) appendKey(key []byte, columns []string) []byte {
	for _, name := range columns {
		switch v := r.Get(name).(type) {
		case int64:
			key = binary.AppendVarint(append(key, 'i'), v)
		case float64:
			key = binary.AppendUvarint(append(key, 'r'), math.Float64bits(v))
		case string:
			key = append(binary.AppendUvarint(append(key, 't'), uint64(len(v))), v...)
		case bool:
			key = strconv.AppendBool(append(key, 'b'), v)
		default:
			key = append(key, 0)
		}
	}
	return key
}

// Firsts returns the first row of each frame.
func Firsts(frames []Frame) []Row {
	rows := make([]Row, len(frames))
	for i, f := range frames {
		rows[i] = f.First()
	}
	return rows
}

// frameOf gathers rows of one table.
func frameOf(rows []Row) (f Frame) {
	for _, r := range rows {
		f.columns, f.rows = r.columns, append(f.rows, r.cells)
	}
	return f
}

// Without returns columns less some.
func Without(columns []string, some ...string) []string {
	return slices.DeleteFunc(slices.Clone(columns), func(name string) bool { return slices.Contains(some, name) })
}

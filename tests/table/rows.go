package table

import (
	"encoding/binary"
	"math"
	"slices"
	"strconv"

	"gonum.org/v1/gonum/stat"
)

// A Row is read by the names of its columns. One that it lacks reads as null.
type Row struct {
	columns map[string]int
	cells   []any
}

// Rows are some rows of one table.
type Rows []Row

// All returns the table's rows. A nil table has none.
func (t *Table) All() Rows {
	if t == nil {
		return nil
	}
	columns, rows := map[string]int{}, make(Rows, len(t.Rows))
	for i, c := range t.Columns {
		columns[c.Name] = i
	}
	for i, cells := range t.Rows {
		rows[i] = Row{columns, cells}
	}
	return rows
}

// Has reports whether the row's table has a column.
func (r Row) Has(column string) bool {
	_, ok := r.columns[column]
	return ok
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

// First returns the first row, or one that is all null.
func (rows Rows) First() Row {
	if len(rows) == 0 {
		return Row{}
	}
	return rows[0]
}

// Where returns the rows that keep accepts.
func (rows Rows) Where(keep func(Row) bool) (kept Rows) {
	for _, r := range rows {
		if keep(r) {
			kept = append(kept, r)
		}
	}
	return kept
}

// With returns the rows that have a value in a column.
func (rows Rows) With(column string, value any) Rows {
	return rows.Where(func(r Row) bool { return r.Get(column) == value })
}

// Reals returns a column's numbers, without its nulls.
func (rows Rows) Reals(column string) (values []float64) {
	for _, r := range rows {
		if v := r.Real(column); !math.IsNaN(v) {
			values = append(values, v)
		}
	}
	return values
}

// Mean returns the mean of Reals, which is NaN if there are none.
func (rows Rows) Mean(column string) float64 { return stat.Mean(rows.Reals(column), nil) }

// Varying returns those of the columns that hold more than one value.
func (rows Rows) Varying(columns []string) []string {
	return slices.DeleteFunc(slices.Clone(columns), func(name string) bool {
		return !slices.ContainsFunc(rows, func(r Row) bool { return r.Get(name) != rows[0].Get(name) })
	})
}

// Groups splits the rows by their values in columns, in order of first appearance.
func (rows Rows) Groups(columns ...string) (groups []Rows) {
	var key []byte
	places := map[string]int{}
	for _, r := range rows {
		key = r.appendKey(key[:0], columns)
		place, seen := places[string(key)]
		if !seen {
			place, places[string(key)], groups = len(groups), len(groups), append(groups, nil)
		}
		groups[place] = append(groups[place], r)
	}
	return groups
}

// Match returns, for each wanted row of any table, the rows that agree with it in columns.
func (rows Rows) Match(wanted Rows, columns ...string) []Rows {
	groups, matches := map[string]Rows{}, make([]Rows, len(wanted))
	for _, group := range rows.Groups(columns...) {
		groups[string(group[0].appendKey(nil, columns))] = group
	}
	for i, r := range wanted {
		matches[i] = groups[string(r.appendKey(nil, columns))]
	}
	return matches
}

func (r Row) appendKey(key []byte, columns []string) []byte {
	for _, name := range columns {
		key = AppendCell(key, r.Get(name))
	}
	return key
}

// AppendCell appends bytes that stand for one value and no other. Manifests hash them, so they never change.
func AppendCell(key []byte, cell any) []byte {
	switch v := cell.(type) {
	case int64:
		return binary.AppendVarint(append(key, 'i'), v)
	case float64:
		return binary.AppendUvarint(append(key, 'r'), math.Float64bits(v))
	case string:
		return append(binary.AppendUvarint(append(key, 't'), uint64(len(v))), v...)
	case bool:
		return strconv.AppendBool(append(key, 'b'), v)
	}
	return append(key, 0)
}

// Package table is what the pipeline and the outputs agree on: flat, typed
// tables, and the result of an experiment.
package table

import "slices"

// Type is the type of a column. A cell is nil or has the Go type named here.
type Type int

// The column types.
const (
	Int  Type = iota // int64
	Real             // float64, finite
	Text             // string
	Bool             // bool
)

// Column declares a column.
type Column struct {
	Name string
	Type Type
	Help string
}

// Table is one file of results.
type Table struct {
	Name    string // the file's name without its ending, such as walk_verdicts
	Columns []Column
	Rows    [][]any
}

// Index returns the position of a column, or −1.
func (t *Table) Index(name string) int {
	return slices.IndexFunc(t.Columns, func(c Column) bool { return c.Name == name })
}

// Cell returns a row's value in a column: nil if it is null or there is no such column.
func (t *Table) Cell(row []any, name string) any {
	if i := t.Index(name); i >= 0 {
		return row[i]
	}
	return nil
}

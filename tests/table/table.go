// Package table is what tests, the pipeline and the outputs agree on: flat,
// typed tables, how to show them, and the result of an experiment.
package table

import (
	"fmt"
	"iter"
	"reflect"
	"regexp"
	"slices"
)

// Type is the type of a column. A cell is nil or has the Go type named here.
type Type int

// The column types.
const (
	Int  Type = iota // int64
	Real             // float64, finite
	Text             // string
	Bool             // bool
)

// Column declares a column, and what it is for. One named x_error holds the standard error of x.
type Column struct {
	Name string
	Type Type
	Help string

	Role     Role
	Exact    string  // of a Statistic or an Aside: the column or parameter that holds what theory gives
	Label    string  // in a report; by default the name
	Floor    float64 // if set, its axis is logarithmic and goes no lower
	Accepted *Band   // what the test's own rule accepts
}

// Role says where a report shows a column. Without one, it is only in the table.
type Role int

// The roles.
const (
	Statistic Role = iota + 1 // stands for its run, in sheets and figures
	Score                     // standard errors from the expected; the Statistic where there is none
	Aside                     // shown beside the Statistic
)

// A Band is an interval, one end of which may be infinite.
type Band struct {
	Low, High float64
	Label     string
}

// Table is one file of results.
type Table struct {
	Name    string // the file's name without its ending, such as walk_verdicts
	Columns []Column
	Rows    [][]any
	// Stream stands in for Rows in a detail table, but only for a caller who has asked for that.
	Stream *Stream
}

// A Stream is rows that are too many to hold at once. It can be read any number of times.
type Stream struct {
	Rows    int
	Batches iter.Seq2[[][]any, error] // in order; an error ends them
}

// Len returns the number of rows. A nil table has none.
func (t *Table) Len() int {
	switch {
	case t == nil:
		return 0
	case t.Stream != nil:
		return t.Stream.Rows
	}
	return len(t.Rows)
}

// Batches yields the rows, whether they are held or a stream.
func (t *Table) Batches() iter.Seq2[[][]any, error] {
	if t.Stream != nil {
		return t.Stream.Batches
	}
	return func(yield func([][]any, error) bool) { yield(t.Rows, nil) }
}

// Gather turns a Stream into Rows.
func (t *Table) Gather() error {
	var rows [][]any
	for batch, err := range t.Batches() {
		if err != nil {
			return err
		}
		rows = append(rows, batch...)
	}
	t.Rows, t.Stream = rows, nil
	return nil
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

// Names are lower case because DuckDB and some file systems fold case.
var plainName = regexp.MustCompile(`^[a-z][a-z0-9_]*$`)

// Check refuses names that cannot be stored, and cells of Rows that do not fit their columns.
func (t *Table) Check() error {
	if !plainName.MatchString(t.Name) || len(t.Columns) == 0 {
		return fmt.Errorf("table %q needs a plain name in lower case, and at least one column", t.Name)
	}
	for i, c := range t.Columns {
		if !plainName.MatchString(c.Name) || t.Index(c.Name) != i {
			return fmt.Errorf("table %s: column %q is repeated or badly named", t.Name, c.Name)
		}
	}
	for i, row := range t.Rows {
		if len(row) != len(t.Columns) {
			return fmt.Errorf("table %s: row %d has %d cells for %d columns", t.Name, i+1, len(row), len(t.Columns))
		}
		for j, cell := range row {
			if cell != nil && reflect.TypeOf(cell) != goTypes[t.Columns[j].Type] {
				return fmt.Errorf("table %s: column %s cannot hold the %T in row %d", t.Name, t.Columns[j].Name, cell, i+1)
			}
		}
	}
	return nil
}

var goTypes = []reflect.Type{Int: reflect.TypeFor[int64](), Real: reflect.TypeFor[float64](), Text: reflect.TypeFor[string](), Bool: reflect.TypeFor[bool]()}

package study

import (
	"slices"

	"github.com/rnglab/rnglab/tests/table"
)

// Filled reports whether some row has a value in a column.
func Filled(rows table.Rows, column string) bool {
	return slices.ContainsFunc(rows, func(r table.Row) bool { return r.Get(column) != nil })
}

// Head returns the first n items, or all.
func Head[S ~[]T, T any](items S, n int) S { return items[:min(n, len(items))] }

// Failing reports whether any of the verdicts is fail.
func Failing(verdicts table.Rows) bool { return slices.ContainsFunc(verdicts, table.Row.Fails) }

// InStep reports whether each of two columns determines the other, as length
// and samples do where their product is fixed.
func InStep(rows table.Rows, a, b string) bool {
	both := len(rows.Groups(a, b))
	return both == len(rows.Groups(a)) && both == len(rows.Groups(b))
}

// independent is Varying, less each column that only keeps step with an earlier one.
func independent(rows table.Rows, columns []string) (kept []string) {
	for _, name := range rows.Varying(columns) {
		if !slices.ContainsFunc(kept, func(earlier string) bool { return InStep(rows, earlier, name) }) {
			kept = append(kept, name)
		}
	}
	return kept
}

// Firsts returns the first row of each group.
func Firsts(groups []table.Rows) (rows table.Rows) {
	for _, group := range groups {
		rows = append(rows, group.First())
	}
	return rows
}

// Without returns columns less some.
func Without(columns []string, some ...string) []string {
	return slices.DeleteFunc(slices.Clone(columns), func(name string) bool { return slices.Contains(some, name) })
}

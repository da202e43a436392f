// Package tablefile writes a table as Parquet or CSV, and reads Parquet back.
package tablefile

import (
	"math"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/rnglab/rnglab/tests/table"
)

// Clean returns t as it will be stored, with null for NaN and ±Inf and with
// text in valid UTF-8; either would spoil a whole file for some readers. It
// leaves t alone, and refuses a table that does not fit its own declaration.
func Clean(t *table.Table) (*table.Table, error) {
	if err := t.Check(); err != nil {
		return nil, err
	}
	if t.Stream != nil {
		return cleanStream(t), nil
	}
	clean := &table.Table{Name: t.Name, Columns: t.Columns, Rows: slices.Clone(t.Rows)}
	for i, row := range t.Rows {
		for j, cell := range row {
			if mended, changed := mend(cell); changed {
				clean.Rows[i] = slices.Clone(clean.Rows[i])
				clean.Rows[i][j] = mended
			}
		}
	}
	return clean, nil
}

// cleanStream cleans each batch as it goes by.
func cleanStream(t *table.Table) *table.Table {
	batches := func(yield func([][]any, error) bool) {
		for rows, err := range t.Batches() {
			batch := &table.Table{Name: t.Name, Columns: t.Columns, Rows: rows}
			if err == nil {
				batch, err = Clean(batch)
			}
			if err != nil {
				yield(nil, err)
				return
			}
			if !yield(batch.Rows, nil) {
				return
			}
		}
	}
	return &table.Table{Name: t.Name, Columns: t.Columns, Stream: &table.Stream{Rows: t.Len(), Batches: batches}}
}

func mend(cell any) (mended any, changed bool) {
	switch v := cell.(type) {
	case float64:
		return nil, math.IsNaN(v) || math.IsInf(v, 0)
	case string:
		if !utf8.ValidString(v) {
			return strings.ToValidUTF8(v, "\uFFFD"), true
		}
	}
	return nil, false
}

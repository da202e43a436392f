// Package tablefile writes a table as Parquet or CSV, and reads Parquet back.
package tablefile

import (
	"fmt"
	"math"
	"regexp"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/rnglab/rnglab/internal/table"
)

// Names are lower case because DuckDB and some file systems fold case.
var plainName = regexp.MustCompile(`^[a-z][a-z0-9_]*$`)

// ValidName reports whether a table or a column may have this name.
func ValidName(name string) bool { return plainName.MatchString(name) }

// Clean returns t as it will be stored, with null for NaN and ±Inf and with
// text in valid UTF-8; either would spoil a whole file for some readers. It
// leaves t alone, and refuses a table that does not fit its own declaration.
func Clean(t *table.Table) (*table.Table, error) {
	if !ValidName(t.Name) || len(t.Columns) == 0 {
		return nil, fmt.Errorf("table %q needs a plain name and at least one column", t.Name)
	}
	for i, c := range t.Columns {
		if !ValidName(c.Name) || t.Index(c.Name) != i {
			return nil, fmt.Errorf("table %s: column %q is repeated or badly named", t.Name, c.Name)
		}
	}
	clean := &table.Table{Name: t.Name, Columns: t.Columns, Rows: slices.Clone(t.Rows)}
	for i, row := range t.Rows {
		if len(row) != len(t.Columns) {
			return nil, fmt.Errorf("table %s: row %d has %d cells for %d columns", t.Name, i+1, len(row), len(t.Columns))
		}
		for j, cell := range row {
			if cell == nil {
				continue
			}
			if !fits(cell, t.Columns[j].Type) {
				return nil, fmt.Errorf("table %s: column %s cannot hold the %T in row %d", t.Name, t.Columns[j].Name, cell, i+1)
			}
			if mended, changed := mend(cell); changed {
				clean.Rows[i] = slices.Clone(clean.Rows[i])
				clean.Rows[i][j] = mended
			}
		}
	}
	return clean, nil
}

func fits(cell any, kind table.Type) bool {
	switch cell.(type) {
	case int64:
		return kind == table.Int
	case float64:
		return kind == table.Real
	case string:
		return kind == table.Text
	case bool:
		return kind == table.Bool
	}
	return false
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

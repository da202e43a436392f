// Package terminal lays a result out as plain text.
package terminal

import (
	"fmt"

	"github.com/rnglab/rnglab/internal/table"
)

// Summary lists a result's tables.
func Summary(r *table.Result, _ bool) string {
	text := r.Folder() + "\n"
	for _, t := range r.Tables {
		text += fmt.Sprintf("  %s: %d rows\n", t.Name, len(t.Rows))
	}
	return text
}

package outputs

import (
	"io"

	"github.com/rnglab/rnglab/outputs/internal/terminal"
	"github.com/rnglab/rnglab/tests/table"
)

// Summary writes a result's verdicts and expectations for a terminal of 100
// columns, in a bounded number of lines however many runs there were.
func Summary(w io.Writer, r *table.Result, color bool) {
	_, _ = io.WriteString(w, terminal.Summary(r, color))
}

// Brief is Summary for a result that is one of many: what was found, and any
// expectations that are unmet.
func Brief(w io.Writer, r *table.Result, color bool) {
	_, _ = io.WriteString(w, terminal.Brief(r, color))
}

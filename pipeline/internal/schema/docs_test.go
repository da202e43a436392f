package schema_test

import (
	"flag"
	"fmt"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/rnglab/rnglab/pipeline/internal/schema"
	"github.com/rnglab/rnglab/tests"
	"github.com/rnglab/rnglab/tests/stattest"
	"github.com/rnglab/rnglab/tests/table"
)

const (
	tablesPage = "../../../docs/tables.md"
	generated  = "<!-- The rest is written by: go test ./pipeline/internal/schema -update -->\n"
)

var update = flag.Bool("update", false, "rewrite the columns in "+tablesPage)

var typeNames = []string{table.Int: "integer", table.Real: "real", table.Text: "text", table.Bool: "boolean"}

// reference lists the columns of every table, and those that tests share only once.
func reference() string {
	var page strings.Builder
	list := func(intro string, columns []table.Column) {
		fmt.Fprintf(&page, "\n%s\n\n| Column | Type | Holds |\n|---|---|---|\n", intro)
		for _, c := range columns {
			fmt.Fprintf(&page, "| `%s` | %s | %s |\n", c.Name, typeNames[c.Type], strings.ReplaceAll(c.Help, "|", `\|`))
		}
	}
	less := func(columns, known []table.Column) []table.Column {
		return slices.DeleteFunc(slices.Clone(columns), func(c table.Column) bool { return slices.Contains(known, c) })
	}
	plain := &stattest.Test{Onset: &stattest.Onset{}}
	key, runs, detail := schema.Key(plain, ""), schema.Runs(plain).Columns, schema.Detail(plain, stattest.Detail{}).Columns
	page.WriteString("\n## Columns that all tests share\n")
	list("**The key** opens the tables of runs, verdicts and onsets. The test's parameters follow it, and `bit` in a bit test.", key)
	list("**`<test>`** has the key and these, with the test's statistics after `seed`.", less(runs, key))
	list("**`<test>_verdicts`** has the key and these.", less(schema.Verdicts(plain).Columns, key))
	list("**`<test>_onsets`** has the key without `length`, and these.", less(schema.Onsets(plain).Columns, key))
	list("**`<test>_expectations`** has no key.", schema.Expectations(plain).Columns)
	list("**`<test>_<detail>`** opens with these.", detail)
	list("**`generator_axes`** has a row for each generator and each of its axes.", schema.GeneratorAxes().Columns)
	page.WriteString("\n## Columns of each test\n")
	for _, t := range tests.All() {
		intro := fmt.Sprintf("### %s\n\n**`%[1]s`**: parameters, then statistics.", t.Name)
		if t.Quorum == stattest.NoVerdict {
			intro += " It gives no verdicts."
		} else if t.Onset != nil {
			intro += " A sweep has onsets."
		}
		list(intro, less(schema.Runs(t).Columns, runs))
		for _, d := range t.Supplements {
			list(fmt.Sprintf("**`%s`**: %s. It has the key, the parameters, `run_id` and `seed`, and then these.", schema.Supplement(t, d).Name, d.Help), d.Columns)
		}
		for _, d := range t.Details {
			list(fmt.Sprintf("**`%s`**: %s.", schema.Detail(t, d).Name, d.Help), d.Columns)
		}
	}
	return page.String()
}

func TestTablesPageHasEveryColumn(t *testing.T) {
	page, err := os.ReadFile(tablesPage)
	if err != nil {
		t.Fatal(err)
	}
	written, columns, _ := strings.Cut(strings.ReplaceAll(string(page), "\r\n", "\n"), generated)
	if *update {
		if err := os.WriteFile(tablesPage, []byte(written+generated+reference()), 0o666); err != nil {
			t.Fatal(err)
		}
	} else if columns != reference() {
		t.Errorf("%s is out of date: run go test ./pipeline/internal/schema -update", tablesPage)
	}
}

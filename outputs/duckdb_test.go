package outputs_test

import (
	"bytes"
	"encoding/json"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"reflect"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/rnglab/rnglab/internal/tooltest"
	"github.com/rnglab/rnglab/outputs"
	"github.com/rnglab/rnglab/tests/table"
)

// duckDB returns the rows of each query, run in dir.
func duckDB(t *testing.T, dir string, queries ...string) (answers [][][]any) {
	node := tooltest.Find(t, "node")
	if _, err := os.Stat("testdata/duckdb/node_modules"); err != nil {
		tooltest.Missing(t, "DuckDB is not installed: run npm ci in outputs/testdata/duckdb")
	}
	script, err := filepath.Abs("testdata/duckdb/query.mjs")
	must(t, err)
	input, err := json.Marshal(queries)
	must(t, err)
	command := exec.Command(node, script)
	command.Dir, command.Stdin, command.Stderr = dir, bytes.NewReader(input), t.Output()
	output, err := command.Output()
	must(t, err)
	must(t, json.Unmarshal(output, &answers))
	return answers
}

// asJSON returns rows as DuckDB's client gives them, with integers as text to keep them exact.
func asJSON(rows ...[]any) [][]any {
	converted := [][]any{}
	for _, row := range rows {
		row = slices.Clone(row)
		for i, cell := range row {
			if n, ok := cell.(int64); ok {
				row[i] = fmt.Sprint(n)
			}
		}
		converted = append(converted, row)
	}
	return converted
}

func literal(cell any) string {
	return "'" + strings.ReplaceAll(fmt.Sprint(cell), "'", "''") + "'"
}

// filters returns a query that counts, for each column, the nulls and the rows
// equal to the last, and the answer to it. Each count is a scan of its own, so
// that DuckDB prunes by whatever statistics the file has.
func filters(t *table.Table, file string) (query string, counts []any) {
	var scans []string
	for i, c := range t.Columns {
		for _, value := range slices.Compact([]any{nil, t.Rows[len(t.Rows)-1][i]}) {
			condition, count := "IS NULL", int64(0)
			if value != nil {
				condition = "= " + literal(value)
			}
			for _, row := range t.Rows {
				if row[i] == value {
					count++
				}
			}
			scans = append(scans, fmt.Sprintf("(SELECT count(*) FROM %s WHERE %q %s)", file, c.Name, condition))
			counts = append(counts, count)
		}
	}
	return "SELECT " + strings.Join(scans, ", "), counts
}

func TestDuckDBReadsEveryTable(t *testing.T) {
	out, big := saveSamples(t), sweep(70_000, "R250", "GGL") // more than one row group
	big.Tables = big.Tables[:1]
	save(t, out, big, outputs.Options{})

	var queries []string
	var want [][][]any
	for _, r := range append(samples(t), big) {
		for _, stored := range r.Tables {
			file := literal(r.Folder() + "/" + stored.Name + ".parquet")
			from := max(0, len(stored.Rows)-1000)
			queries, want = append(queries, fmt.Sprintf("FROM %s OFFSET %d", file, from)), append(want, asJSON(stored.Rows[from:]...))
			if len(stored.Rows) > 0 {
				query, counts := filters(stored, file)
				queries, want = append(queries, query), append(want, asJSON(counts))
			}
		}
	}
	for i, got := range duckDB(t, out, queries...) {
		if !reflect.DeepEqual(got, want[i]) {
			t.Errorf("%.200s gives\n%.400s, not\n%.400s", queries[i], fmt.Sprint(got), fmt.Sprint(want[i]))
		}
	}
}

func TestTheDuckDBSnippetsOfTheDocsRun(t *testing.T) {
	page, err := os.ReadFile(tablesPage)
	must(t, err)
	var queries []string
	for _, match := range regexp.MustCompile("(?s)```sql\r?\n(.*?)```").FindAllSubmatch(page, -1) {
		queries = append(queries, string(match[1]))
	}
	answers := duckDB(t, filepath.Dir(saveSamples(t)), queries...)
	if len(answers) == 0 || slices.ContainsFunc(answers, func(rows [][]any) bool { return len(rows) == 0 }) {
		t.Fatalf("the snippets give %v", answers)
	}
	experiments := map[any]bool{}
	for _, row := range answers[0] {
		experiments[row[0]] = true
	}
	if len(experiments) < 2 {
		t.Errorf("the glob reads only %v", experiments)
	}
}

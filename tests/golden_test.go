package tests

import (
	"bytes"
	"encoding/json"
	"fmt"
	"math"
	"os"
	"testing"

	"github.com/rnglab/rnglab/generators"
	"github.com/rnglab/rnglab/generators/param"
	"github.com/rnglab/rnglab/generators/stream"
)

// A goldenRow is a run and its result, on which two separate plain
// implementations agree. The generators' tests check the rows of streams.
type goldenRow struct {
	Test string
	Run  map[string]any
	Want map[string]any
}

func TestGoldenRows(t *testing.T) {
	data, err := os.ReadFile("testdata/golden.jsonl")
	if err != nil {
		t.Fatal(err)
	}
	decoder := json.NewDecoder(bytes.NewReader(data))
	decoder.UseNumber()
	for line := 1; decoder.More(); line++ {
		var row goldenRow
		if err := decoder.Decode(&row); err != nil {
			t.Fatalf("line %d: %v", line, err)
		}
		if row.Test != "stream" {
			t.Run(fmt.Sprintf("%s/line%d", row.Test, line), row.check)
		}
	}
}

func (golden goldenRow) check(t *testing.T) {
	p := param.Values{}
	for name, value := range golden.Run {
		if number, ok := value.(json.Number); ok {
			value, _ = number.Int64()
		}
		p[name] = value
	}
	if p.Has("bit") {
		p["bits"] = []int64{p.Int("bit")}
	}
	rows := runTest(t, namedTest(t, golden.Test), goldenGenerator(t, p), p.Int("seed"), p).Rows
	if len(rows) != 1 || rows[0].Bit != p.Int("bit") {
		t.Fatalf("%v gave the rows %+v", golden.Run, rows)
	}
	for column, want := range golden.Want {
		got := rows[0].Values[column]
		if column == "rejected" {
			got = rows[0].Rejected
		}
		if !matchesGolden(got, want) {
			t.Errorf("%v: %s = %v, want %v", golden.Run, column, got, want)
		}
	}
}

func goldenGenerator(t *testing.T, p param.Values) *stream.Generator {
	g := namedGenerator(t, p.Text("generator"))
	var err error
	if p.Has("filter") {
		g = applyFilter(t, g, p.Text("filter"))
	}
	g = generators.Decimate(g, p.Int("k"))
	if p.Has("inject_bit") {
		if g, err = generators.Inject(g, p.Int("inject_bit"), p.Int("inject_period")); err != nil {
			t.Fatal(err)
		}
	}
	return g
}

func applyFilter(t *testing.T, g *stream.Generator, name string) *stream.Generator {
	for _, filter := range generators.Filters() {
		if filter.Name == name {
			filtered, err := filter.Apply(g, 0)
			if err != nil {
				t.Fatal(err)
			}
			return filtered
		}
	}
	t.Fatalf("no filter is named %s", name)
	return nil
}

// matchesGolden wants integers exact, and reals to 1 part in 10⁸.
func matchesGolden(got, want any) bool {
	number, ok := want.(json.Number)
	if !ok {
		return got == want
	}
	switch got := got.(type) {
	case int64:
		n, err := number.Int64()
		return err == nil && got == n
	case float64:
		x, err := number.Float64()
		return err == nil && math.Abs(got-x) <= 1e-8*math.Abs(x)
	}
	return false
}

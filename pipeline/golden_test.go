package pipeline

import (
	"bytes"
	"encoding/json"
	"fmt"
	"math"
	"os"
	"testing"
)

// The tests' own golden test calls them directly. This one goes from a spec to its table.
func TestGoldenRowsFromSpecs(t *testing.T) {
	data, err := os.ReadFile("../tests/testdata/golden.jsonl")
	if err != nil {
		t.Fatal(err)
	}
	for line := range bytes.Lines(data) {
		var golden struct {
			Test      string
			Run, Want map[string]any
		}
		decoder := json.NewDecoder(bytes.NewReader(line))
		decoder.UseNumber()
		if err := decoder.Decode(&golden); err != nil {
			t.Fatal(err)
		}
		if golden.Test == "stream" {
			continue
		}
		runs := result(t, Options{}, specOf(golden.Test, golden.Run)).Table(golden.Test)
		for column, want := range golden.Want {
			if got := runs.Cell(runs.Rows[0], column); !matches(got, want) {
				t.Errorf("%s %v: %s is %v, want %v", golden.Test, golden.Run, column, got, want)
			}
		}
	}
}

func specOf(test string, run map[string]any) string {
	generator, params, inject := map[string]any{}, map[string]any{}, map[string]any{}
	spec := map[string]any{"test": test, "rule": "thesis", "generators": generator, "params": params}
	for key, value := range run {
		switch key {
		case "generator":
			generator["use"] = value
		case "filter":
			generator[key] = value
		case "k":
			spec[key] = value
		case "seed":
			spec["seeds"] = value
		case "inject_bit", "inject_period":
			inject[key[len("inject_"):]], spec["inject"] = value, inject
		case "bit":
			params["bits"] = value
		default:
			params[key] = value
		}
	}
	text, _ := json.Marshal(spec)
	return string(text)
}

// matches holds reals to 1 part in 10⁸, and all else exactly.
func matches(got, want any) bool {
	if x, isReal := got.(float64); isReal {
		if number, ok := want.(json.Number); ok {
			y, _ := number.Float64()
			return math.Abs(x-y) <= 1e-8*math.Abs(y)
		}
	}
	return fmt.Sprint(got) == fmt.Sprint(want)
}

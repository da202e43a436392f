package algorithm

import (
	"bytes"
	"encoding/json"
	"os"
	"slices"
	"testing"

	"github.com/rnglab/rnglab/generators/internal/filter"
	"github.com/rnglab/rnglab/generators/stream"
)

func thesisGenerator(t testing.TB, name string) *stream.Generator {
	t.Helper()
	i := slices.IndexFunc(thesisNamed, func(n stream.Named) bool { return n.Name == name })
	if i < 0 {
		t.Fatalf("no generator %s", name)
	}
	return thesisNamed[i].New()
}

func openAt(t testing.TB, g *stream.Generator, seed int64) stream.Source {
	t.Helper()
	source, err := g.Open(t.Context(), stream.Start{Seed: seed})
	if err != nil {
		t.Fatal(err)
	}
	return source
}

func takeNumbers(t testing.TB, source stream.Source, n int) []uint64 {
	t.Helper()
	numbers := make([]uint64, n)
	if _, err := source.Fill(numbers); err != nil {
		t.Fatal(err)
	}
	return numbers
}

func TestThesisStreamsAreGolden(t *testing.T) {
	data, err := os.ReadFile("../../../tests/testdata/golden.jsonl")
	if err != nil {
		t.Fatal(err)
	}
	seen := map[string]bool{}
	for line := range bytes.Lines(data) {
		if !bytes.Contains(line, []byte(`"test": "stream"`)) || bytes.Contains(line, []byte(`"filter"`)) {
			continue
		}
		var row struct {
			Run struct {
				Generator string
				K, Seed   int64
			}
			Want struct {
				First         []uint64
				TenThousandth uint64 `json:"ten_thousandth"`
			}
		}
		if err := json.Unmarshal(line, &row); err != nil {
			t.Fatal(err)
		}
		seen[row.Run.Generator] = true
		got := takeNumbers(t, openAt(t, filter.Decimate(thesisGenerator(t, row.Run.Generator), row.Run.K), row.Run.Seed), 10_000)
		if !slices.Equal(got[:3], row.Want.First) || got[9999] != row.Want.TenThousandth {
			t.Errorf("%+v: got %v … %d, want %+v", row.Run, got[:3], got[9999], row.Want)
		}
	}
	if len(seen) != len(thesisNamed) {
		t.Errorf("golden rows cover %d of %d generators", len(seen), len(thesisNamed))
	}
}

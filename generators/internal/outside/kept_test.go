package outside

import (
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"testing"

	"github.com/rnglab/rnglab/generators/internal/numfile"
	"github.com/rnglab/rnglab/generators/stream"
)

func TestKeptNumbersAreThoseOfTheFile(t *testing.T) {
	var text []byte
	var want []uint64
	for i := range uint64(20_000) {
		text, want = fmt.Appendln(text, i*7919%1000), append(want, i*7919%1000)
	}
	path := filepath.Join(t.TempDir(), "numbers.txt")
	if err := os.WriteFile(path, text, 0o600); err != nil {
		t.Fatal(err)
	}
	in, err := Open(t.Context(), path, nil, numfile.Layout{Range: stream.Range{Max: 999}})
	if err != nil {
		t.Fatal(err)
	}
	before := allKept.Load()
	for slice := range 5 {
		source, err := in.Generator.Open(t.Context(), stream.Start{Slice: slice, Slices: 5})
		if err != nil {
			t.Fatal(err)
		}
		got := make([]uint64, 4001)
		if n, err := source.Fill(got); !errors.Is(err, io.EOF) || !slices.Equal(got[:n], want[4000*slice:][:4000]) {
			t.Errorf("slice %d: %d numbers, %v", slice, n, err)
		}
	}
	if allKept.Load() == before {
		t.Error("nothing was kept")
	}
}

package outputs_test

import (
	"path/filepath"
	"testing"

	"github.com/rnglab/rnglab/internal/table"
	"github.com/rnglab/rnglab/outputs"
)

func samples(t *testing.T) []*table.Result {
	r := sweep(30, "R250")
	r.Name = "other"
	return []*table.Result{r}
}

func saveSamples(t *testing.T) (out string) {
	out = filepath.Join(t.TempDir(), "results")
	for _, r := range samples(t) {
		save(t, out, r, outputs.Options{})
	}
	return out
}

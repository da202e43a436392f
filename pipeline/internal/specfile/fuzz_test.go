package specfile

import (
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/rnglab/rnglab/pipeline/internal/matrix"
)

var (
	placedError = regexp.MustCompile(`^my\.yaml(:[1-9]\d*:[1-9]\d*: \S|: too many errors)`)
	// Outside sources would open whatever path the fuzzer makes up.
	outside = regexp.MustCompile(`(?i)p.?a.?t.?h|c.?o.?m.?m.?a.?n.?d`)
)

func FuzzParse(f *testing.F) {
	for _, text := range builtInSpecs(f) {
		f.Add(text, true)
	}
	for _, text := range []string{clean, layered, head + "k: &k [1]\nexclude: {<<: {seed: *k}}\ninject: {bit: 1, period: [2, 3]}"} {
		f.Add(text, false)
	}
	f.Fuzz(func(t *testing.T, text string, quick bool) {
		if outside.MatchString(text) {
			return
		}
		profile := map[bool]string{true: "quick"}[quick]
		e, err := parse(text, profile)
		if err != nil {
			for line := range strings.Lines(err.Error()) {
				if !placedError.MatchString(line) {
					t.Fatalf("an error has no place: %q", line)
				}
			}
			return
		}
		if ids := runIDs(e); len(ids) == 0 || len(ids) > matrix.MostRuns || !slices.Equal(ids, runIDs(mustParse(t, text, profile))) {
			t.Fatalf("%d runs, or others on a second reading", len(ids))
		}
	})
}

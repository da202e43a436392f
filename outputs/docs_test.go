package outputs_test

import (
	"encoding/json"
	"os"
	"strings"
	"testing"

	"github.com/rnglab/rnglab/outputs"
)

const tablesPage = "../docs/tables.md"

func TestTablesPageHasEveryFieldOfTheManifest(t *testing.T) {
	page, err := os.ReadFile(tablesPage)
	must(t, err)
	r := withMarkup()
	r.Profile, r.SpecText = "quick", []byte("test: walk")
	var manifest map[string]any
	must(t, json.Unmarshal([]byte(contents(t, save(t, t.TempDir(), r, outputs.Options{}))["manifest.json"]), &manifest))
	for field := range manifest {
		if !strings.Contains(string(page), "`"+field+"`") {
			t.Errorf("%s lacks %s", tablesPage, field)
		}
	}
}

package generators

import (
	"os"
	"strings"
	"testing"

	"github.com/rnglab/rnglab/generators/internal/algorithm"
)

func TestTheManualNamesEverything(t *testing.T) {
	page, err := os.ReadFile("../docs/generators.md")
	if err != nil {
		t.Fatal(err)
	}
	var names []string
	for _, named := range Named() {
		names = append(names, named.Name)
	}
	for _, family := range algorithm.Families {
		names = append(names, family.Type)
		for _, d := range family.Params {
			names = append(names, d.Name)
		}
	}
	for _, name := range names {
		if text := string(page); !strings.Contains(text, "`"+name+"`") && !strings.Contains(text, "`"+name+": ") {
			t.Errorf("docs/generators.md does not mention %s", name)
		}
	}
}

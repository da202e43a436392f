package specfile

import (
	"bytes"
	"encoding/json"
	"io/fs"
	"os"
	"regexp"
	"slices"
	"strings"
	"sync"
	"testing"

	"github.com/santhosh-tekuri/jsonschema/v6"
	"gopkg.in/yaml.v3"

	"github.com/rnglab/rnglab/experiments"
	"github.com/rnglab/rnglab/pipeline/catalog"
	"github.com/rnglab/rnglab/pipeline/spec"
)

var compiledSchema = sync.OnceValues(func() (*jsonschema.Schema, error) {
	document, err := jsonschema.UnmarshalJSON(bytes.NewReader(JSONSchema(catalog.BuiltIn())))
	if err != nil {
		return nil, err
	}
	compiler := jsonschema.NewCompiler()
	if err := compiler.AddResource("urn:rnglab:spec", document); err != nil {
		return nil, err
	}
	return compiler.Compile("urn:rnglab:spec")
})

// validate checks a spec against the JSON Schema, as an editor does.
func validate(t *testing.T, text string) error {
	t.Helper()
	schema, err := compiledSchema()
	if err != nil {
		t.Fatal(err)
	}
	var tree any
	if err := yaml.Unmarshal([]byte(text), &tree); err != nil {
		t.Fatal(err)
	}
	asJSON, err := json.Marshal(tree)
	if err != nil {
		t.Fatal(err)
	}
	instance, err := jsonschema.UnmarshalJSON(bytes.NewReader(asJSON))
	if err != nil {
		t.Fatal(err)
	}
	return schema.Validate(instance)
}

// builtInSpecs returns the text of each embedded spec by its path.
func builtInSpecs(t testing.TB) map[string]string {
	specs := map[string]string{}
	err := fs.WalkDir(experiments.FS, ".", func(path string, entry fs.DirEntry, err error) error {
		if err != nil || entry.IsDir() {
			return err
		}
		text, err := experiments.FS.ReadFile(path)
		specs[path] = string(text)
		return err
	})
	if err != nil {
		t.Fatal(err)
	}
	return specs
}

// parseEveryProfile requires text to be a valid spec, to us and to an editor.
func parseEveryProfile(t *testing.T, file, text string) {
	t.Helper()
	if err := validate(t, text); err != nil {
		t.Error(err)
	}
	var top struct{ Profiles map[string]any }
	if err := yaml.Unmarshal([]byte(text), &top); err != nil {
		t.Fatal(err)
	}
	profiles := []string{""}
	for name := range top.Profiles {
		profiles = append(profiles, name)
	}
	for _, profile := range profiles {
		if _, err := Parse(spec.Source{Catalog: catalog.BuiltIn(), File: file, Text: []byte(text), Profile: profile}); err != nil {
			t.Errorf("profile %q:\n%v", profile, err)
		}
	}
}

func TestBuiltInSpecsAreValid(t *testing.T) {
	for path, text := range builtInSpecs(t) {
		t.Run(path, func(t *testing.T) {
			parseEveryProfile(t, path, text)
			if !strings.Contains(text, "\n  quick:") {
				t.Error("there is no quick profile")
			}
		})
	}
}

func TestTheDocumentedSpecsAreValid(t *testing.T) {
	page, err := os.ReadFile("../../../docs/spec.md")
	if err != nil {
		t.Fatal(err)
	}
	examples := regexp.MustCompile("(?s)```yaml\r?\n(.*?)```").FindAllSubmatch(page, -1)
	if len(examples) == 0 {
		t.Fatal("the page has no example")
	}
	for _, example := range examples {
		parseEveryProfile(t, "example.yaml", string(example[1]))
	}
	for _, key := range slices.Concat(specKeys, profileKeys, expectKeys) {
		if !bytes.Contains(page, []byte("`"+key+"`")) {
			t.Errorf("the page does not mention %s", key)
		}
	}
}

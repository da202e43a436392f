package pipeline

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"sync"

	"github.com/rnglab/rnglab/pipeline/catalog"
	"github.com/rnglab/rnglab/pipeline/internal/matrix"
	"github.com/rnglab/rnglab/pipeline/internal/specfile"
	"github.com/rnglab/rnglab/pipeline/spec"
)

var builtIn = sync.OnceValue(catalog.BuiltIn)

// orBuiltIn gives a nil catalogue its meaning.
func orBuiltIn(c *catalog.Catalog) *catalog.Catalog { return cmp.Or(c, builtIn()) }

// Load reads and expands a spec. Its error lists every mistake found.
func Load(source Source) (*Experiment, error) {
	source.Catalog = orBuiltIn(source.Catalog)
	return specfile.Parse(source)
}

// LoadGenerator reads one generator: a name, or a definition as in a spec.
func LoadGenerator(source Source) (*spec.Generator, error) {
	source.Catalog = orBuiltIn(source.Catalog)
	return specfile.ParseGenerator(source)
}

// mostMistakes is how many an error lists.
const mostMistakes = 50

// expanding returns what step makes, or the mistakes that it meets.
func expanding[T any](c *catalog.Catalog, step func(*matrix.Expander) *T) (*T, error) {
	var mistakes []error
	made := step(&matrix.Expander{Source: Source{Dir: ".", Catalog: orBuiltIn(c)}, Report: func(_ matrix.Place, _ string, err error) {
		if len(mistakes) < mostMistakes && !slices.ContainsFunc(mistakes, func(e error) bool { return e.Error() == err.Error() }) {
			mistakes = append(mistakes, err)
		}
	}})
	if mistakes != nil {
		return nil, errors.Join(mistakes...)
	}
	return made, nil
}

// Expand is Load for a spec that a program made. A nil catalogue is the built-in one.
func Expand(c *catalog.Catalog, s *spec.Spec) (*Experiment, error) {
	if cause := matrix.FolderNameFault(s.Name); cause != "" {
		return nil, fmt.Errorf("the spec's name %.60q %s", s.Name, cause)
	}
	if len(s.Blocks) == 0 || slices.ContainsFunc(s.Blocks, func(b *spec.Block) bool { return len(b.Generators) == 0 }) {
		return nil, errors.New("a spec needs a block, and each block a generator")
	}
	return expanding(c, func(x *matrix.Expander) *Experiment { return x.Expand(s) })
}

// Build is LoadGenerator for a definition that a program made.
func Build(c *catalog.Catalog, d *spec.Definition) (*spec.Generator, error) {
	return expanding(c, func(x *matrix.Expander) *spec.Generator { return x.Build(d) })
}

// Marshal writes an experiment's spec as YAML, which Load reads back from the current folder.
func Marshal(e *Experiment) ([]byte, error) { return specfile.Write(e.Spec) }

// Schema is SchemaOf the built-in catalogue.
func Schema() []byte { return SchemaOf(nil) }

// SchemaOf returns the JSON Schema of a spec.
func SchemaOf(c *catalog.Catalog) []byte { return specfile.JSONSchema(orBuiltIn(c)) }

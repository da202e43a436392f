// Package catalog gathers all that a spec or a command can name.
package catalog

import (
	"errors"
	"fmt"
	"io/fs"
	"path"
	"slices"
	"strings"
	"sync"

	"github.com/rnglab/rnglab/experiments"
	"github.com/rnglab/rnglab/generators"
	"github.com/rnglab/rnglab/generators/stream"
	"github.com/rnglab/rnglab/internal/suggest"
	"github.com/rnglab/rnglab/pipeline/internal/schema"
	"github.com/rnglab/rnglab/tests"
	"github.com/rnglab/rnglab/tests/stattest"
)

// A Catalog is tests, generators and specs. Any part may be empty.
type Catalog struct {
	Tests      []*stattest.Test
	Generators []stream.Named
	Families   []*stream.Family
	Filters    []*stream.Filter
	Specs      []fs.FS // in which GROUP/NAME.yaml is the spec GROUP/NAME
}

// BuiltIn returns rnglab's own.
func BuiltIn() *Catalog {
	c := &Catalog{tests.All(), slices.Clone(generators.Named()), generators.Families(), generators.Filters(), []fs.FS{experiments.FS}}
	for i, g := range c.Generators {
		c.Generators[i].New = sync.OnceValue(g.New) // so that specs share what it precomputes
	}
	return c
}

// Join returns the entries of all parts. It refuses a name that is taken, and a test that is not whole.
func Join(parts ...*Catalog) (*Catalog, error) {
	c := new(Catalog)
	for _, p := range parts {
		*c = Catalog{
			append(c.Tests, p.Tests...), append(c.Generators, p.Generators...), append(c.Families, p.Families...),
			append(c.Filters, p.Filters...), append(c.Specs, p.Specs...),
		}
	}
	faults := []error{
		repeated("test", c.Tests, func(t *stattest.Test) string { return t.Name }),
		repeated("generator", c.Generators, func(g stream.Named) string { return g.Name }),
		repeated("family", c.Families, func(f *stream.Family) string { return f.Type }),
		repeated("filter", c.Filters, func(f *stream.Filter) string { return f.Name }),
		repeated("spec", c.SpecNames(), strings.ToLower),
	}
	for _, t := range c.Tests {
		if err := schema.Check(t); err != nil {
			faults = append(faults, fmt.Errorf("the test %s: %w", t.Name, err))
		}
	}
	return c, errors.Join(faults...)
}

func repeated[T any](what string, items []T, name func(T) string) error {
	for i, item := range items {
		if slices.ContainsFunc(items[:i], func(other T) bool { return strings.EqualFold(name(other), name(item)) }) {
			return fmt.Errorf("the catalogue has more than one %s named %s", what, name(item))
		}
	}
	return nil
}

// Test returns the test of that name, in any letter case.
func (c *Catalog) Test(name string) (*stattest.Test, error) {
	return suggest.Choose("test", name, c.Tests, func(t *stattest.Test) string { return t.Name })
}

// Family returns the family of that type.
func (c *Catalog) Family(name string) (*stream.Family, error) {
	return suggest.Choose("type", name, c.Families, func(f *stream.Family) string { return f.Type })
}

// Filter returns the filter of that name.
func (c *Catalog) Filter(name string) (*stream.Filter, error) {
	return suggest.Choose("filter", name, c.Filters, func(f *stream.Filter) string { return f.Name })
}

// Generator returns the generator of that name or alias.
func (c *Catalog) Generator(name string) (stream.Named, error) {
	if i := slices.IndexFunc(c.Generators, func(g stream.Named) bool { return g.Is(name) }); i >= 0 {
		return c.Generators[i], nil
	}
	return suggest.Choose("generator", name, c.Generators, func(g stream.Named) string { return g.Name })
}

// GeneratorNames returns the names of the Generators.
func (c *Catalog) GeneratorNames() (names []string) {
	for _, g := range c.Generators {
		names = append(names, g.Name)
	}
	return names
}

// SpecNames returns names such as thesis/walk.
func (c *Catalog) SpecNames() (names []string) {
	for _, specs := range c.Specs {
		files, _ := fs.Glob(specs, "*/*.yaml")
		for _, file := range files {
			names = append(names, strings.TrimSuffix(file, ".yaml"))
		}
	}
	return names
}

// SpecsAndGroups returns the names of the groups, and then SpecNames.
func (c *Catalog) SpecsAndGroups() (names []string) {
	for _, name := range c.SpecNames() {
		names = append(names, path.Dir(name))
	}
	return append(slices.Compact(names), c.SpecNames()...)
}

// Spec returns the text of the spec with one of those names, or nil.
func (c *Catalog) Spec(name string) []byte {
	for _, specs := range c.Specs {
		if text, err := fs.ReadFile(specs, name+".yaml"); err == nil {
			return text
		}
	}
	return nil
}

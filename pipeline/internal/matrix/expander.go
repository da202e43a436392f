// Package matrix checks a spec and expands it into runs. It finds every mistake
// that it can, and touches no output.
package matrix

import (
	"fmt"
	"path/filepath"
	"strings"
	"unicode"

	"github.com/rnglab/rnglab/pipeline/spec"
)

// The limits of a spec.
const (
	MostRuns  = 1_000_000
	MostDepth = 32
	mostState = 512 << 20 // bytes that the generators of one run hold
)

// A Place is a value of a key of a *Block, *Definition or *Expectation. Its later fields may be zero.
type Place struct {
	In    any
	Key   string
	Value any
}

// An Expander builds each generator once, however often it is asked to.
type Expander struct {
	Source spec.Source // for its Catalog and Extra
	// Report gets each mistake. Those with one place and subject, unless that is "", are the same to a reader.
	Report func(at Place, subject string, err error)
	// Dry is for what is checked but will not run: it starts no program and reads no file.
	Dry bool

	failures int
	built    map[*spec.Definition][]*spec.Generator
	depth    int
}

func (x *Expander) fail(at Place, subject string, err error) {
	x.failures++
	x.Report(at, subject, err)
}

func (x *Expander) errorf(at Place, format string, args ...any) {
	x.fail(at, "", fmt.Errorf(format, args...))
}

// Expand returns the experiment, which is not to be run if a mistake was reported.
func (x *Expander) Expand(s *spec.Spec) *spec.Experiment {
	e := &spec.Experiment{Spec: s, Source: x.Source, Name: s.Name, Description: s.Description}
	e.Source.Profile = s.Profile
	blocks := x.checkAll(s.Blocks)
	x.checkExcluded(s, blocks)
	m := x.expand(blocks)
	x.prepare(m, e)
	if len(m.setups) > 0 {
		x.bindExpectations(e)
	}
	e.Resolved = resolved(e, blocks)
	return e
}

// FolderNameFault says why a name cannot be part of a folder's, or returns "".
func FolderNameFault(name string) string {
	switch {
	case strings.TrimSpace(name) == "":
		return "is empty"
	case len(name) > 100:
		return "is over 100 bytes long"
	case strings.HasPrefix(name, "."):
		return "starts with a dot"
	case strings.ContainsAny(name, `/\`) || !filepath.IsLocal(name):
		return "is a path"
	case strings.Contains(name, "@"):
		return "has an @, which marks a profile"
	case strings.ContainsFunc(name, unicode.IsControl):
		return "has a control character"
	case strings.EqualFold(name, "index.html") || strings.EqualFold(name, "manifest.json"):
		return "is that of a file in the output folder"
	}
	return ""
}

package battery

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/rnglab/rnglab/internal/param"
	"github.com/rnglab/rnglab/internal/stattest"
	"github.com/rnglab/rnglab/internal/stream"
	"github.com/rnglab/rnglab/pipeline"
)

// A block is one line of a spec's matrix.
type block struct {
	test   *stattest.Test
	view   *view
	k      int64 // 0 to leave it out
	params param.Values
}

// span is a range of lengths, in a spec's notation.
type span struct{ from, to, step int64 }

func (s span) String() string {
	return fmt.Sprintf("{from: %d, to: %d, step: %d}", s.from, s.to, s.step)
}

type spec struct {
	name, description string
	seed              int64
	blocks            []block
}

// source names the subjects' generators as they are already built, since a
// pipe cannot be opened twice and a file should not be hashed twice.
func (s spec) source() pipeline.Source {
	extra := map[string]*stream.Generator{}
	text := s.text(func(s *Subject) string {
		extra[s.Name+" as given"] = s.Generator
		return quote(s.Name + " as given")
	})
	return pipeline.Source{File: s.name, Text: text, Extra: extra}
}

// text writes the spec, with what use returns for each subject.
func (s spec) text(use func(*Subject) string) []byte {
	var views []*view
	for _, b := range s.blocks {
		if !slices.Contains(views, b.view) {
			views = append(views, b.view)
		}
	}
	text := fmt.Appendf(nil, "name: %s\ndescription: %s\nseeds: [%d]\ngenerators:\n", quote(s.name), quote(s.description), s.seed)
	for _, v := range views {
		text = fmt.Appendf(text, "  - %s\n", v.definition(use(v.subject)))
	}
	text = append(text, "matrix:\n"...)
	for _, b := range s.blocks {
		text = fmt.Appendf(text, "  - {test: %s", b.test.Name)
		if len(views) > 1 {
			text = fmt.Appendf(text, ", generators: [%s]", quote(b.view.name))
		}
		if b.view.alpha != alpha {
			text = fmt.Appendf(text, ", alpha: %g", b.view.alpha)
		}
		if b.k > 0 {
			text = fmt.Appendf(text, ", k: %d", b.k)
		}
		var params []string
		for _, d := range b.test.Params {
			if b.params.Has(d.Name) {
				params = append(params, fmt.Sprintf("%s: %v", d.Name, b.params[d.Name]))
			}
		}
		text = fmt.Appendf(text, ", params: {%s}}\n", strings.Join(params, ", "))
	}
	return text
}

func (v *view) definition(use string) string {
	text := fmt.Sprintf("{name: %s, use: %s", quote(v.name), use)
	if len(v.filters) > 0 {
		text += ", filter: [" + strings.Join(v.filters, ", ") + "]"
	}
	return text + "}"
}

// quote keeps text text: every escape that Go writes means the same in YAML.
func quote(text string) string { return strconv.Quote(text) }

package study

import (
	"fmt"
	"slices"
	"strings"

	"github.com/rnglab/rnglab/internal/number"
	"github.com/rnglab/rnglab/tests/table"
)

// maxNamed bounds the generators that a sentence names, and the sentences of one kind.
const maxNamed = 12

// sentences writes "A and B fail …" for subjects that share what is said of them.
type sentences struct {
	order    []predicate
	subjects map[predicate][]subject
	mentions map[string]int // by generator
}

type subject struct{ generator, label string }

type predicate struct {
	verb, rest string
	tone       Tone
}

func (s *sentences) add(of table.Row, label, verb, rest string, tone Tone) {
	p := predicate{verb, rest, tone}
	if s.subjects == nil {
		s.subjects, s.mentions = map[predicate][]subject{}, map[string]int{}
	}
	if s.mentions[Generator(of)]++; verb+rest == "" { // so that what is said of its other settings is not said of all
		return
	}
	if s.subjects[p] == nil {
		s.order = append(s.order, p)
	}
	s.subjects[p] = append(s.subjects[p], subject{Generator(of), label})
}

// names returns a predicate's subjects. A generator for which it holds in every
// one of several settings is named once.
func (s *sentences) names(p predicate) (names []string) {
	here := map[string]int{}
	for _, x := range s.subjects[p] {
		here[x.generator]++
	}
	for _, x := range s.subjects[p] {
		if n := here[x.generator]; n > 1 && n == s.mentions[x.generator] {
			x.label = x.generator
		}
		names = append(names, x.label)
	}
	return slices.Compact(names)
}

// write puts the bad news first.
func (s *sentences) write() (cells []Cell) {
	shown := Prefer(s.order, maxNamed, func(p predicate) bool { return p.tone == Bad })
	for _, bad := range []bool{true, false} {
		for _, p := range shown {
			if (p.tone == Bad) == bad {
				names := s.names(p)
				text := List(names, maxNamed) + " " + verb(names, p.verb) + " " + p.rest
				if p.verb == "" { // it is in the rest, in the singular
					text = choose(len(names) > 1, "Each of ", "") + List(names, maxNamed) + " " + p.rest
				}
				cells = append(cells, Cell{strings.TrimSpace(text) + ".", p.tone})
			}
		}
	}
	if more := len(s.order) - len(shown); more > 0 {
		cells = append(cells, Cell{fmt.Sprintf("The tables hold %s.", number.Count(more, "more such finding")), Faint})
	}
	return cells
}

func verb(subjects []string, plural string) string {
	if len(subjects) > 1 {
		return plural
	}
	return plural + choose(strings.HasSuffix(plural, "s"), "es", "s")
}

package report

import (
	"cmp"
	"slices"

	"github.com/rnglab/rnglab/internal/number"
	"github.com/rnglab/rnglab/outputs/internal/study"
)

const maxLeads = 3

// A card is an experiment in the index.
type card struct {
	Entry
	Link string
	SVG  []byte
}

// A story is the experiments that have one title and one profile.
type story struct {
	title            string
	Profile, Opening string
	Cites            []string
	Total            study.Tally
	Leads            []card
	Chapters         []*chapter
	cards            []card
}

type chapter struct {
	Heading, Introduction string
	Cards                 []card
}

// tell adds a card to its story and chapter, or begins them.
func tell(stories []*story, c card) []*story {
	told, profile := c.Result.Story, c.Result.Profile
	if told.Title == "" {
		profile = "" // what is in no story is listed together
	}
	s := findOrAdd(&stories, &story{title: told.Title, Profile: profile}, func(s *story) bool { return s.title == told.Title && s.Profile == profile })
	s.Opening, s.cards = cmp.Or(s.Opening, told.Opening), append(s.cards, c)
	s.Total.Add(c.Abstract.Expectations)
	if cite := c.Result.Cite; cite != "" && !slices.Contains(s.Cites, cite) {
		s.Cites = append(s.Cites, cite)
	}
	if told.Lead != "" && c.SVG != nil && len(s.Leads) < maxLeads {
		s.Leads = append(s.Leads, c)
	}
	part := findOrAdd(&s.Chapters, &chapter{Heading: told.Chapter}, func(part *chapter) bool { return part.Heading == told.Chapter })
	part.Introduction, part.Cards = cmp.Or(part.Introduction, told.Introduction), append(part.Cards, c)
	return stories
}

func findOrAdd[T any](all *[]T, fresh T, is func(T) bool) T {
	if i := slices.IndexFunc(*all, is); i >= 0 {
		return (*all)[i]
	}
	*all = append(*all, fresh)
	return fresh
}

// Title returns the story's, or else counts its experiments.
func (s *story) Title() string { return cmp.Or(s.title, number.Count(len(s.cards), "experiment")) }

// A grid has a line for each generator, and a cell in it for each test.
type grid struct {
	Tests   []string
	Lines   []*gridLine
	Omitted int
	Doubts  bool // some failure is not confirmed
}

type gridLine struct {
	Generator string
	Cells     []gridCell
}

type gridCell struct {
	study.Mark
	Link string // to the report that shows it; "" if the test was not run
}

// weight orders cells from not run to a confirmed failure.
func (c gridCell) weight() int {
	return slices.Index([]bool{c.Link == "", !c.Fails, !c.Confirmed, true}, true)
}

func (l *gridLine) failures() (n int) {
	for _, cell := range l.Cells {
		n += max(0, cell.weight()-1)
	}
	return n
}

const maxGridLines = 80

// Grid returns the story's generators by its tests, those that fail most first. It is nil if it would have one cell or none.
func (s *story) Grid() *grid {
	g, lines := new(grid), map[string]*gridLine{}
	for _, c := range s.cards {
		for _, mark := range c.Abstract.Marks {
			findOrAdd(&g.Tests, mark.Test, func(test string) bool { return test == mark.Test })
		}
	}
	for _, c := range s.cards {
		for _, mark := range c.Abstract.Marks {
			line := lines[mark.Generator]
			if line == nil {
				line = &gridLine{Generator: mark.Generator, Cells: make([]gridCell, len(g.Tests))}
				lines[mark.Generator], g.Lines = line, append(g.Lines, line)
			}
			if cell, here := &line.Cells[slices.Index(g.Tests, mark.Test)], (gridCell{mark, c.Link}); here.weight() > cell.weight() {
				*cell = here
			}
		}
	}
	if len(g.Tests)*len(g.Lines) < 2 {
		return nil
	}
	slices.SortStableFunc(g.Lines, func(a, b *gridLine) int { return cmp.Compare(b.failures(), a.failures()) })
	for _, line := range g.Lines {
		g.Doubts = g.Doubts || slices.ContainsFunc(line.Cells, func(c gridCell) bool { return c.Fails && !c.Confirmed })
	}
	g.Lines, g.Omitted = study.Head(g.Lines, maxGridLines), max(0, len(g.Lines)-maxGridLines)
	return g
}

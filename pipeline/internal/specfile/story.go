package specfile

import (
	"strings"

	"github.com/rnglab/rnglab/generators/param"
	"github.com/rnglab/rnglab/tests/table"
)

var orderDecl = param.Decl{Name: "order", Min: 1, Help: "its place in the story; those without one come last, by name"}

type storyText struct {
	key, help string
	text      *string
}

// storyTexts returns the keys of `story` but for order, each with its field of s.
func storyTexts(s *table.Story) []storyText {
	return []storyText{
		{"title", "of the story; specs that share one are told together", &s.Title},
		{"opening", "the story's first paragraph, which one of its specs gives", &s.Opening},
		{"chapter", "the heading that it stands under", &s.Chapter},
		{"introduction", "the chapter's first paragraph, which one of its specs gives", &s.Introduction},
		{"figure", "which of its figures stands for it, by the file's name without .svg", &s.Figure},
		{"lead", "a caption, with which that figure opens the story", &s.Lead},
	}
}

func (r *reader) story(n *node) (s table.Story) {
	if n == nil || isNull(n) {
		return s
	}
	known := []string{orderDecl.Name}
	for _, t := range storyTexts(&s) {
		known = append(known, t.key)
	}
	f := r.fields(n, "story", known...)
	for _, t := range storyTexts(&s) {
		*t.text = r.prose(f[t.key], t.key)
	}
	if order := f[orderDecl.Name]; order != nil {
		s.Order, _ = r.one(order, orderDecl).(int64)
	}
	if s.Introduction != "" && s.Chapter == "" {
		r.errorf(f["introduction"], "introduction is that of a chapter, so give chapter too; the story's own is opening")
	}
	return s
}

// prose reads text for people, which may be absent.
func (r *reader) prose(n *node, what string) string {
	if n == nil || isNull(n) {
		return ""
	}
	text, _ := r.text(n, what)
	return strings.TrimSpace(text)
}

func writeStory(s table.Story) *node {
	if s == (table.Story{}) {
		return nil
	}
	m := newMapping(0).set(orderDecl.Name, s.Order)
	for _, t := range storyTexts(&s) {
		m.set(t.key, *t.text)
	}
	return m.node
}

func storySchema() object {
	keys := object{orderDecl.Name: valueSchema(orderDecl)}
	for _, t := range storyTexts(new(table.Story)) {
		keys[t.key] = help(t.help, scalar())
	}
	return closed(keys)
}

package specfile

import (
	"testing"

	"github.com/rnglab/rnglab/pipeline/spec"
	"github.com/rnglab/rnglab/tests/table"
)

func TestAStoryIsReadAndWrittenAndChangesNoRun(t *testing.T) {
	text := head + "cite: A paper.\nstory: {title: T, opening: O, chapter: C, introduction: I, order: 2, figure: F, lead: 'L: 1'}"
	parseEveryProfile(t, "my.yaml", text)
	e := mustParse(t, text, "")
	written, err := Write(e.Spec)
	if err != nil {
		t.Fatal(err)
	}
	want := table.Story{Title: "T", Opening: "O", Chapter: "C", Introduction: "I", Order: 2, Figure: "F", Lead: "L: 1"}
	for _, e := range []*spec.Experiment{e, mustParse(t, string(written), "")} {
		if e.Spec.Story != want || e.Spec.Cite != "A paper." {
			t.Errorf("got %+v and %q", e.Spec.Story, e.Spec.Cite)
		}
		equal(t, runIDs(e), runIDs(mustParse(t, head, ""))...)
	}
}

func TestMistakesInAStory(t *testing.T) {
	refused(t, map[string]string{
		head + "story: {chaptre: C}":      `3:9: unknown key "chaptre" in story; did you mean "chapter"?`,
		head + "story: {order: 0}":        "3:16: order",
		head + "story: {introduction: I}": "3:23: introduction is that of a chapter",
		head + "story: once upon a time":  "3:8: story",
		head + "cite: [A, B]":             "3:7: cite must be a single value",
	})
}

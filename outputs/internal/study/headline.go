package study

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/rnglab/rnglab/internal/number"
	"github.com/rnglab/rnglab/tests/table"
)

// maxInHeadline bounds the generators that a headline names.
const maxInHeadline = 6

// Headline says the whole result in one sentence, and in another what is not the generators' fault.
func (s *Study) Headline() string {
	var excuses []string
	for _, t := range s.Tests {
		excuses = append(excuses, t.excuses()...)
	}
	excuses = Head(slices.Compact(excuses), 2)
	blameless := !slices.ContainsFunc(s.Tests, func(t *Test) bool { return t.culprits() != nil })
	switch {
	case len(excuses) == 0 || len(s.Judged()[0].Injections) > 0:
		return s.verdictInWords()
	case blameless && !slices.ContainsFunc(s.Tests, func(t *Test) bool { return len(t.fair()) > 0 }):
		return strings.Join(excuses, " ")
	case blameless:
		return strings.Join(excuses, " ") + " Otherwise " + lowerEvery.Replace(s.verdictInWords())
	}
	return s.verdictInWords() + " " + strings.Join(excuses, " ")
}

var lowerEvery = strings.NewReplacer("Both generators", "both generators", "All ", "all ")

func (s *Study) verdictInWords() string {
	judged, all := s.Judged(), names(s.generators())
	if len(judged) == 0 {
		return fmt.Sprintf("%s of %s, with no verdict.", choose(count(s.Tests, func(t *Test) bool { return t.Figures == nil }) == 0, "Pictures", "Measurements"), cmp.Or(List(all, maxInHeadline), "nothing"))
	}
	if len(judged) == 1 {
		if text := cmp.Or(judged[0].reachOfDetection(), judged[0].onsets(), judged[0].onlyCulprit()); text != "" {
			return text
		}
	}
	failed := map[string]bool{}
	var failedTests []*Test
	for _, t := range judged {
		culprits := t.culprits()
		for _, name := range culprits {
			failed[name] = true
		}
		if culprits != nil {
			failedTests = append(failedTests, t)
		}
	}
	culprits, tests := slices.DeleteFunc(slices.Clone(all), func(name string) bool { return !failed[name] }), testsInWords(judged)
	every := choose(len(all) == 2, "Both", fmt.Sprint("All ", len(all)))
	switch {
	case len(all) == 1 && len(culprits) == 0:
		return fmt.Sprintf("%s passes %s.", all[0], choose(len(judged) > maxListedTests, "all ", "")+tests)
	case len(all) == 1 && len(judged) == 1:
		return fmt.Sprintf("%s fails %s%s.", all[0], tests, judged[0].someSettings())
	case len(all) == 1:
		return fmt.Sprintf("%s fails %s.", all[0], testsInWords(failedTests))
	case len(culprits) == 0:
		return fmt.Sprintf("%s generators pass %s.", every, tests)
	case len(judged) > 1:
		tests = "at least one of " + number.Count(len(judged), "test")
	}
	if len(culprits) < len(all) {
		every = fmt.Sprintf("%d of %d", len(culprits), len(all))
	}
	return fmt.Sprintf("%s generators %s %s: %s.", every, verb(culprits, "fail"), tests, List(culprits, maxInHeadline))
}

func names(rows table.Rows) (all []string) {
	for _, r := range rows {
		all = append(all, Generator(r))
	}
	return all
}

// reachOfDetection is the headline of a search for planted defects, or "".
func (t *Test) reachOfDetection() string {
	var planted, found int
	var reaches []int64
	for _, s := range t.Injections {
		planted, found, reaches = planted+len(s.Points), found+count(s.Points, failing), append(reaches, s.sure())
	}
	switch {
	case planted == 0:
		return ""
	case found == planted || slices.Min(reaches) == 0:
		return fmt.Sprintf("The %s test finds %d of %s.", t.Name, found, number.Count(planted, "planted defect"))
	}
	var periods []string
	for _, reach := range slices.Compact(slices.Sorted(slices.Values(reaches))) {
		periods = append(periods, t.Int(reach))
	}
	return fmt.Sprintf("The %s test finds every planted defect up to period %s%s.",
		t.Name, join(periods, 3, " or "), choose(len(periods) > 1, ", depending on the setting", ""))
}

// onsets is the headline where every generator that fails has an onset, or "".
func (t *Test) onsets() string {
	var parts []string
	culprits := t.culprits()
	if len(t.Sweeps) == 0 || len(culprits) > maxInHeadline || len(t.Singles) > 0 || len(t.Verdicts.With("k", int64(1))) < len(t.Verdicts) {
		return ""
	}
	for _, name := range culprits {
		var earliest int64
		for _, s := range t.Sweeps {
			if onset := s.Onset.Int("onset"); Generator(s.Row) == name && onset > 0 && (earliest == 0 || onset < earliest) {
				earliest = onset
			}
		}
		if earliest == 0 {
			return ""
		}
		opening := fmt.Sprintf("%s fails the %s test from %s %s on", name, t.Name, t.Sweeps[0].Axis, t.Int(earliest))
		parts = append(parts, choose(parts == nil, opening, name+" from "+t.Int(earliest)))
	}
	return choose(parts == nil, "", List(parts, maxInHeadline)+".")
}

// onlyCulprit is the headline where one generator fails and the test can say how, or "".
func (t *Test) onlyCulprit() string {
	failed := t.fair().Where(table.Row.Fails)
	if len(failed.Groups(stream...)) != 1 {
		return ""
	}
	says := t.explanation(t.Runs.Match(failed[:1], stream...)[0])
	return choose(says == "", "", fmt.Sprintf("%s fails the %s test: it %s.", t.Labels(failed[:1])[0], t.Name, says))
}

// someSettings qualifies the failure of the only generator.
func (t *Test) someSettings() string {
	switch failed := len(t.Singles.Where(table.Row.Fails)); {
	case len(t.Bits) == 1:
		return " in " + t.bitsInWords(t.Bits[0])
	case len(t.Singles) == len(t.Verdicts) && failed < len(t.Singles):
		return " " + t.partly(t.Singles)
	}
	return ""
}

const maxListedTests = 4

func testsInWords(tests []*Test) string {
	if len(tests) > maxListedTests {
		return number.Count(len(tests), "test")
	}
	var names []string
	for _, t := range tests {
		names = append(names, t.Name)
	}
	return "the " + List(names, maxListedTests) + choose(len(names) == 1, " test", " tests")
}

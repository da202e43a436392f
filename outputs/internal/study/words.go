package study

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/rnglab/rnglab/internal/number"
	"github.com/rnglab/rnglab/tests/table"
)

// Findings says what the test found, a sentence at a time.
func (t *Test) Findings() []Cell {
	if len(t.Injections) > 0 && !Failing(t.Verdicts.With("inject_period", nil)) {
		return t.injectionsInWords() // any other runs are only their reference
	}
	return slices.Concat(t.singlesInWords(), t.bitSeriesInWords(), t.sweepsInWords(), t.explanations(), t.injectionsInWords())
}

// explanations gives the test's own words on each stream.
func (t *Test) explanations() []Cell {
	var s sentences
	groups := t.Runs.Groups(stream...)
	groups = Prefer(groups, 10*maxNamed, Rejected)
	for i, label := range t.Labels(Firsts(groups), t.Params()...) {
		s.add(groups[i][0], label, "", t.explanation(groups[i]), choose(Rejected(groups[i]), Bad, Plain))
	}
	return s.write()
}

func (t *Test) explanation(own table.Rows) string {
	if t.Explain == nil || len(own) == 0 {
		return ""
	}
	return Printable(t.Explain(own, t.Runs).Says)
}

// Rejected reports whether any of the runs is.
func Rejected(runs table.Rows) bool { return runs.With("rejected", true) != nil }

func (t *Test) singlesInWords() []Cell {
	var s sentences
	groups, setting := t.Singles.Groups("generator"), ""
	if len(t.Sweeps) > 0 { // so that this is not read as a verdict on the sweeps
		setting = " in the runs outside a sweep"
	}
	for _, verdicts := range groups {
		name, everywhere := Generator(verdicts.First()), choose(len(verdicts) > 1, "in every setting tried", "")
		if len(verdicts) == 1 && len(groups) <= maxNamed {
			everywhere = t.evidence(verdicts.First())
		}
		switch len(verdicts.Where(table.Row.Fails)) {
		case 0:
			s.add(verdicts.First(), name, "pass", strings.TrimSpace(setting), Good)
		case len(verdicts):
			s.add(verdicts.First(), name, "fail", strings.TrimSpace(everywhere+setting), Bad)
		default:
			s.add(verdicts.First(), name, "fail", t.partly(verdicts)+setting, Bad)
		}
	}
	return s.write()
}

// evidence says how strongly a verdict fails.
func (t *Test) evidence(verdict table.Row) string {
	if scores := t.In(table.Score); len(scores) > 0 && t.Statistic.Exact != "" {
		if off := math.Abs(t.Runs.Match(table.Rows{verdict}, t.Key...)[0].Mean(scores[0].Name)); off >= 3 {
			return fmt.Sprintf("with its %s %s standard errors from the exact value", t.Label(t.Statistic), t.Real(off, 2))
		}
	}
	return choose(verdict.Real("log10_p") < -3, "with a corrected p of "+t.P(verdict.Real("log10_p")), "")
}

// partly says which of one generator's verdicts fail, by the column that decides it if one does.
func (t *Test) partly(verdicts table.Rows) string {
	failed := len(verdicts.Where(table.Row.Fails))
	for _, name := range verdicts.Varying(t.Key) {
		var bad, good []string
		groups := verdicts.Groups(name)
		for _, group := range groups {
			if value := group.First().Get(name); value != nil && len(group.Where(table.Row.Fails)) == len(group) {
				bad = append(bad, t.Cell(value))
			} else if !Failing(group) {
				good = append(good, t.Cell(value))
			}
		}
		if len(bad)+len(good) == len(groups) {
			good = Without(good, t.Cell(nil))
			return fmt.Sprintf("at %s = %s", name, List(bad, maxNamed)) + choose(len(good) > 0, ", but not at "+join(good, maxNamed, " or "), "")
		}
	}
	return fmt.Sprintf("in %d of %d settings", failed, len(verdicts))
}

func (t *Test) bitsInWords(s Series) string {
	return choose(count(s.Points, failing) == 1, "bit ", "bits ") + t.ranges(s, failing)
}

func (t *Test) bitSeriesInWords() []Cell {
	var s sentences
	verdicts := t.Verdicts.Match(Rows(t.Bits), Without(t.Key, "bit")...)
	for i, label := range t.Labels(Rows(t.Bits), "bit") {
		width := t.result.Widths[t.Bits[i].Row.Text("generator")]
		if failed := verdicts[i].Where(table.Row.Fails); len(failed) > 0 && len(failed.Where(t.lacksBits)) == len(failed) {
			s.add(t.Bits[i].Row, label, "fail", fmt.Sprintf("only where the test reads past the last bit, %d", width), Plain)
		} else if t.Bits[i].Fails() {
			s.add(t.Bits[i].Row, label, "fail", "in "+t.bitsInWords(t.Bits[i]), Bad)
		} else {
			s.add(t.Bits[i].Row, label, "pass", "in every bit read", Good)
		}
	}
	return s.write()
}

func (t *Test) sweepsInWords() []Cell {
	if len(t.Sweeps) == 0 {
		return nil
	}
	var s sentences
	axis, found := t.Sweeps[0].Axis, false
	for i, label := range t.Labels(Rows(t.Sweeps), axis) {
		sweep := t.Sweeps[i]
		from, to := sweep.Span()
		switch onset := sweep.Onset.Int("onset"); {
		case onset == from:
			s.add(sweep.Row, label, "fail", fmt.Sprintf("already at the shortest %s tried, %s", axis, t.Int(from)), Bad)
		case onset > 0:
			s.add(sweep.Row, label, "fail", fmt.Sprintf("from %s %s on", axis, t.Int(onset))+t.noise(sweep), Bad)
		case sweep.Fails():
			s.add(sweep.Row, label, "fail", fmt.Sprintf("at %s %s, but never three times running", axis, t.ranges(sweep, failing)), Wary)
		default:
			s.add(sweep.Row, label, "pass", fmt.Sprintf("at every %s tried, up to %s", axis, t.Int(to)), Good)
		}
		found = found || sweep.Onset.Int("onset") > 0
	}
	if found {
		return append(s.write(), Cell{"Each such onset is an upper bound on the generator's correlation length, and more samples tighten it.", Faint})
	}
	return s.write()
}

// noise says how far sampling noise could move a sweep's onset.
func (t *Test) noise(s Series) string {
	low, high := s.Onset.Int("onset_low"), s.Onset.Int("onset_high")
	if low == 0 || high <= low {
		return ""
	}
	return fmt.Sprintf(" (sampling noise allows %s to %s)", t.Int(low), t.Int(high))
}

func (t *Test) injectionsInWords() (cells []Cell) {
	shown := t.Injections[:min(len(t.Injections), maxNamed)]
	for i, label := range t.Labels(Rows(shown), "inject_period", "bit") {
		points := shown[i].Points
		found, sure := count(points, failing), shown[i].sure()
		text := fmt.Sprintf("the defect is found at %d of the %s tried", found, number.Count(len(points), "period"))
		if sure > 0 {
			text += ", and at every one up to " + t.Int(sure)
		}
		cells = append(cells, Cell{Text: fmt.Sprintf("Planted in %s, %s.", label, text)})
	}
	return cells
}

// Caveats says what a reader of the verdicts should keep in mind.
func (s *Study) Caveats() (cells []Cell) {
	var verdicts, alarms, wrapped int
	var short []string
	for _, t := range s.Tests {
		exceeding := t.Runs.With("period_exceeded", true)
		wrapped, short = wrapped+len(exceeding.Groups("run_id")), append(short, names(Firsts(exceeding.Groups("generator")))...)
		if t.ByThesis() && len(t.Injections) == 0 {
			failed := t.Verdicts.Where(table.Row.Fails)
			verdicts, alarms = verdicts+len(failed), alarms+len(failed)-len(failed.Where(failsOtherwise))
		}
	}
	if alarms > 0 {
		cells = append(cells, Cell{fmt.Sprintf("Verdicts follow the thesis's rule, which raises some false alarms; the calibrated rule confirms %d of its %s.", verdicts-alarms, number.Count(verdicts, "failure")), Faint})
	}
	if wrapped > 0 {
		slices.Sort(short)
		cells = append(cells, Cell{fmt.Sprintf("%s of %s drew more numbers than the generator's period, and so saw some twice.",
			number.Count(wrapped, "run"), List(slices.Compact(short), maxInHeadline)), Wary})
	}
	if len(s.Judged()) > maxListedTests {
		cells = append(cells, Cell{"A pass says only that a test found nothing at this size.", Faint})
	}
	return cells
}

// Footnotes explains the conventions that the sheets use.
func (s *Study) Footnotes() (notes []string) {
	add := func(note string, needed func(*Test) bool) {
		if slices.ContainsFunc(s.Tests, needed) {
			notes = append(notes, note)
		}
	}
	add("A verdict's p is the smallest over its seeds, corrected for all of that generator's rows.", func(t *Test) bool { return Filled(t.Singles, "log10_p") })
	add("Bit 1 is the most significant.", func(t *Test) bool { return t.Runs.First().Has("bit") })
	add("An onset is the first length from which the verdict is fail three times running.", func(t *Test) bool { return t.Sweeps != nil })
	add("A bracket holds the standard error of the last digits.", func(t *Test) bool { return Filled(t.Runs, t.Statistic.Name+"_error") })
	return notes
}

// InBrief says in one sentence who fails the test.
func (t *Test) InBrief() []Cell {
	names := t.culprits()
	if len(names) == 0 {
		return []Cell{{"no generator fails.", Good}}
	}
	return []Cell{{List(names, maxNamed) + " " + verb(names, "fail") + ".", Bad}}
}

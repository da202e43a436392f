package study

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/rnglab/rnglab/internal/number"
)

// Findings says what the test found, a sentence at a time.
func (t *Test) Findings() []Cell {
	switch {
	case t.Runs.Has("cycle"):
		return t.cyclesInWords()
	case t.Runs.Has("merit"):
		return append(t.singlesInWords(), t.planesInWords()...)
	case len(t.Injections) > 0 && t.Verdicts.With("inject_period", nil).Where(Row.Fails).Len() == 0:
		return t.injectionsInWords() // any other runs are only their reference
	}
	return slices.Concat(t.singlesInWords(), t.energyInWords(), t.bitSeriesInWords(), t.sweepsInWords(), t.injectionsInWords())
}

func (t *Test) singlesInWords() []Cell {
	var s sentences
	groups, setting := t.Singles.Groups("generator"), ""
	if len(t.Sweeps) > 0 { // so that this is not read as a verdict on the sweeps
		setting = " in the runs outside a sweep"
	}
	for _, verdicts := range groups {
		name, everywhere := Generator(verdicts.First()), choose(verdicts.Len() > 1, "in every setting tried", "")
		if verdicts.Len() == 1 && len(groups) <= maxNamed {
			everywhere = t.evidence(verdicts.First())
		}
		switch verdicts.Where(Row.Fails).Len() {
		case 0:
			s.add(verdicts.First(), name, "pass", strings.TrimSpace(setting), Good)
		case verdicts.Len():
			s.add(verdicts.First(), name, "fail", strings.TrimSpace(everywhere+setting), Bad)
		default:
			s.add(verdicts.First(), name, "fail", t.partly(verdicts)+setting, Bad)
		}
	}
	return s.write()
}

// evidence says how strongly a verdict fails.
func (t *Test) evidence(verdict Row) string {
	if t.Runs.Has("energy_sigmas") {
		if off := math.Abs(Mean(t.Runs.Match([]Row{verdict}, t.Key...)[0].Reals("energy_sigmas"))); off >= 3 {
			return "with an energy " + t.Real(off, 2) + " standard errors from the exact one"
		}
	}
	return choose(verdict.Real("log10_p") < -3, "with p = "+t.P(verdict.Real("log10_p")), "")
}

// partly says which of one generator's verdicts fail, by the column that decides it if one does.
func (t *Test) partly(verdicts Frame) string {
	failed := verdicts.Where(Row.Fails).Len()
	for _, name := range verdicts.Varying(t.Key) {
		var bad, good []string
		groups := verdicts.Groups(name)
		for _, group := range groups {
			if value := group.First().Get(name); value != nil && group.Where(Row.Fails).Len() == group.Len() {
				bad = append(bad, t.Cell(value))
			} else if group.Where(Row.Fails).Len() == 0 {
				good = append(good, t.Cell(value))
			}
		}
		if len(bad)+len(good) == len(groups) {
			good = Without(good, t.Cell(nil))
			return fmt.Sprintf("at %s = %s", name, List(bad, maxNamed)) + choose(len(good) > 0, ", but not at "+join(good, maxNamed, " or "), "")
		}
	}
	return fmt.Sprintf("in %d of %d settings", failed, verdicts.Len())
}

// energyInWords says how far off the autocorrelation times are where a simulation goes wrong.
func (t *Test) energyInWords() []Cell {
	if !t.Runs.Has("tau_energy") {
		return nil
	}
	key := Without(t.Key, stream...)
	sound := t.Runs.With("rejected", false).Groups(key...)
	if len(sound) == 0 {
		return nil
	}
	wrong := t.Runs.With("rejected", true).Match([]Row{sound[0].First()}, key...)[0].Groups(t.Key...)
	var parts []string
	for i, label := range t.Labels(Firsts(wrong[:min(len(wrong), 6)])) {
		if off := 100 * (Mean(wrong[i].Reals("tau_energy"))/Mean(sound[0].Reals("tau_energy")) - 1); math.Abs(off) >= 1 {
			parts = append(parts, fmt.Sprintf("%.0f%% %s with %s", math.Abs(off), choose(off < 0, "lower", "higher"), label))
		}
	}
	if len(parts) == 0 {
		return nil
	}
	return []Cell{{"Against the runs that were not rejected, the energy's autocorrelation time comes out " + List(parts, 6) + ".", Plain}}
}

// Mean returns NaN for no values.
func Mean(values []float64) (mean float64) {
	for _, v := range values {
		mean += v
	}
	return mean / float64(len(values))
}

func (t *Test) bitsInWords(s Series) string {
	return choose(count(s.Points, failing) == 1, "bit ", "bits ") + t.ranges(s, failing)
}

func (t *Test) bitSeriesInWords() []Cell {
	var s sentences
	for i, label := range t.Labels(Rows(t.Bits), "bit") {
		if t.Bits[i].Fails() {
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

// cyclesInWords says how soon each stream repeats.
func (t *Test) cyclesInWords() []Cell {
	var s sentences
	groups := t.Runs.Groups(stream...)
	for i, label := range t.Labels(Firsts(groups), Without(t.Key, stream...)...) {
		var lengths []string
		for _, cycle := range slices.Compact(slices.Sorted(slices.Values(groups[i].Reals("cycle")))) {
			lengths = append(lengths, t.Int(int64(cycle)))
		}
		if lengths == nil {
			s.add(groups[i].First(), label, "show", "no cycle within "+t.Int(int64(slices.Max(groups[i].Reals("samples"))))+" numbers", Good)
			continue
		}
		by := choose(len(lengths) > 1 || len(groups[i].Reals("cycle")) < groups[i].Len(), ", depending on the seed", "")
		s.add(groups[i].First(), label, "fall", "into a cycle of length "+join(lengths, 4, " or ")+by, Bad)
	}
	return s.write()
}

// planesInWords names the dimension in which each failing generator is worst.
func (t *Test) planesInWords() (cells []Cell) {
	groups := t.Runs.With("rejected", true).Groups(stream...)
	for i, label := range t.Labels(Firsts(groups[:min(len(groups), maxNamed)]), "dimension") {
		worst := slices.MinFunc(slices.Collect(groups[i].All), func(a, b Row) int { return cmp.Compare(a.Real("merit"), b.Real("merit")) })
		cells = append(cells, Cell{fmt.Sprintf("%s is worst in %d dimensions, where its points lie on planes %s apart.",
			label, worst.Int("dimension"), t.Real(worst.Real("distance"), 2)), Plain})
	}
	return cells
}

// Caveats says what a reader of the verdicts should keep in mind.
func (s *Study) Caveats() (cells []Cell) {
	var verdicts, alarms, wrapped int
	var short []string
	for _, t := range s.Tests {
		if t.Runs.Has("cycle") { // it is meant to go round
			continue
		}
		exceeding := t.Runs.With("period_exceeded", true)
		wrapped, short = wrapped+len(exceeding.Groups("run_id")), append(short, names(Firsts(exceeding.Groups("generator")))...)
		if t.ByThesis() && len(t.Injections) == 0 {
			failed := t.Verdicts.Where(Row.Fails)
			verdicts, alarms = verdicts+failed.Len(), alarms+failed.Len()-failed.Where(failsOtherwise).Len()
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
	add("A verdict's p is the smallest over its seeds, corrected for all of that generator's rows.", func(t *Test) bool { return t.Singles.Filled("log10_p") })
	add("Bit 1 is the most significant.", func(t *Test) bool { return t.Runs.Has("bit") })
	add("An onset is the first length from which the verdict is fail three times running.", func(t *Test) bool { return t.Sweeps != nil })
	add("A bracket holds the standard error of the last digits.", func(t *Test) bool { return len(t.estimates()) > 0 && t.estimates()[0] == t.Statistic() })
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

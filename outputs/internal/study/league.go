package study

import (
	"cmp"
	"maps"
	"slices"
	"strings"

	"github.com/rnglab/rnglab/tests/table"
)

// stream is the columns that say which numbers a test read.
var stream = []string{"generator", "k", "inject_bit", "inject_period"}

// Standing is how one stream did in all the tests.
type Standing struct {
	Label    string
	Verdicts []table.Rows // by test, in the order of Judged
	Failed   []string

	bits  map[int64]bool // those read, and whether they failed
	sweep *Series        // the one with the earliest onset
}

// Standings returns one for each stream, in the order of the spec.
func (s *Study) Standings() (standings []*Standing) {
	judged := s.Judged()
	known := map[string]*Standing{}
	of := func(t *Test, r table.Row) *Standing {
		key := Generator(r) + "\n" + t.Settings(r, stream)
		if known[key] == nil {
			label := Generator(r)
			if settings := t.Settings(r, stream); settings != "" {
				label += " (" + settings + ")"
			}
			known[key] = &Standing{Label: label, Verdicts: make([]table.Rows, len(judged)), bits: map[int64]bool{}}
			standings = append(standings, known[key])
		}
		return known[key]
	}
	for i, t := range judged {
		for _, verdicts := range t.Verdicts.Groups(stream...) {
			standing := of(t, verdicts.First())
			standing.Verdicts[i] = verdicts
			if Failing(verdicts) {
				standing.Failed = append(standing.Failed, t.Name)
			}
			for _, r := range verdicts {
				if bit := r.Int("bit"); bit > 0 {
					standing.bits[bit] = standing.bits[bit] || r.Fails()
				}
			}
		}
		for _, sweep := range t.Sweeps {
			standing, onset := of(t, sweep.Row), sweep.Onset.Int("onset")
			if onset > 0 && (standing.sweep == nil || onset < standing.sweep.Onset.Int("onset")) {
				standing.sweep = &sweep
			}
		}
	}
	return standings
}

// Fails reports whether the stream failed any test.
func (s *Standing) Fails() bool { return len(s.Failed) > 0 }

// Ranked returns at most limit standings, from the fewest tests failed to the most.
func Ranked(standings []*Standing, limit int) []*Standing {
	ranked := Prefer(standings, limit, (*Standing).Fails)
	slices.SortStableFunc(ranked, func(a, b *Standing) int { return cmp.Compare(len(a.Failed), len(b.Failed)) })
	return ranked
}

func (s *Standing) failingBits() string {
	if len(s.bits) == 0 {
		return "–"
	}
	bits := Series{Axis: "bit"}
	for _, bit := range slices.Sorted(maps.Keys(s.bits)) {
		bits.Points = append(bits.Points, Point{At: bit, Fails: s.bits[bit]})
	}
	return (&Test{}).ranges(bits, failing)
}

// League returns one sheet over all the tests, or nil unless several give
// verdicts. It has a line for each stream or, with one generator, for each test.
func (s *Study) League(limit int) *Sheet {
	judged := s.Judged()
	if len(judged) < 2 {
		return nil
	}
	if len(s.generators()) == 1 {
		return s.byTest(limit)
	}
	all := s.Standings()
	shown := Ranked(all, limit)
	sheet := &Sheet{Title: "League table", Lines: make([]Line, len(shown)), Omitted: len(all) - len(shown)}
	sheet.addText("generator", false, func(i int) string { return shown[i].Label })
	sheet.addColumn("verdict", false, func(i int) Cell { return verdictCell(shown[i].Fails()) })
	sheet.addText("tests failed", false, func(i int) string {
		if len(shown[i].Failed) == len(judged) {
			return "all"
		}
		return cmp.Or(strings.Join(shown[i].Failed, ", "), "none")
	})
	sheet.addText("failing bits", false, func(i int) string { return shown[i].failingBits() })
	sheet.addText("correlation length", true, func(i int) string {
		if shown[i].sweep == nil {
			return "–"
		}
		return "≤ " + judged[0].Cell(shown[i].sweep.Onset.Get("onset"))
	})
	return sheet
}

func (s *Study) byTest(limit int) *Sheet {
	type entry struct {
		test     *Test
		label    string
		verdicts table.Rows
	}
	var all []entry
	for _, standing := range s.Standings() {
		for i, t := range s.Judged() {
			if verdicts := standing.Verdicts[i]; len(verdicts) > 0 {
				all = append(all, entry{t, standing.Label, verdicts})
			}
		}
	}
	fails := func(e entry) bool { return Failing(e.verdicts) }
	shown := Prefer(all, limit, fails)
	sheet := &Sheet{Title: "Test by test", Lines: make([]Line, len(shown)), Omitted: len(all) - len(shown)}
	if all[0].label != all[len(all)-1].label {
		sheet.addText("generator", false, func(i int) string { return shown[i].label })
	}
	sheet.addText("test", false, func(i int) string { return shown[i].test.Name })
	sheet.addColumn("verdict", false, func(i int) Cell { return verdictCell(fails(shown[i])) })
	sheet.addText(correctedP, true, func(i int) string { return shown[i].test.P(smallestP(shown[i].verdicts)) })
	sheet.addText("where", false, func(i int) string { return shown[i].test.where(shown[i].verdicts) })
	return sheet
}

// where says at which bits or settings one stream's verdicts fail.
func (t *Test) where(verdicts table.Rows) string {
	if !Failing(verdicts) {
		return ""
	}
	if verdicts.First().Has("bit") {
		return t.bitsInWords(newSeries(verdicts, "bit"))
	}
	if len(t.Sweeps) > 0 {
		text := t.Sweeps[0].Axis + " " + t.ranges(newSeries(verdicts, t.Sweeps[0].Axis), failing)
		if onsets := t.Detail("onsets").Match(table.Rows{verdicts.First()}, stream...)[0].Reals("onset"); len(onsets) > 0 {
			text += "; correlation length ≤ " + t.Int(int64(slices.Min(onsets)))
		}
		return text
	}
	if len(verdicts) == 1 {
		return ""
	}
	return t.partly(verdicts)
}

// generators returns a run of each.
func (s *Study) generators() (rows table.Rows) {
	seen := map[string]bool{}
	for _, t := range s.Tests {
		for _, r := range t.Runs {
			if name := r.Text("generator"); !seen[name] {
				seen[name], rows = true, append(rows, r)
			}
		}
	}
	return rows
}

// Definitions returns the generators written out.
func (s *Study) Definitions(limit int) *Sheet {
	rows := s.generators()
	sheet := &Sheet{Lines: make([]Line, min(len(rows), limit)), Omitted: max(0, len(rows)-limit)}
	sheet.addText("generator", false, func(i int) string { return Generator(rows[i]) })
	sheet.addText("definition", false, func(i int) string { return Printable(rows[i].Text("definition")) })
	return sheet
}

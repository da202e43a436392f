package study

import (
	"fmt"
	"slices"
	"strings"

	"github.com/rnglab/rnglab/tests/table"
)

// Sheet is a table for people to read.
type Sheet struct {
	Title   string // what the lines have in common
	Columns []Column
	Lines   []Line
	Omitted int // lines that there was no room for
}

// Column is the head of a column.
type Column struct {
	Name    string
	Numeric bool
}

// Line is a row of a sheet.
type Line struct {
	Heading string // of this line and those after it
	Cells   []Cell
	Note    string
	Folded  []Line // the lines that this one stands for
}

// Cell is printable text.
type Cell struct {
	Text string
	Tone Tone
}

// Tone is how to show a piece of text. It never says more than the text does.
type Tone string

// The tones.
const (
	Plain Tone = ""
	Good  Tone = "good"
	Bad   Tone = "bad"
	Wary  Tone = "wary"
	Faint Tone = "faint"
)

func verdictCell(fails bool) Cell { return choose(fails, Cell{"fail", Bad}, Cell{"pass", Good}) }

// addColumn adds a column to a sheet that has its lines, unless it is all blank.
func (s *Sheet) addColumn(name string, numeric bool, cell func(line int) Cell) {
	cells := make([]Cell, len(s.Lines))
	for i := range cells {
		cells[i] = cell(i)
	}
	if !slices.ContainsFunc(cells, func(c Cell) bool { return c.Text != "" && c.Text != "–" }) {
		return
	}
	s.Columns = append(s.Columns, Column{name, numeric})
	for i := range cells {
		s.Lines[i].Cells = append(s.Lines[i].Cells, cells[i])
	}
}

func (s *Sheet) addText(name string, numeric bool, text func(line int) string) {
	s.addColumn(name, numeric, func(i int) Cell { return Cell{Text: text(i)} })
}

// newSheet starts a sheet with a line for each row, and the columns of the key
// that tell them apart.
func (t *Test) newSheet(rows table.Rows, total int, ignored ...string) *Sheet {
	s := &Sheet{Title: t.Shared(rows, ignored...), Lines: make([]Line, len(rows)), Omitted: total - len(rows)}
	s.addText("generator", false, func(i int) string { return Generator(rows[i]) })
	for _, name := range rows.Varying(Without(Without(t.Key, ignored...), "generator")) {
		s.addText(name, rows[0].Text(name) == "", func(i int) string { return t.Cell(rows[i].Get(name)) })
	}
	return s
}

// Sheets returns the test's verdicts, or its measurements if it has none, in
// sheets of at most limit lines. Failures are the last to be left out.
func (t *Test) Sheets(limit int) (sheets []*Sheet) {
	if len(t.Verdicts) == 0 {
		return []*Sheet{t.measurements(t.Statistics, limit)}
	}
	singles, folded := t.Singles, []Series(nil)
	if axis := t.longestAxis(singles); len(singles) > limit && axis != "" {
		singles, folded = table.Rows{}, t.fold(singles, axis)
	}
	if len(singles) > 0 {
		sheets = append(sheets, t.singlesSheet(limit))
	}
	for _, all := range [][]Series{folded, t.Bits, t.Sweeps, t.Injections} {
		if len(all) > 0 {
			sheets = append(sheets, t.seriesSheet(all, limit))
		}
	}
	return sheets
}

// longestAxis returns the integer column of the key with the most values, or "".
func (t *Test) longestAxis(f table.Rows) (axis string) {
	most := 2
	for _, name := range f.Varying(t.Key) {
		groups := f.Groups(name)
		integers := count(groups, func(g table.Rows) bool { _, ok := g.First().Get(name).(int64); return ok })
		if integers == len(groups) && integers > most {
			axis, most = name, integers
		}
	}
	return axis
}

func (t *Test) singlesSheet(limit int) *Sheet {
	rows := Prefer(t.Singles, limit, table.Row.Fails)
	runs := t.Runs.Match(rows, t.Key...)
	s := t.newSheet(rows, len(t.Singles))
	s.addColumn("verdict", false, func(i int) Cell { return verdictCell(rows[i].Fails()) })
	statistic := t.Statistic.Name
	switch most := len(slices.MaxFunc(runs, func(a, b table.Rows) int { return len(a) - len(b) })); {
	case statistic == "":
	case most > 1 && (most > 5 || t.Runs.First().Has(statistic+"_error") && most > 3):
		s.addText(t.Label(t.Statistic)+", least to most", true, func(i int) string { return t.spread(runs[i].Reals(statistic)) })
	default:
		for seed := range most {
			s.addText(choose(seed == 0, t.Label(t.Statistic), ""), true, func(i int) string {
				if seed >= len(runs[i]) {
					return ""
				}
				return t.statistic(runs[i][seed], statistic)
			})
		}
		for _, c := range slices.Concat(t.In(table.Score), t.In(table.Aside)) {
			if most == 1 && c != t.Statistic {
				s.addText(c.Name, true, func(i int) string { return t.statistic(runs[i].First(), c.Name) })
			}
		}
	}
	if slices.ContainsFunc(rows, func(r table.Row) bool { return r.Int("runs") > 1 }) {
		s.addText("rejected", true, func(i int) string { return fmt.Sprintf("%d/%d", rows[i].Int("rejections"), rows[i].Int("runs")) })
	}
	s.addText(correctedP, true, func(i int) string { return t.P(rows[i].Real("log10_p")) })
	if t.bothRules() && slices.ContainsFunc(rows, func(r table.Row) bool { return r.Fails() != failsOtherwise(r) }) {
		s.addColumn(t.otherRule(), false, func(i int) Cell {
			return Cell{verdictCell(failsOtherwise(rows[i])).Text, choose(rows[i].Fails() == failsOtherwise(rows[i]), Faint, Wary)}
		})
	}
	return s
}

func (t *Test) statistic(run table.Row, name string) string {
	if run.Get(name+"_error") != nil {
		return t.Measured(run.Real(name), run.Real(name+"_error"))
	}
	if _, whole := run.Get(name).(int64); whole {
		return t.Int(run.Int(name))
	}
	if v := run.Real(name); name == t.Statistic.Name && v < 1 && t.Statistic.Floor >= 0.1 {
		return fmt.Sprintf("%.2f", v)
	}
	return t.Real(run.Real(name), choose(name == t.Statistic.Exact, 5, 3))
}

func (t *Test) spread(values []float64) string {
	if len(values) == 0 {
		return "–"
	}
	return t.Real(slices.Min(values), 4) + " to " + t.Real(slices.Max(values), 4)
}

func (t *Test) seriesSheet(all []Series, limit int) *Sheet {
	shown, axis := Prefer(all, limit, Series.Fails), all[0].Axis
	s := t.newSheet(Rows(shown), len(all), axis, "bit")
	tried, failed := strings.TrimSuffix(axis, "s")+"s tried", "fails at"
	switch axis {
	case "bit":
		tried, failed = "bits read", "failing bits"
	case "inject_period":
		tried, failed = "periods planted", "detected"
	}
	s.addText(tried, false, func(i int) string {
		if points := shown[i].Points; axis != "bit" && len(points) > 2 {
			return fmt.Sprintf("%s (%d)", t.ranges(shown[i], anyPoint), len(points))
		}
		return t.ranges(shown[i], anyPoint)
	})
	s.addColumn(failed, false, func(i int) Cell {
		return Cell{t.ranges(shown[i], failing), choose(axis == "inject_period", Plain, verdictCell(shown[i].Fails()).Tone)}
	})
	if all[0].Onset.Has("onset") {
		s.addText("onset", true, func(i int) string { onset, _ := t.onset(shown[i]); return onset })
		s.addText("interval", false, func(i int) string { _, interval := t.onset(shown[i]); return interval })
		return s
	}
	if t.bothRules() && slices.ContainsFunc(shown, func(x Series) bool { return t.ranges(x, failing) != t.ranges(x, failingOtherwise) }) {
		s.addColumn("by the "+t.otherRule(), false, func(i int) Cell { return Cell{t.ranges(shown[i], failingOtherwise), Faint} })
	}
	return s
}

// Estimates lists each run's estimates with their errors. It is nil for a test with fewer than two.
func (t *Test) Estimates(limit int) *Sheet {
	if columns := t.estimates(); len(columns) > 1 && len(t.Verdicts) > 0 {
		return t.measurements(columns, limit)
	}
	return nil
}

// measurements lists some columns of each run.
func (t *Test) measurements(columns []string, limit int) *Sheet {
	rows := Head(t.Runs, limit)
	s := t.newSheet(rows, len(t.Runs))
	if len(rows.Varying([]string{"seed"})) > 0 {
		s.addText("seed", true, func(i int) string { return fmt.Sprint(rows[i].Int("seed")) })
	}
	for _, name := range columns {
		if !strings.HasSuffix(name, "_error") {
			s.addText(name, true, func(i int) string {
				if rows[i].Get(name+"_error") != nil {
					return t.statistic(rows[i], name)
				}
				return t.Cell(rows[i].Get(name))
			})
		}
	}
	return s
}

// RuleInWords says how the verdicts were reached, or "" if there are none.
func (t *Test) RuleInWords() string {
	if len(t.Verdicts) == 0 {
		return ""
	}
	if t.ByThesis() {
		return "the thesis's rule"
	}
	if !Filled(t.Verdicts, "log10_p") {
		return "the test's own rule"
	}
	return "calibrated rule, alpha = " + t.Short(t.Verdicts.First().Real("alpha"), 3)
}

// correctedP heads a verdict's p, which is not any run's p_value.
const correctedP = "corrected p"

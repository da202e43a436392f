// Package study reads a result's tables and says what they show: in sentences,
// and in short sheets for people, with bits folded into ranges and sweeps into
// their onsets. The terminal, the report and the figures all start from here.
//
// It knows the columns that all tests share, and the rest from a test's Guide.
// What it returns is bounded however many rows there are.
package study

import (
	"cmp"
	"iter"
	"slices"
	"strings"

	"github.com/rnglab/rnglab/internal/number"
	"github.com/rnglab/rnglab/tests/table"
)

// Study is a result, sorted out.
type Study struct {
	Result *table.Result
	Tests  []*Test
}

// Test is the tables of one statistical test.
type Test struct {
	number.Notation
	table.Guide // empty for a test that this build lacks
	Name        string
	Statistic   table.Column // that best stands for a run; it has no name if none does
	Key         []string     // the columns that tell its verdicts apart
	Statistics  []string     // its own columns
	Runs        table.Rows
	Verdicts    table.Rows

	// Every verdict is in exactly one of these.
	Injections []Series // along inject_period
	Bits       []Series // along bit
	Sweeps     []Series // along the axis of an onset
	Singles    table.Rows

	result *table.Result
	inWord map[reading]bool
}

// New sorts a result out.
func New(r *table.Result, n number.Notation) *Study {
	s := &Study{Result: r}
	for _, name := range r.Tests {
		if runs := r.Table(name); runs != nil {
			s.Tests = append(s.Tests, newTest(r, runs, n))
		}
	}
	return s
}

func newTest(r *table.Result, runs *table.Table, n number.Notation) *Test {
	t := &Test{Notation: n, Guide: r.Guides[runs.Name], Name: runs.Name, Runs: runs.All(), result: r}
	t.Verdicts, t.Question = t.Detail("verdicts"), Capital(t.Question)
	for i, c := range runs.Columns {
		if i < runs.Index("run_id") {
			t.Key = append(t.Key, c.Name)
		} else if i > runs.Index("seed") && i < runs.Index("p_value") {
			t.Statistics = append(t.Statistics, c.Name)
		}
	}
	t.Key = Without(t.Key, "experiment", "profile", "definition")
	// A parameter that has a detail's name only asks for that, and is seldom worth a word.
	for _, name := range t.Key {
		if plainer := Without(t.Key, name); r.Table(t.Name+"_"+name) != nil && len(t.Runs.Groups(plainer...)) == len(t.Runs.Groups(t.Key...)) {
			t.Key = plainer
		}
	}
	t.Statistic = append(slices.Concat(t.In(table.Statistic), t.In(table.Score)), table.Column{})[0]
	t.inWord = t.readingsInWord()
	t.sortVerdicts()
	return t
}

// Narrowed returns the test with only the generators that fail it and one that
// does not, or t itself if there are few anyway.
func (t *Test) Narrowed() *Test {
	groups := t.Verdicts.Groups("generator")
	if len(groups) <= maxNamed {
		return t
	}
	kept := map[string]bool{}
	for _, r := range Firsts(Prefer(groups, count(groups, Failing)+1, Failing)) {
		kept[r.Text("generator")] = true
	}
	keep := func(r table.Row) bool { return kept[r.Text("generator")] }
	narrow := *t
	narrow.Runs, narrow.Verdicts = t.Runs.Where(keep), t.Verdicts.Where(keep)
	narrow.Injections, narrow.Bits, narrow.Sweeps = nil, nil, nil
	narrow.sortVerdicts()
	return &narrow
}

// Detail returns the table <test>_<name>.
func (t *Test) Detail(name string) table.Rows { return t.result.Table(t.Name + "_" + name).All() }

// ByRun yields the rows of the detail table <test>_<name>, one run's at a time, with
// its run_id. Whoever stores or loads a table has read it through, and met any error.
func (t *Test) ByRun(name string) iter.Seq2[string, table.Rows] {
	return func(yield func(string, table.Rows) bool) {
		details := t.result.Table(t.Name + "_" + name)
		if details == nil {
			return
		}
		var run table.Rows
		for batch := range details.Batches() {
			for _, r := range (&table.Table{Columns: details.Columns, Rows: batch}).All() {
				if id := run.First().Text("run_id"); run != nil && r.Text("run_id") != id {
					if !yield(id, run) {
						return
					}
					run = nil
				}
				run = append(run, r)
			}
		}
		if run != nil {
			yield(run.First().Text("run_id"), run)
		}
	}
}

// Judged returns the tests that give verdicts.
func (s *Study) Judged() []*Test {
	return slices.DeleteFunc(slices.Clone(s.Tests), func(t *Test) bool { return len(t.Verdicts) == 0 })
}

// In returns the columns that have a role, and a value.
func (t *Test) In(role table.Role) []table.Column {
	return slices.DeleteFunc(slices.Clone(t.Columns), func(c table.Column) bool { return c.Role != role || !Filled(t.Runs, c.Name) })
}

// Label names a column for people, or for a terminal as the table does.
func (t *Test) Label(c table.Column) string {
	return choose(t.Notation == number.Typeset, cmp.Or(c.Label, c.Name), c.Name)
}

// Params returns the part of the key that is the test's own.
func (t *Test) Params() []string { return Without(t.Key, stream...) }

// estimates returns the columns that come with a standard error.
func (t *Test) estimates() []string {
	return slices.DeleteFunc(slices.Clone(t.Statistics), func(name string) bool { return !Filled(t.Runs, name+"_error") })
}

// ByThesis reports whether the verdicts follow the thesis's rule, and not the calibrated one.
func (t *Test) ByThesis() bool { return t.Verdicts.First().Text("rule") == "thesis" }

// bothRules reports whether the other rule's verdicts are worth showing: as a
// check on the thesis's, or beside published results.
func (t *Test) bothRules() bool { return t.ByThesis() || len(t.Detail("expectations")) > 0 }

func (t *Test) otherRule() string { return choose(t.ByThesis(), "calibrated rule", "thesis's rule") }

// failsOtherwise reports whether a verdict is fail by the rule not in use.
func failsOtherwise(verdict table.Row) bool {
	return verdict.Get(choose(verdict.Get("rule") == "thesis", "calibrated_verdict", "thesis_verdict")) == "fail"
}

// Settings writes a row's values in some columns as "k = 2, length = 100". It
// leaves out what goes without saying.
func (t *Test) Settings(r table.Row, columns []string) string {
	var parts []string
	for _, name := range Without(columns, "generator") {
		if v := r.Get(name); v != nil && !(name == "k" && v == int64(1)) {
			parts = append(parts, name+" = "+t.Cell(v))
		}
	}
	return strings.Join(parts, ", ")
}

// Labels names each row by its generator and by whatever else of the key, less
// the ignored columns, tells the rows apart.
func (t *Test) Labels(rows table.Rows, ignored ...string) []string {
	varying := independent(rows, Without(Without(t.Key, ignored...), "generator"))
	if !slices.Contains(varying, "k") && !slices.Contains(ignored, "k") {
		varying = append([]string{"k"}, varying...)
	}
	labels := make([]string, len(rows))
	for i, r := range rows {
		labels[i] = Generator(r)
		if settings := t.Settings(r, varying); settings != "" {
			labels[i] += " (" + settings + ")"
		}
	}
	return labels
}

// Shared writes the settings that all the rows have in common.
func (t *Test) Shared(rows table.Rows, ignored ...string) string {
	f := rows
	return t.Settings(f.First(), Without(Without(t.Key, ignored...), f.Varying(t.Key)...))
}

// Generator returns the name of a row's generator.
func Generator(r table.Row) string { return Printable(r.Text("generator")) }

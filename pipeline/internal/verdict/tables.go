package verdict

import (
	"fmt"
	"math"
	"slices"
	"strconv"

	"github.com/rnglab/rnglab/pipeline/internal/matrix"
	"github.com/rnglab/rnglab/pipeline/internal/schema"
	"github.com/rnglab/rnglab/pipeline/internal/spool"
	"github.com/rnglab/rnglab/pipeline/spec"
	"github.com/rnglab/rnglab/tests/stattest"
	"github.com/rnglab/rnglab/tests/table"
)

// Work is where finished runs are, and where their details can wait.
type Work struct {
	Tally func(*spec.Run) (*stattest.Tally, error)
	Spool *spool.Spool
}

// judged is an experiment with all its rows.
type judged struct {
	*spec.Experiment
	Work
	held       map[*spec.Run]evaluated // references that serve many runs
	rows       map[*spec.Setup][]*row
	generators map[string][]*row
	withAxes   map[string]*spec.Generator
}

// Tables returns all tables of an experiment whose runs have finished. Those of details are streams.
func Tables(e *spec.Experiment, w Work) (tables []*table.Table, err error) {
	j := &judged{Experiment: e, Work: w, held: map[*spec.Run]evaluated{}, rows: map[*spec.Setup][]*row{}, generators: map[string][]*row{}}
	axes := j.axisTable()
	runs, gathered := make([][]*table.Table, len(e.Tests)), make([][]*details, len(e.Tests))
	for i, test := range e.Tests {
		runs[i] = []*table.Table{schema.Runs(test)}
		for _, d := range test.Supplements {
			runs[i] = append(runs[i], schema.Supplement(test, d))
		}
		if gathered[i], err = j.evaluate(test, runs[i][0], runs[i][1:]); err != nil {
			return nil, err
		}
	}
	for _, rows := range j.generators {
		holm(rows)
	}
	for i, test := range e.Tests {
		setups := j.setupsOf(test)
		tables = append(tables, runs[i]...)
		if test.Quorum != stattest.NoVerdict {
			j.reject(runs[i][0], setups)
			tables = append(tables, j.verdictTable(test, setups))
		}
		if test.Onset != nil {
			tables = append(tables, j.onsetTable(test, setups))
		}
		for _, d := range gathered[i] {
			tables = append(tables, d.table(j.Name, j.profile()))
		}
		tables = append(tables, j.expectationTable(test, tables))
	}
	return slices.DeleteFunc(append(tables, axes), func(t *table.Table) bool { return t.Len() == 0 }), nil
}

// axisTable notes the generators that have axes, and returns where each lies on them.
func (j *judged) axisTable() *table.Table {
	t := schema.GeneratorAxes()
	j.withAxes = map[string]*spec.Generator{}
	for _, s := range j.Setups {
		g := s.Generator
		if g.Settings() == nil || j.withAxes[g.Name] != nil {
			continue
		}
		j.withAxes[g.Name] = g
		for _, setting := range g.Settings() {
			text := fmt.Sprint(setting.Value)
			values := cells{"generator": g.Name, "parameter": setting.Parameter, "value": text}
			if g.Group != "" {
				values["name"] = g.Group
			}
			if x, err := strconv.ParseFloat(text, 64); err == nil {
				values["number"] = x
			}
			j.add(t, nil, values)
		}
	}
	return t
}

func (j *judged) setupsOf(test *stattest.Test) []*spec.Setup {
	return slices.DeleteFunc(slices.Clone(j.Setups), func(s *spec.Setup) bool { return s.Test != test })
}

func (j *judged) profile() any {
	if j.Source.Profile == "" {
		return nil
	}
	return j.Source.Profile
}

// cells are a row's values by column.
type cells map[string]any

// add appends a row, and returns it. What values lacks comes from the setup's key.
func (j *judged) add(t *table.Table, s *spec.Setup, values cells) []any {
	values["experiment"], values["profile"] = j.Name, j.profile()
	added := make([]any, len(t.Columns))
	for i, c := range t.Columns {
		value, ok := values[c.Name]
		if !ok && s != nil {
			value = s.Cell(c.Name)
		}
		// Keys repeat, and can share memory. Reals cannot, since 0 equals −0.
		if last := len(t.Rows) - 1; last >= 0 && c.Type != table.Real && t.Rows[last][i] == value {
			value = t.Rows[last][i]
		}
		added[i] = finite(value)
	}
	t.Rows = append(t.Rows, added)
	return added
}

func finite(value any) any {
	if x, ok := value.(float64); ok && (math.IsNaN(x) || math.IsInf(x, 0)) {
		return nil
	}
	return value
}

// reject fills in the columns of the runs that wait for Holm's correction.
func (j *judged) reject(runs *table.Table, setups []*spec.Setup) {
	byRule, byThesis := runs.Index("rejected"), runs.Index("thesis_rejected")
	for _, s := range setups {
		for _, r := range j.rows[s] {
			r.cells[byRule], r.cells[byThesis] = r.rejected(), r.Rejected
		}
	}
}

// log10 converts a natural logarithm, and never gives −0.
func log10(ln float64) float64 { return ln/math.Ln10 + 0 }

func word(fails bool) string {
	if fails {
		return "fail"
	}
	return "pass"
}

func (j *judged) verdictTable(test *stattest.Test, setups []*spec.Setup) *table.Table {
	t := schema.Verdicts(test)
	for _, s := range setups {
		for _, v := range verdicts(s, j.rows[s]) {
			j.add(t, s, cells{
				"bit": v.bit, "rule": s.Rule, "alpha": s.Alpha,
				"runs": v.runs, "rejections": v.rejections, "share": float64(v.rejections) / float64(v.runs),
				"log10_p": log10(v.corrected), "verdict": word(v.fails(s.Rule)),
				"thesis_verdict": word(v.thesis), "calibrated_verdict": word(v.calibrated),
			})
		}
	}
	return t
}

func (j *judged) onsetTable(test *stattest.Test, setups []*spec.Setup) *table.Table {
	t := schema.Onsets(test)
	divisors := map[string]float64{}
	for name, rows := range j.generators {
		divisors[name] = holmDivisor(rows)
	}
	for _, sweep := range matrix.Sweeps(setups) {
		first, threshold := sweep[0], test.Onset.Critical
		if first.Rule == spec.Calibrated {
			threshold = chiSquareAt(first.Alpha/divisors[first.Generator.Name], test.Onset.Freedom)
		}
		points := make([]point, len(sweep))
		for i, s := range sweep {
			points[i] = point{
				length: s.Params.Int(test.Onset.Axis), fails: mergeSeeds(s, j.rows[s]).fails(first.Rule),
				seeds: len(s.Runs), quorum: quorum(s, first.Rule),
			}
			for _, r := range j.rows[s] {
				chiSquare, ok := r.chiSquare.(float64)
				if !ok && r.rejected() { // every sample was dropped, as on a constant stream
					chiSquare = math.MaxFloat32
				}
				points[i].meanChiSquare += chiSquare / float64(len(s.Runs))
			}
		}
		o := findOnset(points, test.Onset.Freedom, threshold)
		j.add(t, first, cells{
			"rule": first.Rule, "onset": o.length, "onset_low": o.low, "onset_high": o.high,
			"shortest": points[0].length, "longest": points[len(points)-1].length, "threshold": threshold,
		})
	}
	return t
}

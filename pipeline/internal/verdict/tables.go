package verdict

import (
	"maps"
	"math"

	"github.com/rnglab/rnglab/pipeline/internal/matrix"
	"github.com/rnglab/rnglab/pipeline/internal/schema"
	"github.com/rnglab/rnglab/pipeline/spec"
	"github.com/rnglab/rnglab/tests/stattest"
	"github.com/rnglab/rnglab/tests/table"
)

// judged is an experiment with all its rows.
type judged struct {
	*spec.Experiment
	tally      func(*spec.Run) *stattest.Tally
	outcomes   map[*spec.Run]*stattest.Outcome
	rows       map[*spec.Setup][]*row
	generators map[string][]*row
}

// Tables returns all tables of an experiment whose runs have finished.
func Tables(e *spec.Experiment, tally func(*spec.Run) *stattest.Tally) []*table.Table {
	j := &judged{Experiment: e, tally: tally, rows: map[*spec.Setup][]*row{}, generators: map[string][]*row{}}
	j.evaluate()
	for _, rows := range j.generators {
		holm(rows)
	}
	var tables []*table.Table
	for _, test := range e.Tests {
		var setups []*spec.Setup
		for _, s := range e.Setups {
			if s.Test == test {
				setups = append(setups, s)
			}
		}
		levels := [schema.Absent]*table.Table{schema.OfRun: j.runTable(test, setups)}
		if test.Quorum != stattest.NoVerdict {
			levels[schema.OfVerdict] = j.verdictTable(test, setups)
		}
		if test.Onset != nil {
			levels[schema.OfSweep] = j.onsetTable(test, setups)
		}
		all := append(levels[:], j.detailTables(test, setups)...)
		for _, t := range append(all, j.expectationTable(test, levels)) {
			if t != nil && len(t.Rows) > 0 {
				tables = append(tables, t)
			}
		}
	}
	return tables
}

func (j *judged) evaluate() {
	runs := j.Runs()
	j.outcomes = make(map[*spec.Run]*stattest.Outcome, len(runs))
	for _, run := range runs {
		j.outcomes[run] = run.Test.Evaluate(run.Params, run.Stream, j.tally(run))
	}
	for _, s := range j.Setups {
		var pooled []*stattest.Outcome
		bySeed := map[int64][]*stattest.Outcome{}
		for _, reference := range s.References {
			for _, run := range reference.Runs {
				pooled = append(pooled, j.outcomes[run])
				bySeed[run.Start.Seed] = append(bySeed[run.Start.Seed], j.outcomes[run])
			}
		}
		for _, run := range s.Runs {
			outcome, references := j.outcomes[run], pooled
			if s.Test.References == stattest.SameSeed {
				references = bySeed[run.Start.Seed]
			}
			if len(references) > 0 {
				s.Test.Compare(outcome, references)
			}
			for i := range outcome.Rows {
				if math.IsInf(outcome.Rows[i].LogP, -1) { // its p-value has underflowed
					outcome.Rows[i].LogP = math.Log(0x1p-1022)
				}
				j.rows[s] = append(j.rows[s], &row{Row: &outcome.Rows[i], run: run})
			}
		}
		j.generators[s.Generator.Name] = append(j.generators[s.Generator.Name], j.rows[s]...)
	}
}

// cells are a row's values by column.
type cells map[string]any

// add appends a row. What values lacks comes from the setup's key.
func (j *judged) add(t *table.Table, s *spec.Setup, values cells) {
	values["experiment"] = j.Name
	if j.Source.Profile != "" {
		values["profile"] = j.Source.Profile
	}
	added := make([]any, len(t.Columns))
	for i, c := range t.Columns {
		value, ok := values[c.Name]
		if !ok && s != nil {
			value = s.Cell(c.Name)
		}
		added[i] = finite(value)
	}
	t.Rows = append(t.Rows, added)
}

func finite(value any) any {
	if x, ok := value.(float64); ok && (math.IsNaN(x) || math.IsInf(x, 0)) {
		return nil
	}
	return value
}

func (j *judged) runTable(test *stattest.Test, setups []*spec.Setup) *table.Table {
	t, values := schema.Runs(test), cells{}
	for _, s := range setups {
		for _, r := range j.rows[s] {
			clear(values)
			maps.Copy(values, r.Values)
			used := j.tally(r.run).Used
			values["bit"], values["run_id"], values["seed"] = r.Bit, r.run.ID.String(), r.run.Start.Seed
			values["p_value"], values["log10_p"] = math.Exp(r.LogP), log10(r.LogP)
			values["numbers_used"], values["period_exceeded"] = used*max(1, s.Plan.Streams), exceedsPeriod(s, used)
			if test.Quorum != stattest.NoVerdict {
				values["rejected"], values["thesis_rejected"] = r.rejected(), r.Rejected
			}
			j.add(t, s, values)
		}
	}
	return t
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
				chiSquare, ok := r.Values[test.Onset.Column].(float64)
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

func (j *judged) detailTables(test *stattest.Test, setups []*spec.Setup) (tables []*table.Table) {
	for _, detail := range test.Details {
		t, seen, values := schema.Detail(test, detail), map[spec.ID]bool{}, cells{}
		for _, s := range setups {
			for _, run := range s.Runs {
				if seen[run.ID] { // one generator under two names
					continue
				}
				seen[run.ID], values["run_id"] = true, run.ID.String()
				for _, own := range j.outcomes[run].Details[detail.Name] {
					for i, c := range detail.Columns {
						values[c.Name] = own[i]
					}
					j.add(t, nil, values)
				}
			}
		}
		tables = append(tables, t)
	}
	return tables
}

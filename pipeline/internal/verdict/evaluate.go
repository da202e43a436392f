package verdict

import (
	"maps"
	"math"

	"github.com/rnglab/rnglab/pipeline/spec"
	"github.com/rnglab/rnglab/tests/stattest"
	"github.com/rnglab/rnglab/tests/table"
)

// evaluate adds the rows of a test's runs to t and its supplements, but for whether they are rejected, and
// returns their details. It holds the tally and outcome of one run at a time, and of its references.
func (j *judged) evaluate(test *stattest.Test, t *table.Table, supplements []*table.Table) (all []*details, err error) {
	for _, detail := range test.Details {
		all = append(all, &details{Detail: detail, test: test, seen: map[spec.ID]bool{}})
	}
	values := cells{}
	for _, s := range j.setupsOf(test) {
		references := map[int64][]*spec.Run{}
		for _, reference := range s.References {
			for _, run := range reference.Runs {
				references[pairing(run)] = append(references[pairing(run)], run)
			}
		}
		for _, run := range s.Runs {
			outcome, err := j.compared(run, references[pairing(run)])
			if err != nil {
				return nil, err
			}
			for _, d := range all {
				if err := d.add(j.Spool, run.ID, outcome.Details[d.Name]); err != nil {
					return nil, err
				}
			}
			for _, r := range outcome.Rows {
				if math.IsInf(r.LogP, -1) { // its p-value has underflowed
					r.LogP = math.Log(0x1p-1022)
				}
				clear(values)
				maps.Copy(values, r.Values)
				values["bit"], values["run_id"], values["seed"] = r.Bit, run.ID.String(), run.Start.Seed
				values["p_value"], values["log10_p"] = math.Exp(r.LogP), log10(r.LogP)
				values["numbers_used"], values["period_exceeded"] = outcome.used*max(1, s.Plan.Streams), exceedsPeriod(s, outcome.used)
				kept := &row{Row: &stattest.Row{Bit: r.Bit, LogP: r.LogP, Rejected: r.Rejected}, run: run, cells: j.add(t, s, values)}
				for _, supplement := range supplements {
					j.add(supplement, s, values)
				}
				if test.Onset != nil {
					kept.chiSquare = r.Values[test.Onset.Column]
				}
				j.rows[s] = append(j.rows[s], kept)
			}
		}
		j.generators[s.Generator.Name] = append(j.generators[s.Generator.Name], j.rows[s]...)
	}
	return all, nil
}

// pairing is the same for a run and its references.
func pairing(run *spec.Run) int64 {
	if run.Test.References == stattest.SameSeed {
		return run.Start.Seed
	}
	return 0
}

type evaluated struct {
	*stattest.Outcome
	used int64
}

// compared returns a run's outcome, amended by those of its references.
func (j *judged) compared(run *spec.Run, references []*spec.Run) (evaluated, error) {
	held, others := j.held, make([]*stattest.Outcome, len(references))
	if run.Test.References == stattest.SameSeed { // each serves few runs
		held = map[*spec.Run]evaluated{}
	}
	outcome := func(run *spec.Run) (evaluated, error) {
		if known, ok := held[run]; ok {
			return known, nil
		}
		tally, err := j.Tally(run)
		if err != nil {
			return evaluated{}, err
		}
		return evaluated{run.Test.Evaluate(run.Params, run.Stream, tally), tally.Used}, nil
	}
	for i, reference := range references {
		other, err := outcome(reference)
		if err != nil {
			return other, err
		}
		held[reference], others[i] = other, other.Outcome
	}
	own, err := outcome(run)
	if err == nil && len(others) > 0 {
		run.Test.Compare(own.Outcome, others)
	}
	return own, err
}

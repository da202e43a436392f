// Package schema derives the columns of a test's tables from its declaration.
package schema

import (
	"slices"

	"github.com/rnglab/rnglab/generators/param"
	"github.com/rnglab/rnglab/tests/stattest"
	"github.com/rnglab/rnglab/tests/table"
)

func column(name string, kind table.Type, help string) table.Column {
	return table.Column{Name: name, Type: kind, Help: help}
}

var (
	experiment = []table.Column{
		column("experiment", table.Text, "the spec's name"),
		column("profile", table.Text, "the profile that was run; null if none"),
	}
	source = []table.Column{
		column("generator", table.Text, "the generator's name"),
		column("definition", table.Text, "the generator written out, with its filters"),
		column("k", table.Int, "every k-th number is kept"),
		column("inject_bit", table.Int, "the bit of a planted defect; null if none"),
		column("inject_period", table.Int, "the period of a planted defect; null if none"),
	}
	bit   = column("bit", table.Int, "the bit, 1 being the most significant")
	runID = column("run_id", table.Text, "a hash of what determines the run's numbers")
	seed  = column("seed", table.Int, "the seed; for a file, the label of the slice")
	rule  = column("rule", table.Text, "the spec's rule: calibrated or thesis")

	ofRun = []table.Column{
		column("p_value", table.Real, "the run's p-value, uncorrected; 0 where it underflows"),
		column("log10_p", table.Real, "its logarithm, which stays finite"),
		column("rejected", table.Bool, "whether the spec's rule rejects the run"),
		column("thesis_rejected", table.Bool, "whether the thesis's rule does"),
		column("numbers_used", table.Int, "how many numbers the test read, after decimation"),
		column("period_exceeded", table.Bool, "whether k times that is more than the generator's known period"),
	}
	ofVerdict = []table.Column{
		column("runs", table.Int, "how many rows of the run table the verdict rests on"),
		column("rejections", table.Int, "how many of them the spec's rule rejects"),
		column("share", table.Real, "rejections / runs"),
		column("log10_p", table.Real, "of the smallest p-value, after Holm's correction over all of the generator's rows"),
		column("verdict", table.Text, "pass or fail, by the spec's rule"),
		column("thesis_verdict", table.Text, "by the thesis's rule"),
		column("calibrated_verdict", table.Text, "by the calibrated rule"),
	}
	ofSweep = []table.Column{
		column("onset", table.Int, "the first length from which the verdict is fail three times running; null if none"),
		column("onset_low", table.Int, "the low end of its interval for sampling noise"),
		column("onset_high", table.Int, "the high end; null if that lies beyond the sweep"),
	}
)

var keyTypes = map[param.Kind]table.Type{param.Int: table.Int, param.Real: table.Real, param.Choice: table.Text}

// Key returns the columns that identify a setup, without the parameter but.
func Key(t *stattest.Test, but string) []table.Column {
	columns := slices.Concat(experiment, source)
	for _, d := range t.Params {
		if d.Name != stattest.Bits.Name && d.Name != but {
			columns = append(columns, column(d.Name, keyTypes[d.Kind], d.Help))
		}
	}
	return columns
}

func keyWithBit(t *stattest.Test) []table.Column {
	if t.Window != nil {
		return append(Key(t, ""), bit)
	}
	return Key(t, "")
}

// Runs returns the empty table of a test's runs.
func Runs(t *stattest.Test) *table.Table {
	return &table.Table{Name: t.Name, Columns: slices.Concat(keyWithBit(t), []table.Column{runID, seed}, t.Columns, ofRun)}
}

// Supplement returns the empty table of one of a test's supplements.
func Supplement(t *stattest.Test, d stattest.Detail) *table.Table {
	return &table.Table{Name: t.Name + "_" + d.Name, Columns: slices.Concat(keyWithBit(t), []table.Column{runID, seed}, d.Columns)}
}

// Verdicts returns the empty table of a test's verdicts.
func Verdicts(t *stattest.Test) *table.Table {
	alpha := column("alpha", table.Real, "the calibrated rule's level")
	return &table.Table{Name: t.Name + "_verdicts", Columns: slices.Concat(keyWithBit(t), []table.Column{rule, alpha}, ofVerdict)}
}

// Onsets returns the empty table of a test's onsets.
func Onsets(t *stattest.Test) *table.Table {
	return &table.Table{Name: t.Name + "_onsets", Columns: slices.Concat(Key(t, t.Onset.Axis), []table.Column{rule}, ofSweep, []table.Column{
		column("shortest", table.Int, "the first length of the sweep"),
		column("longest", table.Int, "the last"),
		column("threshold", table.Real, "the χ² over which the spec's rule rejects a run"),
	})}
}

// Detail returns the empty table of one of a test's details.
func Detail(t *stattest.Test, d stattest.Detail) *table.Table {
	return &table.Table{Name: t.Name + "_" + d.Name, Columns: slices.Concat(experiment, []table.Column{runID}, d.Columns)}
}

// Expectations returns the empty table of the expectations on a test.
func Expectations(t *stattest.Test) *table.Table {
	return &table.Table{Name: t.Name + "_expectations", Columns: slices.Concat(experiment, []table.Column{
		column("number", table.Int, "which expectation of the spec, from 1"),
		column("claim", table.Text, "what it says in words; null if nothing"),
		column("subject", table.Text, "the rows that it speaks of"),
		column("quantity", table.Text, "verdict, onset or another column"),
		column("published", table.Text, "what the spec expects"),
		column("regenerated", table.Text, "what came out; null if it was not checked"),
		column("status", table.Text, "agrees, too noisy to tell, differs (as the spec records), unmet or not run"),
		column("reason", table.Text, "the cause of that status, where the values do not show it"),
	})}
}

// GeneratorAxes returns the empty table of where generators lie on their axes.
func GeneratorAxes() *table.Table {
	return &table.Table{Name: "generator_axes", Columns: slices.Concat(experiment, []table.Column{
		column("generator", table.Text, "the generator's name, as in the other tables"),
		column("name", table.Text, "the name of the definition that has the axes; null if it has none"),
		column("parameter", table.Text, "the axis: a parameter such as a or init.a, or a filter's name"),
		column("value", table.Text, "the generator's value on it, exactly"),
		column("number", table.Real, "the same as a real, rounded above 2^53; null if it is no number"),
	})}
}

package schema

import (
	"slices"

	"github.com/rnglab/rnglab/tests/stattest"
	"github.com/rnglab/rnglab/tests/table"
)

// Level says what an expectation's quantity has a value for.
type Level int

// The levels. A column that is in two tables is read from the first.
const (
	OfRun Level = iota
	OfVerdict
	OfSweep
	Absent
)

func columnsAt(t *stattest.Test, level Level) []table.Column {
	switch {
	case level == OfRun:
		return slices.Concat(t.Statistics(), ofRun)
	case level == OfVerdict && t.Quorum != stattest.NoVerdict:
		return ofVerdict
	case level == OfSweep && t.Onset != nil:
		return ofSweep
	}
	return nil
}

// Quantities returns the columns that an expectation on t can speak of.
func Quantities(t *stattest.Test) []table.Column {
	return slices.Concat(columnsAt(t, OfRun), columnsAt(t, OfVerdict), columnsAt(t, OfSweep))
}

// LevelOf returns where a quantity of t is.
func LevelOf(t *stattest.Test, quantity string) Level {
	level := OfRun
	for level < Absent && !slices.ContainsFunc(columnsAt(t, level), func(c table.Column) bool { return c.Name == quantity }) {
		level++
	}
	return level
}

// TableOf names the table that a quantity of t is read from.
func TableOf(t *stattest.Test, quantity string) string {
	for _, d := range t.Supplements {
		if slices.ContainsFunc(d.Columns, func(c table.Column) bool { return c.Name == quantity }) {
			return t.Name + "_" + d.Name
		}
	}
	return t.Name + map[Level]string{OfVerdict: "_verdicts", OfSweep: "_onsets"}[LevelOf(t, quantity)]
}

// HasNoise reports whether the sampling error of a quantity is known.
func HasNoise(t *stattest.Test, quantity string) bool {
	return quantity == "share" || t.Noise[quantity] != nil || LevelOf(t, quantity+"_error") == OfRun
}

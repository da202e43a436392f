package tests

import (
	"errors"
	"maps"
	"math"
	"math/big"
	"slices"
	"testing"

	"github.com/rnglab/rnglab/generators/param"
	"github.com/rnglab/rnglab/generators/stream"
	"github.com/rnglab/rnglab/tests/stattest"
	"github.com/rnglab/rnglab/tests/table"
)

// smallSizes make a quick run of any test that has a parameter of these names.
var smallSizes = param.Values{"samples": 500, "length": 101, "size": 20, "warmup": 5, "repeats": 12}

// smallRuns amends smallSizes, once for each way through a test.
var smallRuns = map[string][]param.Values{
	"cluster":           {{"samples": 100}},
	"wolff":             {{"size": 8, "samples": 20_000}},
	"equidistribution":  {{"samples": 20_001}},
	"dtuple":            {{"samples": 5001}, {"dimension": 5, "width": 1, "samples": 1000}},
	"rank":              {{}, {"rows": 9, "width": 7, "samples": 200}},
	"condition":         {{"samples": 100}, {"samples": 99, "rows": 3, "method": "ratio"}},
	"gaussian":          {{"samples": 99, "rows": 2, "method": "clt", "terms": 49}, {"samples": 100, "method": "box_muller"}},
	"uniformity":        {{"samples": 20_001}},
	"eigenvalues":       {{"size": 6}, {"size": 5, "method": "polar"}},
	"pairs":             {{}, {"zoom": 7}},
	"period":            {{"samples": 20_001}},
	"recurrence":        {{"lags": 200}},
	"linear_complexity": {{}, {"stride": 2}},
	"wide_rank":         {{"span": 3}},
	"bit_pairs":         {{"samples": 20}},
	"replay":            {{"samples": 20_001}},
	"birthday":          {{"dimension": 3}, {"dimension": 2, "width": 13, "stride": 3, "repeats": 3}},
	"collision":         {{"cells": 256}, {"dimension": 1, "cells": 100_000}},
	"serial":            {{"cells": 6}, {"dimension": 3, "cells": 3}},
	"lag_correlation":   {{"samples": 5}},
	"gaps":              {{"samples": 60, "cells": 6}, {}},
	"overlap":           {{"streams": 5}},
	"cross_correlation": {{"streams": 40, "positions": 20}, {"streams": 2}},
	"metropolis":        {{"streams": 64, "size": 8, "samples": 2048}},
	"tails":             {{"samples": 20_001}},
}

// SmallRuns returns the parameters of a quick run, for each way through a test.
func SmallRuns(test *stattest.Test) (all []param.Values) {
	for _, variant := range append(smallRuns[test.Name], param.Values{})[:max(1, len(smallRuns[test.Name]))] {
		p := maps.Clone(smallSizes)
		maps.Copy(p, variant)
		all = append(all, p.WithDefaults(test.Params))
	}
	return all
}

// forSmallRuns calls check with a quick run of every test that reads numbers,
// on the generator that source returns for each of three ranges.
func forSmallRuns(t *testing.T, source func(stream.Range) *stream.Generator, check func(*testing.T, *trial)) {
	ranges := []stream.Range{stream.Bits(31), stream.Bits(64), stream.Modulus(big.NewInt(1<<40 - 87))}
	for _, test := range All() {
		if test.Name == "spectral" {
			continue // it reads a congruence, and no numbers
		}
		for _, p := range SmallRuns(test) {
			t.Run(test.Name, func(t *testing.T) {
				for _, r := range ranges {
					check(t, newTrial(t, test, source(r), 12345, p))
				}
			})
		}
	}
}

func (run *trial) mustRead(t *testing.T, skip int64) *stream.Reader {
	t.Helper()
	r, err := run.reader(skip)
	if err != nil {
		t.Fatal(err)
	}
	return r
}

func (run *trial) mustStep(t *testing.T, r *stream.Reader, units int64, tally *stattest.Tally) {
	t.Helper()
	if err := run.step(r, units, tally); err != nil {
		t.Fatal(err)
	}
}

func TestWatchStopsARun(t *testing.T) {
	stop := errors.New("stop")
	forSmallRuns(t, soundGenerator, func(t *testing.T, run *trial) {
		r := run.mustRead(t, 0)
		r.Watch = func(int64) error { return stop }
		if err := run.step(r, run.Plan.Units, new(stattest.Tally)); !errors.Is(err, stop) {
			t.Errorf("got %v", err)
		}
	})
}

// Soundness is judged on whole words only: the top bits of another range are biased.
func TestRowsFitTheirDeclaration(t *testing.T) {
	forSmallRuns(t, soundGenerator, func(t *testing.T, run *trial) {
		for _, row := range checkedRows(t, run) {
			if run.Generator.Range.PowerOfTwo() && row.LogP < math.Log(1e-6) {
				t.Errorf("a sound generator is rejected: %+v", row)
			}
		}
	})
}

func TestConstantStreamsAreRejected(t *testing.T) {
	blind := map[string]bool{"serial": true, "lag_correlation": true, "bit_pairs": true, "recurrence": true, "cross_correlation": true} // they allow for any bias
	for _, eighths := range []uint64{0, 3, 4, 8} {
		constant := func(r stream.Range) *stream.Generator {
			x := new(big.Int).SetUint64(r.Max)
			return constantGenerator(r, x.Rsh(x.Mul(x, new(big.Int).SetUint64(eighths)), 3).Uint64())
		}
		forSmallRuns(t, constant, func(t *testing.T, run *trial) {
			for _, row := range checkedRows(t, run) {
				if run.Test.Quorum != stattest.NoVerdict && !blind[run.Test.Name] && (!row.Rejected || row.LogP > math.Log(1e-6)) {
					t.Errorf("%d/8 of M = %v, for ever, passes: %+v", eighths, run.Generator.Range.M(), row)
				}
			}
		})
	}
}

// checkedRows evaluates run, and checks the rows against the test's declaration.
func checkedRows(t *testing.T, run *trial) []stattest.Row {
	t.Helper()
	test := run.Test
	rows := test.Evaluate(run.Params, run.Generator, run.tally(t)).Rows
	if want := max(1, len(run.Params.Ints("bits"))); len(rows) != want {
		t.Errorf("%d rows, want %d", len(rows), want)
	}
	for _, row := range rows {
		lacksP := test.Quorum == stattest.NoVerdict || test.Name == "period"
		if row.LogP > 0 || math.IsInf(row.LogP, 0) || math.IsNaN(row.LogP) && !lacksP {
			t.Errorf("ln p = %v in %+v", row.LogP, row)
		}
		for name, value := range row.Values {
			i := slices.IndexFunc(test.Statistics(), func(c table.Column) bool { return c.Name == name })
			if i < 0 || !hasType(value, test.Statistics()[i].Type) {
				t.Errorf("%s = %#v fits no column", name, value)
			}
		}
	}
	return rows
}

func hasType(value any, want table.Type) bool {
	switch value.(type) {
	case int64:
		return want == table.Int
	case float64:
		return want == table.Real
	case string:
		return want == table.Text
	case bool:
		return want == table.Bool
	}
	return value == nil
}

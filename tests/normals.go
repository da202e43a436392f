package tests

import (
	"cmp"
	"errors"
	"fmt"
	"math"

	"github.com/rnglab/rnglab/generators/param"
	"github.com/rnglab/rnglab/generators/stream"
	"github.com/rnglab/rnglab/tests/internal/normal"
	"github.com/rnglab/rnglab/tests/stattest"
	"github.com/rnglab/rnglab/tests/table"
)

// This file holds what the tests on Gaussian matrices share.

func methodParams(standard string) []param.Decl {
	return []param.Decl{
		{Name: "method", Kind: param.Choice, Default: standard, Help: "how uniform numbers become normal ones",
			Choices: []string{normal.Polar, normal.Ratio, normal.CLT, normal.BoxMuller}},
		{Name: "terms", Kind: param.Int, Optional: true, Min: 1, Max: 1e6, Help: "the numbers that clt adds up, by default 12; other methods ignore it"},
	}
}

func normalMethod(p param.Values) normal.Method {
	return normal.Method{Name: p.Text("method"), Terms: cmp.Or(p.Int("terms"), 12)}
}

func approximateMethod(setup table.Row) string {
	if setup.Text("method") == normal.CLT {
		return "the clt method"
	}
	return ""
}

// planNormals sizes a run of units that take so many deviates each, and cost so
// many nanoseconds besides.
//
// Rounding moves a chance by about 1/M, and so many matrices measure
// one to 1/√matrices. The first must be far the smaller.
func planNormals(p param.Values, g *stream.Generator, matrices, units, deviates int64, unitCost float64) (stattest.Plan, error) {
	method := normalMethod(p)
	numbers := method.Numbers() * float64(deviates)
	if least := max(1024, 16*math.Sqrt(float64(matrices))); g.Range.Float() < least {
		return stattest.Plan{}, fmt.Errorf("the stream is too coarse: rounding would show in %d Gaussian matrices unless M is at least %.0f, and it is %v",
			matrices, math.Ceil(least), g.Range.M())
	}
	if numbers*float64(units) > mostDrawn/8 { // a rejection method may take several times its average
		return stattest.Plan{}, param.Errorf("samples", "the run would draw more numbers than can be counted (5e17)")
	}
	plan := stattest.Plan{
		Units: units, PerUnit: deviates * int64(method.Numbers()), Serial: method.Rejects(),
		Cost: (method.Cost()*float64(deviates) + unitCost) / numbers,
	}
	if plan.Serial {
		plan.PerUnit = int64(math.Ceil(numbers))
	}
	return plan, nil
}

// eachUnlessStuck calls unit so many times. A stream that leaves a rejection
// method stuck has failed: that is noted in the tally, and no more is read.
func eachUnlessStuck(units int64, t *stattest.Tally, unit func() error) error {
	for ; units > 0 && !gotStuck(t); units-- {
		if err := unit(); errors.Is(err, normal.ErrStuck) {
			t.State = []byte{1}
		} else if err != nil {
			return err
		}
	}
	return nil
}

func gotStuck(t *stattest.Tally) bool { return len(t.State) > 0 }

// stuckOutcome has no statistics. Its p-value allows a chance to get stuck at every number read.
func stuckOutcome(t *stattest.Tally) *stattest.Outcome {
	return &stattest.Outcome{Rows: []stattest.Row{{LogP: normal.LogStuck + math.Log1p(float64(t.Used)), Rejected: true}}}
}

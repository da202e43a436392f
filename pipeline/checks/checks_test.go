package checks_test

import (
	"fmt"
	"math"
	"strings"
	"testing"

	"github.com/rnglab/rnglab/generators/param"
	"github.com/rnglab/rnglab/generators/stream"
	"github.com/rnglab/rnglab/pipeline/checks"
	"github.com/rnglab/rnglab/tests/stattest"
	"github.com/rnglab/rnglab/tests/table"
)

// coins counts odd numbers, in so many streams.
func coins(streams int64) *stattest.Test {
	return &stattest.Test{
		Name:    "coins",
		Columns: []table.Column{{Name: "odd", Type: table.Int}},
		Plan: func(param.Values, *stream.Generator) (stattest.Plan, error) {
			return stattest.Plan{Units: 1000, PerUnit: 1, Streams: streams}, nil
		},
		Count: func(r *stream.Reader, _ param.Values, units int64, t *stattest.Tally) (err error) {
			sums := t.Grow(1)
			for i, from := int64(0), r; i < streams && err == nil; i++ {
				if i > 0 {
					if from, err = r.Beside(i); err != nil {
						return err
					}
				}
				err = stream.Each(from, units, func(numbers []uint64) {
					for _, x := range numbers {
						sums[0] += int64(x & 1)
					}
				})
			}
			return err
		},
		Evaluate: func(_ param.Values, _ *stream.Generator, t *stattest.Tally) *stattest.Outcome {
			n := float64(t.Units * streams)
			p := math.Erfc(math.Abs(2*float64(t.Sums[0])-n) / math.Sqrt(2*n))
			return &stattest.Outcome{Rows: []stattest.Row{{Values: map[string]any{"odd": t.Sums[0]}, LogP: math.Log(p)}}}
		},
	}
}

// recorder keeps what a check complains of.
type recorder struct {
	testing.TB
	said string
}

func (r *recorder) Errorf(format string, args ...any) { r.said += fmt.Sprintf(format, args...) }

func TestASoundTestPasses(t *testing.T) {
	checks.Test(t, coins(1), nil)
	checks.Test(t, coins(3), nil)
}

func TestEachCheckCanFail(t *testing.T) {
	sound := coins(1)
	counting := func(count func(*stream.Reader, int64, *stattest.Tally) error) func(*stattest.Test) {
		return func(test *stattest.Test) {
			test.Count = func(r *stream.Reader, _ param.Values, units int64, t *stattest.Tally) error {
				return count(r, units, t)
			}
		}
	}
	evaluating := func(change func(*stattest.Row)) func(*stattest.Test) {
		return func(test *stattest.Test) {
			test.Evaluate = func(p param.Values, g *stream.Generator, t *stattest.Tally) *stattest.Outcome {
				outcome := sound.Evaluate(p, g, t)
				change(&outcome.Rows[0])
				return outcome
			}
		}
	}
	sweeping := func(extra int64) func(*stattest.Test) {
		return func(test *stattest.Test) {
			test.Count, test.Sweep = nil, func(r *stream.Reader, parts []stattest.Part) error {
				tally := parts[0].Tally
				err := sound.Count(r, nil, parts[0].Units+extra, tally)
				tally.Units, tally.Used = parts[0].Units, parts[0].Units
				return err
			}
		}
	}
	for want, spoil := range map[string]func(*stattest.Test){
		"split or resumed: the tally is not": counting(func(r *stream.Reader, units int64, t *stattest.Tally) error {
			t.Grow(2)[1]++
			return sound.Count(r, nil, units, t)
		}),
		"it reads 1001 numbers": counting(func(r *stream.Reader, units int64, t *stattest.Tally) error { return sound.Count(r, nil, units+1, t) }),
		"in several calls: the tally is not": counting(func(r *stream.Reader, units int64, t *stattest.Tally) error {
			t.Grow(2)[1] += r.Used()
			return sound.Count(r, nil, units, t)
		}),
		"exactly the needed size: EOF": sweeping(1),
		"one number short":             sweeping(-1),
		"declares no column even":      evaluating(func(row *stattest.Row) { row.Values["even"] = int64(1) }),
		"cannot hold the int":          evaluating(func(row *stattest.Row) { row.Values["odd"] = 1 }),
		"of a sound generator are":     evaluating(func(row *stattest.Row) { row.LogP -= math.Ln2 }),
	} {
		test, r := coins(1), &recorder{TB: t}
		spoil(test)
		if checks.Test(r, test, nil); !strings.Contains(r.said, want) {
			t.Errorf("want %q, got %q", want, r.said)
		}
	}
}

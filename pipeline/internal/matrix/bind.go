package matrix

import (
	"cmp"
	"fmt"
	"iter"
	"maps"
	"slices"
	"strings"
	"sync"

	"github.com/rnglab/rnglab/pipeline/internal/schema"
	"github.com/rnglab/rnglab/pipeline/spec"
	"github.com/rnglab/rnglab/tests/stattest"
)

// LeastSweep is how many lengths an onset needs: it is three fails running.
const LeastSweep = 3

// Why a claim is not checked.
const (
	leftOut  = "this profile leaves out its runs"
	noRun    = "the spec has no such run"
	Replaced = "this profile has expectations of its own"
)

// bindExpectations gives e a copy of its spec's. One that matches no run is a
// mistake, unless it is the profile that left its runs out.
func (x *Expander) bindExpectations(e *spec.Experiment) {
	unprofiled := sync.OnceValue(func() (setups []*spec.Setup) {
		quiet := *x
		quiet.Report, quiet.Dry, quiet.built = func(Place, string, error) {}, true, maps.Clone(x.built)
		for _, d := range quiet.expand(quiet.checkAll(e.Spec.Unprofiled)).setups {
			setups = append(setups, d.Setup)
		}
		return setups
	})
	for i, given := range e.Spec.Expect {
		bound := &spec.Expectation{Where: plain(given.Where), Says: given.Says, Inherited: given.Inherited}
		var unmatched []string
		for _, claim := range given.Claims {
			c := *claim
			if c.Published, c.Ours = *described(&c.Published), described(c.Ours); c.NotRun == Replaced {
				bind(&c, bound.Where, unprofiled())
			} else if cause := bind(&c, bound.Where, e.Setups); cause != "" && given.Inherited && bind(&c, bound.Where, unprofiled()) == "" {
				c.NotRun = cmp.Or(c.NotRun, leftOut)
			} else if cause != "" {
				x.errorf(Place{In: given}, "%s", cause)
			} else if c.NotRun == "" {
				unmatched = append(unmatched, omit(&c, bound, e.Setups, unprofiled)...)
			}
			bound.Claims = append(bound.Claims, &c)
		}
		if unmatched != nil {
			e.Warnings = append(e.Warnings, fmt.Sprintf("expectation %d picks no run with %s, so that part of it is not checked",
				i+1, strings.Join(Distinct(unmatched), " or with ")))
		}
		e.Expectations = append(e.Expectations, bound)
	}
}

// described returns a want with its Text, which a program may leave out.
func described(given *spec.Want) *spec.Want {
	if given == nil {
		return nil
	}
	w := *given
	switch w.Above = plain(w.Above); {
	case w.Above != nil:
		w.Text = fmt.Sprint("above ", w.Above)
	case w.Errors != nil && w.Text == "":
		var figures []string
		for i := range min(len(w.About), len(w.Errors)) {
			figures = append(figures, fmt.Sprint(w.About[i], " ± ", w.Errors[i]))
		}
		w.Text = strings.Join(figures, ", ")
	case w.About != nil:
		w.Text = cmp.Or(w.Text, strings.ReplaceAll(strings.Trim(fmt.Sprint(w.About), "[]"), " ", ", "))
	default:
		w.Text = cmp.Or(w.Text, w.Word, fmt.Sprint(w.Min, " to ", w.Max))
	}
	return &w
}

// bind finds the tests whose rows the claim speaks of. If it cannot be
// checked on these setups, bind returns the cause.
func bind(c *spec.Claim, where spec.Selector, setups []*spec.Setup) string {
	c.Tests, c.Omitted = nil, nil
	for _, want := range []*spec.Want{&c.Published, c.Ours} {
		if want == nil {
			continue
		}
		if want.Errors != nil && (len(want.Errors) != len(want.About) || len(want.About) == 0) {
			return fmt.Sprintf("some figures of %s have an error and some have none; give one with each, or with none", c.Quantity)
		}
		var selectors []spec.Selector
		for _, item := range want.Items(where) {
			selectors = append(selectors, item.Where)
		}
		if want.Above != nil {
			selectors = append(selectors, where.With(want.Above...))
		}
		for _, s := range selectors {
			if cause := bindSelector(c, s, want, setups); cause != "" {
				return cause
			}
		}
	}
	return ""
}

func bindSelector(c *spec.Claim, where spec.Selector, want *spec.Want, setups []*spec.Setup) string {
	var matched []*spec.Setup
	for s, level := range matching(where, c.Quantity, setups) {
		if level != schema.OfRun && where.Condition("seed") != nil {
			return fmt.Sprintf("%s merges the seeds, so where cannot name one; rejected is the column of one run", c.Quantity)
		}
		if want.About != nil && !schema.HasNoise(s.Test, c.Quantity) {
			return fmt.Sprintf("the sampling error of %s is not known, so neither about nor an error can be used; give value and within", c.Quantity)
		}
		matched = append(matched, s)
		if !slices.Contains(c.Tests, s.Test) {
			c.Tests = append(c.Tests, s.Test)
		}
	}
	if len(matched) == 0 {
		return fmt.Sprintf("the expectation matches no run (%v)", where)
	}
	if test := matched[0].Test; schema.LevelOf(test, c.Quantity) == schema.OfSweep {
		if where.Condition(test.Onset.Axis) != nil {
			return fmt.Sprintf("an onset is that of a whole sweep, so where cannot name a %s", test.Onset.Axis)
		}
		if len(Sweeps(matched)) == 0 {
			return fmt.Sprintf("an onset needs at least %d values of %s", LeastSweep, test.Onset.Axis)
		}
	}
	return ""
}

// matching yields the setups in which a quantity has a row that where allows, and its level there.
func matching(where spec.Selector, quantity string, setups []*spec.Setup) iter.Seq2[*spec.Setup, schema.Level] {
	return func(yield func(*spec.Setup, schema.Level) bool) {
		var test *stattest.Test
		var level schema.Level
		for _, s := range setups {
			if s.Test != test {
				test, level = s.Test, schema.LevelOf(s.Test, quantity)
			}
			if level != schema.Absent && where.MatchesSetup(s) && hasRow(s, where, level) && !yield(s, level) {
				return
			}
		}
	}
}

// hasRow reports whether the setup has a seed and a bit that where allows.
func hasRow(s *spec.Setup, where spec.Selector, level schema.Level) bool {
	if !slices.ContainsFunc(s.Runs, func(run *spec.Run) bool { return where.Allows("seed", run.Start.Seed) }) {
		return false
	}
	return s.Test.Window == nil || slices.ContainsFunc(bitsAt(s, level), func(bit int64) bool { return where.Allows("bit", bit) })
}

// bitsAt returns the bits that have a row: a verdict has one for each bit of a window.
func bitsAt(s *spec.Setup, level schema.Level) (bits []int64) {
	reach := 1
	if level == schema.OfVerdict {
		reach = s.Test.Window(s.Params)
	}
	for _, first := range bitsOf(s) {
		for offset := range int64(reach) {
			bits = append(bits, first+offset)
		}
	}
	return bits
}

// Sweeps groups the setups that differ only along their test's onset axis,
// each group in rising order. It leaves out groups too short for an onset.
func Sweeps(setups []*spec.Setup) [][]*spec.Setup {
	var sweeps [][]*spec.Setup
	index := map[setupKey]int{}
	for _, s := range setups {
		if s.Test.Onset == nil {
			continue
		}
		key := keyOf(s, s.Test.Onset.Axis)
		if _, ok := index[key]; !ok {
			index[key] = len(sweeps)
			sweeps = append(sweeps, nil)
		}
		sweeps[index[key]] = append(sweeps[index[key]], s)
	}
	for _, sweep := range sweeps {
		axis := sweep[0].Test.Onset.Axis
		slices.SortFunc(sweep, func(a, b *spec.Setup) int { return int(a.Params.Int(axis) - b.Params.Int(axis)) })
	}
	return slices.DeleteFunc(sweeps, func(sweep []*spec.Setup) bool { return len(sweep) < LeastSweep })
}

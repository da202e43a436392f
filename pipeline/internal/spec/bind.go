package spec

import (
	"fmt"
	"slices"

	"github.com/rnglab/rnglab/internal/schema"
	"github.com/rnglab/rnglab/internal/stattest"
)

// LeastSweep is how many lengths an onset needs: it is three fails running.
const LeastSweep = 3

// bind finds the tests whose rows the claim speaks of. If it cannot be
// checked on these setups, bind returns the cause.
func (c *Claim) bind(where Selector, setups []*Setup) string {
	c.Tests = nil
	for _, want := range []*Want{&c.Published, c.Ours} {
		if want == nil {
			continue
		}
		var selectors []Selector
		for _, item := range want.Items(where) {
			selectors = append(selectors, item.Where)
		}
		if want.Above != nil {
			selectors = append(selectors, where.With(want.Above...))
		}
		for _, s := range selectors {
			if cause := c.bindSelector(s, want, setups); cause != "" {
				return cause
			}
		}
	}
	return ""
}

func (c *Claim) bindSelector(where Selector, want *Want, setups []*Setup) string {
	var matched []*Setup
	var test *stattest.Test
	var level schema.Level
	for _, s := range setups {
		if s.Test != test {
			test, level = s.Test, schema.LevelOf(s.Test, c.Quantity)
		}
		if level == schema.Absent || !where.MatchesSetup(s) || !s.hasRow(where, level) {
			continue
		}
		if level != schema.OfRun && where.Condition("seed") != nil {
			return fmt.Sprintf("%s merges the seeds, so where cannot name one; rejected is the column of one run", c.Quantity)
		}
		if want.About != nil && !schema.HasNoise(s.Test, c.Quantity) {
			return fmt.Sprintf("the sampling error of %s is not known, so about cannot be used; give value and within", c.Quantity)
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

// hasRow reports whether the setup has a seed and a bit that where allows.
func (s *Setup) hasRow(where Selector, level schema.Level) bool {
	if !slices.ContainsFunc(s.Runs, func(run *Run) bool { return where.Allows("seed", run.Start.Seed) }) {
		return false
	}
	if s.Test.Window == nil {
		return true
	}
	reach := 1
	if level == schema.OfVerdict {
		reach = s.Test.Window(s.Params)
	}
	for _, first := range s.bits() {
		for offset := range int64(reach) {
			if where.Allows("bit", first+offset) {
				return true
			}
		}
	}
	return false
}

// Sweeps groups the setups that differ only along their test's onset axis,
// each group in rising order. It leaves out groups too short for an onset.
func Sweeps(setups []*Setup) [][]*Setup {
	var sweeps [][]*Setup
	index := map[setupKey]int{}
	for _, s := range setups {
		if s.Test.Onset == nil {
			continue
		}
		key := s.key(s.Test.Onset.Axis)
		if _, ok := index[key]; !ok {
			index[key] = len(sweeps)
			sweeps = append(sweeps, nil)
		}
		sweeps[index[key]] = append(sweeps[index[key]], s)
	}
	for _, sweep := range sweeps {
		axis := sweep[0].Test.Onset.Axis
		slices.SortFunc(sweep, func(a, b *Setup) int { return int(a.Params.Int(axis) - b.Params.Int(axis)) })
	}
	return slices.DeleteFunc(sweeps, func(sweep []*Setup) bool { return len(sweep) < LeastSweep })
}

package matrix

import (
	"slices"

	"github.com/rnglab/rnglab/pipeline/spec"
)

// omit notes in c the values of x's where that pick no row. It returns, in
// words, those for which no profile is to blame.
func omit(c *spec.Claim, x *spec.Expectation, setups []*spec.Setup, unprofiled func() []*spec.Setup) (unmatched []string) {
	// split parts a condition of where into the values that pick a row, and the rest.
	split := func(key spec.Condition, where spec.Selector, setups []*spec.Setup) (have, lack spec.Condition) {
		picked := picks(key.Column, where, c.Quantity, setups)
		return filter(key, func(v any) bool { return picked[v] }), filter(key, func(v any) bool { return !picked[v] })
	}
	visit := func(where spec.Selector, note func(spec.Selector, string)) {
		rest := where // less what is noted, so that no two omissions overlap
		for _, key := range where {
			if len(key.Values) == 1 { // bind has seen to it
				continue
			}
			have, lack := split(key, where, setups)
			if lack.Values != nil && x.Inherited {
				var left spec.Condition
				if left, lack = split(lack, where, unprofiled()); left.Values != nil {
					note(rest.With(left), leftOut)
				}
			}
			if lack.Values != nil {
				note(rest.With(lack), noRun)
				unmatched = append(unmatched, spec.Selector{lack}.String())
			}
			rest = rest.With(have)
		}
	}
	for i, item := range c.Published.Items(x.Where) {
		note := func(where spec.Selector, why string) {
			c.Omitted = append(c.Omitted, spec.Omission{Item: i, Where: where, Why: why})
		}
		visit(item.Where, note)
		if slices.ContainsFunc(item.Want.Above, func(key spec.Condition) bool { return len(key.Values) > 1 }) {
			visit(item.Where.With(item.Want.Above...), note)
		}
	}
	return unmatched
}

func filter(c spec.Condition, keep func(any) bool) spec.Condition {
	return spec.NewCondition(c.Column, slices.DeleteFunc(slices.Clone(c.Values), func(v any) bool { return !keep(v) })...)
}

// picks returns the values that a column has in the setups where a quantity has a row that where allows.
func picks(column string, where spec.Selector, quantity string, setups []*spec.Setup) map[any]bool {
	picked := map[any]bool{}
	for s, level := range matching(where, quantity, setups) {
		switch column {
		case "seed":
			for _, run := range s.Runs {
				picked[run.Start.Seed] = true
			}
		case "bit":
			for _, bit := range bitsAt(s, level) {
				picked[bit] = true
			}
		case "generator":
			picked[s.Generator.Name], picked[s.Generator.Group] = true, true
		default:
			picked[s.Cell(column)] = true
		}
	}
	return picked
}

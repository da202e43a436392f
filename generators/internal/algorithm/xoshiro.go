package algorithm

import (
	"github.com/rnglab/rnglab/generators/stream"
	"github.com/rnglab/rnglab/internal/kernel"
)

// xoshiroStarStar is Blackman and Vigna's xoshiro256**.
func xoshiroStarStar() *stream.Generator {
	return xoshiro("xoshiro256starstar", kernel.XoshiroStar, false)
}

// xoshiroPlusPlus is xoshiro256++: another output of the same states.
func xoshiroPlusPlus() *stream.Generator {
	return xoshiro("xoshiro256plusplus", kernel.XoshiroPlus, true)
}

// xoshiroStretch is how many successive numbers a lane makes before it leaps
// over those of the others. A leap costs as much as 256 numbers.
const xoshiroStretch = 1024

// xoshiro seeds the state with SplitMix64, as the authors advise.
func xoshiro(definition string, fill func(state, dst []uint64), plus bool) *stream.Generator {
	rule := newXorshift(4, 256, fill)
	g := rule.describe(definition)
	if kernel.Active() == kernel.PlainGo { // where lanes gain nothing to pay for their leaps
		return fromSeed(g, func(seed uint64) stream.Source { return &xorshiftSource{rule, splitMixWords(seed, 4)} })
	}
	const size = kernel.XoshiroLanes * xoshiroStretch
	g.Cost, g.State = kernel.Cost(1, 0.5, 0.3), 8*size
	var overOthers [256]uint64
	for _, e := range rule.power(size - xoshiroStretch) {
		overOthers[e] = ^uint64(0)
	}
	toNextLane := rule.power(xoshiroStretch)
	return fromSeed(g, func(seed uint64) stream.Source {
		var lanes kernel.Xoshiros
		state, laid := splitMixWords(seed, 4), false
		return inBatches(size, func(batch []uint64) {
			for lane := 0; !laid && lane < kernel.XoshiroLanes; lane++ {
				for word, x := range state {
					lanes[word][lane] = x
				}
				rule.leap(state, toNextLane)
			}
			kernel.Xoshiro(batch, &lanes, &overOthers, plus)
			for word := range state {
				state[word] = lanes[word][0]
			}
			laid = true
		}, func(n int64) {
			rule.leap(state, rule.power(n))
			laid = false
		})
	})
}

package tests

import (
	"math"

	"github.com/rnglab/rnglab/generators/param"
	"github.com/rnglab/rnglab/generators/stream"
	"github.com/rnglab/rnglab/tests/stattest"
	"github.com/rnglab/rnglab/tests/table"
)

// gaussianTest takes condition's tally, and judges the method by it.
var gaussianTest = &stattest.Test{
	Name:    "gaussian",
	Help:    "is a method of making normal numbers good enough for the condition test?",
	Version: conditionTest.Version,
	Params:  conditionParams(10_000, 100),
	Columns: []table.Column{
		{Name: "extreme", Type: table.Int, Help: "levels of the repeats' K⁺ and K⁻ that are under 0.01 or over 0.99"},
		{Name: "epsilon", Type: table.Real, Help: "their share of all levels, 0.02 for a sound method",
			Role: table.Statistic, Label: "ε", Floor: 0.002, Accepted: &table.Band{Low: 0.01, High: 0.03, Label: "accepted by the thesis"}},
	},
	Approximation: approximateMethod,
	Quorum:        stattest.MostSeeds,
	Plan:          planConditions,
	Count:         countConditions,
	Evaluate:      evaluateGaussian,
	Noise:         map[string]func(float64, param.Values) float64{"epsilon": epsilonNoise},
}

func evaluateGaussian(_ param.Values, _ *stream.Generator, t *stattest.Tally) *stattest.Outcome {
	if gotStuck(t) {
		return stuckOutcome(t)
	}
	var extreme int64
	for _, level := range t.Series {
		if level < 0.01 || level > 0.99 {
			extreme++
		}
	}
	levels := int64(len(t.Series))
	_, logP := judgeConditions(t)
	return &stattest.Outcome{Rows: []stattest.Row{{
		Values: map[string]any{"extreme": extreme, "epsilon": float64(extreme) / float64(levels)},
		LogP:   logP, Rejected: 100*extreme < levels || 100*extreme > 3*levels,
	}}}
}

// epsilonNoise is binomial, but a little wider: a repeat whose K⁺ is very large
// often has a very small K⁻ too.
func epsilonNoise(epsilon float64, p param.Values) float64 {
	const correlation = 0.1
	epsilon = min(max(epsilon, 0.02), 0.98)
	return math.Sqrt((1 + correlation) * epsilon * (1 - epsilon) / float64(2*p.Int("repeats")))
}

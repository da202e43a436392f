package tests

import (
	"fmt"
	"math"
	"slices"

	"github.com/rnglab/rnglab/generators/param"
	"github.com/rnglab/rnglab/generators/stream"
	"github.com/rnglab/rnglab/tests/internal/cross"
	"github.com/rnglab/rnglab/tests/internal/stat"
	"github.com/rnglab/rnglab/tests/stattest"
	"github.com/rnglab/rnglab/tests/table"
)

// crossCorrelationTest compares the numbers that neighbouring streams have at one position. Its Sums are a cross.Tally.
var crossCorrelationTest = &stattest.Test{
	Name:    "cross_correlation",
	Help:    "are the numbers that a parallel code's streams have at the same position related?",
	Harm:    "workers or sites that should be independent move together, which biases averages and hides their errors",
	Version: 1,
	Judges:  stattest.Streams,
	Params: withSplitParams(
		param.Decl{Name: "positions", Default: int64(1000), Min: 1, Max: 1e4, Help: "how many first positions are judged one by one"},
		param.Decl{Name: "samples", Default: int64(1000), Min: 500, Max: 1e7, Help: "how many numbers of each stream"},
	),
	Columns: []table.Column{
		{Name: "related_positions", Type: table.Int, Help: "positions that fail by themselves", Role: table.Statistic},
		{Name: "first_related", Type: table.Int, Help: "the first of them, from 1", Role: table.Aside},
		{Name: "last_related", Type: table.Int, Help: "the last of them", Role: table.Aside},
		{Name: "related_pairs", Type: table.Int, Help: "pairs of streams that fail by themselves, over all their positions", Role: table.Aside},
		{Name: "summary", Type: table.Text, Help: "the most related pair, in words; null if none fails"},
	},
	Details: []stattest.Detail{{
		Name: "positions",
		Help: "how related neighbouring streams are at each position",
		Columns: []table.Column{
			{Name: "position", Type: table.Int, Help: "the position, from 1"},
			{Name: "surprise", Type: table.Real, Help: "−log₁₀ of its p-value, not corrected for the other positions"},
		},
	}, {
		Name: "cells",
		Help: "the first 64 positions of the first 64 streams that have one before them",
		Columns: []table.Column{
			{Name: "stream", Type: table.Int, Help: "the stream, from 0"},
			{Name: "position", Type: table.Int, Help: "the position, from 1"},
			{Name: "far", Type: table.Bool, Help: "whether its number is over half the range past that of the stream before, round the circle"},
		},
	}},
	Figures: []table.Figure{{
		Kind: table.Bitmap, Detail: "cells", X: "position", Y: "stream", Value: "far", Title: "Streams against positions",
		Caption: "Each row is a stream and each column a position, from the top left. A cell is dark where the number is over half the range " +
			"past that of the stream above. Independent streams show noise, and related ones upright stripes.",
	}, {
		Kind: table.Curve, Detail: "positions", X: "position", Y: "surprise", YLabel: "−log₁₀ p", Title: "Relation at each position",
		Caption: "How unlikely the differences between neighbouring streams are. Independent streams seldom reach 6 in 1000 positions.",
	}},
	Battery: trials(stattest.Trial{Numbers: budget(1<<20, 1<<22), Least: 500}),
	Explain: explainCrossCorrelation,
	Quorum:  stattest.EverySeed,
	Plan: func(p param.Values, g *stream.Generator) (stattest.Plan, error) {
		if err := checkCells(2, g); err != nil {
			return stattest.Plan{}, err
		}
		return planStreams(p, g, p.Int("samples"), 10)
	},
	Count: func(r *stream.Reader, p param.Values, _ int64, t *stattest.Tally) error {
		shape := crossShape(p)
		return eachStream(r, shape.Streams, shape.Samples, cross.NewCounter(shape, r.Range, t.Grow(shape.Size())).Add)
	},
	Evaluate: evaluateCrossCorrelation,
}

func crossShape(p param.Values) cross.Shape {
	return cross.Shape{Streams: p.Int("streams"), Samples: p.Int("samples"), Positions: min(p.Int("positions"), p.Int("samples"))}
}

func evaluateCrossCorrelation(p param.Values, g *stream.Generator, t *stattest.Tally) *stattest.Outcome {
	// Rounding decides the low bits of reals.
	found := cross.Judge(crossShape(p), t.Sums, g.RealBits == 0)
	values, details := map[string]any{}, map[string][][]any{}
	fails := func(logP float64, among int) bool { return logP+math.Log(3*float64(among)) < math.Log(0.001) }
	var positions, pairs int64
	for i, logP := range found.Positions {
		details["positions"] = append(details["positions"], []any{int64(i + 1), 0 - logP/math.Ln10})
		if fails(logP, len(found.Positions)) {
			if positions++; positions == 1 {
				values["first_related"] = int64(i + 1)
			}
			values["last_related"] = int64(i + 1)
		}
	}
	var ofPairs []float64
	for _, pair := range found.Pairs {
		if ofPairs = append(ofPairs, pair.LogP); fails(pair.LogP, len(found.Pairs)) {
			pairs++
		}
	}
	if values["related_positions"], values["related_pairs"] = positions, pairs; pairs > 0 {
		pair := found.Pairs[slices.Index(ofPairs, slices.Min(ofPairs))]
		values["summary"] = streamName(g, pair.First) + " and " + streamName(g, pair.Second)
	}
	for i, row := range found.Picture {
		for position, far := range row {
			details["cells"] = append(details["cells"], []any{int64(i + 1), int64(position + 1), far})
		}
	}
	outcome := only(judged(stat.LogSmallestOf(stat.LogSmallestOf(found.Positions...), stat.LogSmallestOf(ofPairs...), found.Pooled), values))
	outcome.Details = details
	return outcome
}

func explainCrossCorrelation(own, _ table.Rows) (f table.Finding) {
	r := own.With("rejected", true).First()
	judged, related, first, last := min(r.Int("positions"), r.Int("samples")), r.Int("related_positions"), r.Int("first_related"), r.Int("last_related")
	switch {
	case related == judged && related > 0:
		f.Says = fmt.Sprintf("has streams that are related at each of the %d positions that were judged, from the very first", judged)
	case related == 1:
		f.Says = fmt.Sprintf("has streams that are related at position %d, of the %d that were judged", first, judged)
	case related > 1:
		f.Says = fmt.Sprintf("has streams that are related at %d of the first %d positions, from position %d to %d", related, judged, first, last)
	case r.Int("related_pairs") > 1:
		f.Says = fmt.Sprintf("has %d pairs of streams that are related along their length, most of all %s", r.Int("related_pairs"), r.Text("summary"))
	case r.Int("related_pairs") == 1:
		f.Says = "has two streams that are related along their length: " + r.Text("summary")
	case r.Get("rejected") == true:
		f.Says = "has streams that are slightly related to their neighbours, at no one position more than at others"
	}
	if 2*last <= judged {
		f.Reach = last
	}
	return f
}

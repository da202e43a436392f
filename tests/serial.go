package tests

import (
	"maps"
	"math"
	"slices"

	"github.com/rnglab/rnglab/generators/param"
	"github.com/rnglab/rnglab/generators/stream"
	"github.com/rnglab/rnglab/tests/internal/stat"
	"github.com/rnglab/rnglab/tests/stattest"
	"github.com/rnglab/rnglab/tests/table"
	"gonum.org/v1/gonum/floats"
)

// serialTest is a table of contingency between the numbers of a tuple. It expects of each cell
// what the stream's own marginals give, so a bias does not fail it. Its Sums are the cells' counts.
var serialTest = &stattest.Test{
	Name:    "serial",
	Help:    "does each number of a pair or a triple fall in a part of the range regardless of the others?",
	Harm:    "a number tells of the next few, so even short sequences of draws have the wrong chances",
	Version: 1,
	Judges:  stattest.Order,
	Params: []param.Decl{
		{Name: "dimension", Default: int64(2), Min: 2, Max: 20, Help: "the numbers in a tuple; tuples do not overlap"},
		{Name: "cells", Default: int64(16), Min: 2, Max: 1 << 10, Help: "the equal parts of the range"},
		{Name: "samples", Default: int64(1e6), Min: 100, Max: 1e15, Help: "how many tuples"},
	},
	Columns: []table.Column{
		{Name: "chi2", Type: table.Real, Help: "χ² of the tuples' counts against the products of their marginals", Role: table.Statistic, Label: "χ²", Floor: 0.1},
		{Name: "freedom", Type: table.Int, Help: "its degrees of freedom", Role: table.Aside},
	},
	Battery: func(g *stream.Generator) (trials []stattest.Trial) {
		// Coarse grids for short lists, and then fine ones, on which a small range is read value by value.
		for _, grid := range [][2]int64{{2, 6}, {3, 3}, {2, 128}, {4, 10}} {
			cells := resolution(g, grid[1])
			t := stattest.Trial{Params: param.Values{"dimension": grid[0], "cells": cells}, Numbers: stattest.Budget{Express: 3e5, Quick: 2e6, Standard: 3e7, Deep: 4e8}}
			if t.Least = max(100, leastInCell*int64(math.Pow(float64(cells), float64(grid[0])))); !slices.ContainsFunc(trials, func(o stattest.Trial) bool { return maps.Equal(o.Params, t.Params) }) {
				trials = append(trials, t)
			}
		}
		return trials
	},
	Explain: explainReach,
	Quorum:  stattest.EverySeed,
	Plan: func(p param.Values, g *stream.Generator) (stattest.Plan, error) {
		cells, err := math.Pow(float64(p.Int("cells")), float64(p.Int("dimension"))), checkCells(p.Int("cells"), g)
		if cells > 1<<20 {
			err = param.Errorf("dimension", "cells^dimension must be at most 2^20")
		} else if float64(p.Int("samples")) < leastInCell*cells {
			err = param.Errorf("samples", "%.0f cells need at least %.0f samples", cells, leastInCell*cells)
		}
		return stattest.Plan{Units: p.Int("samples"), PerUnit: p.Int("dimension"), Cost: 1.5}, err
	},
	Count:    byWord(countSerial[uint32], countSerial[uint64]),
	Evaluate: evaluateSerial,
}

const leastInCell = 10

func countSerial[W stream.Word](r *stream.Reader, p param.Values, units int64, t *stattest.Tally) error {
	dimension, cells := int(p.Int("dimension")), uint64(p.Int("cells"))
	counts, points := t.Grow(int(math.Round(math.Pow(float64(cells), float64(dimension))))), make([]uint64, stream.Block)
	return eachTuples(r, int(units), dimension, func(_ int, numbers []W) {
		joinCells(points, numbers, r.Range, cells, dimension)
		for _, point := range points[:len(numbers)/dimension] {
			counts[point]++
		}
	})
}

func evaluateSerial(p param.Values, _ *stream.Generator, t *stattest.Tally) *stattest.Outcome {
	cells, expected, constraints := int(p.Int("cells")), slices.Repeat([]float64{float64(t.Units)}, len(t.Sums)), 1
	for place := 1; place < len(t.Sums); place *= cells {
		marginal := make([]float64, cells)
		for i, count := range t.Sums {
			marginal[i/place%cells] += float64(count)
		}
		for i := range expected {
			expected[i] *= marginal[i/place%cells] / float64(t.Units)
		}
		constraints += floats.Count(func(count float64) bool { return count > 0 }, marginal) - 1
	}
	var counts []int64
	for i, want := range expected {
		if want > 0 {
			counts = append(counts, t.Sums[i])
		}
	}
	expected = slices.DeleteFunc(expected, func(want float64) bool { return want == 0 })
	freedom := int64(len(counts) - constraints)
	if freedom < 1 { // all but one number of a tuple keep to one cell
		return only(stattest.Row{})
	}
	return only(judged(stat.LogFitUpper(counts, expected, freedom), map[string]any{"chi2": stat.Pearson(counts, expected), "freedom": freedom}))
}

package tests

import (
	"github.com/rnglab/rnglab/generators/param"
	"github.com/rnglab/rnglab/generators/stream"
	"github.com/rnglab/rnglab/tests/internal/stat"
	"github.com/rnglab/rnglab/tests/stattest"
	"github.com/rnglab/rnglab/tests/table"
)

// gapsTest counts the numbers between visits to the lowest part of the range, which should be
// geometric. A wait that reaches the last class ends there. Its Sums count each length.
var gapsTest = &stattest.Test{
	Name:    "gaps",
	Help:    "are the waits for a small number as long as they should be?",
	Harm:    "rare events bunch or keep apart, so waiting times and acceptance rates are off",
	Version: 1,
	Params: []param.Decl{
		{Name: "cells", Default: int64(16), Min: 2, Max: 1 << 14, Help: "a visit is to the first of so many equal parts of the range"},
		{Name: "samples", Default: int64(1e6), Min: 60, Max: 1e13, Help: "how many waits"},
	},
	Columns: []table.Column{
		{Name: "chi2", Type: table.Real, Help: "χ² of the waits' lengths, pooled where they are rare", Role: table.Statistic, Label: "χ²", Floor: 0.1},
		{Name: "freedom", Type: table.Int, Help: "its degrees of freedom", Role: table.Aside},
	},
	Battery: func(g *stream.Generator) []stattest.Trial {
		return []stattest.Trial{
			{Params: param.Values{"cells": resolution(g, 6)}, Numbers: stattest.Budget{Express: 3e5, Quick: 3e6, Standard: 3e7, Deep: 4e8}, Least: 60},
			{Params: param.Values{"cells": resolution(g, 64)}, Numbers: stattest.Budget{Express: 3e6, Quick: 3e7, Standard: 3e8, Deep: 4e9}, Least: 1000},
		}
	},
	Quorum: stattest.EverySeed,
	Plan: func(p param.Values, g *stream.Generator) (stattest.Plan, error) {
		cells := p.Int("cells")
		return stattest.Plan{Units: p.Int("samples"), PerUnit: cells, Serial: true, Cost: 0.5 + 10/float64(cells)}, checkCells(cells, g)
	},
	Count:    byWord(countGaps[uint32], countGaps[uint64]),
	Evaluate: evaluateGaps,
}

// longestGap is the last class, in mean waits. One wait in 160,000 reaches it.
const longestGap = 12

func countGaps[W stream.Word](r *stream.Reader, p param.Values, units int64, t *stattest.Tally) error {
	cells := p.Int("cells")
	counts, last, wait := t.Grow(int(longestGap*cells+1)), W(r.Range.Max/uint64(cells)), 0
	for units > 0 {
		// Each wait takes a number at least, so none is read in vain.
		block, err := stream.Borrow[W](r, units)
		if err != nil {
			return err
		}
		for _, x := range block {
			if x > last {
				if wait++; wait < len(counts)-1 {
					continue
				}
			}
			counts[wait]++
			wait, units = 0, units-1
		}
	}
	return nil
}

func evaluateGaps(p param.Values, g *stream.Generator, t *stattest.Tally) *stattest.Outcome {
	visit, left := shareBelow(g.Range, 1, uint64(p.Int("cells"))), float64(t.Units)
	counts, expected := []int64{0}, []float64{0}
	for wait, count := range t.Sums {
		// A class closes once it and what is left are both full enough.
		if last := len(counts) - 1; expected[last] >= leastInCell && left >= leastInCell {
			counts, expected = append(counts, 0), append(expected, 0)
		}
		ending := left * visit
		if wait == len(t.Sums)-1 {
			ending = left
		}
		counts[len(counts)-1] += count
		expected[len(counts)-1] += ending
		left -= ending
	}
	return only(judged(stat.LogCountsUpper(counts, expected), map[string]any{"chi2": stat.Pearson(counts, expected), "freedom": int64(len(counts) - 1)}))
}

package tests

import (
	"math"

	"github.com/rnglab/rnglab/generators/param"
	"github.com/rnglab/rnglab/generators/stream"
	"github.com/rnglab/rnglab/tests/stattest"
	"github.com/rnglab/rnglab/tests/table"
)

// bitmapTest is a picture of each bit. Its Sums are the numbers themselves.
var bitmapTest = &stattest.Test{
	Name:    "bitmap",
	Help:    "a picture: one bit of successive numbers, row by row on a square lattice",
	Version: 1,
	Params: []param.Decl{
		stattest.Bits,
		{Name: "size", Kind: param.Int, Default: int64(50), Min: 1, Max: 1024, Help: "the side of the lattice"},
	},
	Columns: []table.Column{{Name: "ones", Type: table.Int, Help: "sites whose bit is 1"}},
	Details: []stattest.Detail{{
		Name: "cells",
		Help: "the sites of each bit's lattice",
		Columns: []table.Column{
			{Name: "bit", Type: table.Int, Help: "the bit, 1 being the most significant"},
			{Name: "x", Type: table.Int, Help: "the column, from 0"},
			{Name: "y", Type: table.Int, Help: "the row, from 0"},
			{Name: "value", Type: table.Int, Help: "0 or 1"},
		},
	}},
	Figures: []table.Figure{{
		Name: "bitmap", Kind: table.Bitmap, Detail: "cells", X: "x", Y: "y", Value: "value", Title: "The lattice",
		Caption: "One bit of successive numbers, row by row from the top left; a one is dark. A sound bit shows no pattern.",
	}},
	Quorum: stattest.NoVerdict,
	Window: func(param.Values) int { return 1 },
	Plan: func(p param.Values, _ *stream.Generator) (stattest.Plan, error) {
		area, bits := p.Int("size")*p.Int("size"), int64(len(p.Ints("bits")))
		if area*bits > mostBitmapCells {
			return stattest.Plan{}, param.Errorf("size", "%d bits on %d sites are more than %d cells; ask for fewer bits or a smaller size", bits, area, mostBitmapCells)
		}
		return stattest.Plan{Units: 1, PerUnit: area, Cost: 2}, nil
	},
	Count:    byWord(keepNumbers[uint32], keepNumbers[uint64]),
	Evaluate: evaluateBitmap,
}

const mostBitmapCells = 1 << 20

func keepNumbers[W stream.Word](r *stream.Reader, p param.Values, _ int64, t *stattest.Tally) error {
	return stream.Each(r, p.Int("size")*p.Int("size"), func(block []W) {
		for _, x := range block {
			t.Sums = append(t.Sums, int64(x))
		}
	})
}

func evaluateBitmap(p param.Values, g *stream.Generator, t *stattest.Tally) *stattest.Outcome {
	size := p.Int("size")
	var rows []stattest.Row
	var cells [][]any
	for _, bit := range p.Ints("bits") {
		window, ones := newWindow(g.Range, bit, 1), int64(0)
		for i, x := range t.Sums {
			value := int64(window.of(uint64(x)))
			cells, ones = append(cells, []any{bit, int64(i) % size, int64(i) / size, value}), ones+value
		}
		rows = append(rows, stattest.Row{Bit: bit, Values: map[string]any{"ones": ones}, LogP: math.NaN()})
	}
	return &stattest.Outcome{Rows: rows, Details: map[string][][]any{"cells": cells}}
}

package tests

import (
	"cmp"
	"math"
	"sync"

	"github.com/rnglab/rnglab/generators/param"
	"github.com/rnglab/rnglab/generators/stream"
	"github.com/rnglab/rnglab/tests/internal/cut"
	"github.com/rnglab/rnglab/tests/internal/stat"
	"github.com/rnglab/rnglab/tests/stattest"
	"github.com/rnglab/rnglab/tests/table"
)

// This file holds what the tests on points of several dimensions share.

// keyPool keeps the megabytes of one run's points for the next, since fresh pages cost as much as sorting them.
var keyPool sync.Pool

func borrowKeys(n int) *[]uint64 {
	if kept, ok := keyPool.Get().(*[]uint64); ok && cap(*kept) >= n {
		*kept = (*kept)[:n]
		return kept
	}
	return new(make([]uint64, n))
}

// eachTuples gives visit the next count tuples of so many numbers, some at a time, with the index of the first.
func eachTuples[W stream.Word](r *stream.Reader, count, size int, visit func(first int, numbers []W)) error {
	together := max(1, min(count, stream.Block/size))
	buffer := make([]W, together*size)
	for first := 0; first < count; first += together {
		numbers := buffer[:min(together, count-first)*size]
		if err := stream.ReadFull(r, numbers); err != nil {
			return err
		}
		visit(first, numbers)
	}
	return nil
}

// joinCells numbers the cell of each tuple, on a grid of so many cells a side.
func joinCells[W stream.Word](points []uint64, numbers []W, r stream.Range, cells uint64, dimension int) {
	grid := cut.Into(cells, r)
	for i := 0; len(numbers) > 0; i, numbers = i+1, numbers[dimension:] {
		var point uint64
		for _, x := range numbers[:dimension] {
			point = point*cells + grid.Cell(uint64(x))
		}
		points[i] = point
	}
}

// resolution returns into how many cells a stream can be cut before rounding shows, up to most.
func resolution(g *stream.Generator, most int64) int64 {
	if g.RealBits > 0 {
		most = min(most, 1<<min(max(g.RealBits-3, 1), 62))
	}
	return int64(min(uint64(most-1), g.Range.Max)) + 1
}

func checkCells(cells int64, g *stream.Generator) error {
	if uint64(cells-1) > g.Range.Max {
		return param.Errorf("cells", "the stream is too coarse: M = %v cannot fill %d cells", g.Range.M(), cells)
	}
	return nil
}

// explainReach gives the span of the shortest tuples that fail.
func explainReach(own, _ table.Rows) (f table.Finding) {
	for _, r := range own.With("rejected", true) {
		if span := (r.Int("dimension")-1)*max(r.Int("stride"), 1) + 1; span > 1 {
			f.Reach = min(cmp.Or(f.Reach, span), span)
		}
	}
	return f
}

func poissonColumns(counted string) []table.Column {
	return []table.Column{
		{Name: "found", Type: table.Int, Help: counted, Role: table.Statistic, Exact: "expected", Floor: 0.5},
		{Name: "expected", Type: table.Real, Help: "their mean on a sound stream", Role: table.Aside},
	}
}

// poissonRow judges a count by its upper tail, or by both.
func poissonRow(found int64, expected float64, both bool) stattest.Row {
	lower, logP := stat.LogPoisson(found, expected)
	if both {
		logP = stat.LogSmallestOf(lower, logP)
	}
	return judged(logP, map[string]any{"found": found, "expected": expected})
}

// judged is the row of a test that the thesis has no rule for.
func judged(logP float64, values map[string]any) stattest.Row {
	return stattest.Row{Values: values, LogP: logP, Rejected: logP < math.Log(0.001)}
}

func only(row stattest.Row) *stattest.Outcome { return &stattest.Outcome{Rows: []stattest.Row{row}} }

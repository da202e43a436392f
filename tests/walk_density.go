package tests

import (
	"math"

	"github.com/rnglab/rnglab/generators/param"
	"github.com/rnglab/rnglab/internal/kernel"
	"github.com/rnglab/rnglab/tests/stattest"
	"github.com/rnglab/rnglab/tests/table"
)

var walkDensityParam = param.Decl{
	Name: "density", Kind: param.Int, Optional: true, Min: 2, Max: 200,
	Help: "also count the end points on a grid with so many cells a side",
}

var walkDensityDetail = stattest.Detail{
	Name: "density",
	Help: "where the walks end, if density is set",
	Columns: []table.Column{
		{Name: "x", Type: table.Real, Help: "the centre of the cell"},
		{Name: "y", Type: table.Real, Help: "the centre of the cell"},
		{Name: "walks", Type: table.Int, Help: "walks that end in the cell"},
	},
}

var walkDensityFigure = table.Figure{
	Kind: table.Density, Detail: walkDensityDetail.Name, X: "x", Y: "y", Value: "walks", Title: "End points of walks", Caption: "Where the walks end.",
}

var peakExcessColumns = []table.Column{
	{Name: "peak_excess", Type: table.Real,
		Help: "walks over the reference's walks, less 1, in the cell with the most extra walks; needs density and a reference"},
	{Name: "peak_excess_error", Type: table.Real, Help: "its standard error"},
}

// endPointGrid is a square of cells about the origin.
type endPointGrid struct{ side, width int64 }

// newEndPointGrid covers at least three standard deviations each way. A walk can
// end on every other site only, so cells have an even width and hold equally many.
func newEndPointGrid(p param.Values) endPointGrid {
	side, deviation := p.Int("density"), math.Sqrt(float64(p.Int("length"))/2)
	return endPointGrid{side, 2 * int64(math.Ceil(3*deviation/float64(side)))}
}

func (g endPointGrid) empty() *kernel.Grid {
	return &kernel.Grid{Side: g.side, Width: g.width, Counts: make([]int64, g.side*g.side)}
}

func (g endPointGrid) rows(counts []int64) [][]any {
	centre := func(cell int64) float64 { return float64((2*cell+1-g.side)*g.width-1) / 2 }
	rows := make([][]any, len(counts))
	for i, count := range counts {
		rows[i] = []any{centre(int64(i) % g.side), centre(int64(i) / g.side), count}
	}
	return rows
}

func comparePeakExcess(run *stattest.Outcome, references []*stattest.Outcome) {
	if len(references) == 0 {
		return
	}
	var peak, base float64
	cells := run.Details[walkDensityDetail.Name]
	for i, cell := range references[0].Details[walkDensityDetail.Name] {
		ours, theirs := float64(cells[i][2].(int64)), float64(cell[2].(int64))
		if ours > 0 && theirs > 0 && (base == 0 || ours-theirs > peak-base || ours-theirs == peak-base && theirs > base) {
			peak, base = ours, theirs
		}
	}
	if base > 0 {
		run.Rows[0].Values["peak_excess"] = (peak - base) / base
		run.Rows[0].Values["peak_excess_error"] = peak / base * math.Sqrt(1/peak+1/base)
	}
}

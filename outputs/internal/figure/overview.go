package figure

import (
	"math"
	"slices"

	"github.com/rnglab/rnglab/outputs/internal/chart"
	"github.com/rnglab/rnglab/outputs/internal/study"
	"github.com/rnglab/rnglab/tests/table"
)

// Overview returns a figure over all the tests, if there are several.
func Overview(s *study.Study) []Figure {
	tests := s.Judged()
	if len(tests) < 2 {
		return nil
	}
	standings := study.Ranked(s.Standings(), 100)
	switch len(standings) {
	case 1:
		return []Figure{evidence(tests, standings[0].Label)}
	case 2:
		return nil
	}
	var rows, columns []string
	for _, t := range tests {
		columns = append(columns, t.Name)
	}
	var grid tiles
	for i, standing := range standings {
		rows = append(rows, standing.Label)
		for j, verdicts := range standing.Verdicts {
			if len(verdicts) > 0 {
				grid.add(verdictInk(slices.Contains(standing.Failed, columns[j])), float64(j), float64(len(standings)-1-i), 0.92, 0.82)
			}
		}
	}
	c := verdictGrid("Every generator in every test", rows, columns, "pass", "fail")
	c.Height = float64(13 * len(rows))
	grid.draw(c)
	return []Figure{{"league", "A tile is a fail if any bit or setting of that test fails. A gap is a test that was not run.", c.SVG()}}
}

// evidence draws the corrected p-value of each of one stream's verdicts.
func evidence(tests []*study.Test, stream string) Figure {
	c := &chart.Chart{
		Title: "The evidence against " + stream, Height: float64(rowHeight * len(tests)),
		X: chart.Axis{Label: "corrected p-value", Log: true, Floor: 1e-15},
	}
	c.X.Hold(1e-5, 1)
	var names []string
	for i, t := range tests {
		names = append(names, t.Name)
		for _, verdict := range study.Prefer(t.Verdicts, 64, table.Row.Fails) {
			c.Marks(runStyle(verdict.Fails()), xy(math.Pow(10, verdict.Real("log10_p")), float64(len(tests)-1-i)))
		}
	}
	c.Y.Names = downwards(names)
	c.KeyMark(runStyle(false), "pass")
	c.KeyMark(runStyle(true), "fail")
	if t := tests[0]; !t.ByThesis() {
		alpha := t.Verdicts.First().Real("alpha")
		c.Dashes(chart.Ink, xy(alpha, -inf), xy(alpha, inf))
		c.KeyDashes(chart.Ink, "alpha = "+t.Short(alpha, 3))
	}
	caption := "A mark is one bit or setting of a test. After the correction, most of a sound generator's lie at 1."
	return Figure{"evidence", caption + floorNote(tests[0], c.X), c.SVG()}
}

// This program is rnglab with one more test: go run . run *.yaml
package main

import (
	"errors"
	"math"

	"gonum.org/v1/gonum/stat/distuv"

	"github.com/rnglab/rnglab/cmd/cli"
	"github.com/rnglab/rnglab/generators/param"
	"github.com/rnglab/rnglab/generators/stream"
	"github.com/rnglab/rnglab/pipeline/catalog"
	"github.com/rnglab/rnglab/tests/stattest"
	"github.com/rnglab/rnglab/tests/table"
)

func main() { cli.Main(catalog.BuiltIn(), &catalog.Catalog{Tests: []*stattest.Test{gas}}) }

// gas drops the particles of an ideal gas into a unit box, and counts them in shells
// about its centre. They do not interact, so the radial distribution g(r) is exactly 1.
var gas = &stattest.Test{
	Name:    "gas",
	Help:    "is an ideal gas equally dense at every distance from a point?",
	Harm:    "particles that are placed at random lie in layers",
	Version: 1, // raise it whenever count changes, or the cache serves the old tallies
	Params: []param.Decl{
		{Name: "shells", Default: int64(25), Min: 1, Max: 50, Help: "how many shells, out to the walls"},
		{Name: "samples", Default: int64(1e7), Min: 1e4, Max: 1e12, Help: "how many particles"},
	},
	Columns: []table.Column{
		{Name: "chi2", Type: table.Real, Help: "χ² of the shells' counts", Role: table.Statistic, Label: "χ²", Floor: 1},
	},
	Details: []stattest.Detail{{Name: "radial", Help: "the radial distribution", Columns: []table.Column{
		{Name: "r", Type: table.Real, Help: "the middle of a shell"},
		{Name: "g", Type: table.Real, Help: "its density, over that of the box"},
		{Name: "g_error", Type: table.Real, Help: "its standard error"},
		{Name: "exact", Type: table.Real, Help: "what it should be"},
	}}},
	Figures: []table.Figure{{
		Detail: "radial", X: "r", Y: "g", Value: "exact", YLabel: "g(r)",
		Title: "The radial distribution of an ideal gas", Caption: "A ripple shows that the particles lie on planes.",
	}},
	Battery: func(*stream.Generator) []stattest.Trial {
		return []stattest.Trial{{Numbers: stattest.Budget{Quick: 1e7, Standard: 1e8, Deep: 1e9}, Least: 1e6}}
	},
	Plan:     plan,
	Count:    count,
	Evaluate: evaluate,
}

// plan makes a particle the unit: a run can be split or resumed between any two.
func plan(p param.Values, g *stream.Generator) (stattest.Plan, error) {
	shells := float64(p.Int("shells"))
	if g.Range.Width() < 20 {
		return stattest.Plan{}, errors.New("the stream is too coarse: a coordinate needs 20 bits")
	} else if float64(p.Int("samples"))*volume(0, shells) < 20 {
		return stattest.Plan{}, param.Errorf("samples", "are too few to put 20 particles in the innermost shell")
	}
	return stattest.Plan{Units: p.Int("samples"), PerUnit: 3, Cost: 3}, nil
}

// count keeps in the tally's Sums the particles in each shell, and last those outside all.
func count(r *stream.Reader, p param.Values, particles int64, t *stattest.Tally) error {
	shells, m := int(p.Int("shells")), r.Range.Float()
	counts, square, axis := t.Grow(shells+1), 0.0, 0
	return stream.Each(r, 3*particles, func(numbers []uint64) {
		for _, number := range numbers {
			x := (float64(number)+0.5)/m - 0.5
			square += float64(x * x) // the conversion keeps ARM from fusing the two steps
			if axis++; axis == 3 {
				counts[min(int(2*math.Sqrt(square)*float64(shells)), shells)]++
				square, axis = 0, 0
			}
		}
	})
}

func volume(shell, shells float64) float64 {
	if shell == shells {
		return 1 - math.Pi/6
	}
	return math.Pi / 6 * (math.Pow(shell+1, 3) - math.Pow(shell, 3)) / math.Pow(shells, 3)
}

func evaluate(p param.Values, _ *stream.Generator, t *stattest.Tally) *stattest.Outcome {
	shells, chi2 := float64(p.Int("shells")), 0.0
	var radial [][]any
	for i, found := range t.Sums {
		expected := float64(t.Units) * volume(float64(i), shells)
		chi2 += math.Pow(float64(found)-expected, 2) / expected
		radial = append(radial, []any{(float64(i) + 0.5) / shells / 2, float64(found) / expected, 1 / math.Sqrt(expected), 1.0})
	}
	chance := distuv.ChiSquared{K: shells}.Survival(chi2)
	return &stattest.Outcome{
		Rows:    []stattest.Row{{Values: map[string]any{"chi2": chi2}, LogP: math.Log(chance), Rejected: chance < 0.01}},
		Details: map[string][][]any{"radial": radial[:len(radial)-1]},
	}
}

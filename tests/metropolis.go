package tests

import (
	"fmt"
	"math"

	"github.com/rnglab/rnglab/generators/param"
	"github.com/rnglab/rnglab/generators/stream"
	"github.com/rnglab/rnglab/tests/internal/ising"
	"github.com/rnglab/rnglab/tests/internal/stat"
	"github.com/rnglab/rnglab/tests/stattest"
	"github.com/rnglab/rnglab/tests/table"
	gonum "gonum.org/v1/gonum/stat"
)

// metropolisTest gives each site of the critical Ising model a stream of its own, as codes for
// graphics cards do. Its Sums are Σsᵢsⱼ over all lattices, in each batch of sweeps.
var metropolisTest = &stattest.Test{
	Name:    "metropolis",
	Help:    "does Metropolis on the critical Ising model, with a stream for each site, give the exact energy?",
	Harm:    "a simulation with a stream for each site or particle gives wrong averages, with error bars that look sound",
	Version: 1,
	Judges:  stattest.Streams,
	Params: withSplitParams(
		param.Decl{Name: "size", Default: int64(16), Min: 8, Max: 32, Help: "the side L of a lattice; there are as many lattices as the streams fill"},
		param.Decl{Name: "samples", Default: int64(32768), Min: 2048, Max: 1 << 19, Help: "how many sweeps are measured, after 4L² that are not; at least 32L²"},
	),
	Columns: []table.Column{
		{Name: "energy", Type: table.Real, Role: table.Statistic, Exact: "exact_energy", Help: "the mean of Σsᵢsⱼ/L²"},
		{Name: "energy_error", Type: table.Real, Help: "its standard error, from 32 batches of sweeps"},
		{Name: "exact_energy", Type: table.Real, Help: "the energy of this lattice, from Kaufman's partition function"},
		{Name: "energy_sigmas", Type: table.Real, Role: table.Score, Help: "(energy − exact_energy)/energy_error"},
	},
	Battery: trials(stattest.Trial{Numbers: budget(0, 1<<25), Least: metropolisBatches * 16 * 16}),
	Explain: func(own, _ table.Rows) (f table.Finding) {
		if r := own.With("rejected", true).First(); r.Get("energy_sigmas") != nil {
			f.Says = fmt.Sprintf("gives the Ising model an energy of %.4f for the exact %.4f, %.0fσ off, with a stream for each site",
				r.Real("energy"), r.Real("exact_energy"), math.Abs(r.Real("energy_sigmas")))
		}
		return f
	},
	Quorum:   stattest.EverySeed,
	Plan:     planMetropolis,
	Count:    countMetropolis,
	Evaluate: evaluateMetropolis,
}

// A batch is at least L² sweeps, many times as long as the energy remembers.
const metropolisBatches = 32

func metropolisSize(p param.Values) (area, warmup, batch int64) {
	area = p.Int("size") * p.Int("size")
	return area, 4 * area, p.Int("samples") / metropolisBatches
}

func planMetropolis(p param.Values, g *stream.Generator) (stattest.Plan, error) {
	area, warmup, batch := metropolisSize(p)
	plan, err := planStreams(p, g, warmup+batch*metropolisBatches, 2)
	switch {
	case err != nil:
		return plan, err
	case plan.Streams < area:
		return plan, param.Errorf("streams", "needs %d streams for a lattice of side %d", area, p.Int("size"))
	case batch < area:
		return plan, param.Errorf("samples", "a lattice of side %d needs %d sweeps for its error to be known", p.Int("size"), metropolisBatches*area)
	}
	plan.Streams -= plan.Streams % area
	return plan, checkRounding(4*math.Sqrt(float64(plan.Streams))/g.Range.Float(), p, g, "rounds the chance of a flip")
}

func countMetropolis(r *stream.Reader, p param.Values, _ int64, t *stattest.Tally) error {
	area, warmup, batch := metropolisSize(p)
	streams, sweeps, sums := p.Int("streams"), warmup+batch*metropolisBatches, t.Grow(metropolisBatches)
	board := ising.NewMetropolis(int(p.Int("size")), int(sweeps), r.Range)
	return eachStream(r, streams-streams%area, sweeps, func(index, position int64, block []uint64) {
		board.Draw(int(index%area), int(position), block)
		if index%area == area-1 && position+int64(len(block)) == sweeps {
			board.Run(func(sweep int, bonds int64) {
				if measured := int64(sweep) - warmup; measured >= 0 {
					sums[measured/batch] += bonds
				}
			})
		}
	})
}

func evaluateMetropolis(p param.Values, _ *stream.Generator, t *stattest.Tally) *stattest.Outcome {
	area, _, batch := metropolisSize(p)
	sites := p.Int("streams") / area * area
	exact, _ := ising.Exact(int(p.Int("size")))
	var energies []float64
	for _, sum := range t.Sums {
		energies = append(energies, float64(sum)/float64(sites*batch))
	}
	energy, spread := gonum.MeanStdDev(energies, nil)
	standardError := spread / math.Sqrt(metropolisBatches)
	sigmas := (energy - exact) / standardError
	return only(judged(stat.LogStudentBoth(sigmas, metropolisBatches-1),
		map[string]any{"energy": energy, "energy_error": standardError, "exact_energy": exact, "energy_sigmas": sigmas}))
}

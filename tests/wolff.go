package tests

import (
	"encoding/binary"
	"fmt"
	"math"
	"math/big"
	"slices"

	"github.com/rnglab/rnglab/generators/param"
	"github.com/rnglab/rnglab/generators/stream"
	"github.com/rnglab/rnglab/internal/kernel"
	"github.com/rnglab/rnglab/tests/internal/autocorr"
	"github.com/rnglab/rnglab/tests/internal/ising"
	"github.com/rnglab/rnglab/tests/stattest"
	"github.com/rnglab/rnglab/tests/table"
)

// wolffTest is the thesis's autocorrelation test: a simulation of the critical
// Ising model, whose energy is known exactly. Its Sums are those of the three
// observables, and its State is the spins and a series for each observable.
var wolffTest = &stattest.Test{
	Name:    "wolff",
	Help:    "does a Wolff simulation of the critical Ising model give the exact energy, and the right autocorrelation times?",
	Harm:    "cluster Monte Carlo gives wrong averages with error bars that look sound",
	Version: 1,
	Params: []param.Decl{
		{Name: "size", Kind: param.Int, Default: int64(16), Min: 2, Max: ising.MaxSize, Help: "the side L of the lattice"},
		{Name: "warmup", Kind: param.Int, Default: int64(1e4), Min: 0, Max: 1e9, Help: "sweeps of L² flipped spins before the first measurement"},
		{Name: "samples", Kind: param.Int, Default: int64(1e7), Min: 100, Max: 1e13, Help: "how many cluster updates are measured"},
	},
	Columns: slices.Concat([]table.Column{
		{Name: "sum_bonds", Type: table.Int, Help: "Σsᵢsⱼ over the 2L² bonds, summed over the updates"},
		{Name: "sum_m2", Type: table.Int, Help: "(Σsᵢ)², summed over the updates"},
		{Name: "sum_flipped", Type: table.Int, Help: "spins flipped in all the updates"},
		{Name: "exact_energy", Type: table.Real, Help: "the energy of this lattice, from Kaufman's partition function"},
		{Name: "energy_sigmas", Type: table.Real, Role: table.Score, Help: "(energy − exact_energy)/energy_error"},
	}, wolffEstimateColumns()),
	Supplements: []stattest.Detail{wolffHeat},
	Details:     wolffDetails,
	Battery:     trials(stattest.Trial{Params: param.Values{"warmup": 200}, Numbers: budget(0, 6e7), Least: 2e4}),
	Figures:     wolffFigures,
	Explain:     explainWolff,
	Quorum:      stattest.MostSeeds,
	Plan:        planWolff,
	Count:       countWolff,
	Evaluate:    evaluateWolff,
	Compare:     compareWolff,
	References:  stattest.Pooled,
}

func planWolff(p param.Values, g *stream.Generator) (stattest.Plan, error) {
	size, samples := p.Int("size"), p.Int("samples")
	area := size * size
	if most := math.MaxInt64 / (area * area); samples > most {
		return stattest.Plan{}, param.Errorf("samples", "sum_m2 could overflow: at size %d it has room for %d samples", size, most)
	}
	if g.Range.Max < uint64(area-1) {
		return stattest.Plan{}, param.Errorf("size", "the stream is too coarse: M = %v cannot pick each of %d sites", g.Range.M(), area)
	}
	// An error ε in the probability of joining moves the energy by up to 1.5·ε·L·√samples errors.
	probability, _ := new(big.Rat).SetFrac(new(big.Int).SetUint64(ising.JoinLimit(g.Range)), g.Range.M()).Float64()
	if err := checkRounding(1.5*math.Abs(2-math.Sqrt2-probability)*float64(size), p, g, "rounds the probability that a spin joins"); err != nil {
		return stattest.Plan{}, err
	}
	// A cluster has about 1.09·L^(7/4) sites, and a site joins on one draw in 1.71.
	sites := 1.09 * math.Pow(float64(size), 1.75)
	warmup := float64(p.Int("warmup")*area) / sites
	perUnit := 1.71 * sites * (1 + warmup/float64(samples))
	return stattest.Plan{Units: samples, PerUnit: int64(math.Ceil(perUnit)), Serial: true, Cost: kernel.Cost(4.6, 2.1, 2.1) + 30/sites}, nil
}

// wolffState is the series of each observable, in the order of wolffObservables.
type wolffState [3]*autocorr.Series

// loadWolffState reads the series from state, which may be empty, and returns the spins that follow.
func loadWolffState(p param.Values, state []byte) (series wolffState, spins []byte, err error) {
	// The slowest decay takes about 0.65·√L updates.
	lags := int(8 * math.Sqrt(float64(p.Int("size"))))
	for i := range series {
		series[i] = autocorr.New(p.Int("samples"), lags)
	}
	if len(state) == 0 {
		return series, nil, nil
	}
	if want := 8*len(series)*len(series[0].State) + int(p.Int("size")*p.Int("size")); len(state) != want {
		return series, nil, fmt.Errorf("wolff: a checkpoint has %d bytes, not %d", len(state), want)
	}
	for _, s := range series {
		for i := range s.State {
			s.State[i], state = math.Float64frombits(binary.LittleEndian.Uint64(state)), state[8:]
		}
	}
	return series, state, nil
}

func (series wolffState) save(spins []byte) []byte {
	state := make([]byte, 0, 8*len(series)*len(series[0].State)+len(spins))
	for _, s := range series {
		for _, x := range s.State {
			state = binary.LittleEndian.AppendUint64(state, math.Float64bits(x))
		}
	}
	return append(state, spins...)
}

func countWolff(r *stream.Reader, p param.Values, units int64, t *stattest.Tally) error {
	series, spins, err := loadWolffState(p, t.State)
	if err != nil {
		return err
	}
	size := p.Int("size")
	lattice := ising.New(r, int(size))
	defer lattice.Close()
	if spins != nil {
		lattice.Resume(spins)
	} else if err := lattice.Start(p.Int("warmup")); err != nil {
		return err
	}
	// The bonds vary little about a large mean, so their series counts from near it.
	usualBonds := int64(math.Sqrt2 * float64(size*size))
	sums := t.Grow(len(series))
	var values [len(series)][256]float64
	for index, end := t.Units, t.Units+units; index < end; {
		n := min(end-index, int64(len(values[0])))
		for i := range n {
			flipped, err := lattice.Update()
			if err != nil {
				return err
			}
			bonds, m := lattice.Measure()
			sums[0], sums[1], sums[2] = sums[0]+bonds, sums[1]+m*m, sums[2]+flipped
			values[0][i], values[1][i], values[2][i] = float64(bonds-usualBonds), float64(m*m), float64(flipped)
		}
		for i, s := range series {
			s.Add(index, values[i][:n])
		}
		index += n
	}
	t.State = series.save(lattice.Spins())
	return nil
}

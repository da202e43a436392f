package tests

import (
	"math"

	"github.com/rnglab/rnglab/generators/param"
	"github.com/rnglab/rnglab/generators/stream"
	"github.com/rnglab/rnglab/tests/internal/autocorr"
	"github.com/rnglab/rnglab/tests/internal/ising"
	"github.com/rnglab/rnglab/tests/internal/stat"
	"github.com/rnglab/rnglab/tests/stattest"
	"github.com/rnglab/rnglab/tests/table"
)

// wolffObservables are measured after each update, and reported over L to a power.
var wolffObservables = [3]struct {
	name, sum, help string
	power           float64
}{
	{"energy", "sum_bonds", "the mean of Σsᵢsⱼ/L²", 2},
	{"susceptibility", "sum_m2", "the mean of (Σsᵢ)²/L⁴", 4},
	{"cluster_size", "sum_flipped", "the mean share of the spins that an update flips", 2},
}

func wolffEstimateColumns() []table.Column {
	var means, times []table.Column
	estimate := func(name, help string) []table.Column {
		return []table.Column{
			{Name: name, Type: table.Real, Help: help},
			{Name: name + "_error", Type: table.Real, Help: "its standard error"},
			{Name: name + "_z", Type: table.Real, Help: "its distance from the mean of the references, in the standard errors of both"},
		}
	}
	for _, o := range wolffObservables {
		means = append(means, estimate(o.name, o.help)...)
		times = append(times, estimate("tau_"+o.name, "the integrated autocorrelation time of "+o.name+", in sweeps")...)
	}
	means[0].Role, means[0].Exact = table.Statistic, "exact_energy"
	times[0].Role, times[0].Label = table.Aside, "τ of the energy"
	return append(means, times...)
}

var observableColumn = table.Column{Name: "observable", Type: table.Text, Help: "energy, susceptibility or cluster_size"}

var wolffDetails = []stattest.Detail{{
	Name: "tau",
	Help: "the integrated autocorrelation time τ(W) for each window",
	Columns: []table.Column{
		observableColumn,
		{Name: "window_size", Type: table.Int, Help: "the window W, in updates"},
		{Name: "tau", Type: table.Real, Help: "τ(W), in sweeps; a window at which C does not decay has no row"},
		{Name: "tau_error", Type: table.Real, Help: "its standard error"},
		{Name: "chosen", Type: table.Bool, Help: "whether this is the window of the run's τ"},
	},
}, {
	Name: "correlation",
	Help: "the autocorrelation function C(t)",
	Columns: []table.Column{
		observableColumn,
		{Name: "lag", Type: table.Int, Help: "t, in updates"},
		{Name: "correlation", Type: table.Real, Help: "C(t)"},
		{Name: "correlation_error", Type: table.Real, Help: "its standard error"},
	},
}}

var wolffHeat = stattest.Detail{
	Name: "specific_heat",
	Help: "the specific heat beside its exact value",
	Columns: []table.Column{
		{Name: "specific_heat", Type: table.Real, Help: "K² times the variance of Σsᵢsⱼ, over L²", Role: table.Aside, Label: "specific heat", Exact: "exact_specific_heat"},
		{Name: "specific_heat_error", Type: table.Real, Help: "its standard error; null in a run that is too short to have one"},
		{Name: "exact_specific_heat", Type: table.Real, Help: "that of this lattice, from Kaufman's partition function"},
		{Name: "specific_heat_sigmas", Type: table.Real, Help: "(specific_heat − exact_specific_heat)/specific_heat_error"},
	},
}

func evaluateWolff(p param.Values, _ *stream.Generator, t *stattest.Tally) *stattest.Outcome {
	series, _, _ := loadWolffState(p, t.State) // Count wrote it
	size, samples := float64(p.Int("size")), float64(t.Units)
	values, details := map[string]any{}, map[string][][]any{}

	// The energy is the slowest, so its window serves for every error bar.
	energy, energyWithout := series[0].Estimates()
	last := energy.SumWindow()
	flipped, flippedWithout := series[2].Estimates()
	for i, o := range wolffObservables {
		whole, without := series[i].Estimates()
		unit := math.Pow(size, o.power)
		values[o.sum] = t.Sums[i]
		values[o.name], values[o.name+"_error"] = float64(t.Sums[i])/samples/unit, whole.MeanError(last)/unit

		chosen := whole.TauWindow()
		for lag, c := range whole.Correlation {
			cError := autocorr.Jackknife(len(without), func(b int) float64 { return without[b].At(lag) })
			details["correlation"] = append(details["correlation"], []any{o.name, int64(lag), c, orNull(cError)})
			if lag == 0 || math.IsNaN(whole.Tau(lag)) {
				continue
			}
			tau := whole.Tau(lag) * flipped.Mean / (size * size)
			tauError := orNull(autocorr.Jackknife(len(without), func(b int) float64 {
				return without[b].Tau(lag) * flippedWithout[b].Mean / (size * size)
			}))
			details["tau"] = append(details["tau"], []any{o.name, int64(lag), tau, tauError, lag == chosen})
			if lag == chosen {
				values["tau_"+o.name], values["tau_"+o.name+"_error"] = tau, tauError
			}
		}
	}
	exactEnergy, exactHeat := ising.Exact(int(size))
	addSpecificHeat(values, energy, energyWithout, size, exactHeat)

	// The error bar is as good as one from samples/(2·last+1) independent values.
	// A quarter as many degrees of freedom also cover the skew of a short run's mean.
	row := judgeEnergy(values, exactEnergy, samples, samples/float64(8*last+4))
	return &stattest.Outcome{Rows: []stattest.Row{row}, Details: details}
}

// leastBlocks is how many a jackknife needs for an error that is itself good to a quarter.
const leastBlocks = 10

// addSpecificHeat reads the variance of the bonds from their series, where it is the product at lag 0.
func addSpecificHeat(values map[string]any, bonds autocorr.Estimate, without []autocorr.Estimate, size, exact float64) {
	unit := ising.Coupling * ising.Coupling / (size * size)
	// A variance about the series' own mean lacks that of the mean.
	meanError := bonds.MeanError(bonds.SumWindow())
	heat := unit * (bonds.Variance + float64(meanError*meanError))
	values["specific_heat"], values["exact_specific_heat"] = heat, exact
	deviation := unit * autocorr.Jackknife(len(without), func(b int) float64 { return without[b].Variance })
	if len(without) >= leastBlocks && deviation > 0 {
		values["specific_heat_error"], values["specific_heat_sigmas"] = deviation, (heat-exact)/deviation
	}
}

func orNull(x float64) any {
	if math.IsNaN(x) {
		return nil
	}
	return x
}

func judgeEnergy(values map[string]any, exact, samples, freedom float64) stattest.Row {
	values["exact_energy"] = exact
	energy, deviation := values["energy"].(float64), values["energy_error"].(float64)
	if deviation == 0 {
		// Even on the smallest lattice, over one update in ten changes the energy.
		return stattest.Row{Values: values, LogP: (samples - 1) * math.Log(0.9), Rejected: true}
	}
	sigmas := (energy - exact) / deviation
	values["energy_sigmas"] = sigmas
	return stattest.Row{Values: values, LogP: stat.LogStudentBoth(sigmas, freedom), Rejected: math.Abs(sigmas) > 3}
}

func compareWolff(run *stattest.Outcome, references []*stattest.Outcome) {
	for _, o := range wolffObservables {
		comparePooled(run, references, o.name)
		comparePooled(run, references, "tau_"+o.name)
	}
}

// comparePooled sets the _z of an estimate. A run that is among the references is
// compared with the others.
func comparePooled(run *stattest.Outcome, references []*stattest.Outcome, name string) {
	read := func(o *stattest.Outcome) (value, variance float64, ok bool) {
		value, _ = o.Rows[0].Values[name].(float64)
		deviation, ok := o.Rows[0].Values[name+"_error"].(float64)
		return value, float64(deviation * deviation), ok
	}
	value, variance, ok := read(run)
	var sum, variances, n float64
	for _, reference := range references {
		if x, v, ok := read(reference); ok && (x != value || v != variance) {
			sum, variances, n = sum+x, variances+v, n+1
		}
	}
	if ok && n > 0 && variance+variances > 0 {
		run.Rows[0].Values[name+"_z"] = (value - sum/n) / math.Sqrt(variance+variances/(n*n))
	}
}

package tests

import (
	"errors"
	"math"
	"testing"

	"gonum.org/v1/gonum/stat"

	"github.com/rnglab/rnglab/generators/param"
	"github.com/rnglab/rnglab/generators/stream"
	"github.com/rnglab/rnglab/tests/stattest"
)

func TestWolffFalseAlarms(t *testing.T) {
	checkFalseAlarms(t, wolffTest, stream.Bits(31), param.Values{"size": 6, "warmup": 20, "samples": 1000}, 1000)
}

func TestWolffCatchesNumbersThatRepeat(t *testing.T) {
	stuttering := flawedGenerator(stream.Bits(64), func(i int64, x, previous uint64) uint64 {
		if i%4 == 0 {
			return previous
		}
		return x
	})
	checkCaught(t, wolffTest, stuttering, param.Values{"size": 8, "warmup": 20, "samples": 20_000})
}

// The expected values are a sound generator's at L = 16, from far longer runs.
func TestWolffEstimates(t *testing.T) {
	outcome := runTest(t, wolffTest, namedGenerator(t, "RANMAR"), 12345, param.Values{"warmup": 100, "samples": 400_000})
	values := outcome.Rows[0].Values
	for name, want := range map[string]float64{
		"energy": 1.4530648528134771, "susceptibility": 0.5453, "cluster_size": 0.5453,
		"tau_energy": 1.43, "tau_susceptibility": 1.22, "tau_cluster_size": 0.618, "specific_heat": 1.4987049594,
	} {
		if got, deviation := values[name].(float64), values[name+"_error"].(float64); !(math.Abs(got-want) < 4*deviation && deviation < want/50) {
			t.Errorf("%s = %v ± %v, want %v", name, got, deviation, want)
		}
	}
	if exact := values["exact_energy"].(float64); math.Abs(exact-1.4530648528134771) > 1e-14 {
		t.Errorf("the exact energy is %v", exact)
	}
	chosen := 0
	for _, row := range outcome.Details["tau"] {
		if name := "tau_" + row[0].(string); row[4] == true {
			if chosen++; row[2] != values[name] || row[3] != values[name+"_error"] {
				t.Errorf("the chosen window has %v, and the run %v", row, values[name])
			}
		}
	}
	if correlations := outcome.Details["correlation"]; chosen != 3 || len(correlations) != 3*32 || correlations[0][2] != 1.0 {
		t.Errorf("%d chosen windows, and the correlations %v", chosen, correlations)
	}
}

// Runs this short show a variance's bias, which would put their mean 14 standard errors low.
func TestWolffSpecificHeatIsUnbiasedAndItsErrorIsTrue(t *testing.T) {
	for samples, runs := range map[int]int64{100: 10_000, 4000: 300} {
		var offsets, sigmas []float64
		for seed := range runs {
			values := runTest(t, wolffTest, soundGenerator(stream.Bits(31)), seed, param.Values{"size": 4, "warmup": 20, "samples": samples}).Rows[0].Values
			offsets = append(offsets, values["specific_heat"].(float64)-values["exact_specific_heat"].(float64))
			if z, ok := values["specific_heat_sigmas"].(float64); ok {
				sigmas = append(sigmas, z)
			}
		}
		if mean, deviation := stat.MeanStdDev(offsets, nil); !(math.Abs(mean) < 4*deviation/math.Sqrt(float64(runs))) {
			t.Errorf("%d updates: it is off by %v on average, and deviates by %v", samples, mean, deviation)
		}
		if samples == 100 && sigmas != nil {
			t.Errorf("%d updates give an error", samples)
		} else if spread := stat.StdDev(sigmas, nil); samples > 100 && !(math.Abs(spread-1) < 0.2) {
			t.Errorf("%d updates: it deviates by %v of its errors", samples, spread)
		}
	}
}

func TestWolffComparesWithTheOtherReferences(t *testing.T) {
	outcome := func(value, deviation any) *stattest.Outcome {
		return &stattest.Outcome{Rows: []stattest.Row{{Values: map[string]any{"tau_energy": value, "tau_energy_error": deviation}}}}
	}
	run := outcome(41.0, 12.0)
	if compareWolff(run, []*stattest.Outcome{run}); run.Rows[0].Values["tau_energy_z"] != nil {
		t.Errorf("a run is compared with itself: %v", run.Rows[0].Values)
	}
	compareWolff(run, []*stattest.Outcome{outcome(1.0, 6.0), run, outcome(3.0, 8.0), outcome(nil, nil)})
	if values := run.Rows[0].Values; values["tau_energy_z"] != 3.0 || values["energy_z"] != nil {
		t.Errorf("got %v, want (41 − 2)/√(12² + 5²)", values)
	}
}

func TestWolffWarmUpCanBeStopped(t *testing.T) {
	run := newTrial(t, wolffTest, soundGenerator(stream.Bits(31)), 1, param.Values{"warmup": 1_000_000_000})
	r, stop := run.mustRead(t, 0), errors.New("stop")
	r.Watch = func(used int64) error {
		if used > 100_000 {
			return stop
		}
		return nil
	}
	if err := run.step(r, 1, new(stattest.Tally)); !errors.Is(err, stop) {
		t.Errorf("got %v", err)
	}
}

func TestWolffStateDoesNotGrow(t *testing.T) {
	run := newTrial(t, wolffTest, soundGenerator(stream.Bits(31)), 1, param.Values{"warmup": 0, "samples": 100_000_000})
	r, tally := run.mustRead(t, 0), new(stattest.Tally)
	run.mustStep(t, r, 1000, tally)
	if len(tally.State) > 100_000 || len(tally.Series) > 0 {
		t.Errorf("%d bytes of state and a series of %d", len(tally.State), len(tally.Series))
	}
	tally.State = tally.State[1:]
	if err := run.step(r, 1, tally); err == nil {
		t.Error("a damaged state gave no error")
	}
}

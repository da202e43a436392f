package tests

import (
	"errors"
	"math"
	"testing"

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
		"tau_energy": 1.43, "tau_susceptibility": 1.22, "tau_cluster_size": 0.618,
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

package autocorr

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/stat"
)

// decaying returns a series of variance 1 with C(t) = decay^t.
func decaying(seed uint64, n int, decay float64) []float64 {
	random := rand.New(rand.NewPCG(1, seed))
	values, x := make([]float64, n), random.NormFloat64()
	for i := range values {
		x = decay*x + math.Sqrt(1-decay*decay)*random.NormFloat64()
		values[i] = x
	}
	return values
}

func TestCorrelationIsAsDefined(t *testing.T) {
	values := decaying(1, 1003, 0.9)
	whole, pieces := New(1003, 64), New(1003, 64)
	whole.Add(0, values)
	for i := 0; i < len(values); i += 7 {
		pieces.Add(int64(i), values[i:min(i+7, len(values))])
	}
	if !slices.Equal(whole.State, pieces.State) {
		t.Error("the state depends on how the series is cut")
	}
	estimate, _ := whole.Estimates()
	mean, variance := stat.PopMeanVariance(values, nil)
	for lag := range 64 {
		var sum float64
		for i, x := range values[lag:] {
			sum += x * values[i]
		}
		if want := (sum/float64(len(values)-lag) - mean*mean) / variance; !(math.Abs(estimate.At(lag)-want) < 1e-12) {
			t.Errorf("C(%d) = %v, want %v", lag, estimate.At(lag), want)
		}
	}
}

func TestErrorsMatchTheScatter(t *testing.T) {
	const n, runs, decay = 50_000, 200, 0.7
	var meanScores, tauScores []float64
	for seed := range uint64(runs) {
		s := New(n, 32)
		s.Add(0, decaying(seed, n, decay))
		e, without := s.Estimates()
		window := e.TauWindow()
		tauError := Jackknife(len(without), func(b int) float64 { return without[b].Tau(window) })
		meanScores = append(meanScores, e.Mean/e.MeanError(e.SumWindow()))
		tauScores = append(tauScores, (e.Tau(window)-(1+decay)/(1-decay)/2)/tauError)
	}
	for name, scores := range map[string][]float64{"mean": meanScores, "τ": tauScores} {
		if mean, deviation := stat.MeanStdDev(scores, nil); !(math.Abs(mean) < 4/math.Sqrt(runs) && math.Abs(deviation-1) < 4/math.Sqrt(2*runs)) {
			t.Errorf("%s is off by %.2f ± %.2f of its errors, want 0 ± 1", name, mean, deviation)
		}
	}
}

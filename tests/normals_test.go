package tests

import (
	"math"
	"testing"

	"gonum.org/v1/gonum/mat"

	"github.com/rnglab/rnglab/generators/param"
	"github.com/rnglab/rnglab/generators/stream"
	"github.com/rnglab/rnglab/tests/stattest"
)

func TestConditionLevelMatchesSingularValues(t *testing.T) {
	next := soundNumbers(stream.Bits(20), 1)
	for rows := 2; rows < 40; rows++ {
		entries := make([]float64, 2*rows)
		for i := range entries {
			entries[i] = float64(next()) - 1<<19
		}
		kappa := mat.Cond(mat.NewDense(rows, 2, entries), 2)
		want := 1 - math.Pow(2*kappa/(kappa*kappa+1), float64(rows-1))
		if got := (wishart{}).plus(entries).level(int64(rows)); math.Abs(got-want) > 1e-12 {
			t.Errorf("%d rows: %v, want %v", rows, got, want)
		}
	}
}

func TestGaussianTestsRaiseNoMoreAlarmsThanTheyClaim(t *testing.T) {
	for _, method := range []string{"polar", "ratio", "box_muller"} {
		checkFalseAlarms(t, conditionTest, stream.Bits(64), param.Values{"method": method, "rows": 3, "samples": 20, "repeats": 10}, 500)
		// The coarsest stream that this size allows.
		checkFalseAlarms(t, gaussianTest, stream.Bits(10), param.Values{"method": method, "rows": 2, "samples": 200, "repeats": 20}, 100)
	}
	checkFalseAlarms(t, conditionTest, stream.Bits(31), param.Values{"rows": 1500, "samples": 10, "repeats": 5}, 20)
	checkFalseAlarms(t, eigenvaluesTest, stream.Bits(31), param.Values{"size": 3, "samples": 200}, 200)
	checkFalseAlarms(t, eigenvaluesTest, stream.Bits(64), param.Values{"size": 12, "samples": 200, "method": "ratio"}, 10)
}

func TestGaussianTestsCatchPlantedDefects(t *testing.T) {
	stutter := flawedGenerator(stream.Bits(31), func(i int64, x, previous uint64) uint64 {
		if i%7 == 0 {
			return previous
		}
		return x
	})
	checkCaught(t, conditionTest, stutter, param.Values{"rows": 2, "repeats": 200})
	checkCaught(t, gaussianTest, soundGenerator(stream.Bits(31)), param.Values{"method": "clt", "terms": 1, "samples": 2000, "repeats": 20})
	checkCaught(t, eigenvaluesTest, stutter, param.Values{"size": 7, "samples": 2000, "method": "clt", "terms": 1})
}

func TestAStreamThatIsMostlyRejectedFailsAtOnce(t *testing.T) {
	rare := flawedGenerator(stream.Bits(31), func(i int64, x, _ uint64) uint64 {
		if i%100 > 1 {
			return 0
		}
		return x
	})
	for _, test := range []*stattest.Test{conditionTest, gaussianTest, eigenvaluesTest} {
		for _, method := range []string{"polar", "ratio"} {
			checkCaught(t, test, finiteGenerator(rare, 30_000), param.Values{"method": method})
		}
	}
}

func TestEpsilonRuleKeepsItsEnds(t *testing.T) {
	for extreme, want := range map[int]bool{1: true, 2: false, 6: false, 7: true} {
		tally := &stattest.Tally{Units: 100, Series: make([]float64, 200)}
		for i := extreme; i < len(tally.Series); i++ {
			tally.Series[i] = 0.5
		}
		if row := evaluateGaussian(nil, nil, tally).Rows[0]; row.Rejected != want {
			t.Errorf("%+v", row)
		}
	}
}

func TestEpsilonNoiseIsItsDeviation(t *testing.T) {
	const runs = 1000
	p := param.Values{"rows": int64(2), "samples": int64(10), "repeats": int64(25)}
	var squares float64
	for seed := range int64(runs) {
		excess := runTest(t, gaussianTest, soundGenerator(stream.Bits(31)), seed, p).Rows[0].Values["epsilon"].(float64) - 0.02
		squares += excess * excess
	}
	if got, want := math.Sqrt(squares/runs), epsilonNoise(0.02, p); math.Abs(got/want-1) > 0.1 {
		t.Errorf("ε deviates by %v, and its noise is given as %v", got, want)
	}
}

// The chances are Edelman's, and the expansion is Edelman, Kostlan and Shub's.
func TestMomentsOfRealEigenvalues(t *testing.T) {
	const root = math.Sqrt2
	for size, chances := range map[int64]map[float64]float64{
		2: {2: root / 2, 0: 1 - root/2},
		3: {3: root / 4, 1: 1 - root/4},
		4: {4: 1.0 / 8, 2: 11*root/16 - 1.0/4, 0: 9.0/8 - 11*root/16},
		5: {5: 1.0 / 32, 3: 13*root/32 - 1.0/16, 1: 33.0/32 - 13*root/32},
	} {
		var first, second float64
		for count, chance := range chances {
			first, second = first+count*chance, second+count*count*chance
		}
		if mean, variance := realMoments(size); math.Abs(mean-first)+math.Abs(variance-(second-first*first)) > 1e-12 {
			t.Errorf("size %d: mean %v and variance %v, want %v and %v", size, mean, variance, first, second-first*first)
		}
	}
	const n = 400.0
	want := 0.5 + math.Sqrt(2*n/math.Pi)*(1-3/(8*n)-3/(128*n*n)+27/(1024*n*n*n))
	if mean, variance := realMoments(n); math.Abs(mean-want) > 1e-10 || math.Abs(variance/mean/(2-root)-1) > 0.05 {
		t.Errorf("size %v: mean %v and variance %v, want %v and about 2 − √2 times that", n, mean, variance, want)
	}
}

func TestOneCountEveryTimeIsRejected(t *testing.T) {
	tally := &stattest.Tally{Units: 200, Sums: make([]int64, 51)}
	tally.Sums[6] = 200
	row := evaluateEigenvalues(param.Values{"size": int64(50)}, nil, tally).Rows[0]
	if math.Abs(row.Values["z"].(float64)) > 1 || !row.Rejected || row.LogP > -50 {
		t.Errorf("%+v", row)
	}
}

package tests

import (
	"math"
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/stat/distuv"

	"github.com/rnglab/rnglab/generators/param"
	"github.com/rnglab/rnglab/generators/stream"
	"github.com/rnglab/rnglab/tests/internal/cluster"
	"github.com/rnglab/rnglab/tests/stattest"
)

// Sampling cannot reach the levels that the calibrated rule looks at. Where a
// tally has few outcomes, these tests add up the exact chances of all of them,
// at the smallest sizes allowed, where the approximations are at their worst.

// checkFarTail wants p ≤ level to happen at most slack times as often as level says.
func checkFarTail(t *testing.T, test *stattest.Test, p param.Values, slack float64, outcomes func(yield func(*stattest.Tally, float64))) {
	t.Helper()
	run := newTrial(t, test, soundGenerator(stream.Bits(31)), 1, p)
	alarms, total := map[float64]float64{1e-3: 0, 1e-4: 0, 1e-5: 0, 1e-6: 0, 1e-7: 0}, 0.0
	outcomes(func(tally *stattest.Tally, chance float64) {
		logP := test.Evaluate(run.Params, run.Generator, tally).Rows[0].LogP
		total += chance
		for level := range alarms {
			if logP <= math.Log(level) {
				alarms[level] += chance
			}
		}
	})
	for level, chance := range alarms {
		if chance > slack*level || math.Abs(total-1) > 1e-9 {
			t.Errorf("%s with %v: p ≤ %v has the chance %.3g, of %v", test.Name, p, level, chance, total)
		}
	}
}

func binomial(k, n int64, p float64) float64 {
	if n == 0 {
		return 1
	}
	return distuv.Binomial{N: float64(n), P: p}.Prob(float64(k))
}

func TestFarTailOfEquidistribution(t *testing.T) {
	for _, n := range []int64{1, 20, 101, 5000} {
		checkFarTail(t, equidistributionTest, param.Values{"samples": n, "bits": []int64{1}}, 1, func(yield func(*stattest.Tally, float64)) {
			for ones := range n + 1 {
				yield(&stattest.Tally{Units: n, Sums: []int64{ones}}, binomial(ones, n, 0.5))
			}
		})
	}
}

func TestFarTailOfRank(t *testing.T) {
	for _, n := range []int64{14, 80, 200} {
		p := param.Values{"samples": n, "repeats": 1, "bits": []int64{1}}
		checkFarTail(t, rankTest, p, 1.2, func(yield func(*stattest.Tally, float64)) {
			for zero := range n + 1 {
				for one := range n - zero + 1 {
					tally := &stattest.Tally{Units: 1, Sums: []int64{zero, one, n - zero - one}, Series: []float64{0.5}}
					yield(tally, binomial(zero, n, 1.0/16)*binomial(one, n-zero, 9.0/15))
				}
			}
		})
	}
}

// All eigenvalues are real with the chance 2^(−size·(size−1)/4), by Edelman.
func TestFarTailOfEigenvalues(t *testing.T) {
	for _, n := range []int64{200, 1000} {
		for size, allReal := range map[int]float64{2: math.Pow(2, -0.5), 3: math.Pow(2, -1.5)} {
			checkFarTail(t, eigenvaluesTest, param.Values{"size": size, "samples": n}, 1.2, func(yield func(*stattest.Tally, float64)) {
				for all := range n + 1 {
					tally := &stattest.Tally{Units: n, Sums: make([]int64, size+1)}
					tally.Sums[size], tally.Sums[size-2] = all, n-all
					yield(tally, binomial(all, n, allReal))
				}
			})
		}
	}
}

// The scores have too many outcomes to add up, so this draws runs from a large pool of them.
func TestFarTailOfCluster(t *testing.T) {
	const size, samples, runs = 19, 20, 4_000_000
	run := newTrial(t, clusterTest, soundGenerator(stream.Bits(64)), 1, param.Values{"size": size})
	var pool []float64
	if err := cluster.Read(run.mustRead(t, 0), size, run.Params.Ints("bits"), 1<<12, func(_ int, score int64) { pool = append(pool, float64(score)) }); err != nil {
		t.Fatal(err)
	}
	random, alarms := rand.NewPCG(1, 2), map[float64]float64{1e-3: 0, 1e-4: 0, 1e-5: 0}
	for range runs {
		var sum, squares float64
		for range samples {
			score := pool[random.Uint64()%(1<<18)]
			sum, squares = sum+score, squares+score*score
		}
		m := cluster.Moments{Sum: int64(sum), Deviation: math.Sqrt((squares - sum*sum/samples) / (samples - 1))}
		if math.Abs(sum/samples-s17*size*size) < 3*m.Deviation/math.Sqrt(samples) {
			continue
		}
		for level := range alarms {
			if clusterRow(1, m, size, samples).LogP <= math.Log(level) {
				alarms[level]++
			}
		}
	}
	for level, count := range alarms {
		if count > runs*level {
			t.Errorf("p ≤ %v in %v of %d runs", level, count, runs)
		}
	}
}

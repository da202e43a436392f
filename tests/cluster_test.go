package tests

import (
	"maps"
	"math"
	"math/big"
	"slices"
	"testing"

	"github.com/rnglab/rnglab/generators/param"
	"github.com/rnglab/rnglab/generators/stream"
	"github.com/rnglab/rnglab/tests/stattest"
)

// perimeterPowers holds the thesis's Appendix A: for s from 1, the powers of p = ½
// that add up to p^(s−1)·D_s(p), where D_s is the perimeter polynomial of Sykes and Glen.
var perimeterPowers = [][]int{
	{4},
	{6},
	{9, 7},
	{12, 11, 9, 8},
	{15, 13, 12, 11, 8},
	{18, 15, 14, 13, 11, 10, 9},
	{21, 19, 18, 14, 13, 12, 11, 9},
	{24, 21, 19, 18, 16, 13, 12, 9},
	{27, 25, 23, 22, 20, 18, 17, 16, 15, 14, 13, 12, 11, 10},
	{30, 27, 26, 23, 22, 20, 19, 18, 14, 13, 11, 10},
	{33, 31, 30, 29, 28, 24, 23, 22, 21, 20, 18, 16, 14, 13, 12, 10},
	{36, 33, 31, 30, 29, 27, 25, 24, 22, 21, 20, 18, 16, 12, 10},
	{39, 37, 33, 32, 29, 27, 26, 23, 19, 17, 16, 15, 14, 10},
	{42, 39, 36, 34, 33, 30, 29, 27, 26, 25, 23, 22, 21, 20, 17, 16, 15, 14, 13, 12, 11},
	{45, 43, 42, 40, 37, 36, 34, 31, 26, 25, 23, 22, 21, 19, 18, 17, 13, 12, 11},
	{48, 45, 44, 42, 41, 40, 39, 38, 29, 28, 27, 26, 25, 21, 18, 16, 15, 12, 11},
	{51, 49, 47, 45, 43, 41, 39, 38, 37, 36, 33, 32, 31, 30, 25, 24, 23, 22, 20, 19, 18, 15, 14, 13, 11},
}

// clustersPerSite returns how many clusters of s sites, of either colour, a lattice has for each site.
func clustersPerSite(s int) *big.Rat {
	sum := new(big.Rat)
	for _, power := range perimeterPowers[s-1] {
		sum.Add(sum, big.NewRat(1, 1<<power))
	}
	return sum
}

func TestS17FollowsFromThePerimeterPolynomials(t *testing.T) {
	sum := new(big.Rat)
	for s := 1; s <= len(perimeterPowers); s++ {
		term := big.NewRat(int64(s*s), 1)
		sum.Add(sum, term.Mul(term, clustersPerSite(s)))
	}
	if sum.Cmp(new(big.Rat).SetFloat64(s17)) != 0 {
		t.Errorf("the polynomials give %v", sum)
	}
}

// A polyomino of s sites and perimeter t is a cluster with chance 2·2^−(s+t).
// Redelmeier's method finds each once, anchored at the first site of its first row.
func TestPerimeterPolynomialsMatchThePolyominoes(t *testing.T) {
	const largest, side, scale = 13, 32, 51
	const anchor = 2*side + side/2
	var (
		chance, shapes [largest + 1]int64
		touching       [side * side]int // how many sites of the polyomino are here or next door
		extend         func(untried []int, s, covered int)
	)
	extend = func(untried []int, s, covered int) {
		for i, site := range untried {
			next, covered := slices.Clone(untried[i+1:]), covered
			around := [5]int{site, site + 1, site - 1, site + side, site - side}
			for _, n := range around {
				if touching[n]++; touching[n] == 1 {
					if covered++; n > anchor {
						next = append(next, n)
					}
				}
			}
			chance[s], shapes[s] = chance[s]+2<<(scale-covered), shapes[s]+1
			if s < largest {
				extend(next, s+1, covered)
			}
			for _, n := range around {
				touching[n]--
			}
		}
	}
	extend([]int{anchor}, 1, 0)
	if want := []int64{1, 2, 6, 19, 63}; !slices.Equal(shapes[1:6], want) {
		t.Errorf("found %v fixed polyominoes, want %v first", shapes[1:], want)
	}
	for s := 1; s <= largest; s++ {
		if got := big.NewRat(chance[s], 1<<scale); got.Cmp(clustersPerSite(s)) != 0 {
			t.Errorf("s = %d: the polyominoes give %v, the polynomial %v", s, got, clustersPerSite(s))
		}
	}
}

func TestClusterFalseAlarms(t *testing.T) {
	checkFalseAlarms(t, clusterTest, stream.Bits(64), param.Values{"size": 32, "samples": 100}, 60)
}

func TestClusterCatchesABitThatSticks(t *testing.T) {
	sticky := flawedGenerator(stream.Bits(64), func(i int64, x, previous uint64) uint64 {
		if i%10 == 0 {
			return x&^1 | previous&1
		}
		return x
	})
	checkCaught(t, clusterTest, sticky, param.Values{"bits": []int64{64}, "size": 64, "samples": 200})
}

func TestClusterBitsDoNotDependOnTheirCompany(t *testing.T) {
	for _, r := range []stream.Range{stream.Bits(31), stream.Bits(64)} {
		p := param.Values{"size": 19, "samples": 70, "bits": []int64{31, 1, 2, 3, 17, 32, 64}}
		for _, row := range runTest(t, clusterTest, soundGenerator(r), 1, p).Rows {
			// This is the same bit as a stream of its own, where past the word it is 0.
			alone := flawedGenerator(r, func(_ int64, x, _ uint64) uint64 { return newWindow(r, row.Bit, 1).of(x) })
			alone.Range, p["bits"] = stream.Bits(1), []int64{1}
			if want := runTest(t, clusterTest, alone, 1, p).Rows[0]; !maps.Equal(row.Values, want.Values) || row.LogP != want.LogP {
				t.Errorf("bit %d gives %+v, and alone %+v", row.Bit, row, want)
			}
		}
	}
}

func TestClusterHistogramIsNearlyGaussian(t *testing.T) {
	run := newTrial(t, clusterTest, soundGenerator(stream.Bits(8)), 1, param.Values{"samples": 400})
	outcome := clusterTest.Evaluate(run.Params, run.Generator, run.tally(t))
	for _, row := range outcome.Rows {
		var lattices, mean float64
		for _, bin := range outcome.Details["histogram"] {
			if count := float64(bin[2].(int64)); bin[0] == row.Bit {
				lattices, mean = lattices+count, mean+count*bin[1].(float64)/400
			}
		}
		// Rounding 400 lattices to bins of 0.02 moves their mean by about 0.0003.
		if want := float64(row.Values["sum_s2"].(int64))/400/200/200 - s17; lattices != 400 || math.Abs(mean-want) > 0.0015 {
			t.Errorf("bit %d: %v lattices about %v, want 400 about %v", row.Bit, lattices, mean, want)
		}
		for _, moment := range []string{"skewness", "kurtosis"} {
			if value := row.Values[moment].(float64); math.Abs(value) > 4*clusterTest.Noise[moment](0, run.Params) {
				t.Errorf("bit %d: %s is %v", row.Bit, moment, value)
			}
		}
	}
}

func TestGPrimeTakesOverTheRule(t *testing.T) {
	outcome := func(gs ...any) *stattest.Outcome {
		o := new(stattest.Outcome)
		for _, g := range gs {
			o.Rows = append(o.Rows, stattest.Row{Values: map[string]any{"g": g}, Rejected: true})
		}
		return o
	}
	run := outcome(-4.0, 9.0, nil)
	if compareClusters(run, []*stattest.Outcome{outcome(1.0, nil)}); run.Rows[0].Values["g_prime"] != nil || !run.Rows[0].Rejected {
		t.Errorf("one bit of a reference gave %+v", run.Rows[0])
	}
	compareClusters(run, []*stattest.Outcome{outcome(-1.0, 1.0, 3.0, nil)})
	for i, want := range []any{2.5, 4.0, nil} {
		if row := run.Rows[i]; row.Values["g_prime"] != want || row.Rejected != (i > 0) {
			t.Errorf("got %+v, want g′ = %v", row, want)
		}
	}
}

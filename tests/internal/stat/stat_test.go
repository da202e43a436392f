package stat

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"
)

// The tables of logarithms in this file were computed with mpmath, to 60 digits or more.

func checkLog(t *testing.T, got, want float64, arguments any) {
	t.Helper()
	if !(math.Abs(got-want) <= 1e-9*math.Abs(want)) {
		t.Errorf("%v: got %v, want %v", arguments, got, want)
	}
}

func TestChiSquareTails(t *testing.T) {
	for _, c := range []struct{ x, freedom, lower, upper float64 }{
		{0.001, 1, -3.679835647691704, -0.02555077935595062},
		{3.841, 1, -0.05130769845334827, -2.995458635717105},
		{7.815, 3, -0.05128687648697045, -2.995854221491661},
		{4100.0, 3, 0, -2046.066176413029},
		{300.0, 448, -18.36939669375319, -1.052621853807808e-8},
		{448.0, 448, -0.6755324961556544, -0.7110777139643885},
		{900.0, 448, -1.353620418935419e-32, -73.3799401811425},
		{448000.0, 448000, -0.6925853921025779, -0.6937092848009955},
		{440000.0, 448000, -39.21182401592836, -9.34374988202112e-18},
		{460000.0, 448000, -1.612204823267848e-36, -82.4154606501923},
		{1.0e-6, 20, -160.1909904128632, -2.691143232220171e-70},
	} {
		checkLog(t, LogChiSquareLower(c.x, c.freedom), c.lower, c)
		checkLog(t, LogChiSquareUpper(c.x, c.freedom), c.upper, c)
	}
}

func TestNormalTails(t *testing.T) {
	for z, want := range map[float64]float64{
		0.5:  -0.4827645810336733,
		3:    -5.914579040950404,
		9:    -42.93500193277217,
		1000: -500007.1335476316,
	} {
		checkLog(t, LogNormalBoth(-z), want, z)
	}
}

func TestStudentTails(t *testing.T) {
	for _, c := range []struct{ t, freedom, want float64 }{
		{0.3, 1, -0.2052387509040957},
		{2, 5, -2.283375986601867},
		{3, 199, -5.794311284166449},
		{4.5, 9999, -11.88804001210663},
		{40, 30, -61.85308746673923},
		{100, 999, -1201.834936658586},
	} {
		checkLog(t, LogStudentBoth(-c.t, c.freedom), c.want, c)
	}
}

// The values come from the alternating sum in Knuth's section 3.3.1, taken to 1500 digits.
func TestKolmogorovTail(t *testing.T) {
	for _, c := range []struct{ k, n, want float64 }{
		{0.3, 1, -0.3566749439387324},
		{0.5, 2, -0.6511483886764878},
		{1.2, 10, -3.172377772720195},
		{2.9, 10, -24.89644111244553},
		{0.16, 50, -0.06652414837404283},
		{0.05, 1000, -0.006040801528324106},
		{0.6, 1000, -0.7325465099995172},
		{1.22, 1000, -3.002852208944904},
		{2.5, 1000, -12.5674349771682},
		{20, 1000, -892.8984481843446},
		{0.7, 10000, -0.9846555722607476},
		{3, 10000, -18.02320708422329},
		{1, 1000000, -2.000666666795072},
		{0.05, 100000000, -0.005003333322245583},
	} {
		checkLog(t, Kolmogorov{c.k, c.n}.LogUpper(), c.want, c)
	}
}

func TestShortcutsGiveTheWholeSum(t *testing.T) {
	for _, n := range []float64{30, 100, 1000, 5000} {
		for gap := 1.0; gap < n; gap *= 1.05 {
			checkLog(t, Kolmogorov{gap / math.Sqrt(n), n}.LogUpper(), logSmirnovSum(n, gap, 1), []float64{n, gap})
		}
	}
}

func TestTailsStayFinite(t *testing.T) {
	for _, x := range []float64{0, 1e-300, 1, 1e300, math.Inf(1)} {
		for _, n := range []float64{1, 2, 1000, 1e8} {
			logs := []float64{LogChiSquareLower(x, n), LogChiSquareUpper(x, n), LogStudentBoth(x, n), LogNormalBoth(x), Kolmogorov{x, n}.LogUpper()}
			if slices.ContainsFunc(logs, func(l float64) bool { return !(l <= 0) || math.IsInf(l, 0) }) {
				t.Errorf("at %v with %v: %v", x, n, logs)
			}
		}
	}
}

func TestSampleAgreesWithSorting(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	shapes := []func(u float64) float64{
		math.Abs, math.Sqrt, math.Round, math.Floor, math.Ceil,
		func(u float64) float64 { return math.Pow(u, 9) },
		func(u float64) float64 { return math.Round(10*u) / 10 },
	}
	for _, size := range []int{1, 2, 10, 333} {
		sample, numbers, n := NewSample(int64(size)), make([]float64, size), float64(size)
		for _, shape := range slices.Repeat(shapes, 10) {
			for i := range numbers {
				numbers[i] = shape(random.Float64())
				sample.Add(numbers[i])
			}
			slices.Sort(numbers)
			var above, below float64
			for i, u := range numbers {
				above, below = max(above, float64(i+1)/n-u), max(below, u-float64(i)/n)
			}
			plus, minus := sample.Drain()
			if !(math.Abs(plus.K-above*math.Sqrt(n))+math.Abs(minus.K-below*math.Sqrt(n)) < 1e-13) {
				t.Fatalf("%v: K⁺ = %v and K⁻ = %v, want √n times %v and %v", numbers, plus.K, minus.K, above, below)
			}
		}
	}
}

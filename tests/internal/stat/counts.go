package stat

import "math"

// Pearson returns Σ(count − expected)²/expected.
func Pearson(counts []int64, expected []float64) float64 {
	var sum float64
	for i, want := range expected {
		excess := float64(counts[i]) - want
		sum += excess * excess / want
	}
	return sum
}

// wellFilled is the expected count from which Pearson's statistic follows χ²
// far into the tail.
const wellFilled = 1000

// LogCountsUpper returns the logarithm of the upper tail of Pearson's χ².
//
// A small count overshoots far more often than χ² allows, and the likelihood
// ratio G² errs the other way. So where a class is not well filled, the smaller
// of the two statistics is judged.
func LogCountsUpper(counts []int64, expected []float64) float64 {
	return LogFitUpper(counts, expected, int64(len(expected)-1))
}

// LogFitUpper is LogCountsUpper where what is expected was fitted to the counts.
func LogFitUpper(counts []int64, expected []float64, freedom int64) float64 {
	statistic, ratio, sparse := Pearson(counts, expected), 0.0, false
	for i, want := range expected {
		sparse = sparse || want < wellFilled
		if count := float64(counts[i]); count > 0 {
			ratio += float64(2 * count * math.Log(count/want))
		}
	}
	if sparse {
		statistic = min(statistic, ratio)
	}
	return LogChiSquareUpper(statistic, float64(freedom))
}

// LogSmallestOf returns the p-value of the smallest of several p-values, by
// Bonferroni's bound. All are logarithms.
func LogSmallestOf(logs ...float64) float64 {
	smallest := 0.0
	for _, logP := range logs {
		smallest = min(smallest, logP)
	}
	return min(0, smallest+math.Log(float64(len(logs))))
}

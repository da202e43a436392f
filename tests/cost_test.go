package tests

import (
	"maps"
	"testing"

	"github.com/rnglab/rnglab/generators/param"
)

// BenchmarkPlanCost sets the time that a number takes, R250's small share
// included, beside what the plan declares.
func BenchmarkPlanCost(b *testing.B) {
	for _, c := range []struct {
		test, label string
		p           param.Values
	}{
		{"equidistribution", "", nil},
		{"dtuple", "3x3", nil},
		{"dtuple", "9x1", param.Values{"dimension": 9, "width": 1}},
		{"rank", "2x2", nil},
		{"rank", "6x8", param.Values{"rows": 6, "width": 8}},
		{"rank", "31x31", param.Values{"rows": 31, "width": 31}},
		{"condition", "polar", nil},
		{"condition", "polar100", param.Values{"rows": 100}},
		{"gaussian", "ratio", param.Values{"method": "ratio"}},
		{"gaussian", "box_muller", param.Values{"method": "box_muller"}},
		{"gaussian", "clt12", param.Values{"method": "clt"}},
		{"gaussian", "clt96", param.Values{"method": "clt", "terms": 96}},
		{"uniformity", "", nil},
		{"period", "", param.Values{"samples": 10_000_000}},
		{"eigenvalues", "10", param.Values{"size": 10, "samples": 200}},
		{"eigenvalues", "50", param.Values{"samples": 20}},
	} {
		b.Run(c.test+"/"+c.label, func(b *testing.B) {
			p := param.Values{"repeats": 10}
			maps.Copy(p, c.p)
			run := newTrial(b, namedTest(b, c.test), namedGenerator(b, "R250"), 12345, p)
			var used int64
			for b.Loop() {
				used += run.tally(b).Used
			}
			b.ReportMetric(float64(b.Elapsed())/float64(used), "ns/number")
			b.ReportMetric(run.Plan.Cost, "declared")
		})
	}
}

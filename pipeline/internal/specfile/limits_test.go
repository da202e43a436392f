package specfile

import (
	"fmt"
	"runtime"
	"strings"
	"testing"
)

func TestLimits(t *testing.T) {
	bomb := "a0: &a0 [1, 1, 1, 1, 1, 1, 1, 1]\n"
	for i := range 12 {
		bomb += fmt.Sprintf("a%d: &a%[1]d [%s]\n", i+1, strings.Repeat(fmt.Sprintf("*a%d,", i), 8))
	}
	nested := func(depth int) string { return head + "k: " + strings.Repeat("[", depth) + strings.Repeat("]", depth) }
	refused(t, map[string]string{
		head + strings.Repeat("#", MostBytes):                                   "1:1: the spec is over the size limit of 1 MiB",
		head + "k: {from: 1, to: 1000}\nparams: {length: {from: 1, to: 334}}":   "1:1: the matrix has 1002000 runs or more, over the limit of 1000000 runs",
		head + "seeds: {from: 0, to: 2^63-1}":                                   "3:8: seeds: the range has 9223372036854775808 values, over the limit of 1000000 runs",
		head + "seeds: {count: 1e12}":                                           "3:8: 1000000000000 seeds are over the limit of 1000000 runs",
		head + "inject: {bit: {from: 1, to: 30}, period: {from: 1, to: 40000}}": "3:9: inject has 1200000 values, over the limit of 1000000 runs",
		head + "k: [" + strings.Repeat("{from: 1, to: 1e6}, ", 5000) + "]":      "3:85: the spec is over the limit of 5000000 values",
		head + "profiles:\n" + repeated("  p%d: {}\n", 101):                     "104:3: over the limit of 100 profiles",
		head + "k: &loop [*loop]":                                               "3:4: over the nesting limit of 32",
		nested(40):                                                              "3:36: over the nesting limit of 32",
		nested(20_000):                                                          "3:1: over the nesting limit of 32",
		bomb:                                                                    "7:18: aliases expand past the limit of 1000000 values",
	})
}

// large are specs of so many runs, each large in another way.
var large = map[string]func(runs int) string{
	"seeds":        func(runs int) string { return fmt.Sprintf("%sseeds: {count: %d}", head, runs) },
	"listed seeds": func(runs int) string { return head + "seeds: [" + repeated("%d,", runs) + "]" },
	"lengths": func(runs int) string {
		return fmt.Sprintf("%sseeds: 1\nparams: {length: {from: 1, to: %d}}\nexpect: {onset: none, verdict: pass}", head, runs)
	},
	"k": func(runs int) string { return fmt.Sprintf("%sseeds: 1\nk: {from: 1, to: %d}", head, runs) },
	"blocks": func(runs int) string {
		return head + "seeds: {count: 10}\nmatrix:\n" + repeated("- {k: %d}\n", runs/10)
	},
}

func TestMemoryIsLinearInTheRuns(t *testing.T) {
	const runs, mostBytesARun = 20_000, 2500
	for name, write := range large {
		text := write(runs)
		var before, after runtime.MemStats
		runtime.ReadMemStats(&before)
		e := mustParse(t, text, "")
		runtime.ReadMemStats(&after)
		if each := (after.TotalAlloc - before.TotalAlloc) / runs; each > mostBytesARun || len(e.Runs()) != runs {
			t.Errorf("%s: %d runs, each allocating %d bytes", name, len(e.Runs()), each)
		}
	}
}

// BenchmarkParse should show the same time a run at both sizes.
func BenchmarkParse(b *testing.B) {
	for name, write := range large {
		for _, runs := range []int{10_000, 100_000} {
			b.Run(fmt.Sprint(name, "/", runs), func(b *testing.B) {
				text := write(runs)
				b.ReportAllocs()
				for b.Loop() {
					mustParse(b, text, "")
				}
				b.ReportMetric(float64(b.Elapsed().Nanoseconds())/float64(b.N*runs), "ns/run")
			})
		}
	}
}

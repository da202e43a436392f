package pipeline

import (
	"context"
	"runtime"
	"testing"

	"github.com/rnglab/rnglab/tests/table"
)

// BenchmarkHeldMemory reports what is on the heap when a result of many runs is delivered.
func BenchmarkHeldMemory(b *testing.B) {
	for name, text := range map[string]string{
		"uniformity": "{test: uniformity, generators: GGL, seeds: {count: 15000}, params: {samples: 1e4}}",
		"cluster":    "{test: cluster, generators: GGL, seeds: {count: 6000}, params: {size: 20, samples: 200}}",
		"wolff":      "{test: wolff, generators: GGL, seeds: {count: 10000}, params: {size: 8, warmup: 10, samples: 1e4}}",
	} {
		b.Run(name, func(b *testing.B) {
			e, err := Load(Source{File: name, Text: []byte(text)})
			for err == nil && b.Loop() {
				err = Run(context.Background(), []*Experiment{e}, Options{Cache: b.TempDir(), StreamDetails: true}, func(r *table.Result) error {
					var m runtime.MemStats
					runtime.GC()
					runtime.ReadMemStats(&m)
					b.ReportMetric(float64(m.HeapAlloc)/1e6, "MB-held")
					runtime.KeepAlive(r)
					return nil
				})
			}
			if err != nil {
				b.Fatal(err)
			}
		})
	}
}

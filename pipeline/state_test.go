package pipeline

import (
	"context"
	"fmt"
	"runtime"
	"strings"
	"testing"

	"github.com/rnglab/rnglab/generators"
	"github.com/rnglab/rnglab/generators/stream"
)

func TestAGeneratorTooLargeForMemoryIsRefused(t *testing.T) {
	const many = "filter: {interleave: 1024}}"
	for definition, refused := range map[string]bool{
		"{use: R4423, filter: [{interleave: 1024}, {interleave: 1024}]}":                              true,
		"{use: GGL, filter: [{interleave: 1024}, {interleave: 1024}]}":                                true,
		"{use: {use: GGL, " + many + ", " + many:                                                      true,
		"{type: command, command: [go], format: u32le, filter: [{interleave: 64}, {interleave: 64}]}": true,
		"{type: gfsr, lags: [200000, 1], " + many:                                                     true,
		"{type: tausworthe, lags: [44497, 8575], " + many:                                             true,
		"{type: lagged_fibonacci, lags: [44497, 8575], operation: add, m: 2^32, " + many:              true,
		"{type: bays_durham, source: GGL, size: 2^20, " + many:                                        true,
		"{type: maclaren_marsaglia, source: GGL, index: RAND, size: 2^20, " + many:                    true,
		"{type: combined, operation: xor, first: &a {use: R4423, " + many + ", second: *a}":           true,
		"{use: R4423, " + many: false,
		"{use: MT19937, filter: [{interleave: 32}, {interleave: 32}]}":            false,
		"{type: command, command: [go], format: u32le, filter: {interleave: 64}}": false,
		"{type: gfsr, lags: [200000, 1]}":                                         false,
	} {
		_, err := LoadGenerator(Source{Text: []byte(definition)})
		if refused != (err != nil) || refused && !strings.Contains(err.Error(), "limit of 512 MiB on a generator's state") {
			t.Errorf("%s: %v", definition, err)
		}
	}
}

// The limit is only as good as what generators declare.
func TestSourcesHoldNoMoreThanTheyDeclare(t *testing.T) {
	definitions := []string{
		"{type: gfsr, lags: [50000, 1], word_bits: 64}",
		"{type: tausworthe, lags: [44497, 8575]}",
		"{type: twisted_gfsr, lags: [1000, 18], a: 0x8ebfd028}",
		"{type: lagged_fibonacci, lags: [44497, 8575], operation: multiply, m: 2^32}",
		"{type: subtract_with_borrow, lags: [1000, 10], m: 2^32}",
		"{type: bays_durham, source: R1279, size: 1e5}",
		"{type: maclaren_marsaglia, source: RAN3, index: RANMAR, size: 1e5}",
		"{type: combined, operation: xor, first: ZIFF9689, second: RAN3}",
		"{use: RANMAR, filter: [{bit_plane: 1}, {interleave: 4}]}",
	}
	for _, named := range generators.Named() {
		definitions = append(definitions, fmt.Sprintf("%q", named.Name))
	}
	live := func() int64 {
		var m runtime.MemStats
		runtime.GC()
		runtime.ReadMemStats(&m)
		return int64(m.HeapAlloc)
	}
	for _, definition := range definitions {
		g, err := LoadGenerator(Source{Text: []byte("{use: " + definition + ", filter: {interleave: 16}}")})
		if err != nil {
			t.Fatal(err)
		}
		before := live()
		source, err := g.Open(context.Background(), stream.Start{Seed: 1})
		if err == nil {
			_, err = source.Fill(make([]uint64, stream.Block))
		}
		if held := live() - before; err != nil || held > g.State+g.State/10 {
			t.Errorf("%s holds %d bytes and declares %d; %v", definition, held, g.State, err)
		}
		runtime.KeepAlive(source)
	}
}

package tests

import (
	"fmt"
	"math"
	"slices"

	"github.com/rnglab/rnglab/generators/param"
	"github.com/rnglab/rnglab/generators/stream"
	"github.com/rnglab/rnglab/tests/stattest"
	"github.com/rnglab/rnglab/tests/table"
)

// replayTest keeps a short stretch from evenly spaced places, and waits for any of them to
// come again. It reads its stream once, in constant memory. Its Sums are the two places, or zeros.
var replayTest = &stattest.Test{
	Name:    "replay",
	Help:    "does a stretch of numbers come a second time?",
	Harm:    "numbers that come again add nothing to a result, while its error bars go on shrinking",
	Version: 1,
	Judges:  stattest.Order,
	Params: []param.Decl{
		{Name: "samples", Default: int64(1e8), Min: 500, Max: 1e15, Help: "how many numbers; it finds any replay of over a 2000th of them"},
	},
	Columns: []table.Column{
		{Name: "distance", Type: table.Int, Help: "after how many numbers the stretch came again; null if none did", Role: table.Statistic, Floor: 1},
		{Name: "position", Type: table.Int, Help: "how many numbers came before its first time", Role: table.Aside},
	},
	Battery: func(g *stream.Generator) []stattest.Trial {
		// A little over a power of two, as periods often are. A small range has fewer tests to take the numbers from.
		numbers := stattest.Budget{Express: 1<<24 + 1<<16, Quick: 1<<26 + 1<<20, Standard: 1<<30 + 1<<24, Deep: 1<<33 + 1<<26}
		if g.Range.Width() < 16 {
			numbers.Quick = numbers.Express
		}
		return []stattest.Trial{{Numbers: numbers, Least: 500}}
	},
	Explain: func(own, _ table.Rows) (f table.Finding) {
		if r := own.With("rejected", true).First(); r.Has("distance") {
			f.Whole, f.Says = true, fmt.Sprintf("replays its numbers: the same ones come again after %d. Only a result that rests on fewer than that is safe from it", r.Int("distance"))
		}
		return f
	},
	Quorum: stattest.EverySeed,
	Plan: func(p param.Values, g *stream.Generator) (stattest.Plan, error) {
		return stattest.Plan{Units: 1, PerUnit: p.Int("samples"), Cost: 0.8}, checkCells(2, g)
	},
	Count: byWord(countReplay[uint32], countReplay[uint64]),
	Evaluate: func(p param.Values, g *stream.Generator, t *stattest.Tally) *stattest.Outcome {
		if t.Sums[1] == 0 {
			return only(stattest.Row{})
		}
		logP := math.Log(keptStretches*float64(p.Int("samples"))) - float64(stretchLength(g.Range))*math.Log(g.Range.Float())
		return only(judged(logP, map[string]any{"position": t.Sums[0], "distance": t.Sums[1] - t.Sums[0]}))
	},
}

const keptStretches = 2048

// stretchLength is enough numbers for 192 bits, and 16 at least, since a word may hold far fewer than it seems to.
func stretchLength(r stream.Range) int { return max(16, int(math.Ceil(192/math.Log2(r.Float())))) }

func countReplay[W stream.Word](r *stream.Reader, p param.Values, _ int64, t *stattest.Tally) error {
	samples, length, sums := p.Int("samples"), stretchLength(r.Range), t.Grow(2)
	type stretch struct {
		numbers []W
		start   int64
	}
	var (
		kept    = map[uint64][]stretch{} // by the hash of their last numbers
		maybe   [1 << 18 / 64]uint64     // a bit for each hash that is kept
		latest  = make([]W, length, length+stream.Block)
		hash    uint64
		shift   = uint(min(r.Range.Width(), 16)) // so that the hash forgets all before a stretch
		spacing = (samples-1)/keptStretches + 1
	)
	for read, due := int64(0), int64(length); read < samples; {
		block, err := stream.Borrow[W](r, min(samples, due, read+stream.Block)-read)
		if err != nil {
			return err
		}
		latest = append(append(latest[:0], latest[len(latest)-length:]...), block...)
		for i := 0; i < len(block); {
			var passed int
			passed, hash = skipUnknown(block[i:], hash, shift, &maybe)
			i += passed
			for _, s := range kept[hash] {
				if slices.Equal(s.numbers, latest[i:i+length]) {
					sums[0], sums[1] = s.start, read+int64(i-length)
					return nil
				}
			}
		}
		if read += int64(len(block)); read == due {
			if len(kept[hash]) < 4 { // or a stream that is mostly zeros would take long
				kept[hash] = append(kept[hash], stretch{slices.Clone(latest[len(latest)-length:]), read - int64(length)})
			}
			maybe[markOf(hash)/64] |= 1 << (markOf(hash) % 64)
			due += spacing
		}
	}
	return nil
}

func markOf(hash uint64) uint64 { return hash * 0x9e3779b97f4a7c15 >> (64 - 18) }

// skipUnknown passes over numbers up to the first whose hash may be kept, or to their end.
func skipUnknown[W stream.Word](numbers []W, hash uint64, shift uint, maybe *[1 << 18 / 64]uint64) (int, uint64) {
	for i, x := range numbers {
		hash = hash<<(shift&63) + uint64(x)
		if mark := markOf(hash); maybe[mark/64]>>(mark%64)&1 != 0 {
			return i + 1, hash
		}
	}
	return len(numbers), hash
}

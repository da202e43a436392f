package tests

import (
	"fmt"
	"math"
	"math/bits"
	"slices"
	"strings"

	"github.com/rnglab/rnglab/generators/param"
	"github.com/rnglab/rnglab/generators/stream"
	"github.com/rnglab/rnglab/tests/stattest"
	"github.com/rnglab/rnglab/tests/table"
)

// overlapTest keeps the stretches whose own numbers mark them as landmarks, so that two streams
// pick the same ones whatever their shift. Its Sums are a sharing for each stream that has one.
var overlapTest = &stattest.Test{
	Name:    "overlap",
	Help:    "do any two streams of a parallel code hold the same numbers, at any shift?",
	Harm:    "workers that share numbers repeat each other's work, so the error bars are smaller than the errors",
	Version: 1,
	Judges:  stattest.Streams,
	Params:  withSplitParams(param.Decl{Name: "samples", Default: int64(32768), Min: 500, Max: 1e12, Help: "how many numbers of each stream"}),
	Columns: []table.Column{
		{Name: "overlapping", Type: table.Int, Help: "streams that share numbers with an earlier one", Role: table.Statistic},
		{Name: "summary", Type: table.Text, Help: "the first few of them, in words; null if there are none"},
	},
	Details: []stattest.Detail{{
		Name: "pairs",
		Help: "each stream that shares numbers with an earlier one",
		Columns: []table.Column{
			{Name: "stream", Type: table.Int, Help: "the stream, from 0"},
			{Name: "other", Type: table.Int, Help: "the earlier one"},
			{Name: "shift", Type: table.Int, Help: "how many places later the numbers come in the other"},
			{Name: "position", Type: table.Int, Help: "where in the stream they were first seen to agree, from 0"},
			{Name: "throughout", Type: table.Bool, Help: "whether the two agree wherever both were read"},
		},
	}},
	Battery: trials(stattest.Trial{Numbers: budget(1<<22, 1<<25), Least: 500}),
	Explain: func(own, _ table.Rows) (f table.Finding) {
		if r := own.With("rejected", true).First(); r.Get("summary") != nil {
			f.Whole, f.Says = 2*r.Int("overlapping") >= r.Int("streams"), "gives its workers the same numbers: "+r.Text("summary")
		}
		return f
	},
	Quorum: stattest.EverySeed,
	Plan: func(p param.Values, g *stream.Generator) (stattest.Plan, error) {
		if err := checkCells(2, g); err != nil {
			return stattest.Plan{}, err
		}
		return planStreams(p, g, p.Int("samples"), 2)
	},
	Count:    countOverlap,
	Evaluate: evaluateOverlap,
}

// mostLandmarks is about how many stretches are kept, unless that leaves a stream under leastLandmarks.
const mostLandmarks, leastLandmarks = 1 << 18, 32

// A sharing says that stream holds numbers of other, where they come shift places later.
type sharing struct{ stream, other, shift, position, gaps int64 }

type place struct{ stream, position int64 }

func countOverlap(r *stream.Reader, p param.Values, _ int64, t *stattest.Tally) error {
	samples, streams, length := p.Int("samples"), p.Int("streams"), stretchLength(r.Range)
	var (
		each      = max(mostLandmarks/streams, leastLandmarks)
		threshold = uint64(math.MaxUint64) / uint64(max(1, (samples-int64(length))/each))
		shift     = uint(min(r.Range.Width(), 16)) // so that the hash forgets all before a stretch
		known     = make(map[[2]uint64]place, min(each, samples)*streams)
		latest    = make([]uint64, length, length+stream.Block)
		hash      uint64
		kept      int64
		unshared  []int64 // landmarks that no earlier stream has
		found     *sharing
	)
	return eachStream(r, streams, samples, func(index, read int64, block []uint64) {
		if read == 0 {
			kept, unshared, found = 0, unshared[:0], nil
		}
		latest = append(append(latest[:0], latest[len(latest)-length:]...), block...)
		for i := 0; i < len(block); {
			var passed int
			passed, hash = nextLandmark(block[i:], hash, shift, threshold)
			i += passed
			// The bound is for streams that are mostly one number.
			here := place{index, read + int64(i-length)}
			if here.position < 0 || mix(hash) > threshold || kept > 4*each {
				continue
			}
			kept++
			key := digest(latest[i : i+length])
			switch first, seen := known[key]; {
			case !seen:
				known[key], unshared = here, append(unshared, here.position)
			case first.stream != index && found == nil:
				found = &sharing{stream: index, other: first.stream, shift: first.position - here.position, position: here.position}
			}
		}
		if read+int64(len(block)) < samples {
			return
		}
		// A stream that never varies may have no landmark, and so its end is one.
		last := digest(latest[len(latest)-length:])
		if first, seen := known[last]; !seen {
			known[last] = place{index, samples - int64(length)}
		} else if first.stream != index && found == nil {
			found = &sharing{stream: index, other: first.stream, shift: first.position - samples + int64(length), position: samples - int64(length)}
		}
		if found != nil {
			for _, position := range unshared {
				if there := position + found.shift; there >= 0 && there <= samples-int64(length) {
					found.gaps++
				}
			}
			t.Sums = append(t.Sums, found.stream, found.other, found.shift, found.position, found.gaps)
		}
	})
}

func mix(x uint64) uint64 { return (x ^ x>>32 + 1) * 0x9e3779b97f4a7c15 }

// nextLandmark passes over numbers up to the first that ends a landmark, or to their end.
func nextLandmark(numbers []uint64, hash uint64, shift uint, threshold uint64) (int, uint64) {
	for i, x := range numbers {
		if hash = hash<<(shift&63) + x; mix(hash) <= threshold {
			return i + 1, hash
		}
	}
	return len(numbers), hash
}

// digest folds a stretch into 128 bits. Each step is one to one, so stretches that differ in one number never meet.
func digest(numbers []uint64) [2]uint64 {
	var a, b uint64
	for _, x := range numbers {
		a = mix(a ^ x)
		b = bits.RotateLeft64(b, 29)*0xbf58476d1ce4e5b9 + a
	}
	return [2]uint64{a, b}
}

func evaluateOverlap(p param.Values, g *stream.Generator, t *stattest.Tally) *stattest.Outcome {
	var pairs [][]any
	var words []string
	for s := range slices.Chunk(t.Sums, 5) {
		found := sharing{s[0], s[1], s[2], s[3], s[4]}
		pairs = append(pairs, []any{found.stream, found.other, found.shift, found.position, found.gaps == 0})
		if len(words) < 4 {
			words = append(words, found.words(g))
		}
	}
	values := map[string]any{"overlapping": int64(len(pairs))}
	if pairs == nil {
		return only(stattest.Row{Values: values})
	} else if more := len(pairs) - len(words); more > 0 {
		words = append(words, fmt.Sprintf("and the table overlap_pairs lists %d more", more))
	}
	values["summary"] = strings.Join(words, "; ")
	// Any two of the stretches that can be kept have one digest by chance.
	kept := 4 * float64(max(mostLandmarks, leastLandmarks*p.Int("streams")))
	outcome := only(judged(math.Log(kept*kept)-128*math.Ln2, values))
	outcome.Details = map[string][][]any{"pairs": pairs}
	return outcome
}

func (s sharing) words(g *stream.Generator) string {
	first, second := streamName(g, s.other), streamName(g, s.stream)
	switch {
	case s.gaps > 0:
		return fmt.Sprintf("%s and %s share a stretch near the latter's number %d, at a shift of %d", first, second, s.position+1, s.shift)
	case s.shift == 0:
		return first + " and " + second + " are the same"
	case s.shift < 0:
		first, second, s.shift = second, first, -s.shift
	}
	return fmt.Sprintf("%s is %s after a shift of %d", second, first, s.shift)
}

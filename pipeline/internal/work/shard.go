package work

import (
	"cmp"
	"math"
	"slices"

	"github.com/rnglab/rnglab/generators/stream"
	"github.com/rnglab/rnglab/pipeline/internal/cache"
	"github.com/rnglab/rnglab/pipeline/spec"
)

// A Span is some units of a run.
type Span struct {
	Run         *spec.Run
	From, Units int64
	Resume      *cache.Piece // the units before From, if the run is serial
}

// start returns the position in the stream of the span's first number.
func (s Span) start() int64 {
	if s.Resume != nil {
		return s.Resume.Tally.Used
	}
	return s.From * s.Run.Plan.PerUnit
}

// Numbers returns how many the span reads; about how many, if the run is serial.
func (s Span) Numbers() int64 { return s.Units * s.Run.Plan.PerUnit }

func (s Span) end() int64 { return s.start() + s.Numbers() }

// A Shard is one pass over a stream. It has several spans only in a sweep.
type Shard []Span

func (s Shard) extent() (start, end int64) {
	start = math.MaxInt64
	for _, span := range s {
		start, end = min(start, span.start()), max(end, span.end())
	}
	return start, end
}

// Numbers returns how many the shard draws, after decimation.
func (s Shard) Numbers() int64 {
	start, end := s.extent()
	return (end - start) * s.streams()
}

func (s Shard) streams() int64 { return max(1, s[0].Run.Plan.Streams) }

// Splits reports whether the shard can be cut into parts that run side by side.
func (s Shard) Splits() bool { return !s[0].Run.Plan.Serial && s[0].Run.Stream.Jumps }

func (s Shard) piped() bool { return s[0].Run.Stream.Supply == stream.Pipe }

const (
	openingCost = 20e-6 // seconds to seed a generator and store a tally
	// sweepShare is roughly how much of a test's cost a number each further span of a sweep adds.
	sweepShare = 0.1
)

// Cost returns rough seconds, from what the generator and the test declare.
func (s Shard) Cost() float64 {
	shared := math.Inf(1)
	for _, span := range s {
		shared = min(shared, (1-sweepShare)*span.Run.Plan.Cost)
	}
	nanoseconds := float64(s.Numbers()/s.streams()) * (s[0].Run.Stream.Cost + shared)
	for _, span := range s {
		nanoseconds += float64(span.Numbers()) * (span.Run.Plan.Cost - shared)
	}
	return (openingCost + nanoseconds/1e9) * float64(s.streams())
}

// Cost returns the rough seconds of all shards.
func Cost(shards []Shard) (seconds float64) {
	for _, s := range shards {
		seconds += s.Cost()
	}
	return seconds
}

const (
	mostSpans  = 256  // in a shard, so that a sweep's counters stay in the processor's cache
	mostSplits = 4096 // of a shard; longer parts rely on checkpoints
)

// Share puts spans that can be counted in one pass in one shard.
func Share(spans []Span) []Shard {
	type pass struct {
		test, definition, pipe string
		start                  stream.Start
	}
	var groups, shards []Shard
	index := map[pass]int{}
	for _, span := range spans {
		run := span.Run
		key := pass{test: run.Test.Name, definition: run.Stream.Definition, start: stream.Start{Seed: run.Start.Seed}}
		switch run.Stream.Supply {
		case stream.File:
			key.start = run.Start
		case stream.Pipe:
			key.pipe = run.Generator.Name
		}
		if i, ok := index[key]; ok && run.Plan.Streams <= 1 {
			groups[i] = append(groups[i], span)
			continue
		}
		if run.Test.Sweep != nil && run.Plan.Streams <= 1 {
			index[key] = len(groups)
		}
		groups = append(groups, Shard{span})
	}
	for _, group := range groups {
		for _, connected := range group.connected() {
			shards = slices.AppendSeq(shards, slices.Chunk(connected, mostSpans))
		}
	}
	return shards
}

// connected parts the spans where none of them reads the stream, as happens on
// resuming, and orders each part by where its spans end.
func (s Shard) connected() (parts []Shard) {
	slices.SortStableFunc(s, func(a, b Span) int { return cmp.Compare(a.start(), b.start()) })
	for len(s) > 0 {
		n, end := 1, s[0].end()
		for ; n < len(s) && (s[n].start() <= end || !s[n].Run.Stream.Jumps); n++ {
			end = max(end, s[n].end())
		}
		slices.SortStableFunc(s[:n], func(a, b Span) int { return cmp.Compare(a.end(), b.end()) })
		parts, s = append(parts, s[:n:n]), s[n:]
	}
	return parts
}

// Split cuts each shard that can be cut into parts of about so many seconds,
// and puts the longest first. Pipes lead, in their order, which decides their numbers.
func Split(shards []Shard, seconds float64) []Shard {
	type ranked struct {
		Shard
		cost float64
	}
	var all []ranked
	for _, s := range shards {
		if s.piped() {
			all = append(all, ranked{s, math.Inf(1)})
			continue
		}
		for _, part := range s.split(int64(min(math.Ceil(s.Cost()/seconds), mostSplits))) {
			all = append(all, ranked{part, part.Cost()})
		}
	}
	slices.SortStableFunc(all, func(a, b ranked) int { return cmp.Compare(b.cost, a.cost) })
	parts := make([]Shard, len(all))
	for i, r := range all {
		parts[i] = r.Shard
	}
	return parts
}

// split cuts the stream into n windows. A unit goes with the window that it starts in.
func (s Shard) split(n int64) (parts []Shard) {
	if n <= 1 || !s.Splits() {
		return []Shard{s}
	}
	start, end := s.extent()
	for width := (end-start-1)/n + 1; start < end; start += min(width, end-start) {
		var part Shard
		for _, span := range s {
			firstFrom := func(position int64) int64 {
				if position <= span.start() {
					return span.From
				}
				return min((position-1)/span.Run.Plan.PerUnit+1, span.From+span.Units)
			}
			if from, to := firstFrom(start), firstFrom(start+min(width, end-start)); from < to {
				part = append(part, Span{Run: span.Run, From: from, Units: to - from})
			}
		}
		if part != nil {
			parts = append(parts, part)
		}
	}
	return parts
}

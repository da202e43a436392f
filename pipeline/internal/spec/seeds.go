package spec

import (
	"cmp"

	"github.com/rnglab/rnglab/internal/param"
	"github.com/rnglab/rnglab/internal/stream"
)

var (
	seedDecl      = param.Decl{Name: "seeds"}
	seedCountDecl = param.Decl{Name: "count", Min: 1, Help: "how many seeds"}
	defaultSeeds  = []int64{12345, 667790, 14159}
)

// seeds reads a list or {count: N}. A seed that the spec does not spell out has no place.
func (r *reader) seeds(n *node) []placed[int64] {
	var values []int64
	switch {
	case n == nil:
		values = defaultSeeds
	case lookup(n, "count") != nil:
		r.fields(n, "seeds", "count")
		count, ok := r.integer(lookup(n, "count"), seedCountDecl)
		if ok && count > mostRuns {
			r.errorf(n, "%d seeds are over the limit of %d runs", count, mostRuns)
		} else if ok && r.spend(n, int(count)) {
			values = mixedSeeds(int(count))
		}
	default:
		seeds := r.integers(n, seedDecl)
		seen := make(map[int64]bool, len(seeds))
		for _, seed := range seeds {
			if seen[seed.value] {
				r.errorf(seed.at, "the seed %d is repeated; it would count one run twice", seed.value)
			}
			seen[seed.value] = true
		}
		return distinct(seeds)
	}
	seeds := make([]placed[int64], len(values))
	for i, value := range values {
		seeds[i].value = value
	}
	return seeds
}

// mixedSeeds returns distinct seeds that every named generator takes: odd, for
// those that need it, and under 2^29. A longer list begins with the shorter
// one. Stored tables depend on these values, so they never change.
func mixedSeeds(count int) []int64 {
	const mask = 1<<28 - 1
	seeds := make([]int64, count)
	for i := range seeds {
		// Each step is a bijection of 28 bits, so no seed comes twice.
		x := uint64(i + 1)
		for _, odd := range []uint64{0x9e3779b, 0x5ebca6b, 0x2b2ae35} {
			x = x * odd & mask
			x ^= x >> 14
		}
		seeds[i] = int64(2*x + 1)
	}
	return seeds
}

// checkSeed blames the seed where the spec spells it out, and else the generator.
func (r *reader) checkSeed(b *block, g placed[*Generator], start stream.Start) {
	if g.value.CheckSeed == nil {
		return
	}
	if err := g.value.CheckSeed(start.Seed); err != nil {
		at := g.at
		if i := start.Slice; i < len(b.seeds) && b.seeds[i].value == start.Seed {
			at = cmp.Or(b.seeds[i].at, b.keys["seeds"], at)
		}
		r.errorf(at, "%s cannot take the seed %d: %v", g.value.Name, start.Seed, err)
	}
}

// checkSeedsAlone serves a block with too many mistakes to be expanded.
func (r *reader) checkSeedsAlone(b *block) {
	for _, g := range b.generators {
		if b.keys["exclude"] != nil || !r.spend(b.at, len(b.seeds)) {
			return
		}
		for i, seed := range b.seeds {
			r.checkSeed(b, g, stream.Start{Seed: seed.value, Slice: i})
		}
	}
}

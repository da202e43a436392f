package specfile

import (
	"fmt"

	"github.com/rnglab/rnglab/generators/param"
	"github.com/rnglab/rnglab/pipeline/internal/matrix"
	"github.com/rnglab/rnglab/pipeline/spec"
)

var seedCountDecl = param.Decl{Name: "count", Min: 1, Help: "how many seeds"}

// seeds reads a list or {count: N}.
func (r *reader) seeds(b *spec.Block, n *node) []int64 {
	if lookup(n, "count") != nil {
		r.places[matrix.Place{In: b, Key: matrix.Seeds.Name}] = n
		count, _ := r.one(r.fields(n, "seeds", "count")["count"], seedCountDecl).(int64)
		if count > matrix.MostRuns {
			r.errorf(n, "%d seeds are over the limit of %d runs", count, matrix.MostRuns)
		} else if r.spend(n, int(count)) {
			return mixedSeeds(int(count))
		}
		return nil
	}
	seeds := r.integers(b, n, matrix.Seeds)
	seen := make(map[int64]bool, len(seeds))
	for _, seed := range seeds {
		if seen[seed] {
			r.errorf(r.place(seedPlace(b, seed)), "the seed %d is repeated; it would count one run twice", seed)
		}
		seen[seed] = true
	}
	return seeds
}

func seedPlace(b *spec.Block, seed int64) matrix.Place {
	return matrix.Place{In: b, Key: matrix.Seeds.Name, Value: fmt.Sprint(seed)}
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

// checkSeedsAlone serves a block with too many mistakes to be expanded.
func (r *reader) checkSeedsAlone(b *block) {
	for _, d := range b.Generators {
		for _, g := range r.expander.Members(d) {
			if b.keys["exclude"] != nil || !r.spend(b.at, len(b.Seeds)) {
				return
			}
			for _, seed := range b.Seeds {
				if err := g.TakesSeed(seed); err != nil {
					r.report(seedPlace(b.Block, seed), "", err)
				}
			}
		}
	}
}

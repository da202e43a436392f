// Package filter makes one generator of another: the filters, decimation and planted defects.
package filter

import (
	"fmt"
	"slices"

	"github.com/rnglab/rnglab/generators/param"
	"github.com/rnglab/rnglab/generators/stream"
)

// All are the filters that a spec can name.
var All = []*stream.Filter{
	newFilter("float32", "round to the nearest 32-bit float, as single-precision code sees the numbers", nil, roundToFloat32),
	newFilter("top", "⌊X·2^W/M⌋: the fair way to read W bits where M is no power of two",
		filterArgument("W", "how many bits to keep", 1, 64), KeepTop),
	newFilter("low", "X mod 2^W: the W least significant bits",
		filterArgument("W", "how many bits to keep", 1, 64), keepLow),
	newFilter("high_half", "the more significant half of each word", nil, keepHighHalf),
	newFilter("low_half", "the less significant half of each word", nil, keepLowHalf),
	newFilter("reverse", "each word with its bits in reverse order", nil, reverseBits),
	newFilter("interleave", "the streams of seed, seed+1, …, seed+N−1 in turn, as a parallel simulation uses them",
		filterArgument("N", "how many streams", 2, 1024), interleave),
	newFilter("bit_plane", "31-bit words, each from bit B of 31 successive numbers",
		filterArgument("B", "the bit to read, 1 being the most significant", 1, 64), bitPlane),
}

func filterArgument(name, help string, least, most int64) *param.Decl {
	return &param.Decl{Name: name, Help: help, Kind: param.Int, Min: least, Max: most}
}

// newFilter declares a filter whose results are named after it.
func newFilter(name, help string, argument *param.Decl, apply func(*stream.Generator, int64) (*stream.Generator, error)) *stream.Filter {
	named := func(g *stream.Generator, value int64) (*stream.Generator, error) {
		if argument != nil && (value < argument.Min || value > argument.Max) {
			return nil, fmt.Errorf("%s takes %d to %d, not %d", name, argument.Min, argument.Max, value)
		}
		filtered, err := apply(g, value)
		if err != nil {
			return nil, fmt.Errorf("%s %w", name, err)
		}
		filtered.Definition = g.Definition + " | " + name
		if argument != nil {
			filtered.Definition += fmt.Sprintf("(%d)", value)
		}
		return filtered, nil
	}
	return &stream.Filter{Name: name, Help: help, Argument: argument, Apply: named}
}

// filteredCopy returns g without what holds of its own numbers only.
func filteredCopy(g *stream.Generator, r stream.Range) *stream.Generator {
	filtered := *g
	filtered.Range = r
	filtered.Warnings = slices.Clone(g.Warnings)
	filtered.Decimated, filtered.Congruence = nil, nil
	return &filtered
}

// Package generators lists the built-in generators, families and filters.
// Package stream says what those are, and so how to write one more.
package generators

import (
	"context"
	"errors"
	"fmt"
	"io"
	"slices"

	"github.com/rnglab/rnglab/generators/internal/algorithm"
	"github.com/rnglab/rnglab/generators/internal/filter"
	"github.com/rnglab/rnglab/generators/internal/numfile"
	"github.com/rnglab/rnglab/generators/internal/outside"
	"github.com/rnglab/rnglab/generators/param"
	"github.com/rnglab/rnglab/generators/stream"
)

// Named returns the generators that a name alone selects.
func Named() []stream.Named { return algorithm.Named }

// Lookup returns the named generator, in any letter case.
func Lookup(name string) (stream.Named, bool) {
	if i := slices.IndexFunc(Named(), func(g stream.Named) bool { return g.Is(name) }); i >= 0 {
		return Named()[i], true
	}
	return stream.Named{}, false
}

// Families returns the types that a spec can give parameters to.
func Families() []*stream.Family { return slices.Concat(algorithm.Families, outside.Families) }

// Filters returns the filters.
func Filters() []*stream.Filter { return filter.All }

// Decimate returns the generator of X_k, X_2k, … for k ≥ 1.
func Decimate(g *stream.Generator, k int64) *stream.Generator { return filter.Decimate(g, k) }

// Inject returns g with a planted defect: bit is set in each number whose
// index, from 1, is a multiple of period.
func Inject(g *stream.Generator, bit, period int64) (*stream.Generator, error) {
	return filter.Inject(g, bit, period)
}

// Write writes count of g's numbers in a format that the family file reads, or all
// that there are if count is negative. It refuses a format with a [*param.Error].
func Write(ctx context.Context, out io.Writer, format string, g *stream.Generator, seed, count int64) error {
	w, err := numfile.NewWriter(out, format, g.Range, count)
	if err != nil {
		return param.Errorf("format", "%v", err)
	}
	source, err := g.Open(ctx, stream.Start{Seed: seed, Slices: 1})
	if err != nil {
		return err
	}
	defer stream.Close(source)
	block := make([]uint64, 4*stream.Block)
	for written := int64(0); ctx.Err() == nil; {
		if count >= 0 {
			block = block[:min(int64(len(block)), count-written)]
		}
		n, ended := source.Fill(block)
		if err := w.Write(block[:n]); err != nil {
			return err
		}
		switch written += int64(n); {
		case written == count || count < 0 && errors.Is(ended, io.EOF):
			return nil
		case errors.Is(ended, io.EOF):
			return fmt.Errorf("the numbers ended after %d of %d", written, count)
		case ended != nil:
			return ended
		}
	}
	return ctx.Err()
}

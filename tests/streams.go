package tests

import (
	"fmt"
	"slices"

	"github.com/rnglab/rnglab/generators/param"
	"github.com/rnglab/rnglab/generators/stream"
	"github.com/rnglab/rnglab/tests/stattest"
)

// This file holds what the tests of a parallel code's streams share.

func withSplitParams(own ...param.Decl) []param.Decl { return slices.Concat(stattest.SplitParams, own) }

// planStreams plans one unit of so many numbers from each stream.
func planStreams(p param.Values, g *stream.Generator, length int64, cost float64) (stattest.Plan, error) {
	streams, split := stattest.SplitOf(p, g)
	return stattest.Plan{Units: 1, PerUnit: length, Cost: cost, Streams: streams, Split: split}, split.Check(g, streams, length)
}

// eachStream visits the first length numbers of one stream after another, so that
// no more than two files or copies of a program are open at once.
func eachStream(r *stream.Reader, streams, length int64, visit func(index, position int64, block []uint64)) (err error) {
	for i := int64(0); i < streams && err == nil; i++ {
		own, position := r, int64(0)
		if i > 0 {
			if own, err = r.Beside(i); err != nil {
				return err
			}
		}
		err = stream.Each(own, length, func(block []uint64) {
			visit(i, position, block)
			position += int64(len(block))
		})
		if i > 0 {
			_ = own.Close() // the numbers that were read stand
		}
	}
	return err
}

func streamName(g *stream.Generator, i int64) string {
	if g.Members != nil {
		return g.Members[i]
	}
	return fmt.Sprint("stream ", i)
}

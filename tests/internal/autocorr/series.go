// Package autocorr estimates the autocorrelation of a series of any length in
// constant memory.
package autocorr

import (
	"slices"

	"github.com/rnglab/rnglab/internal/kernel"
)

// A Series holds the sums of lagged products of a series, in consecutive blocks
// for the jackknife. Values should have a mean of at most a few deviations.
type Series struct {
	// State is all that changes: the latest values, then for each block its
	// count, its sum, and its products from the longest lag down to lag 0.
	State []float64

	lags, blocks int
	blockLength  int64
	scratch      []float64
}

const (
	mostBlocks = 100
	blockHead  = 2 // the count and the sum
)

// New returns an empty Series that will hold length values, and know at least so
// many lags, from 0 on.
func New(length int64, lags int) *Series {
	lags = (lags + kernel.LagGroup - 1) / kernel.LagGroup * kernel.LagGroup
	blocks := min(max(length/int64(4*lags), 2), mostBlocks)
	return &Series{
		State: make([]float64, lags-1+int(blocks)*(blockHead+lags)),
		lags:  lags, blocks: int(blocks), blockLength: (length + blocks - 1) / blocks,
	}
}

func (s *Series) block(b int) []float64 {
	return s.State[s.lags-1+b*(blockHead+s.lags):][:blockHead+s.lags]
}

// Add appends values, of which the first has the given index in the series.
func (s *Series) Add(index int64, values []float64) {
	span := s.lags - 1
	s.scratch = append(append(s.scratch[:0], s.State[:span]...), values...)
	rest := s.scratch
	for len(rest) > span {
		block := s.block(int(index / s.blockLength))
		n := int(min(int64(len(rest)-span), s.blockLength-index%s.blockLength))
		sum := block[1]
		for _, x := range rest[span : span+n] {
			sum += x
		}
		block[0], block[1] = block[0]+float64(n), sum
		for j := 0; j < s.lags; j += kernel.LagGroup {
			kernel.AddLagged((*[kernel.LagGroup]float64)(block[blockHead+j:]), rest[j:span+n], span-j)
		}
		rest, index = rest[n:], index+int64(n)
	}
	copy(s.State, rest)
}

// Estimates returns the estimate from the whole series, and for the jackknife
// those that leave out one block each.
func (s *Series) Estimates() (whole Estimate, partial []Estimate) {
	total := make([]float64, blockHead+s.lags)
	for b := range s.blocks {
		for i, x := range s.block(b) {
			total[i] += x
		}
	}
	for b := range s.blocks {
		rest := slices.Clone(total)
		for i, x := range s.block(b) {
			rest[i] -= x
		}
		partial = append(partial, newEstimate(rest, b > 0))
	}
	return newEstimate(total, true), partial
}

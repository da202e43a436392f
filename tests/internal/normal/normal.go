// Package normal makes standard normal deviates of a stream's numbers, each of
// which stands for u = (X + ½)/M.
package normal

import (
	"errors"
	"math"

	"github.com/rnglab/rnglab/generators/stream"
	"github.com/rnglab/rnglab/internal/kernel"
)

// The methods.
const (
	Polar     = "polar"
	Ratio     = "ratio"
	CLT       = "clt"
	BoxMuller = "box_muller"
)

// A Method is a way to make deviates.
type Method struct {
	Name  string
	Terms int64 // of CLT's sum
}

// Rejects reports whether the numbers that a deviate takes depend on their values.
func (m Method) Rejects() bool { return m.Name == Polar || m.Name == Ratio }

// Numbers returns how many numbers a deviate takes on average.
func (m Method) Numbers() float64 {
	switch m.Name {
	case Polar:
		return 4 / math.Pi
	case Ratio:
		return 8 / math.Sqrt(math.Pi*math.E)
	case CLT:
		return float64(m.Terms)
	}
	return 1
}

// Cost returns the rough nanoseconds that a deviate takes.
func (m Method) Cost() float64 {
	return map[string]float64{Polar: kernel.Cost(5, 4, 2.8), Ratio: 15, CLT: 7 + 0.35*float64(m.Terms), BoxMuller: 16}[m.Name]
}

// ErrStuck says that a rejection method rejected far more pairs than a sound
// stream would. LogStuck bounds the logarithm of the chance of that in a Fill.
var ErrStuck = errors.New("nearly every pair is rejected")

// LogStuck is ln 10⁻⁵⁰.
const LogStuck = -50 * math.Ln10

// Batch is the most deviates that one Fill makes.
const Batch = 2048

// A Sampler makes deviates of a reader's numbers, and reads none ahead.
type Sampler struct {
	method Method
	reader *stream.Reader
	u      [2 * Batch]float64
}

// NewSampler returns a Sampler on r.
func NewSampler(r *stream.Reader, m Method) *Sampler { return &Sampler{method: m, reader: r} }

// Fill writes the next deviates, an even number of them and at most Batch.
func (s *Sampler) Fill(dst []float64) error {
	switch s.method.Name {
	case Polar:
		return s.fillFromPairs(dst, 2, kernel.Polar)
	case Ratio:
		return s.fillFromPairs(dst, 1, ratio)
	case BoxMuller:
		return s.fillFromPairs(dst, 2, boxMuller)
	}
	if s.reader.Range.Narrow() {
		return fillFromSums[uint32](s.reader, dst, s.method.Terms)
	}
	return fillFromSums[uint64](s.reader, dst, s.method.Terms)
}

// fillFromPairs draws only as many pairs as would be needed if all were
// accepted, and again for those that were not.
func (s *Sampler) fillFromPairs(dst []float64, yield int, transform func(dst, u []float64) int) error {
	for patience := 100 + 4*len(dst)/yield; len(dst) > 0; {
		if patience <= 0 {
			return ErrStuck
		}
		u := s.u[:2*len(dst)/yield]
		if err := uniforms(s.reader, u); err != nil {
			return err
		}
		dst = dst[transform(dst, u):]
		patience -= len(u) / 2
	}
	return nil
}

package numfile

import (
	"fmt"
	"math"
	"math/bits"
	"slices"

	"github.com/rnglab/rnglab/generators/stream"
	"github.com/rnglab/rnglab/internal/number"
)

// This file tells a wrong layout from a bad generator, as far as the first
// numbers can.

const (
	sampleSize  = 1 << 14
	leastSample = 100 // from fewer numbers nothing is guessed
)

// RangeText writes M as a user would.
func RangeText(r stream.Range) string { return number.Modulus(r.M()) }

func rangeSetting(r stream.Range) string {
	if r.PowerOfTwo() {
		return setting("word_bits", r.Width())
	}
	return setting("modulus", RangeText(r))
}

func constant(sample []uint64) bool { return len(sample) > 1 && varying(sample) == 0 }

// varying returns the bits that are not the same in every number.
func varying(sample []uint64) (mask uint64) {
	for _, x := range sample {
		mask |= x ^ sample[0]
	}
	return mask
}

// guessRange returns the range that sample was probably drawn from. Where no
// round one fits, it returns the smallest that holds them, and false.
func guessRange(sample []uint64) (stream.Range, bool) {
	largest := max(slices.Max(sample), 1)
	// The top of the range is further off than this once in e^16 samples.
	slack := uint64(float64(largest) * 16 / float64(len(sample)))
	if word := stream.Bits(bits.Len64(largest)); word.Max-largest <= slack {
		return word, true
	}
	for m := uint64(10); m < 1e19; m *= 10 {
		if m > largest && m-1-largest <= slack {
			return stream.Range{Max: m - 1}, true
		}
	}
	return stream.Range{Max: largest}, slack == 0
}

// even reports whether sample could be spread evenly over r. The three lowest
// bits may be fixed, as a multiplicative generator's are.
func even(sample []uint64, r stream.Range) bool {
	var sum float64
	for _, x := range sample {
		sum += float64(x)
	}
	n := float64(len(sample))
	centred := math.Abs(sum/n/float64(r.Max)-0.5) < 0.02+2/math.Sqrt(n)
	return centred && varying(sample)|7 == stream.Bits(r.Width()).Max|7
}

// otherFormat returns advice if the words in head make sense in another format
// and not in their own.
func otherFormat(head []byte, stored word) string {
	if _, ok := sensibleRange(head, stored); ok {
		return ""
	}
	for _, name := range slices.Backward(Formats) {
		other, binary := words[name]
		if !binary || other == stored {
			continue
		}
		// Nearly any bytes make sense as full words, so that says nothing.
		r, ok := sensibleRange(head, other)
		if !ok || !other.real && r == stream.Bits(other.bits()) {
			continue
		}
		cause, fix := "the format", setting("format", name)
		if other.size == stored.size && other.real == stored.real {
			cause = "the byte order"
		}
		if !other.real {
			fix += " with " + rangeSetting(r)
		}
		return fmt.Sprintf("%s is probably wrong, since the numbers make sense as %s", cause, fix)
	}
	return ""
}

func sensibleRange(head []byte, w word) (stream.Range, bool) {
	sample := w.sample(head)
	if len(sample) < leastSample {
		return stream.Range{}, false
	}
	if w.real {
		r := stream.Bits(20)
		for i, x := range sample {
			u := w.value(x)
			if !(u >= 0 && u <= 1) {
				return r, false
			}
			sample[i] = min(uint64(u*r.Float()), r.Max)
		}
		return r, even(sample, r)
	}
	r, _ := guessRange(sample)
	return r, even(sample, r)
}

// examineIntegers notes what is odd about the first numbers. A constant stream
// is left to fail. values are the same numbers as they are stored.
func (s *Survey) examineIntegers(sample []uint64, values []int64, declared bool, advice string) {
	if len(sample) < leastSample || constant(sample) {
		return
	}
	declared = declared || s.Span != ""
	if signed := s.signedRange(values); signed != "" {
		advice = signed
	} else if advice == "" {
		advice = narrowerRange(sample, s.Range)
	}
	if !declared && advice != "" {
		s.Doubt = fmt.Sprintf("%s; to test them as they are, give %s", advice, rangeSetting(s.Range))
	} else if fixed := bits.TrailingZeros64(varying(sample)); fixed > 0 && s.Range.PowerOfTwo() {
		s.Notes = append(s.Notes, fmt.Sprintf(
			"its numbers never vary after bit %d; if that is by design, test the rest with `filter: {top: %[1]d}` (--filter top=%[1]d)",
			s.Range.Width()-fixed))
	}
}

// signedRange returns advice if values lie on both sides of 0, and do not fill the range.
func (s *Survey) signedRange(values []int64) string {
	least, most := slices.Min(values), slices.Max(values)
	if least == -1 && most == 1 && !slices.Contains(values, 0) {
		return "its numbers are −1 and 1; save them as 0 and 1"
	}
	low, high, ok := guessSpan(values)
	// Words whose top bit is stuck look negative, and a few at the ends of a wide word may be missing by chance.
	if size := uint64(high - low); !ok || low >= 0 || high <= 0 && s.Format != Text || size+size>>10<<4 >= s.Range.Max {
		return ""
	}
	return fmt.Sprintf("its first %d numbers run from %d to %d; if they are meant to, give their range, such as %s",
		len(values), least, most, setting("range", spanOf(low, high)))
}

// narrowerRange returns advice if sample does not fill r.
func narrowerRange(sample []uint64, r stream.Range) string {
	guess, round := guessRange(sample)
	least, largest := slices.Min(sample), slices.Max(sample)
	fixed := r.Width() - bits.Len64(varying(sample))
	seen := fmt.Sprintf("its first %d numbers run from %d to %d", len(sample), least, largest)
	if fixed == 1 {
		seen = fmt.Sprintf("the top bit of its %d-bit words never varies", r.Width())
	} else if fixed > 1 && guess.PowerOfTwo() {
		seen = fmt.Sprintf("the top %d bits of its %d-bit words never vary", fixed, r.Width())
	} else if fixed > 1 {
		seen += fmt.Sprintf(", so the top %d bits never vary", fixed)
	}
	switch {
	case startsAboveZero(sample) && largest-least < sampleSize:
		return fmt.Sprintf("its first %d numbers run from %d to %d; if they are meant to, give their range, such as %s",
			len(sample), least, largest, setting("range", fmt.Sprint(least, "..", largest)))
	case startsAboveZero(sample):
		return seen + "; if their range is meant to start above 0, give it as `range` (--range LOW..HIGH)"
	case guess == r || fixed == 0 && !even(sample, guess):
		return ""
	case round:
		return fmt.Sprintf("%s; the likely cause is a range of %s, so give %s", seen, RangeText(guess), rangeSetting(guess))
	}
	return seen + "; the likely cause is a smaller range, so give it as `modulus` (--modulus) or `range` (--range LOW..HIGH)"
}

// startsAboveZero reports whether sample is spread over a range such as 1 to 6.
func startsAboveZero(sample []uint64) bool {
	least, largest := slices.Min(sample), slices.Max(sample)
	if float64(least) <= float64(largest)*16/float64(len(sample)) {
		return false
	}
	shifted := make([]uint64, len(sample))
	for i, x := range sample {
		shifted[i] = x - least
	}
	return even(shifted, stream.Range{Max: largest - least})
}

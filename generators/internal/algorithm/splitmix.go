package algorithm

import "github.com/rnglab/rnglab/generators/stream"

// splitMix64 is Steele, Lea and Flood's generator, as java.util.SplittableRandom
// has it: a counter in steps of 2⁶⁴ over the golden ratio, hashed.
func splitMix64() *stream.Generator {
	return fromSeed(stream.Generator{Definition: "splitmix64", Range: stream.Bits(64), Period: twoTo(64), Cost: 1, Jumps: true},
		func(seed uint64) stream.Source { return &splitMixSource{seed} })
}

const splitMixStep = 0x9e3779b97f4a7c15

type splitMixSource struct{ counter uint64 }

func (s *splitMixSource) Fill(dst []uint64) (int, error) {
	counter := s.counter
	for i := range dst {
		counter += splitMixStep
		z := (counter ^ counter>>30) * 0xbf58476d1ce4e5b9
		z = (z ^ z>>27) * 0x94d049bb133111eb
		dst[i] = z ^ z>>31
	}
	s.counter = counter
	return len(dst), nil
}

func (s *splitMixSource) Jump(n int64) error {
	s.counter += uint64(n) * splitMixStep
	return nil
}

// splitMixWords spreads a seed over n words.
func splitMixWords(seed uint64, n int) []uint64 {
	words := make([]uint64, n)
	(&splitMixSource{seed}).Fill(words)
	return words
}

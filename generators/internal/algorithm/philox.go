package algorithm

import "github.com/rnglab/rnglab/generators/stream"

// philox is Philox4x32-10 of Salmon, Moraes, Dror and Shaw. The seed is the
// key, and each value of a counter, from 0, is enciphered into four numbers.
func philox() *stream.Generator {
	return fromSeed(stream.Generator{Definition: "philox4x32_10", Range: stream.Bits(32), Period: twoTo(130), Cost: 3, Jumps: true},
		func(seed uint64) stream.Source { return &philoxSource{key: seed} })
}

type philoxSource struct {
	key     uint64
	counter uint64 // the lower half of 128 bits: no run gets further
	used    int    // of the counter's four numbers
}

func (s *philoxSource) Fill(dst []uint64) (int, error)   { return fillPhilox(s, dst) }
func (s *philoxSource) Fill32(dst []uint32) (int, error) { return fillPhilox(s, dst) }

func fillPhilox[W stream.Word](s *philoxSource, dst []W) (int, error) {
	for rest := dst; len(rest) > 0; {
		for ; s.used == 0 && len(rest) >= 4; rest = rest[4:] {
			a, b, c, d := philoxBlock(s.key, s.counter)
			rest[0], rest[1], rest[2], rest[3] = W(a), W(b), W(c), W(d)
			s.counter++
		}
		a, b, c, d := philoxBlock(s.key, s.counter)
		n := copy(rest, []W{W(a), W(b), W(c), W(d)}[s.used:])
		s.Jump(int64(n))
		rest = rest[n:]
	}
	return len(dst), nil
}

func philoxBlock(key, counter uint64) (a, b, c, d uint32) {
	a, b = uint32(counter), uint32(counter>>32)
	k0, k1 := uint32(key), uint32(key>>32)
	for range 10 {
		p, q := 0xd2511f53*uint64(a), 0xcd9e8d57*uint64(c)
		a, b, c, d = uint32(q>>32)^(b^k0), uint32(q), uint32(p>>32)^(d^k1), uint32(p)
		k0, k1 = k0+0x9e3779b9, k1+0xbb67ae85
	}
	return a, b, c, d
}

func (s *philoxSource) Jump(n int64) error {
	place := uint64(s.used) + uint64(n)
	s.counter, s.used = s.counter+place/4, int(place%4)
	return nil
}

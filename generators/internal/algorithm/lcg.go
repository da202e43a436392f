package algorithm

import (
	"context"
	"fmt"
	"math/big"
	"math/bits"

	"github.com/rnglab/rnglab/generators/param"
	"github.com/rnglab/rnglab/generators/stream"
	"github.com/rnglab/rnglab/internal/kernel"
)

var lcgFamily = &stream.Family{
	Type: "lcg",
	Help: "linear congruential: X → (a·X + c) mod m, from X = seed",
	Params: []param.Decl{
		{Name: "a", Kind: param.Big, Min: 1, Help: "the multiplier"},
		{Name: "c", Kind: param.Big, Default: new(big.Int), Help: "the increment"},
		{Name: "m", Kind: param.Big, Min: 2, Help: "the modulus, at most 2^64"},
		{Name: "word_bits", Kind: param.Int, Optional: true, Min: 1, Max: 64,
			Help: "give the lowest so many bits of X, with M = 2^word_bits; by default X itself, with M = m"},
	},
	Build: buildLCG,
}

func buildLCG(v param.Values) (*stream.Generator, error) {
	a, c, m := v.Big("a"), v.Big("c"), v.Big("m")
	switch {
	case m.Cmp(big.NewInt(2)) < 0 || m.Cmp(stream.Bits(64).M()) > 0:
		return nil, param.Errorf("m", "must be from 2 to 2^64, not %v", m)
	case a.Sign() <= 0 || a.Cmp(m) >= 0:
		return nil, param.Errorf("a", "must be at least 1 and less than m = %v, not %v", m, a)
	case c.Sign() < 0 || c.Cmp(m) >= 0:
		return nil, param.Errorf("c", "must be at least 0 and less than m = %v, not %v", m, c)
	}
	step := affine{a.Uint64(), c.Uint64(), stream.Modulus(m)}
	out := step.r
	if v.Has("word_bits") {
		if out = stream.Bits(int(v.Int("word_bits"))); out.Width() > step.r.Width() {
			return nil, param.Errorf("word_bits", "numbers below m = %v have only %d bits", m, step.r.Width())
		}
	}
	checkSeed := seedBetween(0, step.r.Max)
	if step.c == 0 {
		checkSeed = seedBetween(1, step.r.Max)
	}
	if step.r.PowerOfTwo() {
		// The low bits are a congruence of their own.
		step = affine{step.a & out.Max, step.c & out.Max, out}
	}
	return newLCG(step, out, checkSeed), nil
}

// seedBetween returns a CheckSeed for the seeds from least to most.
func seedBetween(least, most uint64) func(int64) error {
	return func(seed int64) error {
		if seed < 0 || uint64(seed) < least || uint64(seed) > most {
			return seedOutside{seed, least, min(most, 1<<63-1)}
		}
		return nil
	}
}

// seedOutside is worded only when it is read, since hashing a seed tries dozens that do not fit.
type seedOutside struct {
	seed        int64
	least, most uint64
}

func (e seedOutside) Error() string {
	return fmt.Sprintf("seed %d is not from %d to %d", e.seed, e.least, e.most)
}

func newLCG(step affine, out stream.Range, checkSeed func(int64) error) *stream.Generator {
	whole := out.Max >= step.r.Max
	inLanes := whole && kernel.AffineFits(step.r.Max)
	g := &stream.Generator{
		Range:     out,
		Period:    step.period(),
		Cost:      4,
		Jumps:     true,
		CheckSeed: checkSeed,
		Open: func(_ context.Context, start stream.Start) (stream.Source, error) {
			if err := checkSeed(start.Seed); err != nil {
				return nil, err
			}
			if inLanes {
				return newLCGLanes(step, uint64(start.Seed)), nil
			}
			if step.r.PowerOfTwo() {
				states := &wideLanes{step: step, x: uint64(start.Seed)}
				return inBatches(batchSize, states.next, states.jump), nil
			}
			return &lcgSource{step: step, x: uint64(start.Seed), mask: stream.Bits(out.Width()).Max}, nil
		},
		Decimated: func(k int64) *stream.Generator { return newLCG(step.power(uint64(k)), out, checkSeed) },
	}
	if inLanes {
		g.Cost = kernel.Cost(0.8, 0.15, 0.07)
	} else if step.r.PowerOfTwo() {
		g.Cost = kernel.Cost(0.4, 0.2, 0.08)
	}
	if whole {
		g.Congruence = &stream.Congruence{A: new(big.Int).SetUint64(step.a), C: new(big.Int).SetUint64(step.c), M: step.r.M()}
	}
	return g
}

type lcgSource struct {
	step    affine
	x, mask uint64
}

func (s *lcgSource) Fill(dst []uint64) (int, error) {
	step, x := s.step, s.x
	for i := range dst {
		x = step.apply(x)
		dst[i] = x & s.mask
	}
	s.x = x
	return len(dst), nil
}

func (s *lcgSource) Jump(n int64) error {
	s.x = s.step.power(uint64(n)).apply(s.x)
	return nil
}

// lcgLanes holds a block of successive numbers, and moves each on by the length
// of the block at once.
type lcgLanes struct {
	lendingSource
	step, leap    affine
	block, unread []uint32
}

func newLCGLanes(step affine, seed uint64) *lcgLanes {
	s := &lcgLanes{step: step, leap: step, block: kernel.Aligned[uint32](stream.Block)}
	s.block[0] = uint32(step.apply(seed))
	for n := 1; n < len(s.block); n, s.leap = 2*n, s.leap.then(s.leap) {
		s.leap.applyToAll(s.block[n:2*n], s.block[:n])
	}
	s.unread, s.lendingSource = s.block, s.lend
	return s
}

func (s *lcgLanes) lend(most int) []uint32 {
	if len(s.unread) == 0 {
		s.leap.applyToAll(s.block, s.block)
		s.unread = s.block
	}
	return cutFront(&s.unread, most)
}

func (s *lcgLanes) Jump(n int64) error {
	s.step.power(uint64(n)).applyToAll(s.block, s.block)
	return nil
}

// wideLanes is lcgLanes for a power of two up to 2⁶⁴, in a block that its caller holds.
type wideLanes struct {
	step, leap affine
	x          uint64 // the latest state
	laid       bool   // the block holds the states up to x
}

// next overwrites the block, which is the same at each call, with the states that follow x.
func (s *wideLanes) next(block []uint64) {
	if s.laid {
		kernel.AffineWide(block, s.leap.a, s.leap.c, s.leap.r.Max)
	} else {
		x := s.x
		for i := range block {
			x = s.step.apply(x)
			block[i] = x
		}
		s.leap, s.laid = s.step.power(uint64(len(block))), true
	}
	s.x = block[len(block)-1]
}

func (s *wideLanes) jump(n int64) { s.x, s.laid = s.step.power(uint64(n)).apply(s.x), false }

// affine is the map X → (a·X + c) mod M on the range r.
type affine struct {
	a, c uint64
	r    stream.Range
}

func (f affine) apply(x uint64) uint64 {
	if f.r.PowerOfTwo() {
		return (f.a*x + f.c) & f.r.Max
	}
	hi, lo := bits.Mul64(f.a, x)
	lo, carry := bits.Add64(lo, f.c, 0)
	_, rest := bits.Div64(hi+carry, lo, f.r.Max+1)
	return rest
}

func (f affine) applyToAll(dst, src []uint32) { kernel.Affine(dst, src, f.a, f.c, f.r.Max+1) }

// then returns the map that applies f and then g.
func (f affine) then(g affine) affine {
	return affine{affine{g.a, 0, f.r}.apply(f.a), g.apply(f.c), f.r}
}

// power returns f applied n times.
func (f affine) power(n uint64) affine {
	result := affine{1, 0, f.r}
	for ; n > 0; n, f = n>>1, f.then(f) {
		if n&1 == 1 {
			result = result.then(f)
		}
	}
	return result
}

// period returns a length that no cycle of f exceeds. It is f's order where M
// is a power of two, or a prime whose M−1 has at most one factor above 2^12.
func (f affine) period() *big.Int {
	identity := affine{1, 0, f.r}
	switch {
	case f.r.PowerOfTwo() && f.a%2 == 0:
		return big.NewInt(1)
	case f.r.PowerOfTwo():
		order := big.NewInt(1)
		for ; f != identity; f = f.then(f) {
			order.Lsh(order, 1)
		}
		return order
	case f.power(f.r.Max) != identity:
		return f.r.M()
	}
	order, unfactored := f.r.Max, f.r.Max
	for factor := uint64(2); unfactored > 1; factor++ {
		if factor > 1<<12 || factor*factor > unfactored {
			factor = unfactored
		}
		for ; unfactored%factor == 0; unfactored /= factor {
			if f.power(order/factor) == identity {
				order /= factor
			}
		}
	}
	return new(big.Int).SetUint64(order)
}

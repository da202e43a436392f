package algorithm

import (
	"fmt"
	"math/big"

	"github.com/rnglab/rnglab/generators/param"
	"github.com/rnglab/rnglab/generators/stream"
)

var blumFamily = &stream.Family{
	Type: "blum_blum_shub",
	Help: "Blum-Blum-Shub: x → x² mod p·q from x = seed², and the low bits of each new x make up the words",
	Params: []param.Decl{
		{Name: "p", Kind: param.Big, Min: 3, Help: "a prime below 2^64 that is 3 modulo 4"},
		{Name: "q", Kind: param.Big, Min: 3, Help: "another such prime"},
		{Name: "step_bits", Kind: param.Int, Default: int64(1), Min: 1, Max: 64, Help: "how many low bits each squaring gives"},
		{Name: "word_bits", Kind: param.Int, Default: int64(32), Min: 1, Max: 64, Help: "the bits in a word, a multiple of step_bits"},
	},
	Build: buildBlum,
}

func buildBlum(v param.Values) (*stream.Generator, error) {
	for _, name := range []string{"p", "q"} {
		if prime := v.Big(name); !prime.IsUint64() || prime.Uint64()%4 != 3 || !prime.ProbablyPrime(0) {
			return nil, param.Errorf(name, "must be a prime below 2^64 that is 3 modulo 4, and %v is not", prime)
		}
	}
	p, q := v.Big("p"), v.Big("q")
	n, stepBits, wordBits := new(big.Int).Mul(p, q), int(v.Int("step_bits")), int(v.Int("word_bits"))
	switch {
	case p.Cmp(q) == 0:
		return nil, param.Errorf("q", "must differ from p")
	case stepBits > n.BitLen():
		return nil, param.Errorf("step_bits", "numbers below p·q = %v have only %d bits", n, n.BitLen())
	case wordBits%stepBits != 0:
		return nil, param.Errorf("step_bits", "must divide word_bits = %d, and %d does not", wordBits, stepBits)
	}
	rule := blumSource{p: stream.Modulus(p), q: stream.Modulus(q), overP: new(big.Int).ModInverse(p, q).Uint64(),
		steps: wordBits / stepBits, taken: stream.Bits(stepBits)}
	squares := new(big.Int).Mul(lessOne(p), lessOne(q))
	g := stream.Generator{Range: stream.Bits(wordBits), Period: squares.Rsh(squares, 2), Cost: 15 * float64(rule.steps), Jumps: true}
	g.CheckSeed = func(seed int64) error {
		if x := big.NewInt(seed); seed < 2 || x.Cmp(n) >= 0 || x.GCD(nil, nil, x, n).BitLen() > 1 {
			return fmt.Errorf("seed %d is not from 2 to p·q − 1 = %v, or is a multiple of p or q", seed, lessOne(n))
		}
		return nil
	}
	return fromSeed(g, func(seed uint64) stream.Source {
		source := rule
		source.modP, source.modQ = seed%p.Uint64(), seed%q.Uint64()
		source.square()
		return &source
	}), nil
}

// A blumSource holds x as its remainders, so that p·q may have 128 bits.
type blumSource struct {
	p, q       stream.Range
	overP      uint64 // 1/p modulo q
	steps      int    // in a word
	taken      stream.Range
	modP, modQ uint64
}

// square squares x and returns its lowest 64 bits, by the Chinese remainder theorem.
func (s *blumSource) square() uint64 {
	s.modP, s.modQ = mulAddMod(s.modP, s.modP, 0, s.p), mulAddMod(s.modQ, s.modQ, 0, s.q)
	gap := subtractMod(s.modQ, s.modP%(s.q.Max+1), 0, s.q)
	return s.modP + (s.p.Max+1)*mulAddMod(gap, s.overP, 0, s.q)
}

func (s *blumSource) Fill(dst []uint64) (int, error) {
	for i := range dst {
		var word uint64
		for range s.steps {
			word = word<<s.taken.Width() | s.square()&s.taken.Max
		}
		dst[i] = word
	}
	return len(dst), nil
}

// Jump raises x to the power 2^squarings, which Fermat's theorem reduces modulo each prime less 1.
func (s *blumSource) Jump(n int64) error {
	squarings := new(big.Int).Mul(big.NewInt(n), big.NewInt(int64(s.steps)))
	raise := func(x uint64, prime *big.Int) uint64 {
		exponent := new(big.Int).Exp(big.NewInt(2), squarings, lessOne(prime))
		return new(big.Int).Exp(new(big.Int).SetUint64(x), exponent, prime).Uint64()
	}
	s.modP, s.modQ = raise(s.modP, s.p.M()), raise(s.modQ, s.q.M())
	return nil
}

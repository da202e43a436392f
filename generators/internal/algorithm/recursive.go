package algorithm

import (
	"math"
	"math/big"
	"math/bits"
	"slices"

	"github.com/rnglab/rnglab/generators/param"
	"github.com/rnglab/rnglab/generators/stream"
)

var recursiveFamily = &stream.Family{
	Type: "multiple_recursive",
	Help: "multiple recursive: X = (a₁·X₋₁ + … + aᵣ·X₋ᵣ) mod m; a = [1, 1] is Fibonacci's",
	Params: slices.Concat([]param.Decl{
		{Name: "a", Kind: param.Bigs, Min: math.MinInt64, Help: "the multipliers, that of the newest number first; they may be negative"},
		modulusParam,
	}, laggedInitParams),
	Build: buildRecursive,
}

const maxRecursiveOrder = 2000

func buildRecursive(v param.Values) (*stream.Generator, error) {
	r, err := modulusRange(v)
	if err != nil {
		return nil, err
	}
	multipliers := param.Get[[]*big.Int](v, "a")
	if len(multipliers) == 0 || len(multipliers) > maxRecursiveOrder {
		return nil, param.Errorf("a", "must hold from 1 to %d multipliers, not %d", maxRecursiveOrder, len(multipliers))
	}
	rule := recursion{r: r}
	for i, a := range slices.Backward(multipliers) {
		switch {
		case a.CmpAbs(r.M()) >= 0:
			return nil, param.Errorf("a", "each must be smaller in size than m = %v, and %v is not", r.M(), a)
		case a.Sign() != 0:
			rule.terms = append(rule.terms, recursionTerm{i + 1, new(big.Int).Mod(a, r.M()).Uint64()})
		case i == len(multipliers)-1:
			return nil, param.Errorf("a", "the last multiplier must not be 0; leave it out")
		}
	}
	first, err := newLaggedInit(v, initByWord)
	if err != nil {
		return nil, err
	}
	g := stream.Generator{Range: r, Period: rule.period(), Cost: rule.stepCost(), Jumps: rule.jumpsCheaply()}
	return fromTable(g, first, rule.order(), func(table []uint64) stream.Source {
		return &recursionSource{history: newHistory(table), rule: rule, extend: rule.extend}
	}), nil
}

// A recursion is X = Σ a·X₋lag mod M.
type recursion struct {
	terms []recursionTerm // the longest lag first
	r     stream.Range
}

type recursionTerm struct {
	lag int
	a   uint64
}

func (f recursion) order() int { return f.terms[0].lag }

// period returns a length that no cycle exceeds.
func (f recursion) period() *big.Int {
	if f.r.PowerOfTwo() {
		// Each bit above the lowest at most doubles it.
		period := lessOne(twoTo(f.order()))
		return period.Lsh(period, uint(f.r.Width()-1))
	}
	return lessOne(bigPower(f.r.M(), f.order()))
}

// extend computes x[f.order():] from what comes before.
func (f recursion) extend(x []uint64) {
	for i := f.order(); i < len(x); i++ {
		var sum uint64
		for _, term := range f.terms {
			sum = mulAddMod(term.a, x[i-term.lag], sum, f.r)
		}
		x[i] = sum
	}
}

// power returns the cᵢ for which zⁿ is Σ cᵢ·zⁱ modulo the characteristic
// polynomial. Then each Xⱼ₊ₙ is Σ cᵢ·Xⱼ₊ᵢ.
func (f recursion) power(n int64) []uint64 {
	order := f.order()
	power := make([]uint64, order)
	power[0] = 1
	for bit := bits.Len64(uint64(n)) - 1; bit >= 0; bit-- {
		square := make([]uint64, 2*order)
		for i, c := range power {
			f.addMultiple(square[i+int(n>>bit&1):], c, power)
		}
		for i := len(square) - 1; i >= order; i-- {
			for _, term := range f.terms {
				square[i-term.lag] = mulAddMod(term.a, square[i], square[i-term.lag], f.r)
			}
		}
		power = square[:order]
	}
	return power
}

// jump moves state, oldest first, n steps on.
func (f recursion) jump(state []uint64, n int64) {
	x := append(slices.Clone(state), state...)
	f.extend(x)
	clear(state)
	for i, c := range f.power(n) {
		f.addMultiple(state, c, x[i:i+f.order()])
	}
}

// addMultiple adds c·x to the start of sum.
func (f recursion) addMultiple(sum []uint64, c uint64, x []uint64) {
	sum = sum[:len(x)]
	switch {
	case c == 0:
	case f.r.PowerOfTwo():
		for i := range x {
			sum[i] = (sum[i] + c*x[i]) & f.r.Max
		}
	default:
		for i := range x {
			sum[i] = mulAddMod(c, x[i], sum[i], f.r)
		}
	}
}

// stepCost returns about how many nanoseconds a number takes.
func (f recursion) stepCost() float64 { return 1 + productCost(f.r)*float64(len(f.terms)) }

// jumpCost returns about how many nanoseconds a long jump takes.
func (f recursion) jumpCost() float64 {
	return 30 * float64(f.order()) * float64(f.order()) * productCost(f.r)
}

func (f recursion) jumpsCheaply() bool { return f.jumpCost() < 1e8 }

type recursionSource struct {
	history
	rule   recursion
	extend func(x []uint64) // rule.extend, or a quicker equal
}

func (s *recursionSource) Lend(most int) []uint64           { return s.lend(most, s.extend) }
func (s *recursionSource) Fill(dst []uint64) (int, error)   { return fillFromLender(dst, s.Lend) }
func (s *recursionSource) Fill32(dst []uint32) (int, error) { return fillFromLender(dst, s.Lend) }

func (s *recursionSource) Jump(n int64) error {
	if float64(n)*s.rule.stepCost() < s.rule.jumpCost() {
		return dropNumbers(s, n)
	}
	s.rule.jump(s.state(), n)
	return nil
}

package algorithm

import (
	"math/big"
	"math/bits"
	"slices"

	"github.com/rnglab/rnglab/generators/param"
	"github.com/rnglab/rnglab/generators/stream"
)

const maxCarryLag = 10_000

var addWithCarryFamily = &stream.Family{
	Type:   "add_with_carry",
	Help:   "add-with-carry: X = (X₋p + X₋q + carry) mod m",
	Params: slices.Concat([]param.Decl{twoLagsParam(maxCarryLag), modulusParam}, laggedInitParams),
	Build: func(v param.Values) (*stream.Generator, error) {
		long, short, err := twoLags(v)
		if err != nil {
			return nil, err
		}
		return buildCarry(v, func(r stream.Range) (carryRule, error) { return addWithCarry(long, short, r), nil })
	},
}

var subtractWithBorrowFamily = &stream.Family{
	Type: "subtract_with_borrow",
	Help: "subtract-with-borrow: X = (X₋q − X₋p − borrow) mod m, as in RCARRY and RANLUX",
	Params: slices.Concat([]param.Decl{
		twoLagsParam(maxCarryLag), modulusParam,
		{Name: "subtract", Kind: param.Choice, Default: "long", Choices: []string{"long", "short"}, Help: "the lag whose number is subtracted from the other's"},
		{Name: "block", Kind: param.Int, Optional: true, Min: 2, Max: 100_000, Help: "Lüscher's luxury: of each block of so many numbers, keep the first p"},
	}, laggedInitParams),
	Build: func(v param.Values) (*stream.Generator, error) {
		long, short, err := twoLags(v)
		if err != nil {
			return nil, err
		}
		return buildCarry(v, func(r stream.Range) (carryRule, error) {
			if v.Text("subtract") == "short" {
				return subtractWithBorrow(long, short, r), nil
			}
			return subtractWithBorrow(short, long, r), nil
		})
	},
}

var multiplyWithCarryFamily = &stream.Family{
	Type: "multiply_with_carry",
	Help: "multiply-with-carry: X = (a·X₋lag + carry) mod m, and the quotient is the next carry",
	Params: slices.Concat([]param.Decl{
		{Name: "a", Kind: param.Big, Min: 2, Help: "the multiplier"},
		modulusParam,
		{Name: "lag", Kind: param.Int, Default: int64(1), Min: 1, Max: maxCarryLag, Help: "how far back the multiplied number is"},
	}, laggedInitParams),
	Build: func(v param.Values) (*stream.Generator, error) {
		return buildCarry(v, func(r stream.Range) (carryRule, error) {
			a := v.Big("a")
			if a.Cmp(big.NewInt(2)) < 0 || a.Cmp(r.M()) >= 0 {
				return carryRule{}, param.Errorf("a", "must be at least 2 and less than m = %v, not %v", r.M(), a)
			}
			return multiplyWithCarry(a.Uint64(), int(v.Int("lag")), r), nil
		})
	},
}

func buildCarry(v param.Values, newRule func(stream.Range) (carryRule, error)) (*stream.Generator, error) {
	r, err := modulusRange(v)
	if err != nil {
		return nil, err
	}
	rule, err := newRule(r)
	if err != nil {
		return nil, err
	}
	block := int(v.Int("block"))
	if v.Has("block") && block < rule.order {
		return nil, param.Errorf("block", "must be at least the longer lag, %d, not %d", rule.order, block)
	}
	first, err := newLaggedInit(v, initByWord)
	if err != nil {
		return nil, err
	}
	return fromTable(rule.describe(block), first, rule.order, func(table []uint64) stream.Source { return rule.open(table, block) }), nil
}

// A carryRule is X + M·carry′ = Σ a·X₋lag + carry, where a borrow is a carry of −1.
type carryRule struct {
	terms   map[int]*big.Int // a by lag
	order   int
	r       stream.Range
	borrows bool
	// extend computes x[order:] from what comes before, and returns the last carry or borrow.
	extend func(x []uint64, carry uint64) uint64
}

func addWithCarry(long, short int, r stream.Range) carryRule {
	return carryRule{terms: map[int]*big.Int{long: big.NewInt(1), short: big.NewInt(1)}, order: long, r: r,
		extend: func(x []uint64, carry uint64) uint64 {
			// x + y + carry − M is x − (M − 1 − y) − (1 − carry), which borrows unless the sum carries.
			borrow := 1 - carry
			for i := long; i < len(x); i++ {
				x[i], borrow = bits.Sub64(x[i-long], r.Max-x[i-short], borrow)
				x[i] += (r.Max + 1) & -borrow
			}
			return 1 - borrow
		}}
}

func subtractWithBorrow(plus, minus int, r stream.Range) carryRule {
	order := max(plus, minus)
	return carryRule{terms: map[int]*big.Int{plus: big.NewInt(1), minus: big.NewInt(-1)}, order: order, r: r, borrows: true,
		extend: func(x []uint64, borrow uint64) uint64 {
			dst, m := x[order:], r.Max+1
			from, less := x[order-plus:][:len(dst)], x[order-minus:][:len(dst)]
			for i := range dst {
				var difference uint64
				difference, borrow = bits.Sub64(from[i], less[i], borrow)
				dst[i] = difference + m&-borrow
			}
			return borrow
		}}
}

func multiplyWithCarry(a uint64, lag int, r stream.Range) carryRule {
	width := uint(r.Width())
	return carryRule{terms: map[int]*big.Int{lag: new(big.Int).SetUint64(a)}, order: lag, r: r,
		extend: func(x []uint64, carry uint64) uint64 {
			for i := lag; i < len(x); i++ {
				hi, lo := bits.Mul64(a, x[i-lag])
				lo, over := bits.Add64(lo, carry, 0)
				if hi += over; r.PowerOfTwo() {
					carry, x[i] = hi<<(64-width)|lo>>width, lo&r.Max
				} else {
					carry, x[i] = bits.Div64(hi, lo, r.Max+1)
				}
			}
			return carry
		}}
}

// describe and open take the size of Lüscher's block, or 0 to keep every number.
func (f carryRule) describe(block int) stream.Generator {
	q := f.denominator()
	g := stream.Generator{Range: f.r, Period: q.Abs(q), Cost: 2, Jumps: f.jumpCost() < 1e8}
	if q.BitLen() > 1 {
		g.Period = lessOne(q)
	}
	if block > f.order {
		g.Period.Mul(g.Period, big.NewInt(int64(f.order)))
		g.Cost *= float64(block) / float64(f.order)
	}
	return g
}

func (f carryRule) open(table []uint64, block int) stream.Source {
	source := &carrySource{history: newHistory(table), rule: f}
	if block > f.order {
		return &luxurySource{all: source, block: block}
	}
	return source
}

type carrySource struct {
	history
	rule  carryRule
	carry uint64
}

func (s *carrySource) extend(x []uint64) { s.carry = s.rule.extend(x, s.carry) }

func (s *carrySource) Lend(most int) []uint64           { return s.lend(most, s.extend) }
func (s *carrySource) Fill(dst []uint64) (int, error)   { return fillFromLender(dst, s.Lend) }
func (s *carrySource) Fill32(dst []uint32) (int, error) { return fillFromLender(dst, s.Lend) }

// pass computes n numbers and drops them.
func (s *carrySource) pass(n int) {
	for n > 0 {
		n -= len(s.Lend(n))
	}
}

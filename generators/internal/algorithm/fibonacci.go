package algorithm

import (
	"math/big"
	oldrand "math/rand"
	"slices"

	"github.com/rnglab/rnglab/generators/param"
	"github.com/rnglab/rnglab/generators/stream"
	"github.com/rnglab/rnglab/internal/kernel"
)

var fibonacciFamily = &stream.Family{
	Type:   "lagged_fibonacci",
	Help:   "lagged Fibonacci: X = (X₋p op X₋q) mod m, where op is add, subtract, multiply or xor",
	Params: slices.Concat([]param.Decl{twoLagsParam(50_000), operationParam, modulusParam}, laggedInitParams),
	Build:  buildFibonacci,
}

func buildFibonacci(v param.Values) (*stream.Generator, error) {
	long, short, err := twoLags(v)
	if err != nil {
		return nil, err
	}
	r, err := modulusRange(v)
	if err != nil {
		return nil, err
	}
	f := fibonacci{long, short, v.Text("operation"), r}
	if f.op == opXor && r.PowerOfTwo() {
		return gfsrFamily.Build(param.Values{"lags": v["lags"], "word_bits": int64(r.Width()),
			"init": v["init"], "init_by": v["init_by"], "warmup": v["warmup"]})
	}
	first, err := newLaggedInit(v, initByWord)
	if err != nil {
		return nil, err
	}
	g := f.describe()
	if r.PowerOfTwo() {
		g.Warnings = lagWarnings(v.Ints("lags"))
	}
	return fromTable(g, first, long, f.open), nil
}

// fibonacci is X = (X₋long op X₋short) mod M.
type fibonacci struct {
	long, short int
	op          string
	r           stream.Range
}

func (f fibonacci) extend(x []uint64) {
	if f.inVectors() {
		kernel.SumWide(x[f.long:], x, x[f.long-f.short:], f.r.Max)
	} else {
		joinWords(f.op, x[f.long:], x, x[f.long-f.short:], f.r)
	}
}

func (f fibonacci) inVectors() bool {
	return f.op == opAdd && f.r.PowerOfTwo() && f.short >= kernel.Group
}

func (f fibonacci) linear() bool { return f.op == opAdd || f.op == opSubtract }

// recursion returns f in general form, which only a linear f has.
func (f fibonacci) recursion() recursion {
	sign := uint64(1)
	if f.op == opSubtract {
		sign = f.r.Max
	}
	return recursion{[]recursionTerm{{f.long, 1}, {f.short, sign}}, f.r}
}

func (f fibonacci) describe() stream.Generator {
	g := stream.Generator{Range: f.r, Period: f.recursion().period(), Cost: 1.5, Jumps: f.linear() && f.recursion().jumpsCheaply()}
	if f.inVectors() {
		g.Cost = kernel.Cost(0.5, 0.2, 0.15)
	}
	if f.op == opMultiply {
		g.Cost += productCost(f.r)
		if f.r.PowerOfTwo() && f.r.Width() >= 3 {
			// The exponents of odd numbers add, modulo M/4.
			g.Period.Rsh(g.Period, 2)
		}
	}
	return g
}

func (f fibonacci) open(table []uint64) stream.Source {
	if f.op == opMultiply {
		raiseToUnits(table, f.r)
	}
	source := &recursionSource{history: newHistory(table), rule: f.recursion(), extend: f.extend}
	if !f.linear() {
		return struct{ stream.NarrowSource }{source} // without its Jump
	}
	return source
}

// raiseToUnits raises each word until it is prime to M, as M − 1 is. A factor
// shared with M would spread to every product.
func raiseToUnits(table []uint64, r stream.Range) {
	m, word, common := r.M(), new(big.Int), new(big.Int)
	for i := range table {
		for common.GCD(nil, nil, word.SetUint64(table[i]), m).BitLen() > 1 {
			table[i]++
		}
	}
}

// glibcRandom is random() after srandom(seed): a sum of 32 bits, less its lowest.
func glibcRandom() *stream.Generator {
	f := fibonacci{31, 3, opAdd, stream.Bits(32)}
	g := f.describe()
	g.Definition, g.Range, g.CheckSeed, g.Cost = "glibc_random", stream.Bits(31), seedBetween(1, 1<<31-2), 0.4
	return fromSeed(g, func(seed uint64) stream.Source {
		const size = 3 * 512
		x := new([31 + size]uint32)
		for i := range f.long {
			x[(i+f.long-f.short)%f.long], seed = uint32(seed), 16807*seed%(1<<31-1)
		}
		source := inBatches(size, func(batch []uint32) {
			out, a, b, c := (*[size]uint32)(batch), x[28], x[29], x[30]
			three := func(i int) { // the short lag stays in registers
				a, b, c = a+x[i], b+x[i+1], c+x[i+2]
				x[i+31], x[i+32], x[i+33] = a, b, c
				out[i], out[i+1], out[i+2] = a>>1, b>>1, c>>1
			}
			for i := 0; i <= size-12; i += 12 {
				three(i)
				three(i + 3)
				three(i + 6)
				three(i + 9)
			}
			copy(x[:], x[size:])
		}, func(n int64) {
			leapAsWide(x[:f.long], func(state []uint64) { f.recursion().jump(state, n) })
		})
		source.near = 1 << 16
		_ = source.Jump(310) // it cannot fail
		return source
	})
}

// goRand is Uint64 of math/rand's NewSource(seed). Its table is private, so
// we take its first numbers and run the recurrence backwards.
func goRand() *stream.Generator {
	f := fibonacci{607, 273, opAdd, stream.Bits(64)}
	g := f.describe()
	g.Definition, g.CheckSeed = "go_rand", seedBetween(1, 1<<31-2)
	return fromSeed(g, func(seed uint64) stream.Source {
		original, x := oldrand.New(oldrand.NewSource(int64(seed))), make([]uint64, 2*f.long)
		for i := range f.long {
			x[f.long+i] = original.Uint64()
		}
		for i := f.long - 1; i >= 0; i-- {
			x[i] = x[i+f.long] - x[i+f.long-f.short]
		}
		return f.open(x[:f.long])
	})
}

package algorithm

import (
	"math/big"
	"math/bits"

	"github.com/rnglab/rnglab/generators/param"
	"github.com/rnglab/rnglab/generators/stream"
)

var modulusParam = param.Decl{Name: "m", Kind: param.Big, Min: 2, Help: "the modulus, at most 2^64"}

// modulusRange reads modulusParam from v.
func modulusRange(v param.Values) (stream.Range, error) {
	m := v.Big("m")
	if m.Cmp(big.NewInt(2)) < 0 || m.Cmp(twoTo(64)) > 0 {
		return stream.Range{}, param.Errorf("m", "must be from 2 to 2^64, not %v", m)
	}
	return stream.Modulus(m), nil
}

// mulAddMod returns (a·x + c) mod M, for a, x and c in r.
func mulAddMod(a, x, c uint64, r stream.Range) uint64 { return affine{a: a, c: c, r: r}.apply(x) }

// productCost returns about how many nanoseconds mulAddMod takes.
func productCost(r stream.Range) float64 {
	if r.PowerOfTwo() {
		return 1
	}
	return 5
}

// addMod returns (x + y) mod M, for x and y in r. M wraps to 0 where it is 2⁶⁴.
func addMod(x, y uint64, r stream.Range) uint64 { return subtractMod(x, r.Max-y, 1, r) }

// subtractMod returns (x − y − borrow) mod M, for x and y in r.
func subtractMod(x, y, borrow uint64, r stream.Range) uint64 {
	difference, borrow := bits.Sub64(x, y, borrow)
	return difference + (r.Max+1)&-borrow
}

// The operations that join two numbers.
const (
	opAdd      = "add"
	opSubtract = "subtract"
	opMultiply = "multiply"
	opXor      = "xor"
)

var operationParam = param.Decl{Name: "operation", Kind: param.Choice, Choices: []string{opAdd, opSubtract, opMultiply, opXor},
	Help: "how the two numbers are joined, modulo m"}

// joinWords sets each dst[i] to (x[i] op y[i]) mod M. It goes in order, so dst
// may lie further on in the same array as x and y.
func joinWords(op string, dst, x, y []uint64, r stream.Range) {
	x, y = x[:len(dst)], y[:len(dst)]
	switch op {
	case opAdd:
		for i := range dst {
			dst[i] = addMod(x[i], y[i], r)
		}
	case opSubtract:
		for i := range dst {
			dst[i] = subtractMod(x[i], y[i], 0, r)
		}
	case opMultiply:
		for i := range dst {
			dst[i] = mulAddMod(x[i], y[i], 0, r)
		}
	case opXor:
		for i := range dst {
			word := x[i] ^ y[i]
			dst[i] = min(word, word-r.Max-1) // the second wraps round unless word ≥ M
		}
	}
}

// twoLags reads the parameter lags, which must be a longer and a shorter.
func twoLags(v param.Values) (long, short int, err error) {
	lags := v.Ints("lags")
	if len(lags) != 2 || lags[0] <= lags[1] {
		return 0, 0, param.Errorf("lags", "must be two different lags, as in [55, 24]; found %v", lags)
	}
	return int(lags[0]), int(lags[1]), nil
}

func twoLagsParam(most int64) param.Decl {
	return param.Decl{Name: "lags", Kind: param.Ints, Min: 1, Max: most, AnyOrder: true, Help: "two lags in any order: p is the longer, and q the shorter"}
}

package algorithm

import (
	"fmt"
	"math/big"
	"slices"

	"github.com/rnglab/rnglab/generators/stream"
)

// ranluxBlocks holds the block of each luxury level.
var ranluxBlocks = [...]int{24, 48, 97, 223, 389}

// rcarry is the rule under every form of RANLUX.
var rcarry = subtractWithBorrow(10, 24, stream.Bits(24))

// ranlux is RCARRY at one of Lüscher's luxury levels, seeded as James seeds it.
func ranlux(level int) func() *stream.Generator {
	return func() *stream.Generator {
		l := luxury{digits: 1, block: ranluxBlocks[level], kept: 24}
		g := l.describe(fmt.Sprintf("ranlux(block=%d)", l.block))
		return fromSeed(g, func(seed uint64) stream.Source {
			table := ranluxSeedWords(seed, 24)
			slices.Reverse(table)
			for i := range table {
				table[i] &= rcarry.r.Max
			}
			return l.open(&carrySource{history: newHistory(table), rule: rcarry})
		})
	}
}

const ranluxSeedModulus = 2147483563

func ranluxSeedWords(x uint64, n int) []uint64 {
	words := make([]uint64, n)
	for i := range words {
		x = 40014 * x % ranluxSeedModulus
		words[i] = x
	}
	return words
}

// cppRanlux24 is std::ranlux24(seed).
func cppRanlux24() *stream.Generator {
	return cppRanlux("ranlux24", luxury{digits: 1, block: 223, kept: 23}, func(words []uint64) {})
}

// cppRanlux48 is std::ranlux48(seed). It makes a number of its table from two words of 32 bits.
func cppRanlux48() *stream.Generator {
	return cppRanlux("ranlux48", luxury{digits: 2, block: 389, kept: 11}, func(words []uint64) {
		for i := 0; i < len(words); i += 2 {
			words[i+1] = words[i+1]<<8 | words[i]>>24
		}
	})
}

func cppRanlux(definition string, l luxury, toDigits func(words []uint64)) *stream.Generator {
	return fromSeed(l.describe(definition), func(seed uint64) stream.Source {
		table := ranluxSeedWords(seed, 24)
		toDigits(table)
		for i := range table {
			table[i] &= rcarry.r.Max
		}
		start := &carrySource{history: newHistory(table), rule: rcarry}
		if slices.Max(table[24-l.digits:]) == 0 {
			start.carry = 1
		}
		return l.open(start)
	})
}

// ranluxPlusPlus is ROOT's RanluxppEngine2048(seed). As a congruence it starts from 1, and seeds lie 2⁹⁶ blocks apart.
func ranluxPlusPlus() *stream.Generator {
	l := luxury{digits: 2, block: 1024, kept: 12}
	g := l.describe("ranluxpp")
	g.CheckSeed = nil
	return fromSeed(g, func(seed uint64) stream.Source {
		// ROOT's 1 is the numerator −1 of the state after its own, and it gives out its state before it steps.
		steps := new(big.Int).Lsh(new(big.Int).SetUint64(seed), 96+11)
		start := &carrySource{history: newHistory(make([]uint64, 24)), rule: rcarry}
		start.enter(big.NewInt(-1), steps.Sub(steps, big.NewInt(2*24)))
		return l.open(start)
	})
}

// Package algorithm holds the generators that rnglab computes, one file an algorithm.
package algorithm

import (
	"fmt"
	"math/big"
	"slices"

	"github.com/rnglab/rnglab/generators/param"
	"github.com/rnglab/rnglab/generators/stream"
)

// Named are the generators that a name alone selects.
var Named = slices.Concat(thesisNamed, classicNamed, modernNamed)

// Families are the types that take parameters.
var Families = []*stream.Family{
	gfsrFamily, lcgFamily,
	recursiveFamily, fibonacciFamily, tauswortheFamily, twistedFamily,
	addWithCarryFamily, subtractWithBorrowFamily, multiplyWithCarryFamily,
	inversiveFamily, blumFamily, middleSquareFamily,
	combinedFamily, maclarenMarsagliaFamily, baysDurhamFamily,
}

// thesisNamed are those that the thesis tests.
var thesisNamed = []stream.Named{
	{Name: "GGL", Help: "the minimal standard, 16807·X mod (2^31 − 1)", New: ggl},
	{Name: "RAND", Help: "(69069·X + 1) mod 2^32, less its top bit", New: func() *stream.Generator { return lcg31(69069, 1, 1<<32) }},
	{Name: "RAN3", Help: "Knuth's subtractive generator, lags 55 and 24, modulo 10^9", New: ran3},
	{Name: "RANMAR", Help: "Marsaglia, Zaman and Tsang's: lags 97 and 33, less an arithmetic sequence; 24 bits", New: ranmar},
	namedGFSR("R31", 31, 3),
	namedGFSR("R89", 89, 38),
	namedGFSR("R250", 250, 103),
	namedGFSR("R521", 521, 168),
	namedGFSR("R1279", 1279, 418),
	namedGFSR("R4423", 4423, 2098),
	namedGFSR("ZIFF31", 31, 13, 8, 3),
	namedGFSR("PENTA31", 31, 23, 11, 9),
	namedGFSR("ZIFF89", 89, 61, 38, 33),
	namedGFSR("PENTA89", 89, 69, 40, 20),
	namedGFSR("ZIFF1279", 1279, 598, 299, 216),
	namedGFSR("ZIFF9689", 9689, 471, 314, 157),
}

// classicNamed are those that it describes.
var classicNamed = []stream.Named{
	{Name: "RANDU", Help: "IBM's 65539·X mod 2^31, whose triples lie on 15 planes", New: func() *stream.Generator { return lcg31(65539, 0, 1<<31) }},
	{Name: "GGL-float32", Help: "GGL wrongly computed in 32-bit floats, with a period of 64 at most", New: gglFloat32},
	{Name: "RCARRY", Help: "Marsaglia and Zaman's subtract-with-borrow, lags 24 and 10; 24 bits", New: ranlux(0)},
	{Name: "RANLUX0", Help: "RANLUX at luxury level 0, which is RCARRY", New: ranlux(0)},
	{Name: "RANLUX1", Help: "RANLUX at luxury level 1: 24 of every 48 numbers of RCARRY", New: ranlux(1)},
	{Name: "RANLUX2", Help: "RANLUX at luxury level 2: 24 of every 97", New: ranlux(2)},
	{Name: "RANLUX3", Help: "RANLUX at luxury level 3, its default: 24 of every 223", New: ranlux(3)},
	{Name: "RANLUX4", Help: "RANLUX at luxury level 4: 24 of every 389", New: ranlux(4)},
	{Name: "TT800", Help: "Matsumoto and Kurita's tempered twisted GFSR; 32 bits", New: tt800},
}

// modernNamed are each seeded as their home library seeds them.
var modernNamed = []stream.Named{
	{Name: "MT19937", Help: "the Mersenne Twister, as C++'s std::mt19937; 32 bits", New: mt19937},
	{Name: "MT19937-64", Help: "the 64-bit Mersenne Twister, as C++'s std::mt19937_64", New: mt19937x64},
	{Name: "PCG32", Help: "a permuted congruence modulo 2^64, as pcg32 of the PCG library; 32 bits", New: pcg32},
	{Name: "PCG64", Help: "a permuted congruence modulo 2^128, as NumPy's default_rng; 64 bits", New: pcg64},
	{Name: "xoshiro256**", Alias: "xoshiro256ss", Help: "Blackman and Vigna's, scrambled by two products; 64 bits", New: xoshiroStarStar},
	{Name: "xoshiro256++", Alias: "xoshiro256pp", Help: "Blackman and Vigna's, scrambled by two sums; 64 bits", New: xoshiroPlusPlus},
	{Name: "xorshift128+", Help: "Vigna's, with shifts 23, 18 and 5; 64 bits", New: xorshift128Plus},
	{Name: "SplitMix64", Help: "a hashed counter, as Java's SplittableRandom; 64 bits", New: splitMix64},
	{Name: "Philox4x32-10", Alias: "philox", Help: "a counter enciphered with the seed as key, as in Random123; 32 bits", New: philox},
	{Name: "MRG32k3a", Help: "L'Ecuyer's two combined recursions of order 3; M = 2^32 − 208", New: mrg32k3a},
	{Name: "ChaCha8", Help: "the stream cipher, as Go's math/rand/v2; 64 bits", New: chaCha8},
	{Name: "go-pcg", Help: "the PCG of Go's math/rand/v2; 64 bits", New: goPCG},
	{Name: "go-rand", Help: "the source of Go's first math/rand: additive, lags 607 and 273; 64 bits", New: goRand},
	{Name: "glibc-random", Help: "glibc's random and rand: additive, lags 31 and 3; 31 bits", New: glibcRandom},
	{Name: "drand48", Help: "POSIX's congruence modulo 2^48; all 48 bits", New: drand48},
	{Name: "java-random", Help: "java.util.Random: the top 32 bits of drand48's congruence", New: javaRandom},
	{Name: "minstd", Help: "48271·X mod (2^31 − 1), as C++'s std::minstd_rand", New: func() *stream.Generator { return lcg31(48271, 0, 1<<31-1) }},
	{Name: "gsl-r250", Help: "GSL's r250: a shift register with lags 250 and 147; 32 bits", New: gslR250},
	{Name: "gsl-gfsr4", Help: "GSL's gfsr4: Ziff's shift register with four lags up to 9689; 32 bits", New: gslGFSR4},
	{Name: "ranlux24", Help: "C++'s std::ranlux24: 23 of every 223 numbers of RCARRY; 24 bits", New: cppRanlux24},
	{Name: "ranlux48", Help: "C++'s std::ranlux48: 11 of every 389 pairs of them; 48 bits", New: cppRanlux48},
	{Name: "SFC64", Help: "NumPy's small fast chaotic generator; 64 bits", New: sfc64},
	{Name: "Philox4x64-10", Alias: "numpy-philox", Help: "NumPy's Philox: an enciphered counter; 64 bits", New: philox64},
	{Name: "PCG64DXSM", Help: "NumPy's PCG64 with a stronger permutation; 64 bits", New: pcg64DXSM},
	{Name: "Threefry2x64", Alias: "threefry", Help: "GROMACS's ThreeFry2x64: a counter enciphered in 20 rounds; 64 bits", New: threefry("threefry2x64_20", false)},
	{Name: "Threefry2x64Fast", Help: "GROMACS's DefaultRandomEngine: the same in 13 rounds; 64 bits", New: threefry("threefry2x64_13", true)},
	{Name: "MIXMAX", Alias: "MixMaxRng", Help: "the default of CLHEP and Geant4: a matrix of order 17; M = 2^61 − 1", New: mixmax},
	{Name: "RANLUX++", Alias: "ranluxpp", Help: "ROOT's TRandomRanluxpp: 24 of every 2048 numbers of RCARRY, in pairs; 48 bits", New: ranluxPlusPlus},
	{Name: "XORWOW", Help: "cuRAND's default: an xorshift of 160 bits plus a counter; 32 bits", New: xorwow},
	{Name: "xorshift64*", Alias: "xorshift64star", Help: "Kokkos's Random_XorShift64_Pool; 64 bits", New: xorshift64Star},
	{Name: "PCG-RXS-M-XS-64", Alias: "openmc", Help: "OpenMC's: a permuted congruence modulo 2^64; 64 bits", New: pcgRXS},
	{Name: "RanMars", Help: "LAMMPS's: RANMAR from the seed less 1, without its first number", New: lammpsRanmar},
	{Name: "RanPark", Help: "LAMMPS's: GGL, seeded alike", New: ggl},
	{Name: "TRandom3", Help: "ROOT's gRandom: MT19937, seeded alike, though ROOT skips any 0 and makes up a seed for the seed 0", New: mt19937},
}

func ggl() *stream.Generator { return lcg31(16807, 0, 1<<31-1) }

func lcg31(a, c, m int64) *stream.Generator {
	return builtIn(lcgFamily, param.Values{"a": big.NewInt(a), "c": big.NewInt(c), "m": big.NewInt(m), "word_bits": int64(31)})
}

func namedGFSR(name string, lags ...int64) stream.Named {
	return stream.Named{
		Name: name,
		Help: fmt.Sprintf("shift register with lags %v; 31 bits", lags),
		New:  func() *stream.Generator { return builtIn(gfsrFamily, param.Values{"lags": lags}) },
	}
}

// builtIn returns a member of a family whose values are constants of ours.
func builtIn(family *stream.Family, v param.Values) *stream.Generator {
	g, err := family.New(v)
	if err != nil {
		panic(err)
	}
	return g
}

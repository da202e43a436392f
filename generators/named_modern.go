package generators

import "github.com/rnglab/rnglab/internal/stream"

var modernNamed = []stream.Named{
	{Name: "MT19937", Help: "the Mersenne Twister, as C++'s std::mt19937; 32 bits", New: mt19937},
	{Name: "MT19937-64", Help: "the 64-bit Mersenne Twister, as C++'s std::mt19937_64", New: mt19937x64},
	{Name: "PCG32", Help: "a permuted congruence modulo 2^64, as pcg32 of the PCG library; 32 bits", New: pcg32},
	{Name: "PCG64", Help: "a permuted congruence modulo 2^128, as NumPy's default_rng; 64 bits", New: pcg64},
	{Name: "xoshiro256**", Help: "Blackman and Vigna's, scrambled by two products; 64 bits", New: xoshiroStarStar},
	{Name: "xoshiro256++", Help: "Blackman and Vigna's, scrambled by two sums; 64 bits", New: xoshiroPlusPlus},
	{Name: "xorshift128+", Help: "Vigna's, with shifts 23, 18 and 5; 64 bits", New: xorshift128Plus},
	{Name: "SplitMix64", Help: "a hashed counter, as Java's SplittableRandom; 64 bits", New: splitMix64},
	{Name: "Philox4x32-10", Help: "a counter enciphered with the seed as key, as in Random123; 32 bits", New: philox},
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
}

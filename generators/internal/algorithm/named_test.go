package algorithm

import (
	"crypto/sha256"
	"encoding/binary"
	"fmt"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/rnglab/rnglab/generators/stream"
)

func generatorNamed(t testing.TB, name string) *stream.Generator {
	t.Helper()
	i := slices.IndexFunc(Named, func(g stream.Named) bool { return g.Is(name) })
	if i < 0 {
		t.Fatalf("no generator %s", name)
	}
	return Named[i].New()
}

// Each row was printed by the program that it names, from seed 12345. The
// versions, if it gives none: GCC 12.2, glibc 2.36, GSL 2.7.1, OpenJDK 17, NumPy 1.24, Go 1.26.
func TestNamedMatchTheirHomeLibraries(t *testing.T) {
	const james, rounded = ", from James's table", ", rounded to a double"
	vectors := []struct {
		name                 string
		first, tenThousandth uint64
		origin               string
	}{
		{"MT19937", 3992670690, 1379954266, "std::mt19937"},
		{"MT19937-64", 6597103971274460346, 17233531415521186072, "std::mt19937_64"},
		{"PCG32", 1411482639, 2394653339, "pcg32 of pcg-cpp 0.98"},
		{"PCG64", 4193609425186963869, 10158489226814327573, "NumPy's default_rng, random_raw"},
		{"xoshiro256**", 13720838825685603483, 12219562051760065279, "gonum's mathext/prng"},
		{"xoshiro256++", 10201931350592234856, 17695128018407418970, "gonum's mathext/prng"},
		{"xorshift128+", 6233086606872742541, 3065134957111757405, "npm's xorshift 1.2, from two words of Java's SplittableRandom"},
		{"SplitMix64", 2454886589211414944, 5177686023319142910, "Java's SplittableRandom"},
		{"Philox4x32-10", 3522838145, 3134120579, "Random123's Philox4x32"},
		{"MRG32k3a", 545508589, 878310219, "R 4.2's L'Ecuyer-CMRG, times 4294967088"},
		{"ChaCha8", 3042959883559200848, 2967240511617913545, "math/rand/v2, with the key 0x39, 0x30, 0, …"},
		{"go-pcg", 15201363999412197747, 6724996799744854157, "math/rand/v2's NewPCG(12345, 0)"},
		{"go-rand", 7828158075477027098, 5693106834155906322, "math/rand"},
		{"glibc-random", 383100999, 468472226, "glibc's random"},
		{"drand48", 63424337891585, 169501281687326, "glibc's drand48, times 2^48"},
		{"java-random", 1553932502, 3518799634, "java.util.Random's nextInt"},
		{"minstd", 595905495, 495119400, "std::minstd_rand"},
		{"gsl-r250", 1620758652, 1101019796, "GSL's r250"},
		{"gsl-gfsr4", 1223669920, 1446536406, "GSL's gfsr4"},
		{"ranlux24", 16448363, 3852988, "std::ranlux24"},
		{"ranlux48", 118360775523179, 39808001767117, "std::ranlux48"},
		{"SFC64", 3527068094297800258, 7494277044880847895, "NumPy 2.4's SFC64, random_raw"},
		{"Philox4x64-10", 7761547988346370368, 7640527481896185164, "NumPy 2.4's Philox, random_raw"},
		{"PCG64DXSM", 17193872397121361007, 17798855678737752743, "NumPy 2.4's PCG64DXSM, random_raw"},
		{"Threefry2x64", 14319807400797584517, 115220098987613833, "gmx::ThreeFry2x64<> of GROMACS 2022.5"},
		{"Threefry2x64Fast", 16429302736009705042, 3584071360482944581, "gmx::DefaultRandomEngine of GROMACS 2022.5"},
		{"MIXMAX", 2116037958325548701, 1303407392656245317, "MixMaxRng of CLHEP 2.4.7.2, the integer behind flat"},
		{"RANLUX++", 47242887761413, 90144728941720, "RanluxppEngine2048 of ROOT 6.40, IntRndm"},
		{"XORWOW", 1283759346, 1770840715, "curand of cuRAND 10.3.10, compiled for the host"},
		{"xorshift64*", 13560069293903648721, 3423394379472007891, "Kokkos's Random_XorShift64_Pool in Trilinos 13.2, urand64"},
		{"PCG-RXS-M-XS-64", 3419169216334536704, 1838862862351540736, "prn of OpenMC 0.16, times 2^64" + rounded},
		{"RanMars", 14595391, 13782513, "RanMars of LAMMPS of January 2022, times 2^24"},
		{"RanPark", 207482415, 710614072, "RanPark of LAMMPS of January 2022, times 2^31 − 1"},
		{"TRandom3", 3992670690, 1379954266, "TRandom3 of ROOT 6.40, times 2^32"},
		{"RANDU", 809078955, 2088364409, "GSL's randu"},
		{"GGL-float32", 207482416, 918552576, "C's fmodf(16807.f*x, 2147483647.f)"},
		{"RCARRY", 1265108, 1937343, "std::ranlux24_base" + james},
		{"RANLUX0", 1265108, 1937343, "std::ranlux24_base" + james},
		{"RANLUX1", 1265108, 7798911, "std::discard_block_engine<ranlux24_base, 48, 24>" + james},
		{"RANLUX2", 1265108, 10424291, "std::discard_block_engine<ranlux24_base, 97, 24>" + james},
		{"RANLUX3", 1265108, 13911939, "GSL's ranlux"},
		{"RANLUX4", 1265108, 3003249, "GSL's ranlux389"},
		{"TT800", 437268009, 568771779, "GSL's tt800"},
	}
	for _, v := range vectors {
		got := takeNumbers(t, openAt(t, generatorNamed(t, v.name), 12345), 10_000)
		if strings.HasSuffix(v.origin, rounded) {
			got[0], got[9999] = uint64(float64(got[0])), uint64(float64(got[9999]))
		}
		if got[0] != v.first || got[9999] != v.tenThousandth {
			t.Errorf("%s gives %d … %d, but %s gives %d … %d", v.name, got[0], got[9999], v.origin, v.first, v.tenThousandth)
		}
	}
	if want := len(classicNamed) + len(modernNamed); len(vectors) != want {
		t.Errorf("there are vectors for %d of %d generators", len(vectors), want)
	}
}

// The first numbers are those of GSL 2.7.1's ran3.
func TestRAN3IsGSLsOnlyForTheSeedsThatTheManualGives(t *testing.T) {
	for seed, gsl := range map[int64]uint64{0: 298227348, 1: 298227348, 161803398: 613610054, 161803399: 257560784, 1415926535: 25090512} {
		ours := takeNumbers(t, openAt(t, generatorNamed(t, "RAN3"), seed), 1)[0]
		if (ours == gsl) != (seed >= 1 && seed <= 161803398) {
			t.Errorf("from %d, we give %d and GSL %d", seed, ours, gsl)
		}
	}
}

// commonSeeds are the default seeds and the ends of what {count: N} gives.
var commonSeeds = []int64{12345, 667790, 14159, 1, 1<<29 - 1}

// Stored tables and caches rest on these streams and definitions. A new
// generator adds a line to the file; no line may ever change.
func TestNamedStreamsAreFrozen(t *testing.T) {
	data, err := os.ReadFile("testdata/streams.txt")
	if err != nil {
		t.Fatal(err)
	}
	frozen := strings.FieldsFunc(string(data), func(r rune) bool { return r == '\n' || r == '\r' })
	for _, named := range Named {
		g, digest := named.New(), sha256.New()
		for _, seed := range commonSeeds {
			if g.CheckSeed != nil && g.CheckSeed(seed) != nil {
				t.Errorf("%s refuses the seed %d", named.Name, seed)
			}
			binary.Write(digest, binary.LittleEndian, takeNumbers(t, openAt(t, g, seed), 20_000))
		}
		if line := fmt.Sprintf("%-14s %x M=%v %s", named.Name, digest.Sum(nil)[:8], g.Range.M(), g); !slices.Contains(frozen, line) {
			t.Errorf("not in testdata/streams.txt:\n%s", line)
		}
	}
	if len(frozen) != len(Named) {
		t.Errorf("%d streams are frozen, but %d are named", len(frozen), len(Named))
	}
}

// The home libraries would cut these seeds short or put another in their place.
func TestNamedRefuseSeedsThatWouldFold(t *testing.T) {
	for name, seeds := range map[string][]int64{
		"MT19937": {1 << 32}, "MRG32k3a": {0, 4294944443}, "go-rand": {0, 1<<31 - 1}, "glibc-random": {0, 1<<31 - 1},
		"drand48": {1 << 32}, "java-random": {1 << 48}, "minstd": {0, 1<<31 - 1}, "gsl-r250": {0, 1 << 32},
		"gsl-gfsr4": {0, 1 << 32}, "RANDU": {0, 1 << 31}, "RANLUX3": {0, 2147483563}, "TT800": {0, 1 << 32},
	} {
		g := generatorNamed(t, name)
		for _, seed := range seeds {
			if _, err := g.Open(t.Context(), stream.Start{Seed: seed}); err == nil || g.CheckSeed(seed) == nil {
				t.Errorf("%s takes the seed %d", name, seed)
			}
		}
	}
}

func BenchmarkNamed(b *testing.B) {
	for _, named := range slices.Concat(classicNamed, modernNamed) {
		b.Run(named.Name, func(b *testing.B) {
			source, block := openAt(b, named.New(), 12345), make([]uint64, stream.Block)
			for b.Loop() {
				source.Fill(block)
			}
			b.ReportMetric(float64(b.Elapsed())/float64(b.N*len(block)), "ns/number")
		})
	}
}

package algorithm

import (
	"context"
	"errors"
	"math/big"
	"slices"
	"strings"
	"testing"

	"github.com/rnglab/rnglab/generators/param"
	"github.com/rnglab/rnglab/generators/stream"
	"github.com/rnglab/rnglab/internal/number"
)

// buildMember reads a definition such as "inversive a=1 c=1 m=7". A generator
// in it is a name, or a list of the numbers that it repeats.
func buildMember(t testing.TB, definition string) (*stream.Generator, error) {
	t.Helper()
	words, values := strings.Fields(definition), param.Values{}
	family := Families[slices.IndexFunc(Families, func(f *stream.Family) bool { return f.Type == words[0] })]
	for _, word := range words[1:] {
		name, text, _ := strings.Cut(word, "=")
		var bigs []*big.Int
		var ints []int64
		for item := range strings.SplitSeq(text, ",") {
			if n, err := number.Integer(item); err == nil {
				bigs, ints = append(bigs, n), append(ints, n.Int64())
			}
		}
		switch family.Params[slices.IndexFunc(family.Params, func(d param.Decl) bool { return d.Name == name })].Kind {
		case param.Int:
			values[name] = ints[0]
		case param.Ints:
			values[name] = ints
		case param.Big:
			values[name] = bigs[0]
		case param.Bigs:
			values[name] = bigs
		case param.Choice:
			values[name] = text
		case param.Generator:
			if ints == nil {
				values[name] = generatorNamed(t, text)
			} else {
				values[name] = repeating(ints)
			}
		}
	}
	return family.New(values)
}

func familyMember(t testing.TB, definition string) *stream.Generator {
	t.Helper()
	g, err := buildMember(t, definition)
	if err != nil {
		t.Fatalf("%s: %v", definition, err)
	}
	return g
}

// repeating yields numbers[1:] over and over, with M = numbers[0].
func repeating(numbers []int64) *stream.Generator {
	return fromSeed(stream.Generator{Range: stream.Range{Max: uint64(numbers[0] - 1)}}, func(uint64) stream.Source {
		at := 0
		return fillFunc(func(dst []uint64) {
			for i := range dst {
				dst[i], at = uint64(numbers[1+at]), (at+1)%(len(numbers)-1)
			}
		})
	})
}

// The rows are from seed 12345, by libstdc++ 12, GSL 2.7.1, and the definition
// typed out in Python's unbounded integers.
func TestFamiliesMatchOutsideVectors(t *testing.T) {
	for _, v := range []struct {
		definition           string
		first, tenThousandth uint64
		origin               string
	}{
		{"multiple_recursive a=107374182,0,0,0,104480 m=2^31-1 init=2^31,1413858486,143902510,356965106,681634091,386115742",
			1056598946, 1784916187, "GSL's mrg, after its first five"},
		{"subtract_with_borrow lags=24,10 m=2^24 init=MT19937", 12139340, 7676229, "std::ranlux24_base"},
		{"subtract_with_borrow lags=24,10 m=2^24 block=223 init=MT19937", 12139340, 6977278, "std::discard_block_engine"},
		{"twisted_gfsr lags=25,18 a=0x8ebfd028 init=MT19937", 2775382415, 800208112, "std::mersenne_twister_engine with r = 0"},
		{"bays_durham source=MT19937 size=256", 36027469, 2934484762, "std::shuffle_order_engine"},
		{"inversive a=9102 c=36884165 m=2^31-1", 1763220959, 1089748905, "Python"},
		{"inversive a=5520335699031059059 c=2752743153957480735 m=2^63-25", 5444367812722157400, 2001959695316280261, "Python"},
		{"blum_blum_shub p=2^64-189 q=2^61-1 step_bits=4", 290407921, 1128986621, "Python"},
	} {
		got := takeNumbers(t, openAt(t, familyMember(t, v.definition), 12345), 10_000)
		if got[0] != v.first || got[9999] != v.tenThousandth {
			t.Errorf("%s gives %d … %d, but %s gives %d … %d", v.definition, got[0], got[9999], v.origin, v.first, v.tenThousandth)
		}
	}
}

func TestFamiliesMatchWorkedExamples(t *testing.T) {
	for _, v := range []struct {
		definition string
		seed       int64
		want       []uint64
	}{
		{"multiple_recursive a=1,1 m=10 init=10,0,1", 1, []uint64{1, 2, 3, 5, 8, 3, 1, 4}},
		{"lagged_fibonacci lags=2,1 operation=multiply m=10 init=10,3,7 warmup=2", 1, []uint64{7, 9, 3}},
		{"multiple_recursive a=2,-1 m=10 init=10,0,3", 1, []uint64{6, 9, 2, 5}},
		{"multiple_recursive a=1,1 m=10 init=10,0,1 warmup=5", 1, []uint64{3, 1, 4}},
		{"lagged_fibonacci lags=3,1 operation=add m=10 init=10,1,2,7", 1, []uint64{8, 0, 7, 5}},
		{"lagged_fibonacci lags=3,1 operation=subtract m=10 init=10,1,2,7", 1, []uint64{4, 8, 9, 5}},
		{"lagged_fibonacci lags=3,1 operation=multiply m=10 init=10,1,2,7", 1, []uint64{7, 1, 7, 9}}, // 2 becomes 3
		{"lagged_fibonacci lags=3,1 operation=xor m=8 init=8,1,2,7", 1, []uint64{6, 4, 3, 5}},
		{"lagged_fibonacci lags=3,1 operation=xor m=10 init=10,8,2,7", 1, []uint64{5, 7, 0, 5}},
		// The top bits of 3, 0, 1, 2 make the table 10, 01; their lowest, 10, 10.
		{"lagged_fibonacci lags=2,1 operation=add m=4 init=4,3,0,1,2 init_by=bit", 1, []uint64{3, 0, 3}},
		{"lagged_fibonacci lags=2,1 operation=add m=4 init=4,3,0,1,2 init_by=low_bit", 1, []uint64{0, 2, 2}},
		// 100 goes on as 1110 1001 1101 0011.
		{"tausworthe lags=3,1 word_bits=4 init=2,1,0,0", 1, []uint64{0b1110, 0b1001, 0b1101, 0b0011}},
		{"add_with_carry lags=2,1 m=10 init=10,0,1", 1, []uint64{1, 2, 3, 5, 8, 3, 2, 6, 8, 4, 3}},
		{"subtract_with_borrow lags=2,1 m=10 init=10,3,1", 1, []uint64{8, 6, 8, 1, 3, 1}},
		{"subtract_with_borrow lags=2,1 m=10 subtract=short init=10,1,3", 1, []uint64{8, 4, 3, 1, 2, 9}},
		// 6·4 = 24, 6·4 + 2 = 26, 6·6 + 2 = 38, 6·8 + 3 = 51, 6·1 + 5 = 11.
		{"multiply_with_carry a=6 m=10 init=10,4", 1, []uint64{4, 6, 8, 1, 1}},
		{"inversive a=1 c=1 m=7", 0, []uint64{1, 2, 5, 4, 3, 6, 0}},
		// Modulo 253, 3² = 9 goes on as 81, 236, 36, 31, 202, 71.
		{"blum_blum_shub p=11 q=23 word_bits=3", 3, []uint64{0b100, 0b101}},
		{"middle_square digits=4", 1234, []uint64{5227, 3215, 3362, 3030}},
		{"middle_square", 5772156649, []uint64{7923805949}},                           // Knuth's example
		{"middle_square digits=18", 123456789012345678, []uint64{753238836527968299}}, // by Python
		{"combined first=10,7,2 second=5,4,3,1 operation=add", 1, []uint64{1, 5, 8, 6}},
		{"combined first=10,7,2 second=5,4,3,1 operation=subtract", 1, []uint64{3, 9, 6, 8}},
		{"combined first=10,7,2 second=5,4,3,1 operation=multiply", 1, []uint64{8, 6, 7, 8}},
		{"combined first=10,7,2 second=5,4,3,1 operation=xor m=4", 1, []uint64{3, 1, 2, 2}},
		{"maclaren_marsaglia source=10,1,2,3,4,5,6 index=4,3,2,0 size=2", 1, []uint64{2, 3, 1, 4, 6, 5}},
	} {
		if got := takeNumbers(t, openAt(t, familyMember(t, v.definition), v.seed), len(v.want)); !slices.Equal(got, v.want) {
			t.Errorf("%s gives %v, want %v", v.definition, got, v.want)
		}
	}
}

// cycleLength returns the period in which g's stream ends, if it is at most most.
func cycleLength(t *testing.T, g *stream.Generator, seed int64, most int) int {
	t.Helper()
	numbers := takeNumbers(t, openAt(t, g, seed), 4*most)[most:]
	for period := 1; period <= most; period++ {
		if slices.Equal(numbers[period:], numbers[:len(numbers)-period]) {
			return period
		}
	}
	return 0
}

func TestFamiliesHaveThePeriodsOfTheirTheory(t *testing.T) {
	for definition, want := range map[string]int{
		"multiple_recursive a=1,1 m=10 init=10,0,1":          60,      // Pisano's
		"multiple_recursive a=1,-3 m=7 init=7,0,1":           7*7 - 1, // x² − x + 3 is primitive
		"lagged_fibonacci lags=5,2 operation=add m=2^6":      31 << 5, // (2ᵖ − 1)·2ʷ⁻¹
		"lagged_fibonacci lags=5,2 operation=subtract m=2^6": 31 << 5, // the same
		"lagged_fibonacci lags=5,2 operation=multiply m=2^6": 31 << 3, // (2ᵖ − 1)·2ʷ⁻³
		"lagged_fibonacci lags=5,2 operation=xor m=2^6":      31,      // 2ᵖ − 1
		"tausworthe lags=6,1 word_bits=5":                    63,      // 2ᵖ − 1
		"tausworthe lags=6,1 word_bits=9":                    63 / 9,  // less what it shares with the width
		"add_with_carry lags=2,1 m=10":                       108,     // the order of 10 modulo 109
		"subtract_with_borrow lags=2,1 m=10 subtract=short":  44,      // modulo 89
		"subtract_with_borrow lags=3,1 m=10":                 495,     // modulo 991
		"subtract_with_borrow lags=3,1 m=10 block=7":         495 * 3, // as many blocks, of 3 each
		"multiply_with_carry a=6 m=10 init=10,4":             58,      // modulo 59
		"multiply_with_carry a=7 m=10 lag=2 init=10,1,2":     232,     // modulo 699 = 3·233
		"blum_blum_shub p=23 q=47 step_bits=8 word_bits=8":   110,     // the order of 2 modulo 11·23
	} {
		g := familyMember(t, definition)
		if got := cycleLength(t, g, 1003, 2000); got != want || g.Period.Cmp(big.NewInt(int64(got))) < 0 {
			t.Errorf("%s has period %d and claims at most %v; want %d", definition, got, g.Period, want)
		}
	}
}

func TestGGLInFloatsCyclesAtOnce(t *testing.T) {
	for seed, want := range map[int64]int{12345: 64, 667790: 32} {
		if got := cycleLength(t, gglFloat32(), seed, 1000); got != want {
			t.Errorf("from seed %d the period is %d, want %d", seed, got, want)
		}
	}
}

func TestFamiliesBlameTheBadParameter(t *testing.T) {
	for definition, name := range map[string]string{
		"multiple_recursive a=1,1 m=0":                     "m",
		"multiple_recursive a=1,0 m=10":                    "a",
		"multiple_recursive a=1,-10 m=10":                  "a",
		"multiple_recursive a= m=10":                       "a",
		"lagged_fibonacci lags=55,55 operation=add m=2^32": "lags",
		"lagged_fibonacci lags=5,2 operation=add m=2^64+1": "m",
		"tausworthe lags=5":                                "lags",
		"twisted_gfsr lags=25,18 a=0xebfd028":              "a",
		"twisted_gfsr lags=25,18 a=2^64 word_bits=64":      "a",
		"add_with_carry lags=3,3 m=10":                     "lags",
		"add_with_carry lags=3,1 m=10 init=1,0":            "init",
		"subtract_with_borrow lags=24,10 m=2^24 block=23":  "block",
		"multiply_with_carry a=10 m=10":                    "a",
		"inversive a=1 c=1 m=9":                            "m",
		"inversive a=1 c=7 m=7":                            "c",
		"blum_blum_shub p=13 q=23":                         "p",
		"blum_blum_shub p=11 q=15":                         "q",
		"blum_blum_shub p=11 q=11":                         "q",
		"blum_blum_shub p=11 q=23 step_bits=16":            "step_bits",
		"blum_blum_shub p=11 q=23 step_bits=3":             "step_bits",
		"middle_square digits=5":                           "digits",
		"combined first=GGL second=GGL operation=add m=1":  "m",
	} {
		_, err := buildMember(t, definition)
		if blame, ok := errors.AsType[*param.Error](err); !ok || blame.Name != name {
			t.Errorf("%s: got %v, want an error about %s", definition, err, name)
		}
	}
}

func TestFamiliesRefuseDegenerateStarts(t *testing.T) {
	for _, v := range []struct {
		definition string
		seed       int64
		want       string
	}{
		{"lagged_fibonacci lags=3,1 operation=add m=10 init=10,0", 1, "nothing but 0"},
		{"gfsr lags=3,1 init=10,2,4 init_by=low_bit", 1, "nothing but 0"},
		{"tausworthe lags=3,1 init=10,1", 1, "nothing but 0"},
		{"add_with_carry lags=3,1 m=10", 0, "seed 0"},
		{"blum_blum_shub p=11 q=23", 22, "multiple of p or q"},
		{"middle_square digits=4", 10_000, "seed 10000"},
		{"combined first=GGL second=RAND operation=add", 0, "seed 0"},
		{"bays_durham source=GGL", 0, "seed 0"},
	} {
		_, err := familyMember(t, v.definition).Open(t.Context(), stream.Start{Seed: v.seed})
		if err == nil || !strings.Contains(err.Error(), v.want) {
			t.Errorf("%s from seed %d: got %v, want %q", v.definition, v.seed, err, v.want)
		}
	}
}

func TestALongWarmupCanBeInterrupted(t *testing.T) {
	ctx, interrupt := context.WithCancel(t.Context())
	first := laggedInit{from: ggl(), by: initByWord, warmup: 1e9}
	g := fromTable(stream.Generator{Range: stream.Bits(31)}, first, 2, func([]uint64) stream.Source {
		return fillFunc(func([]uint64) { interrupt() })
	})
	if _, err := g.Open(ctx, stream.Start{Seed: 1}); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}

func TestAGeneratorDoesNotCancelItself(t *testing.T) {
	g := familyMember(t, "combined first=GGL second=GGL operation=xor")
	if slices.Contains(takeNumbers(t, openAt(t, g, 12345), 100), 0) {
		t.Error("both parts run from one seed")
	}
}

package kernel

import (
	"math/big"
	"math/rand/v2"
	"reflect"
	"slices"
	"testing"
)

// edgyWords are random, but often at an end of their range.
func edgyWords[W uint32 | uint64](r *rand.Rand, n int, largest W) []W {
	words := make([]W, n)
	for i := range words {
		words[i] = [...]W{0, largest, W(r.Uint64N(uint64(largest))), W(r.Uint64N(uint64(largest)))}[r.IntN(4)]
	}
	return words
}

func TestGeneratorsKernelsAgreeWithTheirTwins(t *testing.T) {
	const n, full, m = 10 * PhiloxGroup, ^uint64(0), uint64(1<<32 - 22853)
	// Each returns all that it may have written, with a word to spare.
	for name, run := range map[string]func(r *rand.Rand, wide []uint64, narrow []uint32) any{
		"SplitMix": func(r *rand.Rand, wide []uint64, _ []uint32) any { SplitMix(wide[:n-3], r.Uint64()); return nil },
		"Philox": func(r *rand.Rand, _ []uint64, narrow []uint32) any {
			Philox(narrow[:n], r.Uint64(), 1<<32-r.Uint64N(n/4)) // the counter carries
			return nil
		},
		"Twist32": func(r *rand.Rand, _ []uint64, narrow []uint32) any {
			x := edgyWords(r, Twister32+n+1, ^uint32(0))
			Twist32(narrow[:n], x)
			return x
		},
		"Twist64": func(r *rand.Rand, wide []uint64, _ []uint32) any {
			x := edgyWords(r, Twister64+n+1, full)
			Twist64(wide[:n], x)
			return x
		},
		"AffineWide": func(r *rand.Rand, wide []uint64, _ []uint32) any {
			AffineWide(wide[:n], r.Uint64(), r.Uint64(), full>>r.IntN(32))
			return nil
		},
		"PermutePCG32": func(_ *rand.Rand, wide []uint64, narrow []uint32) any { PermutePCG32(narrow, wide[:n]); return nil },
		"LeapPCG64": func(r *rand.Rand, wide []uint64, _ []uint32) any {
			x := edgyWords(r, 2*n+1, full)
			LeapPCG64(wide[:n], x, x[n:], (*[4]uint64)(edgyWords(r, 4, full)))
			return x
		},
		"Differences": func(r *rand.Rand, _ []uint64, narrow []uint32) any {
			Differences(narrow[:n], edgyWords(r, n, m-1), edgyWords(r, n, m-1), m)
			return nil
		},
		"SumWide": func(r *rand.Rand, wide []uint64, _ []uint32) any {
			SumWide(wide[100:n], wide, wide[100-Group:], full>>r.IntN(32))
			return nil
		},
		"Xoshiro": func(r *rand.Rand, wide []uint64, _ []uint32) any {
			var states Xoshiros
			for word := range states {
				copy(states[word][:], edgyWords(r, XoshiroLanes, full))
			}
			Xoshiro(wide[:n], &states, (*[256]uint64)(edgyWords(r, 256, full)), r.IntN(2) == 0)
			return states
		},
	} {
		var plain []any
		atEachLevel(t, func(t *testing.T) {
			r, all := rand.New(rand.NewPCG(1, 2)), []any{}
			for range 30 {
				wide, narrow := edgyWords(r, n+1, full), make([]uint32, n+1)
				all = append(all, run(r, wide, narrow), wide, narrow)
			}
			if plain == nil {
				plain = all
			} else if !reflect.DeepEqual(all, plain) {
				t.Errorf("%s differs from plain Go", name)
			}
		})
	}
}

func TestCombineThreeIsExact(t *testing.T) {
	atEachLevel(t, func(t *testing.T) {
		r := rand.New(rand.NewPCG(3, 4))
		for trial := range 200 {
			m := []uint64{1<<32 - 209, 1<<32 - 22853}[trial%2]
			x, c, want := edgyWords(r, Group+2, m-1), edgyWords(r, 3, m-1), []uint64{}
			c[1] = min(c[1], m-c[0])
			for i := range Group {
				sum := new(big.Int)
				for j := range c {
					sum.Add(sum, new(big.Int).SetUint64(c[j]*x[i+j]))
				}
				want = append(want, sum.Mod(sum, new(big.Int).SetUint64(m)).Uint64())
			}
			want = append(want, x[Group:]...)
			if CombineThree(x, (*[3]uint64)(c), m); !reflect.DeepEqual(x, want) {
				t.Fatalf("trial %d is wrong", trial)
			}
		}
	})
}

func TestCombineThreeRefusesProductsThatOverflow(t *testing.T) {
	const m = 1<<32 - 209
	defer func() {
		if recover() == nil {
			t.Error("multipliers whose sum is over m were taken")
		}
	}()
	CombineThree(make([]uint64, Group+2), &[3]uint64{m - 1, 2, 0}, m)
}

func TestTraceTakesTheStepsOfStep(t *testing.T) {
	atEachLevel(t, func(t *testing.T) {
		random := rand.New(rand.NewPCG(1, 2))
		for range 200 {
			got := Hull{Sites: make([]uint8, 4000), Mark: 8, At: 2000, Steps: [2]int{-30, -31}, Coins: Coins{Bits: make([]uint8, 72), End: random.IntN(512)}}
			for i := range got.Bits {
				got.Bits[i] = uint8(random.Uint32())
			}
			for i := range got.Sites {
				if got.Sites[i] = uint8(random.IntN(8)); i < 100 || i >= 3900 || random.IntN(100) == 0 {
					got.Sites[i] = HullEnd
				}
			}
			got.Next = random.IntN(got.End + 1)
			want := got
			want.Sites = slices.Clone(got.Sites)
			// A walk that closes its loop would go on for ever, so one that does is left out.
			steps := 0
			for ; steps < 1e4 && want.Sites[want.At] < HullEnd && (steps%2 == 1 || want.End-want.Next >= 2); steps++ {
				if int(want.Sites[want.At]) < want.Mark {
					want.Sites[want.At] = uint8(want.Mark) | want.Bits[want.Next/8]>>(want.Next%8)&1
					want.Next++
				}
				want.Step(steps % 2)
			}
			if steps == 1e4 {
				continue
			}
			if Trace(&got); got.At != want.At || got.Next != want.Next || !slices.Equal(got.Sites, want.Sites) {
				t.Fatalf("ends at %d after coin %d, want %d after %d", got.At, got.Next, want.At, want.Next)
			}
		}
	})
}

package kernel

import (
	"math/rand/v2"
	"reflect"
	"slices"
	"testing"
)

func randomSpins(random *rand.Rand, n int) []uint8 {
	spins := make([]uint8, n)
	for i := range spins {
		spins[i] = uint8(min(1, random.IntN(8)))
	}
	return spins
}

// randomGrowth is on a ring, where a site's neighbours are 1 and 7 away.
func randomGrowth(seed uint64) *NarrowGrowth {
	const sites = 500
	random := rand.New(rand.NewPCG(1, seed))
	g := &NarrowGrowth{Spins: randomSpins(random, sites), Steps: make([][4]Visit[uint16], sites), Queue: make([]Visit[uint16], sites+5), Tail: 1}
	offsets := [4]int{1, sites - 1, 7, sites - 7}
	for site := range g.Steps {
		for direction, offset := range offsets {
			step := &g.Steps[site][direction]
			step.Entry = uint16((site+offset)%sites*4 + direction)
			for i := range step.Ahead {
				step.Ahead[i] = uint16((site + offset + offsets[step.Direction(i)]) % sites)
			}
		}
	}
	g.Queue[0], g.End = g.Steps[0][seed%4], random.IntN(600)
	g.Next, g.Bits = random.IntN(g.End+1), make([]uint8, g.End/8+8)
	for i := range g.Bits {
		g.Bits[i] = uint8(random.Uint32() | random.Uint32())
	}
	return g
}

func TestGrow(t *testing.T) {
	atEachLevel(t, func(t *testing.T) {
		for seed := range uint64(500) {
			got, want := randomGrowth(seed), randomGrowth(seed)
			Grow(got)
			for ; want.Head < want.Tail && want.End-want.Next >= 3; want.Head++ {
				v := want.Queue[want.Head]
				for i, site := range v.Ahead {
					if want.Spins[site] == 1 && want.Bits[want.Next/8]>>(want.Next%8)&1 == 1 {
						want.Spins[site], want.Queue[want.Tail] = 0, want.Steps[v.Entry/4][v.Direction(i)]
						want.Tail, want.Next = want.Tail+1, want.Next+1
					} else {
						want.Next += int(want.Spins[site])
					}
				}
			}
			if clear(got.Queue[got.Tail:]); !reflect.DeepEqual(got, want) {
				t.Fatalf("seed %d: stopped at visit %d of %d and coin %d, want %d, %d and %d", seed, got.Head, got.Tail, got.Next, want.Head, want.Tail, want.Next)
			}
		}
	})
}

func TestToss(t *testing.T) {
	atEachLevel(t, func(t *testing.T) {
		checkToss[uint32](t, 1, 1<<30, 1<<31, 3<<30)
		checkToss[uint64](t, 1, 1<<32, 1<<62+1<<31, 1<<63, 3<<62)
	})
}

func checkToss[W uint32 | uint64](t *testing.T, limits ...W) {
	random := rand.New(rand.NewPCG(1, 2))
	for _, n := range []int{1, 7, 8, 63, 64, 65, 1003} {
		for _, limit := range limits {
			numbers, coins := make([]W, n), slices.Repeat([]uint8{0xa5}, n/8+1)
			for i := range numbers {
				numbers[i] = W(random.Uint64())
			}
			numbers[n/2], numbers[0] = limit-1, limit
			Toss(coins, numbers, limit)
			for i, x := range numbers {
				if heads := coins[i/8]>>(i%8)&1 == 1; heads != (x < limit) {
					t.Fatalf("number %d of %d is %d and the limit %d, but the coin is %v", i, n, x, limit, heads)
				}
			}
		}
	}
}

func TestInvertAndUnlike(t *testing.T) {
	atEachLevel(t, func(t *testing.T) {
		random := rand.New(rand.NewPCG(1, 2))
		spins := randomSpins(random, 400*Group)
		for _, flip := range []uint8{0, 1} {
			before := slices.Clone(spins)
			Invert(spins[:300*Group], uint32(flip))
			for i, spin := range spins {
				if turned := spin != before[i]; turned != (flip == 1 && i < 300*Group) {
					t.Fatalf("flip %d took spin %d from %d to %d", flip, i, before[i], spin)
				}
			}
			all, want := []Bonds{{randomSpins(random, Group), 1}, {randomSpins(random, 390*Group), 77}}, 0
			for _, bonds := range all {
				for i, counted := range bonds.Counted {
					want += int(counted & (spins[i] ^ spins[i+bonds.Apart]))
				}
			}
			if got := Unlike(spins, all); got != want {
				t.Errorf("%d unlike pairs, want %d", got, want)
			}
		}
	})
}

func TestAddLaggedRoundsAsDefined(t *testing.T) {
	atEachLevel(t, func(t *testing.T) {
		random := rand.New(rand.NewPCG(1, 2))
		var got, want [LagGroup]float64
		for _, span := range []int{LagGroup - 1, 100} {
			series := make([]float64, 101)
			for i := range series {
				series[i] = random.NormFloat64()
			}
			AddLagged(&got, series, span)
			for i, x := range series[span:] {
				for j := range want {
					want[j] += float64(x * series[i+j])
				}
			}
			if got != want {
				t.Errorf("span %d: got %v, want %v", span, got, want)
			}
		}
	})
}

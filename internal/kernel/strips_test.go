package kernel

import (
	"math/rand/v2"
	"slices"
	"testing"
)

var stripLengths = []int{1, 3, 4, 5, 7, 8, 9, 199, 200, StripWidth - 1, StripWidth}

func scramble(random *rand.Rand, planes ...[]uint64) {
	for _, plane := range planes {
		for i := range plane {
			plane[i] = random.Uint64() & random.Uint64()
		}
	}
}

func (s *Strip) planes() [][]uint64 {
	planes := [][]uint64{s.Large[:], s.Gone[:], s.Weight[4][:]}
	for k := range s.Bond {
		planes = append(planes, s.Bond[k][:], s.Weight[k][:])
	}
	return planes
}

func randomStrip(random *rand.Rand) (s Strip) {
	scramble(random, s.planes()...)
	return s
}

func sameUpTo(n int, a, b [][]uint64) bool {
	return slices.EqualFunc(a, b, func(a, b []uint64) bool { return slices.Equal(a[Overrun:][:n], b[Overrun:][:n]) })
}

func TestDeposit(t *testing.T) {
	atEachLevel(t, func(t *testing.T) {
		for _, c := range [][3]int{{0, 32, 32}, {31, 1, 63}, {5, 7, 0}} {
			checkDeposit[uint32](t, c[0], c[1], c[2])
		}
		for _, c := range [][3]int{{0, 64, 0}, {63, 1, 63}, {25, 17, 3}} {
			checkDeposit[uint64](t, c[0], c[1], c[2])
		}
	})
}

func checkDeposit[W uint32 | uint64](t *testing.T, shift, width, lane int) {
	random := rand.New(rand.NewPCG(1, 2))
	numbers, before := make([]W, 200), make([]uint64, 201)
	for i := range numbers {
		numbers[i] = W(random.Uint64())
	}
	scramble(random, before)
	got := slices.Clone(before)
	Deposit(got, numbers, shift, width, lane)
	for i, x := range append(numbers, 0) {
		if want := before[i] | uint64(x>>shift)&(1<<width-1)<<lane; got[i] != want {
			t.Fatalf("%d bits from %d of a %T: word %d is %x, not %x", width, shift, x, i, got[i], want)
		}
	}
}

func TestJoinMatchesPlainGo(t *testing.T) {
	atEachLevel(t, func(t *testing.T) {
		random := rand.New(rand.NewPCG(1, 2))
		for _, n := range stripLengths {
			stride := ToLeft + n + ToRight
			colours := make([]uint64, (Before+1+After)*stride+Overrun)
			scramble(random, colours)
			got, lanes := randomStrip(random), random.Uint64()
			want := got
			Join(&got, n, lanes, colours, stride)
			joinGo(&want, n, lanes, colours, stride)
			if !sameUpTo(n, got.planes(), want.planes()) {
				t.Errorf("%d sites differ", n)
			}
		}
	})
}

func TestPourAndSpreadMatchPlainGo(t *testing.T) {
	const all = ^uint64(0)
	atEachLevel(t, func(t *testing.T) {
		random := rand.New(rand.NewPCG(1, 2))
		for _, n := range stripLengths {
			for _, f := range []Flow{Forth, Back} {
				for _, lanes := range [][2]uint64{{random.Uint64(), random.Uint64()}, {all, 0}, {0, all}, {all, all}} {
					got, from := randomStrip(random), randomStrip(random)
					if lanes[0]&lanes[1] == all {
						for i, w := 0, &got.Weight; i < len(got.Gone); i++ {
							got.Gone[i] |= (got.Bond[f.first^1][i] | got.Bond[f.second^1][i]) & (w[1][i] | w[2][i] | w[3][i] | w[4][i])
						}
					}
					want := got
					Pour(&got, &from, n, f, lanes[0], lanes[1])
					pourGo(&want, &from, n, f.first, f.second, source[f.first], source[f.second], lanes[0], lanes[1])
					if !sameUpTo(n, got.planes(), want.planes()) {
						t.Errorf("%d sites differ in the flow %v and the lanes %x", n, f, lanes)
					}
				}
				got, from := randomStrip(random), randomStrip(random)
				want := got
				PourFresh(&got, &from, n, f)
				want.Reset(n)
				pourGo(&want, &from, n, f.first, f.second, source[f.first], source[f.second], all, all)
				if !sameUpTo(n, got.planes(), want.planes()) {
					t.Errorf("%d fresh sites differ in the flow %v", n, f)
				}
				got = randomStrip(random)
				want = got
				Spread(&got, &from, n, f)
				spreadGo(&want.Large, &want.Bond[f.first^1], &want.Bond[f.second^1], from.Large[Overrun+source[f.first]:], from.Large[Overrun+source[f.second]:], n)
				if !sameUpTo(n, got.planes(), want.planes()) {
					t.Errorf("the marks of %d sites differ in the flow %v", n, f)
				}
			}
		}
	})
}

// Lane w has sites of weight w, for 0 to 17. The next four are large, gone or bonded.
func TestAddSquares(t *testing.T) {
	const large, gone, bonded, both, strips = 18, 19, 20, 21, 1024
	var s Strip
	for i := range s.Large {
		for weight := range large {
			for k := range s.Weight {
				s.Weight[k][i] |= uint64(weight>>k&1) << weight
			}
		}
		s.Weight[i%5][i] |= 1<<large | 1<<gone | 1<<bonded | 1<<both
		s.Gone[i] = 1 << gone
		s.Large[i], s.Bond[i%4][i] = 1<<large|1<<both, 1<<bonded|1<<both
	}
	atEachLevel(t, func(t *testing.T) {
		var q Squares
		for range strips {
			AddSquares(&q, &s, 21)
		}
		for i := Overrun; i < Overrun+21; i++ {
			for lane := range both + 1 {
				sum, want := 0, strips*lane*lane
				for k := range q.Sum {
					sum |= int(q.Sum[k][i]>>lane&1) << k
				}
				if lane >= large {
					want = 0
				}
				if sum != want || q.Open[i] != 1<<bonded {
					t.Fatalf("site %d, lane %d: sum %d, want %d; open lanes %b", i, lane, sum, want, q.Open[i])
				}
			}
		}
	})
}

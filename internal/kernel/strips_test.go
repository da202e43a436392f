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
		random := rand.New(rand.NewPCG(1, 2))
		for _, c := range [][3]int{{0, 32, 32}, {31, 1, 63}, {5, 7, 0}} {
			shift, width, lane := c[0], c[1], c[2]
			numbers, before := randomWords(random, 200, 1<<32), make([]uint64, 201)
			scramble(random, before)
			got := slices.Clone(before)
			Deposit(got, numbers, shift, width, lane)
			for i, x := range append(numbers, 0) {
				if want := before[i] | uint64(x>>shift)%(1<<width)<<lane; got[i] != want {
					t.Fatalf("%v: word %d is %x, not %x", c, i, got[i], want)
				}
			}
		}
	})
}

func TestJoinMatchesPlainGo(t *testing.T) {
	atEachLevel(t, func(t *testing.T) {
		random := rand.New(rand.NewPCG(1, 2))
		for _, n := range stripLengths {
			var d [4][StripWidth + 2 + Overrun]uint64
			scramble(random, d[0][:], d[1][:], d[2][:], d[3][:])
			got, want, lanes := randomStrip(random), Strip{}, random.Uint64()
			Join(&got, n, lanes, d[0][:], d[1][:], d[2][:], d[3][:])
			joinGo(&want, n, lanes, d[0][:], d[1][:], d[2][:], d[3][:])
			if !sameUpTo(n, got.planes(), want.planes()) {
				t.Errorf("%d sites differ", n)
			}
		}
	})
}

func TestPourMatchesPlainGo(t *testing.T) {
	atEachLevel(t, func(t *testing.T) {
		random := rand.New(rand.NewPCG(1, 2))
		for _, n := range stripLengths {
			for _, c := range []struct {
				Flow
				firstSource, secondSource int
			}{{Forth, 0, -1}, {Back, 1, 0}} {
				got, from, receiving, sending := randomStrip(random), randomStrip(random), random.Uint64(), random.Uint64()
				want := got
				Pour(&got, &from, n, c.Flow, receiving, sending)
				pourGo(&want, &from, n, c.first, c.second, c.firstSource, c.secondSource, receiving, sending)
				if !sameUpTo(n, got.planes(), want.planes()) {
					t.Errorf("%d sites differ in the flow %v", n, c.Flow)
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

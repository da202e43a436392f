package ising

import (
	"math"
	"math/big"
	"math/bits"
	"math/rand/v2"
	"testing"

	"github.com/rnglab/rnglab/generators/stream"
)

type source struct {
	*rand.Rand
	r stream.Range
}

func (s source) next() uint64 { return stream.Bits(64).Scale(s.Uint64(), s.r.Max) }

func (s source) Fill(dst []uint64) (int, error) {
	for i := range dst {
		dst[i] = s.next()
	}
	return len(dst), nil
}

// plain is the definition of the simulation.
type plain struct {
	size  int
	spins []int64
	draw  func() *big.Int
	m     *big.Int
}

func (p *plain) pick(n int) int {
	x := p.draw()
	return int(x.Div(x.Mul(x, big.NewInt(int64(n))), p.m).Int64())
}

func (p *plain) at(x, y int) int { return (y+p.size)%p.size*p.size + (x+p.size)%p.size }

func (p *plain) update(limit uint64) (flipped, bonds, m2 int64) {
	queue := []int{p.pick(len(p.spins))}
	old := p.spins[queue[0]]
	p.spins[queue[0]] = -old
	for i := 0; i < len(queue); i++ {
		x, y := queue[i]%p.size, queue[i]/p.size
		for _, n := range []int{p.at(x+1, y), p.at(x-1, y), p.at(x, y+1), p.at(x, y-1)} {
			if p.spins[n] == old && p.draw().Uint64() < limit {
				p.spins[n], queue = -old, append(queue, n)
			}
		}
	}
	var m int64
	for i, spin := range p.spins {
		x, y := i%p.size, i/p.size
		m, bonds = m+spin, bonds+spin*(p.spins[p.at(x+1, y)]+p.spins[p.at(x, y+1)])
	}
	return int64(len(queue)), bonds, m * m
}

func TestUpdatesAreAsDefined(t *testing.T) {
	for _, r := range []stream.Range{stream.Bits(32), {Max: 1e9 - 1}, stream.Bits(64), {Max: 1<<64 - 60}} {
		for _, size := range []int{2, 3, 5, 16, 31, 128, 129} {
			var drawn int64
			numbers, limit := source{rand.New(rand.NewPCG(1, 2)), r}, JoinLimit(r)
			want := plain{size: size, m: r.M(), draw: func() *big.Int { drawn++; return new(big.Int).SetUint64(numbers.next()) }}
			for range size * size {
				want.spins = append(want.spins, int64(2*want.pick(2)-1))
			}
			reader := stream.NewReader(source{rand.New(rand.NewPCG(1, 2)), r}, r)
			l := New(reader, size)
			if err := l.Start(0); err != nil {
				t.Fatal(err)
			}
			for i := range min(1000, 55+100_000/(size*size)) {
				if i == 50 { // a wide lattice is slow to grow large clusters
					for site := range want.spins {
						want.spins[site] = 1
					}
					l.Resume(make([]uint8, size*size))
				}
				flipped, err := l.Update()
				bonds, m := l.Measure()
				if f, b, m2 := want.update(limit); err != nil || flipped != f || bonds != b || m*m != m2 {
					t.Fatalf("M = %v, L = %d, update %d: got %v, want %v", r.M(), size, i, []any{flipped, bonds, m * m, err}, []any{f, b, m2})
				}
			}
			if l.Close(); reader.Used() != drawn {
				t.Errorf("M = %v, L = %d: used %d numbers, want %d", r.M(), size, reader.Used(), drawn)
			}
		}
	}
}

// The limits are from the decimals of 2 − √2 = 0.585786437626904951198311275790.
func TestJoinLimit(t *testing.T) {
	for most, want := range map[uint64]uint64{1: 1, 1e9 - 1: 585786437, 1e19 - 1: 5857864376269049511, 1<<64 - 1: 0x95f619980c4336f7} {
		if got := JoinLimit(stream.Range{Max: most}); got != want {
			t.Errorf("M − 1 = %d: got %d, want %d", most, got, want)
		}
	}
}

func TestExactValuesMatchASumOverAllStates(t *testing.T) {
	coupling := math.Log(1+math.Sqrt2) / 2
	for size := 2; size <= 5; size++ {
		area := size * size
		var firstColumn uint
		for y := range size {
			firstColumn |= 1 << (y * size)
		}
		states := make([]float64, 2*area+1) // by their unlike bonds
		for s := range uint(1) << area {
			across := s&^firstColumn>>1 | s&firstColumn<<(size-1)
			along := s>>size | s%(1<<size)<<(area-size)
			states[bits.OnesCount(s^across)+bits.OnesCount(s^along)]++
		}
		var z, sum, squares float64
		for unlike, n := range states {
			bonds := float64(2*area - 2*unlike)
			weight := n * math.Exp(coupling*bonds)
			z, sum, squares = z+weight, sum+weight*bonds, squares+weight*bonds*bonds
		}
		energy, heat := Exact(size)
		wantEnergy, wantHeat := sum/z/float64(area), coupling*coupling*(squares/z-sum/z*sum/z)/float64(area)
		if !(math.Abs(energy-wantEnergy) < 1e-13 && math.Abs(heat-wantHeat) < 1e-12) {
			t.Errorf("L = %d: got %v and %v, want %v and %v", size, energy, heat, wantEnergy, wantHeat)
		}
	}
}

// For large L the energy is √2 + 2θ₂θ₃θ₄/(θ₂+θ₃+θ₄)/L + O(L⁻³), with nome e^−π.
func TestExactEnergyOfWideLattices(t *testing.T) {
	theta3 := math.Pow(math.Pi, 0.25) / math.Gamma(0.75)
	theta2 := theta3 / math.Pow(2, 0.25)
	for _, size := range []float64{16, 100, MaxSize} {
		want := math.Sqrt2 + theta2*theta2*theta3/(2*theta2+theta3)*2/size
		if got, _ := Exact(int(size)); !(math.Abs(got-want) < 1/(size*size*size)) {
			t.Errorf("L = %v: got %v, want about %v", size, got, want)
		}
	}
}

// For large L the specific heat grows as (8K²/π)·ln L, but for a term in 1/L.
func TestExactSpecificHeatOfWideLattices(t *testing.T) {
	heat := func(size int) float64 { _, c := Exact(size); return c }
	if got := heat(16); !(math.Abs(got-1.4987049594) < 1e-10) {
		t.Errorf("L = 16: got %v", got)
	}
	if got, want := heat(MaxSize)-heat(MaxSize/2), 8*Coupling*Coupling/math.Pi*math.Ln2; !(math.Abs(got-want) < 0.2/MaxSize) {
		t.Errorf("doubling L adds %v, want about %v", got, want)
	}
}

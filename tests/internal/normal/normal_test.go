package normal

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/rnglab/rnglab/generators/stream"
)

type soundSource struct {
	*rand.Rand
	stream.Range
}

func newSource(r stream.Range) soundSource { return soundSource{rand.New(rand.NewPCG(1, 2)), r} }

func (s soundSource) next() uint64 {
	if s.PowerOfTwo() {
		return s.Uint64() & s.Max
	}
	return s.Uint64N(s.Max + 1)
}

func (s soundSource) Fill(dst []uint64) (int, error) {
	for i := range dst {
		dst[i] = s.next()
	}
	return len(dst), nil
}

// plainDeviates returns the next one or two deviates, as a textbook makes them.
func plainDeviates(m Method, u func() float64) []float64 {
	for {
		switch m.Name {
		case Polar:
			x, y := 2*u()-1, 2*u()-1
			if z := x*x + y*y; z <= 1 {
				return []float64{x * math.Sqrt(-2*math.Log(z)/z), y * math.Sqrt(-2*math.Log(z)/z)}
			}
		case Ratio:
			first := u()
			if x := math.Sqrt(2/math.E) * (2*u() - 1) / first; x*x/4 <= -math.Log(first) {
				return []float64{x}
			}
		case BoxMuller:
			radius, angle := math.Sqrt(-2*math.Log(u())), 2*math.Pi*u()
			return []float64{radius * math.Cos(angle), radius * math.Sin(angle)}
		default:
			var sum float64
			for range m.Terms {
				sum += u() - 0.5
			}
			return []float64{sum * math.Sqrt(12/float64(m.Terms))}
		}
	}
}

func TestSamplerAgreesWithTheTextbook(t *testing.T) {
	for _, r := range []stream.Range{stream.Bits(24), {Max: 1e9 - 1}, stream.Bits(32), {Max: 1e19}, stream.Bits(64)} {
		for _, m := range []Method{{Name: Polar}, {Name: Ratio}, {Name: BoxMuller}, {CLT, 1}, {CLT, 12}, {CLT, 99}} {
			reader, twin, used, made := stream.NewReader(newSource(r), r), newSource(r), int64(0), 0.0
			sampler := NewSampler(reader, m)
			u := func() float64 { used++; return (float64(twin.next()) + 0.5) / r.Float() }
			for _, size := range []int{2, Batch, 130, Batch} {
				got, want := make([]float64, size), []float64{}
				if err := sampler.Fill(got); err != nil {
					t.Fatal(err)
				}
				for len(want) < size {
					want = append(want, plainDeviates(m, u)...)
				}
				for i := range want {
					if !(math.Abs(got[i]-want[i]) < 1e-11) {
						t.Fatalf("%v, M = %v: deviate %d is %v, want %v", m, r.M(), i, got[i], want[i])
					}
				}
				made += float64(size)
			}
			if reader.Used() != used || math.Abs(float64(used)/made/m.Numbers()-1) > 0.04 {
				t.Errorf("%v, M = %v: read %d numbers, want %d, which is about %.0f", m, r.M(), reader.Used(), used, made*m.Numbers())
			}
		}
	}
}

package tests

import (
	"errors"
	"fmt"
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/rnglab/rnglab/generators"
	"github.com/rnglab/rnglab/generators/param"
	"github.com/rnglab/rnglab/generators/stream"
	"github.com/rnglab/rnglab/tests/stattest"
)

var sweepTests = []*stattest.Test{walkTest, nblockTest}

// plainOutcome returns which count a sample goes to by the definition, or −1.
func plainOutcome(test *stattest.Test, sample []uint64, r stream.Range) int {
	if test == nblockTest {
		excess, x := new(big.Int).SetUint64(r.Max), new(big.Int)
		excess.Mul(excess, big.NewInt(-int64(len(sample))))
		for _, number := range sample {
			excess.Add(excess.Add(excess, x.SetUint64(number)), x)
		}
		return slices.Index([]int{1, -1}, excess.Sign())
	}
	var steps [4]int
	for _, number := range sample {
		steps[r.Scale(number, 4)]++
	}
	x, y := steps[0]-steps[1], steps[2]-steps[3]
	return slices.Index([]bool{x > 0 && y >= 0, x <= 0 && y > 0, x < 0 && y <= 0, x >= 0 && y < 0}, true)
}

// Parts start and end anywhere, and the sweep is stopped midway or left to end.
func TestSweepsEqualTheDefinition(t *testing.T) {
	const size = 6 * leastPacked
	random, stop := rand.New(rand.NewPCG(1, 2)), errors.New("stop")
	for _, g := range []*stream.Generator{
		namedGenerator(t, "R250"), generators.Decimate(namedGenerator(t, "R31"), 3), namedGenerator(t, "GGL"), namedGenerator(t, "RAN3"),
		soundGenerator(stream.Bits(64)), soundGenerator(stream.Range{Max: 1e15}),
	} {
		for _, test := range sweepTests {
			run, numbers := newTrial(t, test, g, 12345, nil), make([]uint64, size)
			if err := stream.ReadFull(run.mustRead(t, 0), numbers); err != nil {
				t.Fatal(err)
			}
			for _, stopAt := range []int64{size / 2, size} {
				var parts []stattest.Part
				for _, length := range []int64{1, 32, 33, 250, 250, 9001} {
					skip := random.Int64N(size / 4)
					parts = append(parts, stattest.Part{
						Params: param.Values{"length": length}, Skip: skip, Units: min((size-skip)/length, 4000), Tally: new(stattest.Tally),
					})
				}
				r := run.mustRead(t, 0)
				r.Watch = func(used int64) error { return map[bool]error{true: stop}[used >= stopAt] }
				err := test.Sweep(r, parts)
				if (err == stop) != (stopAt < size) {
					t.Fatalf("%s on %s, stopped at %d: %v", test.Name, g, stopAt, err)
				}
				for _, part := range parts {
					length, want := part.Params.Int("length"), make([]int64, 5)
					for sample := range slices.Chunk(numbers[part.Skip:][:part.Tally.Units*length], int(length)) {
						want[1+plainOutcome(test, sample, g.Range)]++
					}
					if got := part.Tally; !slices.Equal(got.Grow(4), want[1:]) || err == nil && got.Units != part.Units {
						t.Errorf("%s on %s, length %d: got %+v, want %v of %d", test.Name, g, length, got, want[1:], part.Units)
					}
				}
			}
		}
	}
}

func TestSweepTestsKeepTheirLevel(t *testing.T) {
	for _, test := range sweepTests {
		checkFalseAlarms(t, test, stream.Bits(31), param.Values{"length": 20, "samples": 1000}, 300)
		checkCaught(t, test, namedGenerator(t, "R31"), param.Values{"length": 200, "samples": 300_000})
	}
}

func TestDensityHoldsNearlyEveryWalk(t *testing.T) {
	const walks = 20_000
	outcome := runTest(t, walkTest, namedGenerator(t, "R1279"), 12345, param.Values{"length": 200, "samples": walks, "density": 10})
	var inside, right int64
	for _, cell := range outcome.Details[walkDensityDetail.Name] {
		if inside += cell[2].(int64); cell[0].(float64) > 0 {
			right += cell[2].(int64)
		}
	}
	// Three deviations each way hold 99.5%. The right half is x ≥ 0: 52%.
	if inside < 0.99*walks || inside > walks || right < 0.50*walks || right > 0.54*walks {
		t.Errorf("of %d walks, the grid holds %d and its right half %d", walks, inside, right)
	}
}

func BenchmarkSweep(b *testing.B) {
	for _, test := range sweepTests {
		for _, c := range []struct {
			name               string
			k, length, lengths int64
		}{
			{"R250", 1, 1000, 1}, {"R250", 1, 32, 1}, {"R250", 1, 1000, 20}, {"R250", 1, 300, 20}, {"R250", 3, 1000, 1}, {"R31", 1, 1000, 1},
			{"PENTA89", 1, 1000, 1}, {"ZIFF1279", 1, 1000, 1}, {"ZIFF9689", 1, 1000, 1},
			{"GGL", 1, 1000, 1}, {"RAND", 1, 1000, 1}, {"RAN3", 1, 1000, 1}, {"RANMAR", 1, 1000, 1},
		} {
			// An operation is one number.
			b.Run(fmt.Sprintf("%s/%s/k=%d/length=%d/lengths=%d", test.Name, c.name, c.k, c.length, c.lengths), func(b *testing.B) {
				var parts []stattest.Part
				for length := c.length; length > c.length-c.lengths; length-- {
					parts = append(parts, stattest.Part{Params: param.Values{"length": length}, Units: int64(b.N) / length, Tally: new(stattest.Tally)})
				}
				r, err := newTrial(b, test, generators.Decimate(namedGenerator(b, c.name), c.k), 12345, nil).reader(0)
				b.ResetTimer()
				if err = errors.Join(err, test.Sweep(r, parts)); err != nil {
					b.Fatal(err)
				}
			})
		}
	}
}

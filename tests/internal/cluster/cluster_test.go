package cluster

import (
	"math"
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/stat"
)

// plainScore is the definition, for the lattice in one lane of colours.
func plainScore(colours []uint64, lane, size int) (score int64) {
	seen := make([]bool, len(colours))
	for start := range colours {
		if seen[start] {
			continue
		}
		seen[start] = true
		members := []int{start}
		for next := 0; next < len(members); next++ {
			x, y := members[next]%size, members[next]/size
			for _, step := range steps {
				n := (y+step.y+size)%size*size + (x+step.x+size)%size
				if !seen[n] && (colours[n]^colours[start])>>lane&1 == 0 {
					seen[n], members = true, append(members, n)
				}
			}
		}
		if s := int64(len(members)); s <= Largest {
			score += s * s
		}
	}
	return score
}

func TestBatchesScoreAsDefined(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for _, size := range []int{19, 20, 24, 33, 64, 200, width, width + 1} {
		batch := newBatch(size)
		for _, lanes := range []int{laneCount, 5, laneCount}[:1+min(2, 100/size)] {
			for i := range batch.colours {
				// Beside coin tosses: uneven colours, and flawed chequers, stripes, tiles, nets, ladders and rings.
				x, y, rare := i%size, i/size, random.Uint64()&random.Uint64()&random.Uint64()
				patterns := []int{0, x + y, x, y, x/4 + y/4, x/3 + y/6, (x + y) / 2, x/17 + y}
				net, column, row := 1-x&y&1, min(1, 3-x%4), min(1, 3-y%4)
				patterns = append(patterns, net, net&column, net&row, net&column&row)
				batch.colours[i] = random.Uint64()<<24 | rare&0xfff000
				for lane, pattern := range patterns {
					batch.colours[i] ^= uint64(pattern&1) * 0x1001 << lane
				}
			}
			for lane, got := range batch.scores(lanes) {
				if want := plainScore(batch.colours, lane, size); got != want {
					t.Errorf("size %d, lane %d: score %d, want %d", size, lane, got, want)
				}
			}
		}
	}
}

func TestTheHighestScoreFits(t *testing.T) {
	batch := newBatch(MaxSize)
	for i := range batch.colours {
		batch.colours[i] = uint64(i%MaxSize+i/MaxSize/Largest) & 1
	}
	if got, want := batch.scores(1)[0], plainScore(batch.colours, 0, MaxSize); got != want || want < 16*MaxSize*MaxSize {
		t.Errorf("score %d, want %d", got, want)
	}
}

func TestMomentsSurviveLargeScores(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	const n, base = 1000, Largest*MaxSize*MaxSize - 1000
	tally, offsets, sum := make(Tally, TallySize), make([]float64, n), int64(0)
	for i := range offsets {
		offsets[i] = math.Floor(10 * random.ExpFloat64())
		tally.Add(base+int64(offsets[i]), i-n/2)
		sum += base + int64(offsets[i])
	}
	got, variance := tally.Moments(n), stat.Moment(2, offsets, nil)
	want := Moments{sum, stat.StdDev(offsets, nil), stat.Moment(3, offsets, nil) / math.Pow(variance, 1.5), stat.Moment(4, offsets, nil)/variance/variance - 3}
	if got.Sum != sum || !(math.Abs(got.Deviation-want.Deviation)+math.Abs(got.Skewness-want.Skewness)+math.Abs(got.Kurtosis-want.Kurtosis) < 1e-11) {
		t.Errorf("got %+v, want %+v", got, want)
	}
	bins := map[int]int64{}
	for bin, count := range tally.Bins {
		bins[bin] = count
	}
	if len(bins) != 65 || bins[-32] != 469 || bins[0] != 1 || bins[32] != 468 {
		t.Errorf("bins %v", bins)
	}
}

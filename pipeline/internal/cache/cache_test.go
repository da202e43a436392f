package cache

import (
	"bytes"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"testing"
	"time"

	"github.com/rnglab/rnglab/tests/stattest"
)

// samples are what testdata/cache/v1 holds.
var samples = []Piece{
	{Run: [idSize]byte{1}, Stamp: 1797836400e9, Fingerprint: -77, Tally: &stattest.Tally{Units: 1000, Used: 250000, Sums: []int64{511, 489}}},
	{Run: [idSize]byte{2, 255}, From: 1 << 40, Tally: &stattest.Tally{Units: 2, Used: math.MaxInt64, Sums: []int64{math.MinInt64, 0}, Series: []float64{0.1, math.Inf(1)}}},
	{Run: [idSize]byte{3}, Tally: &stattest.Tally{Units: 7, Used: 9, State: []byte("RLc1 is no record here")}},
}

func everything([idSize]byte) bool { return true }

func put(t *testing.T, dir string, pieces ...Piece) {
	t.Helper()
	s := Open(dir)
	for _, p := range pieces {
		if err := s.Put(p); err != nil {
			t.Fatal(err)
		}
	}
	if err := s.Close(); err != nil {
		t.Fatal(err)
	}
}

func TestStoredFormatStillOpens(t *testing.T) {
	if got := Open("testdata").Scan(everything); !reflect.DeepEqual(got, samples) {
		t.Errorf("got %+v", got)
	}
}

func TestScanReturnsOnlyWhatIsNewAndWanted(t *testing.T) {
	dir := t.TempDir()
	writer, reader := Open(dir), Open(dir)
	defer writer.Close()
	for _, p := range samples {
		if err := writer.Put(p); err != nil {
			t.Fatal(err)
		}
		if got := reader.Scan(everything); !reflect.DeepEqual(got, []Piece{p}) {
			t.Fatalf("got %+v, want %+v", got, p)
		}
	}
	if got := Open(dir).Scan(func(run [idSize]byte) bool { return run[0] == 2 }); !reflect.DeepEqual(got, samples[1:2]) {
		t.Errorf("got %+v", got)
	}
}

func decodeAll(data []byte) (pieces []Piece) {
	records(data, func(payload []byte) {
		if p, ok := decode(payload); ok {
			pieces = append(pieces, p)
		}
	})
	return pieces
}

func TestDamageLosesOnlyItsOwnRecord(t *testing.T) {
	var whole []byte
	var recordAt []int
	for i, p := range samples {
		whole = append(whole, encode(p)...)
		recordAt = append(recordAt, slices.Repeat([]int{i}, len(whole)-len(recordAt))...)
	}
	for at, i := range recordAt {
		flipped := bytes.Clone(whole)
		flipped[at] ^= 1 << (at % 8)
		if got := decodeAll(flipped); !reflect.DeepEqual(got, slices.Delete(slices.Clone(samples), i, i+1)) {
			t.Errorf("with byte %d changed: %+v", at, got)
		}
		if got := decodeAll(whole[:at]); !reflect.DeepEqual(got, append([]Piece(nil), samples[:i]...)) {
			t.Errorf("cut at byte %d: %+v", at, got)
		}
	}
}

func TestCompactJoinsOnlyFinishedSegments(t *testing.T) {
	dir := t.TempDir()
	for range manySegments {
		put(t, dir, samples[0])
	}
	s, past := Open(dir), time.Now().Add(-3*abandonAfter)
	for _, segment := range s.segments() {
		if err := os.Chtimes(filepath.Join(s.dir, segment.Name()), past, past); err != nil {
			t.Fatal(err)
		}
	}
	put(t, dir, samples[1])
	if err := s.Compact(); err != nil {
		t.Fatal(err)
	}
	if segments, pieces := len(s.segments()), len(s.Scan(everything)); segments != 2 || pieces != manySegments+1 {
		t.Errorf("%d pieces in %d segments", pieces, segments)
	}
}

func TestCoverIsTheBestOfAllSubsets(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	covered := func(pieces []Piece) (units int64) {
		for i, p := range pieces {
			if i > 0 && pieces[i-1].End() > p.From {
				return -1
			}
			units += p.Tally.Units
		}
		return units
	}
	for range 500 {
		var pieces []Piece
		for from := int64(0); len(pieces) < 8; from += random.Int64N(3) {
			pieces = append(pieces, Piece{From: from, Tally: &stattest.Tally{Units: 1 + random.Int64N(5)}})
		}
		best := int64(0)
		for mask := range 1 << len(pieces) {
			var subset []Piece
			for i, p := range pieces {
				if mask>>i&1 == 1 {
					subset = append(subset, p)
				}
			}
			best = max(best, covered(subset))
		}
		if got := covered(Cover(pieces)); got != best {
			t.Fatalf("covered %d units, and %d can be", got, best)
		}
	}
}

func TestCoverPrefersTheNewerOfTwins(t *testing.T) {
	tally := &stattest.Tally{Units: 5}
	if got := Cover([]Piece{{Stamp: 1, Tally: tally}, {Stamp: 3, Tally: tally}, {Stamp: 2, Tally: tally}}); len(got) != 1 || got[0].Stamp != 3 {
		t.Errorf("got %+v", got)
	}
}

// Scan gathers what Visit hands over.
func (s *Store) Scan(wanted func(run [idSize]byte) bool) (pieces []Piece) {
	s.Visit(wanted, func(p Piece) { pieces = append(pieces, p) })
	return pieces
}

package stream

import (
	"context"
	"math"
	"strings"
	"testing"
)

// counter yields seed·10⁹ + its position, and counts what it had to draw.
type counter struct {
	next  uint64
	drawn *int
}

func (c *counter) Fill(dst []uint64) (int, error) {
	for i := range dst {
		dst[i], c.next = c.next, c.next+1
	}
	*c.drawn += len(dst)
	return len(dst), nil
}

func counting(drawn *int) *Generator {
	return &Generator{Range: Bits(64), Cost: 1, Open: func(_ context.Context, s Start) (Source, error) {
		return &counter{uint64(s.Seed) * 1e9, drawn}, nil
	}}
}

func TestEachSplitGivesTheNumbersThatItSays(t *testing.T) {
	const streams, length = 5, 37
	for split, want := range map[Split]func(i, n uint64) uint64{
		{}:                                   func(i, n uint64) uint64 { return (7+i)*1e9 + n },
		{Stride: 10, Skip: 3}:                func(i, n uint64) uint64 { return (7+10*i)*1e9 + 3 + n },
		{By: ByBlock, Stride: 100, Skip: 3}:  func(i, n uint64) uint64 { return 7e9 + 100*i + 3 + n },
		{By: ByLeapfrog}:                     func(i, n uint64) uint64 { return 7e9 + i + streams*n },
		{By: ByLeapfrog, Stride: 8, Skip: 3}: func(i, n uint64) uint64 { return 7e9 + i + 8*(3+n) },
	} {
		open, done := split.Opener(counting(new(int)), Start{Seed: 7}, streams, length)
		for _, i := range []int64{0, 1, 2, 4, 3, 0} {
			source, err := open(t.Context(), i)
			if err != nil {
				t.Fatal(err)
			}
			got := make([]uint64, length)
			if _, err := source.Fill(got); err != nil || Close(source) != nil {
				t.Fatal(err)
			}
			for n, x := range got {
				if x != want(uint64(i), uint64(n)) {
					t.Fatalf("%+v: stream %d is %v", split, i, got)
				}
			}
		}
		done()
	}
}

func TestBlocksDrawWhatTheyDropOnce(t *testing.T) {
	var drawn int
	open, done := Split{By: ByBlock, Stride: 1000}.Opener(counting(&drawn), Start{}, 100, 10)
	defer done()
	for i := range int64(100) {
		source, _ := open(t.Context(), i)
		_ = Close(source)
	}
	if drawn != 99_000 {
		t.Errorf("drew %d numbers", drawn)
	}
}

func TestSplitsThatCannotBeAreRefused(t *testing.T) {
	g := counting(new(int))
	for split, want := range map[Split]string{
		{By: ByBlock, Stride: 999}:     "shorter than the 1000",
		{By: ByBlock, Stride: 1 << 40}: "cannot jump",
		{By: ByLeapfrog, Stride: 3}:    "only so many streams",
		{By: ByLeapfrog, Stride: 1e12}: "takes too long",
	} {
		if err := split.Check(g, 4, 1000); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%+v: %v", split, err)
		}
	}
	if _, err := (Split{Stride: math.MaxInt64}).Seed(g, 1, 1); err == nil {
		t.Error("a seed overflows")
	}
}

package tests

import (
	"errors"
	"math"

	"github.com/rnglab/rnglab/generators/param"
	"github.com/rnglab/rnglab/generators/stream"
	"github.com/rnglab/rnglab/internal/kernel"
	"github.com/rnglab/rnglab/tests/internal/stat"
	"github.com/rnglab/rnglab/tests/internal/toss"
	"github.com/rnglab/rnglab/tests/stattest"
	"github.com/rnglab/rnglab/tests/table"
)

// hullTest is Ziff's walk, which traces the hull of a critical percolation cluster
// from a corner of a square. By symmetry it reaches each far side equally often.
var hullTest = &stattest.Test{
	Name:    "hull",
	Help:    "does a walk that never retraces its path reach each far side of a square equally often?",
	Harm:    "percolation hulls and self-avoiding walks lean to one side",
	Version: 1,
	Params: []param.Decl{
		{Name: "size", Kind: param.Int, Default: int64(512), Min: 2, Max: 4096, Help: "the side L of the square"},
		{Name: "samples", Kind: param.Int, Default: int64(1e4), Min: 1, Max: 1e11, Help: "how many walks"},
	},
	Columns: []table.Column{
		{Name: "top", Type: table.Int, Help: "walks that end at y = L"},
		{Name: "right", Type: table.Int, Help: "walks that end at x = L"},
		chiSquareColumn("(top − right)²/(top + right), with 1 degree of freedom", nblockOnset),
	},
	Battery:  trials(stattest.Trial{Params: param.Values{"size": 128}, Numbers: budget(0, 2e7), Least: 1000}),
	Quorum:   stattest.MostSeeds,
	Plan:     planHull,
	Count:    countHulls,
	Evaluate: evaluateHulls,
	Noise:    chiSquareNoise(nblockOnset),
}

func planHull(p param.Values, g *stream.Generator) (stattest.Plan, error) {
	if g.Range.Max == 0 {
		return stattest.Plan{}, errors.New("the stream is too coarse: a turn needs two values, and M is 1")
	}
	size := float64(p.Int("size"))
	// An odd M favours left turns by 1/2M, and about L^(3/4) turns decide a walk.
	if g.Range.Max%2 == 0 {
		if err := checkRounding(math.Pow(size, 0.75)/g.Range.Float(), p, g, "is odd"); err != nil {
			return stattest.Plan{}, err
		}
	}
	return stattest.Plan{Units: p.Int("samples"), PerUnit: int64(math.Ceil(0.33 * math.Pow(size, 1.75))), Serial: true, Cost: kernel.Cost(7, 4, 4)}, nil
}

// A site of a hullSquare holds a mark, plus 1 if a walk turns left there. A mark
// below the walk's own is an earlier walk's, which saves clearing the square.
const (
	lastWalkMark = 250
	wallMark     = 252
	topMark      = kernel.HullEnd
	rightMark    = 255
)

// A hullSquare has the sites with x + y even, at (y·width + x)/2 after a margin.
type hullSquare struct {
	kernel.Hull
	size, width int // width is odd, so that x + y is even where y·width + x is
	tosser      *toss.Tosser
}

func (s *hullSquare) place(x, y int) int { return s.width + (y*s.width+x)/2 }

func (s *hullSquare) clear() {
	clear(s.Sites)
	set := func(x, y int, mark uint8) {
		if (x+y)%2 == 0 {
			s.Sites[s.place(x, y)] = mark
		}
	}
	for i := range s.size {
		set(0, i, wallMark)
		set(i, 0, wallMark+1)
		set(i, s.size, topMark)
		set(s.size, i, rightMark)
	}
	s.Mark = 0
}

// walk returns the mark of the side that it reaches. To keep off its own path, a
// walk that comes back to a site must turn as it did before.
func (s *hullSquare) walk() (uint8, error) {
	if s.Mark == lastWalkMark {
		s.clear()
	}
	s.Mark, s.At, s.Flips = s.Mark+2, s.place(1, 1), 0
	for {
		kernel.Trace(&s.Hull)
		for axis := range 2 {
			switch site := s.Sites[s.At]; {
			case site >= topMark:
				return site, nil
			case int(site) < s.Mark:
				left, err := s.tosser.Toss()
				if err != nil {
					return 0, err
				}
				s.Sites[s.At] = uint8(s.Mark) | left
			}
			s.Step(axis)
		}
	}
}

func countHulls(r *stream.Reader, p param.Values, units int64, t *stattest.Tally) error {
	size := int(p.Int("size"))
	s := &hullSquare{size: size, width: (size + 1) | 1}
	s.Sites, s.Mark = make([]uint8, s.place(size, size)+s.width), lastWalkMark
	s.Steps = [2]int{s.place(0, 0) - s.place(-1, 1), s.place(0, 0) - s.place(1, 1)}
	s.tosser = toss.New(r, r.Range.Max/2+1, &s.Coins)
	defer s.tosser.Close()
	sums := t.Grow(2)
	for range units {
		side, err := s.walk()
		if err != nil {
			return err
		}
		sums[side-topMark]++
	}
	return nil
}

func evaluateHulls(_ param.Values, _ *stream.Generator, t *stattest.Tally) *stattest.Outcome {
	row := evenCountsRow(nblockOnset, []string{"top", "right"}, t)
	excess := math.Abs(float64(t.Sums[0] - t.Sums[1]))
	row.LogP = stat.LogNormalBoth(max(0, excess-1) / math.Sqrt(float64(t.Units))) // less half a step, as walks are few
	return &stattest.Outcome{Rows: []stattest.Row{row}}
}

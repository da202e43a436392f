package tests

import (
	"fmt"
	"math"

	"github.com/rnglab/rnglab/generators/param"
	"github.com/rnglab/rnglab/generators/stream"
	"github.com/rnglab/rnglab/internal/number"
	"github.com/rnglab/rnglab/tests/internal/keys"
	"github.com/rnglab/rnglab/tests/stattest"
	"github.com/rnglab/rnglab/tests/table"
)

// collisionTest throws points into far more cells than there are points. Too many meet if
// the generator has few values to give, and too few if it permutes its words.
var collisionTest = &stattest.Test{
	Name:    "collision",
	Help:    "do points made of successive numbers fall in the same small cell as often as they should?",
	Harm:    "rare coincidences, such as two draws of one value, come at the wrong rate",
	Version: 1,
	Params: []param.Decl{
		{Name: "dimension", Default: int64(2), Min: 1, Max: 64, Help: "the numbers in a point"},
		{Name: "cells", Default: int64(1 << 16), Min: 2, Max: 1 << 62, Help: "the equal parts of the range along each axis"},
		{Name: "samples", Default: int64(1 << 20), Min: 50, Max: mostKeys, Help: "the points in one repeat"},
		repeatsParam(1),
	},
	Columns: poissonColumns("points that fall in a cell that has one already"),
	Battery: func(g *stream.Generator) (trials []stattest.Trial) {
		add := func(dimension, cells int64, points stattest.Budget) {
			cells = resolution(g, cells)
			for math.Pow(float64(cells), float64(dimension+1)) <= 1<<40 && math.Pow(float64(cells), float64(dimension)) < 1<<20 {
				dimension++
			}
			trials = append(trials, stattest.Trial{Params: param.Values{"dimension": dimension, "cells": cells}, Numbers: times(points, dimension), Least: 200})
		}
		add(1, 1<<40, stattest.Budget{Express: 6e5, Quick: 2e6, Standard: 1e7, Deep: mostKeys})
		add(2, 1<<18, stattest.Budget{Quick: 2e6, Standard: 1e7, Deep: mostKeys})
		return trials
	},
	Explain: func(own, _ table.Rows) table.Finding {
		f := explainReach(own, nil)
		if r := own.With("rejected", true).With("dimension", int64(1)).First(); r.Has("found") {
			f.Says = fmt.Sprintf("has %s in %s numbers, where chance gives about %s", number.Count(int(r.Int("found")), "repeated value"),
				number.Short(r.Real("samples")*r.Real("repeats")), number.Typed.Short(r.Real("expected"), 2))
		}
		return f
	},
	Quorum: stattest.EverySeed,
	Plan:   planCollisions,
	Count:  byWord(countCollisions[uint32], countCollisions[uint64]),
	Evaluate: func(p param.Values, g *stream.Generator, t *stattest.Tally) *stattest.Outcome {
		// Of n points in k cells, n − k + k(1 − 1/k)ⁿ collide. Their variance is a little under a Poisson variable's.
		n, chance, expected := float64(p.Int("samples")), meetingChance(p, g.Range), 0.0
		for j, term := 2.0, n*(n-1)/2*chance; j < 12; j++ {
			expected, term = expected+term, -term*(n-j)/(j+1)*chance
		}
		return only(poissonRow(t.Sums[0], float64(t.Units)*expected, true))
	},
}

// meetingChance is that of two points falling in one cell. Some cells have a value more than the others.
func meetingChance(p param.Values, r stream.Range) float64 {
	cells := uint64(p.Int("cells"))
	share, mean := float64((r.Max%cells+1)%cells)/float64(cells), r.Float()/float64(cells)
	return math.Pow((1+share*(1-share)/(mean*mean))/float64(cells), float64(p.Int("dimension")))
}

func planCollisions(p param.Values, g *stream.Generator) (stattest.Plan, error) {
	samples, dimension := p.Int("samples"), p.Int("dimension")
	err := checkCells(p.Int("cells"), g)
	switch {
	case err != nil:
	case float64(dimension)*math.Log2(float64(p.Int("cells"))) > 64:
		err = param.Errorf("dimension", "cells^dimension must be at most 2^64")
	case float64(samples)*meetingChance(p, g.Range) > 1.0/64:
		err = param.Errorf("samples", "must be at most a 64th of the cells, which is %.0f", 1/meetingChance(p, g.Range)/64)
	}
	return stattest.Plan{Units: p.Int("repeats"), PerUnit: samples * dimension, Cost: 1 + 8/float64(dimension)}, err
}

func countCollisions[W stream.Word](r *stream.Reader, p param.Values, units int64, t *stattest.Tally) error {
	samples, dimension := int(p.Int("samples")), int(p.Int("dimension"))
	all := borrowKeys(2 * samples)
	defer keyPool.Put(all)
	points, scratch := (*all)[:samples], (*all)[samples:]
	for range units {
		err := eachTuples(r, samples, dimension, func(first int, numbers []W) {
			joinCells(points[first:], numbers, r.Range, uint64(p.Int("cells")), dimension)
		})
		if err != nil {
			return err
		}
		t.Grow(1)[0] += keys.Repeats(points, scratch)
	}
	return nil
}

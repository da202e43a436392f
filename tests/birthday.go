package tests

import (
	"math"

	"github.com/rnglab/rnglab/generators/param"
	"github.com/rnglab/rnglab/generators/stream"
	"github.com/rnglab/rnglab/tests/internal/keys"
	"github.com/rnglab/rnglab/tests/stattest"
)

// birthdayTest is Marsaglia's birthday spacings. Points on a lattice have few distinct
// differences, so too many of the spacings between them are equal. Its Sums are those of each window.
var birthdayTest = &stattest.Test{
	Name:    "birthday",
	Help:    "do points made of a few bits of successive numbers lie on a lattice?",
	Harm:    "points in several dimensions lie on a lattice, which biases integrals and anything that is sensitive to near neighbours",
	Version: 1,
	Params: []param.Decl{
		stattest.Bits,
		{Name: "dimension", Default: int64(4), Min: 1, Max: 64, Help: "the numbers in a point"},
		{Name: "width", Default: int64(8), Min: 1, Max: 64, Help: "the bits read from each"},
		{Name: "stride", Default: int64(1), Min: 1, Max: 1 << 16, Help: "read the first of every so many numbers"},
		{Name: "samples", Default: int64(4096), Min: 50, Max: mostKeys, Help: "the points in one repeat"},
		repeatsParam(100),
	},
	Columns: poissonColumns("spacings that equal another, less one of each size"),
	Battery: birthdayTrials,
	Explain: explainReach,
	Quorum:  stattest.EverySeed,
	Window:  windowWidth,
	Plan:    planBirthdays,
	Count:   byWord(countBirthdays[uint32], countBirthdays[uint64]),
	Evaluate: func(p param.Values, _ *stream.Generator, t *stattest.Tally) *stattest.Outcome {
		outcome := new(stattest.Outcome)
		for i, bit := range p.Ints("bits") {
			outcome.Rows = append(outcome.Rows, poissonRow(t.Sums[i], float64(t.Units)*equalSpacings(p), false))
			outcome.Rows[i].Bit = bit
		}
		return outcome
	},
}

// mostKeys bounds the memory of a run to 540 MB.
const mostKeys = 1 << 25

// equalSpacings is their mean in one repeat. The true one is a little less, which errs on the safe side.
func equalSpacings(p param.Values) float64 {
	return math.Pow(float64(p.Int("samples")), 3) / math.Ldexp(4, int(p.Int("dimension")*p.Int("width")))
}

// birthdayTrials have about as many points as make a few spacings equal by chance.
func birthdayTrials(g *stream.Generator) (trials []stattest.Trial) {
	word := int64(g.Range.Width())
	// Given points, the trial has so many in each of size repeats; else it has size points.
	add := func(low bool, dimension, width, stride, points int64, size stattest.Budget) {
		numbers := times(size, dimension*stride*max(points, 1))
		// Wide windows are uneven where the bits were cut from another range.
		if most := max(word-4, min(word, 8)); width > most {
			dimension, width = dimension*width/most, most
		}
		t := stattest.Trial{
			Params:  param.Values{"bits": []int64{1}, "dimension": dimension, "width": width, "stride": stride, "samples": points, "repeats": int64(1)},
			Numbers: numbers, Size: "repeats",
		}
		if low {
			t.Params["bits"] = []int64{word - width + 1}
		}
		if points == 0 {
			t.Size, t.Least = "samples", 200
		}
		trials = append(trials, t)
	}
	const top, low = false, true
	add(low, 8, 4, 128, 4096, stattest.Budget{Express: 1, Quick: 2, Standard: 30, Deep: 400})
	add(top, 3, 18, 1, 0, stattest.Budget{Express: 5e5})
	add(low, 4, 12, 1, 0, stattest.Budget{Express: 1e5})
	add(top, 3, 21, 1, 0, stattest.Budget{Quick: 5.3e6, Standard: 1e7, Deep: mostKeys})
	add(low, 4, 16, 1, 0, stattest.Budget{Quick: 2.5e6, Standard: 1e7, Deep: mostKeys})
	add(top, 8, 8, 1, 0, stattest.Budget{Standard: 1e7, Deep: mostKeys})
	return trials
}

func planBirthdays(p param.Values, g *stream.Generator) (stattest.Plan, error) {
	samples, windows, numbers := p.Int("samples"), int64(len(p.Ints("bits"))), p.Int("dimension")*p.Int("stride")
	err := checkWindows(p, g)
	switch {
	case err != nil:
	case p.Int("dimension")*p.Int("width") > 64:
		err = param.Errorf("dimension", "dimension × width is %d bits, and a point has at most 64", p.Int("dimension")*p.Int("width"))
	case samples*windows > mostKeys:
		err = param.Errorf("samples", "at most %d points fit in memory for each of %d windows", mostKeys/windows, windows)
	case equalSpacings(p) > float64(samples)/100:
		err = param.Errorf("samples", "are so many that %.3g spacings would be equal by chance; take fewer, or more bits to a point", equalSpacings(p))
	case float64(samples*numbers)*float64(p.Int("repeats")) > mostDrawn:
		err = param.Errorf("repeats", "the run would draw more numbers than can be counted (4e18)")
	}
	return stattest.Plan{Units: p.Int("repeats"), PerUnit: samples * numbers, Cost: 0.1 + float64(windows)*(20+float64(p.Int("dimension")))/float64(numbers)}, err
}

func countBirthdays[W stream.Word](r *stream.Reader, p param.Values, units int64, t *stattest.Tally) error {
	samples, bits, dimension, width, stride := int(p.Int("samples")), p.Ints("bits"), int(p.Int("dimension")), p.Int("width"), int(p.Int("stride"))
	all, sums := borrowKeys(samples*(len(bits)+1)), t.Grow(len(bits))
	defer keyPool.Put(all)
	scratch := (*all)[samples*len(bits):]
	for range units {
		err := eachTuples(r, samples, dimension*stride, func(first int, numbers []W) {
			for i, bit := range bits {
				joinWindows((*all)[i*samples+first:], numbers, newWindow(r.Range, bit, width), uint(width), dimension, stride)
			}
		})
		if err != nil {
			return err
		}
		for i := range bits {
			points := (*all)[i*samples:][:samples]
			keys.Sort(points, scratch, dimension*int(width))
			for j := range points[1:] {
				points[j] = points[j+1] - points[j]
			}
			sums[i] += keys.Repeats(points[:samples-1], scratch)
		}
	}
	return nil
}

func joinWindows[W stream.Word](points []uint64, numbers []W, w window, width uint, dimension, stride int) {
	for i, at := 0, 0; at < len(numbers); i++ {
		var point uint64
		for range dimension {
			point, at = point<<(width&63)|w.of(uint64(numbers[at])), at+stride
		}
		points[i] = point
	}
}

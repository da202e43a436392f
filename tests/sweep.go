package tests

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/rnglab/rnglab/generators/param"
	"github.com/rnglab/rnglab/tests/internal/stat"
	"github.com/rnglab/rnglab/tests/stattest"
	"github.com/rnglab/rnglab/tests/table"
)

// This file holds what walk and nblock share. Both cut a stream into samples of
// one length, and judge the counts of the samples' outcomes by χ².

const (
	longestSample = 1e9
	mostDrawn     = 4e18 // leaves an int64 room to spare
)

func sweepParams(sample string) []param.Decl {
	return []param.Decl{
		{Name: "length", Kind: param.Int, Default: int64(1000), Min: 1, Max: longestSample, Help: "the numbers in one " + sample},
		{Name: "samples", Kind: param.Int, Default: int64(1e6), Min: 1, Max: 1e15, Help: "how many " + sample + "s"},
	}
}

func planSweep(p param.Values, costPerNumber, costPerSample float64) (stattest.Plan, error) {
	length, samples := p.Int("length"), p.Int("samples")
	if samples > mostDrawn/length {
		return stattest.Plan{}, param.Errorf("samples", "%d samples of length %d are more numbers than can be counted (4e18)", samples, length)
	}
	return stattest.Plan{Units: samples, PerUnit: length, Cost: costPerNumber + costPerSample/float64(length)}, nil
}

// A sweep is one pass over a stream on behalf of many parts, each of which has
// a counter of type C while its samples go by.
type sweep[C any] struct {
	start func(p param.Values) C
	// feed gives from one to most numbers to each counter, and returns how many.
	feed func(counters []C, most int64) (int64, error)
	sums func(counter *C, t *stattest.Tally)
}

// feedsBetweenTallies keeps the upkeep of tallies small beside the counting.
const feedsBetweenTallies = 256

func partEnd(part stattest.Part) int64 { return part.Skip + part.Units*part.Params.Int("length") }

func (s sweep[C]) run(parts []stattest.Part) error {
	type span struct {
		stattest.Part
		length, end int64
	}
	var (
		waiting, open []span
		counters      []C // of the open spans
		position      int64
	)
	for _, part := range parts {
		waiting = append(waiting, span{part, part.Params.Int("length"), partEnd(part)})
	}
	slices.SortFunc(waiting, func(a, b span) int { return cmp.Compare(a.Skip, b.Skip) })
	tally := func(i int) {
		t := open[i].Tally
		t.Units = (position - open[i].Skip) / open[i].length
		t.Used = t.Units * open[i].length
		s.sums(&counters[i], t)
	}

	for feeds := 0; len(waiting)+len(open) > 0; {
		for ; len(waiting) > 0 && waiting[0].Skip == position; waiting = waiting[1:] {
			open, counters = append(open, waiting[0]), append(counters, s.start(waiting[0].Params))
		}
		// The counters stay the same up to the next start or end of a part.
		change := int64(math.MaxInt64)
		if len(waiting) > 0 {
			change = waiting[0].Skip
		}
		for i := range open {
			change = min(change, open[i].end)
		}
		for position < change {
			n, err := s.feed(counters, change-position)
			position += n
			if feeds++; feeds%feedsBetweenTallies == 0 || err != nil {
				for i := range open {
					tally(i)
				}
			}
			if err != nil {
				return err
			}
		}
		for i := len(open) - 1; i >= 0; i-- {
			if last := len(open) - 1; open[i].end == position {
				tally(i)
				open[i], counters[i] = open[last], counters[last]
				open, counters = open[:last], counters[:last]
			}
		}
	}
	return nil
}

// evenCountsRow judges counts that should be equal, by the onset's χ².
//
// If every sample was dropped there is no χ², and the p-value is a bound on the
// chance of that: neither test drops a sample more often than not.
func evenCountsRow(onset *stattest.Onset, names []string, t *stattest.Tally) stattest.Row {
	row := stattest.Row{Values: map[string]any{}}
	counts := t.Sums[:len(names)]
	var total int64
	for i, name := range names {
		row.Values[name] = counts[i]
		total += counts[i]
	}
	if total == 0 {
		row.LogP = -math.Ln2 * float64(t.Units)
		row.Rejected = row.LogP < math.Log(0.05)
		return row
	}
	var squares float64
	cells := int64(len(counts))
	for _, count := range counts {
		excess := float64(cells*count - total)
		squares += float64(excess * excess)
	}
	chi2 := squares / float64(cells*total)
	row.Values[onset.Column] = chi2
	row.LogP = stat.LogChiSquareUpper(chi2, float64(onset.Freedom))
	row.Rejected = chi2 > onset.Critical
	return row
}

func chiSquareColumn(help string, onset *stattest.Onset) table.Column {
	accepted := &table.Band{Low: math.Inf(-1), High: onset.Critical, Label: fmt.Sprint("threshold ", onset.Critical)}
	return table.Column{Name: onset.Column, Type: table.Real, Help: help, Role: table.Statistic, Label: "χ²", Floor: 0.1, Accepted: accepted}
}

// chiSquareNoise gives the deviation of a noncentral χ² from its mean.
func chiSquareNoise(onset *stattest.Onset) map[string]func(float64, param.Values) float64 {
	freedom := float64(onset.Freedom)
	return map[string]func(float64, param.Values) float64{
		onset.Column: func(mean float64, _ param.Values) float64 { return math.Sqrt(4*max(mean, freedom) - 2*freedom) },
	}
}

package tests

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/rnglab/rnglab/generators/param"
	"github.com/rnglab/rnglab/generators/stream"
	"github.com/rnglab/rnglab/internal/gf2"
	"github.com/rnglab/rnglab/tests/stattest"
	"github.com/rnglab/rnglab/tests/table"
)

// wideRankTest makes one matrix over GF(2), with a column for each bit of a few successive
// numbers and one of ones, and looks for columns that sum to zero. Its Sums are, for each bit,
// the columns of the shortest such sum that it takes part in, if any.
var wideRankTest = &stattest.Test{
	Name:    "wide_rank",
	Help:    "are the bits of one number, or of a few in a row, tied to each other by xor?",
	Harm:    "the numbers take only a fraction of the values, or of the sequences, that they should",
	Version: 1,
	Params: []param.Decl{
		stattest.Bits,
		{Name: "span", Default: int64(16), Min: 1, Max: 4096, Help: "the successive numbers in a row of the matrix"},
	},
	Columns: []table.Column{
		{Name: "terms", Type: table.Int, Help: "how many bits are in the shortest relation found for this one; null if it is free", Role: table.Statistic, Floor: 1},
		{Name: "reach", Type: table.Int, Help: "how many successive numbers that relation spans"},
		{Name: "partner", Type: table.Int, Help: "the other bit, if the relation has two"},
	},
	Battery: func(g *stream.Generator) []stattest.Trial {
		numbers := func(columns float64) float64 { return columns * (columns + 2*spareRows) / float64(g.Range.Width()) }
		return []stattest.Trial{{Numbers: stattest.Budget{Express: numbers(1024), Quick: numbers(2048), Standard: numbers(4096), Deep: numbers(12_000)}, Size: "span"}}
	},
	Explain: explainWideRank,
	Quorum:  stattest.EverySeed,
	Window:  func(param.Values) int { return 1 },
	Plan: func(p param.Values, _ *stream.Generator) (stattest.Plan, error) {
		span, bits := p.Int("span"), int64(len(p.Ints("bits")))
		if bits == 0 || span*bits > mostColumns {
			return stattest.Plan{}, param.Errorf("span", "span × bits must be from 1 to %d, not %d", mostColumns, span*bits)
		}
		return stattest.Plan{Units: 1, PerUnit: span * (span*bits + 1 + spareRows), Cost: float64(bits) * (2 + float64(span*bits)/400)}, nil
	},
	Count:    countRelations,
	Evaluate: evaluateRelations,
}

const (
	// spareRows is how many more rows than columns there are. Some sum is zero less than once in 2^spareRows.
	spareRows   = 100
	mostColumns = 1 << 14
)

func countRelations(r *stream.Reader, p param.Values, _ int64, t *stattest.Tally) error {
	span, bits := int(p.Int("span")), p.Ints("bits")
	numbers := make([]uint64, span*(span*len(bits)+1+spareRows))
	if err := stream.ReadFull(r, numbers); err != nil {
		return err
	}
	columns := [][]uint64{bitPlane(slices.Repeat([]uint64{1}, len(numbers)/span), window{mask: 1}, 1)}
	for place := range span {
		for _, bit := range bits {
			columns = append(columns, bitPlane(numbers[place:], newWindow(r.Range, bit, 1), span))
		}
	}
	sums := t.Grow(3 * len(bits))
	for _, relation := range gf2.Relations(columns) {
		relation = slices.DeleteFunc(relation, func(column int) bool { return column == 0 })
		first, last := relation[0]-1, relation[len(relation)-1]-1
		reach, terms := int64(last/len(bits)-first/len(bits)+1), int64(len(relation))
		for _, column := range relation {
			if own := sums[(column-1)%len(bits)*3:]; own[0] == 0 || slices.Compare([]int64{reach, terms}, own[:2]) < 0 {
				own[0], own[1], own[2] = reach, terms, bits[(first+last-(column-1))%len(bits)]
			}
		}
	}
	return nil
}

func evaluateRelations(p param.Values, _ *stream.Generator, t *stattest.Tally) *stattest.Outcome {
	outcome := new(stattest.Outcome)
	for i, bit := range p.Ints("bits") {
		row := stattest.Row{Bit: bit}
		if reach, terms := t.Sums[3*i], t.Sums[3*i+1]; terms > 0 {
			row = stattest.Row{Bit: bit, Values: map[string]any{"reach": reach, "terms": terms}, LogP: -spareRows * math.Ln2, Rejected: true}
			if terms == 2 {
				row.Values["partner"] = t.Sums[3*i+2]
			}
		}
		outcome.Rows = append(outcome.Rows, row)
	}
	return outcome
}

func explainWideRank(own, _ table.Rows) (f table.Finding) {
	within := own.With("reach", int64(1))
	var ties []string
	var later, earlier table.Rows
	pairs := within.Where(func(r table.Row) bool { return r.Int("terms") == 2 && r.Int("partner") < r.Int("bit") })
	for _, seeds := range pairs.Groups("bit") {
		r := seeds[0]
		ties = append(ties, fmt.Sprintf("bit %d to bit %d", r.Int("bit"), r.Int("partner")))
		later, earlier = append(later, r), append(earlier, own.With("bit", r.Int("partner"))...)
	}
	if len(ties) > 3 {
		ties = []string{bitsInWords(later) + " to " + bitsInWords(earlier)}
	}
	if many := within.Where(func(r table.Row) bool { return r.Int("terms") > 2 }); many != nil {
		ties = append(ties, bitsInWords(many)+" by xors of three or more")
	}
	across := own.Where(func(r table.Row) bool { return r.Int("reach") > 1 })
	if f.Tied = across != nil; ties != nil {
		f.Says = "has bits that are tied to each other within each number: " + strings.Join(ties, ", ")
	} else if r := across.Where(func(r table.Row) bool { return r.Int("terms") == 2 && r.Int("partner") != r.Int("bit") }).First(); r.Has("partner") {
		f.Says = fmt.Sprintf("has bits that are tied to each other across numbers: bits %d and %d, of numbers %d apart", r.Int("bit"), r.Int("partner"), r.Int("reach")-1)
	}
	return f
}

package tests

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/rnglab/rnglab/generators/param"
	"github.com/rnglab/rnglab/generators/stream"
	"github.com/rnglab/rnglab/internal/gf2"
	"github.com/rnglab/rnglab/internal/number"
	"github.com/rnglab/rnglab/tests/stattest"
	"github.com/rnglab/rnglab/tests/table"
)

// linearTest finds the shortest recurrence over GF(2) that each bit obeys. Its Sums
// are each bit's complexity, and then the lags of the first linear bit, if they are few.
var linearTest = &stattest.Test{
	Name:    "linear_complexity",
	Help:    "does a bit follow from its own earlier values by xor?",
	Harm:    "whatever builds on parities of these bits, or on long stretches of them, sees a pattern",
	Version: 1,
	Params: []param.Decl{
		stattest.Bits,
		{Name: "samples", Default: int64(50_000), Min: 200, Max: 2e6, Help: "how many bits in a row; it finds degrees to just under half of that"},
		{Name: "stride", Default: int64(1), Min: 1, Max: 16, Help: "deal the numbers into so many sequences and take the simplest, as for long words saved in halves"},
		{Name: "tolerance", Default: int64(10_000), Min: 1, Help: "a linear bit of a higher degree than this is reported, but not rejected"},
	},
	Columns: []table.Column{
		{Name: "complexity", Type: table.Int, Help: "the length of the bit's shortest recurrence; about samples/2 if it is sound", Role: table.Statistic},
		{Name: "degree", Type: table.Int, Help: "the same if the bit is linear, and else null"},
		{Name: "lags", Type: table.Text, Help: "of that recurrence, for the first linear bit and up to eight lags"},
	},
	Battery: func(g *stream.Generator) []stattest.Trial {
		width := int64(g.Range.Width())
		ends := slices.Compact([]int64{1, width})
		return []stattest.Trial{
			{Params: param.Values{"bits": slices.Compact([]int64{1, (width + 1) / 2, max(1, width-1), width})}, Numbers: stattest.Budget{Express: 20_200}, Least: 200},
			{Params: param.Values{"bits": ends}, Numbers: stattest.Budget{Express: 40_000, Quick: 100_000, Standard: 200_000, Deep: 1e6}, Least: 40_000},
			{Params: param.Values{"bits": []int64{width}, "stride": int64(2)}, Numbers: stattest.Budget{Express: 4000, Quick: 40_400, Standard: 40_400, Deep: 40_400}, Least: 200},
			{Numbers: stattest.Budget{Quick: 20_200, Standard: 50_000, Deep: 200_000}, Least: 200},
		}
	},
	Explain: explainLinear,
	Quorum:  stattest.EverySeed,
	Window:  func(param.Values) int { return 1 },
	Plan: func(p param.Values, _ *stream.Generator) (stattest.Plan, error) {
		samples := p.Int("samples")
		return stattest.Plan{Units: 1, PerUnit: samples * p.Int("stride"), Cost: float64(len(p.Ints("bits"))) * (2 + float64(samples)/400)}, nil
	},
	Count:    countLinear,
	Evaluate: evaluateLinear,
}

const (
	// linearMargin is how far under samples/2 a complexity makes a bit linear: once in 2⁶⁴ by chance.
	linearMargin = 32
	mostLags     = 8
)

func isLinear(complexity, samples int64) bool { return complexity <= samples/2-linearMargin }

// bitPlane packs one bit of every step-th number, the first lowest.
func bitPlane(numbers []uint64, w window, step int) []uint64 {
	words := make([]uint64, (len(numbers)-1)/step/64+1)
	for i := 0; i*step < len(numbers); i++ {
		words[i/64] |= w.of(numbers[i*step]) << (i % 64)
	}
	return words
}

func countLinear(r *stream.Reader, p param.Values, _ int64, t *stattest.Tally) error {
	samples, stride, bits := int(p.Int("samples")), int(p.Int("stride")), p.Ints("bits")
	numbers := make([]uint64, samples*stride)
	if err := stream.ReadFull(r, numbers); err != nil {
		return err
	}
	found := stride > 1
	for i, bit := range bits {
		w, degree := newWindow(r.Range, bit, 1), samples
		for phase := range stride {
			degree = min(degree, gf2.Complexity(bitPlane(numbers[phase:], w, stride), samples))
		}
		if t.Grow(len(bits))[i] = int64(degree); found || !isLinear(int64(degree), int64(samples)) || int64(degree) > p.Int("tolerance") {
			continue
		}
		sequence := make([]byte, 2*degree)
		for j := range sequence {
			sequence[j] = byte(w.of(numbers[j]))
		}
		found = true
		if lags := gf2.Shortest(sequence).Lags(); len(lags) <= mostLags {
			for _, lag := range lags {
				t.Sums = append(t.Sums, int64(lag))
			}
		}
	}
	return nil
}

// evaluateLinear rests on Rueppel's count: (2^(2d+1) + 1)/3 of the 2ⁿ sequences have a complexity of at most d, up to n/2.
func evaluateLinear(p param.Values, _ *stream.Generator, t *stattest.Tally) *stattest.Outcome {
	outcome, samples, lags := new(stattest.Outcome), p.Int("samples"), t.Sums[len(p.Ints("bits")):]
	for i, bit := range p.Ints("bits") {
		complexity := t.Sums[i]
		row, tolerated := stattest.Row{Bit: bit, Values: map[string]any{"complexity": complexity}}, complexity > p.Int("tolerance")
		if 2*complexity <= samples && !tolerated {
			row.LogP = float64(2*complexity+1-samples)*math.Ln2 + math.Log((1+math.Ldexp(1, -int(2*complexity+1)))/3)
			row.LogP = min(0, row.LogP+math.Log(float64(p.Int("stride"))))
		}
		if isLinear(complexity, samples) {
			if row.Values["degree"], row.Rejected = complexity, !tolerated; len(lags) > 0 && !tolerated {
				row.Values["lags"], lags = strings.Trim(fmt.Sprint(lags), "[]"), nil
			}
		}
		outcome.Rows = append(outcome.Rows, row)
	}
	return outcome
}

func explainLinear(own, _ table.Rows) (f table.Finding) {
	// A bit that never varies, or takes turns, is plainer in other words.
	linear := own.Where(func(r table.Row) bool { return r.Int("degree") > 1 })
	if rejected := linear.With("rejected", true); rejected != nil {
		linear = rejected
	}
	where := ""
	if plain := linear.With("stride", int64(1)); plain != nil {
		linear, own = plain, own.With("stride", int64(1))
	} else if linear != nil {
		where = fmt.Sprintf(" in one number of every %d", linear[0].Int("stride"))
	}
	slices.SortStableFunc(linear, func(a, b table.Row) int { return cmp.Compare(a.Int("degree"), b.Int("degree")) })
	var simplest table.Rows
	for _, runs := range linear.Groups("bit") {
		simplest = append(simplest, runs[0])
	}
	groups := simplest.Groups("degree")
	if groups == nil {
		return f
	}
	var parts []string
	for _, group := range groups[:min(len(groups), 3)] {
		parts = append(parts, fmt.Sprintf("degree %d in %s", group[0].Int("degree"), bitsInWords(group)))
	}
	if len(groups) > 3 {
		parts[2] = fmt.Sprintf("and higher degrees in %s", bitsInWords(slices.Concat(groups[2:]...)))
	}
	f.Tied, f.Says = true, "is linear over GF(2)"+where+", of "+strings.Join(parts, ", ")
	if f.Note = linear[0].Int("degree") > linear[0].Int("tolerance"); f.Note {
		f.Says += fmt.Sprintf(". That touches only work that xors or ranks more than %d of its bits", linear[0].Int("degree"))
	}
	// Where every bit that was read has one recurrence, it is the word's.
	if lags := strings.Fields(linear.Where(func(r table.Row) bool { return r.Get("lags") != nil }).First().Text("lags")); len(lags) > 2 && len(groups[0]) == len(own.Groups("bit")) {
		f.Says += fmt.Sprintf(": each bit is the xor of those %s and %s before it", strings.Join(lags[:len(lags)-1], ", "), lags[len(lags)-1])
		f.Length = linear[0].Int("degree")
	}
	return f
}

func bitsInWords(rows table.Rows) string {
	var bits []int64
	for _, r := range rows {
		bits = append(bits, r.Int("bit"))
	}
	if len(rows.Groups("bit")) == 1 {
		return "bit " + number.Ranges(bits)
	}
	return "bits " + number.Ranges(bits)
}

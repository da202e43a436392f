package verdict

import (
	"fmt"
	"math"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/rnglab/rnglab/pipeline/spec"
	"github.com/rnglab/rnglab/tests/table"
)

// A mutant is a claim that anyone would call wrong.
type mutant struct {
	where spec.Selector
	want  spec.Want
}

func mutants(quantity string, where spec.Selector, w spec.Want) map[string]mutant {
	all := map[string]mutant{}
	figures := func(how string, change func(i int, x float64) float64) {
		wrong, typed := spec.Want{Along: w.Along, Errors: w.Errors}, []string{}
		for i, x := range w.About {
			wrong.About, typed = append(wrong.About, change(i, x)), append(typed, fmt.Sprint(change(i, x)))
		}
		if wrong.Text = strings.Join(typed, ", "); !slices.Equal(wrong.About, w.About) {
			all[how] = mutant{where, wrong}
		}
	}
	switch opposite := map[string]string{"pass": "fail", "fail": "pass", "true": "false", "false": "true"}; {
	case w.Word == spec.None:
		all["as any value"] = mutant{where, spec.Want{Min: math.Inf(-1), Max: math.Inf(1)}}
	case w.Word != "":
		all["as its opposite"] = mutant{where, spec.Want{Word: opposite[w.Word]}}
	case w.Above != nil:
		var own spec.Selector
		for _, c := range w.Above {
			own = append(own, *where.Condition(c.Column))
		}
		all["the other way round"] = mutant{where.With(w.Above...), spec.Want{Above: own}}
	case w.About != nil:
		if quantity == "share" {
			figures("as the share that is missed", func(_ int, x float64) float64 { return 1 - x })
		} else {
			figures("five times as large", func(_ int, x float64) float64 { return 5 * x })
			figures("a fifth as large", func(_ int, x float64) float64 { return x / 5 })
		}
		if w.Along != "" {
			figures("in reverse", func(i int, _ float64) float64 { return w.About[len(w.About)-1-i] })
		} else if slices.Equal(w.About, []float64{0}) {
			figures("as a half", func(int, float64) float64 { return 0.5 })
		}
	default:
		beyond := func(end float64) float64 { return max(math.Abs(end)/3, 1e-6) }
		if !math.IsInf(w.Max, 0) {
			all["a third higher"] = mutant{where, spec.Want{Min: w.Max + beyond(w.Max), Max: math.Inf(1)}}
		}
		if !math.IsInf(w.Min, 0) {
			all["a third lower"] = mutant{where, spec.Want{Min: math.Inf(-1), Max: w.Min - beyond(w.Min)}}
		}
	}
	return all
}

func TestEachBuiltInClaimIsUnmetWhenItIsPlainlyWrong(t *testing.T) {
	all, frozen := builtIn(t)
	for _, e := range all {
		for i, x := range e.Expectations {
			for _, c := range x.Claims {
				judge := func(where spec.Selector, want spec.Want) table.Rows {
					return judgeFrozen(e, frozen, &spec.Expectation{Where: where, Claims: []*spec.Claim{{Quantity: c.Quantity, Published: want, Tests: c.Tests}}})
				}
				name, checked := fmt.Sprintf("%s, expectation %d, %s", e.Name, i+1, c.Quantity), c.Published
				if c.Ours != nil {
					checked = *c.Ours
				}
				rows, wrong := judge(x.Where, checked), mutants(c.Quantity, x.Where, checked)
				if len(rows) == 0 || rows.With("status", table.Unmet) != nil || len(wrong) == 0 || c.Omitted != nil {
					t.Errorf("%s is unmet, lacks runs or has no mutant; see -freeze", name)
				}
				// What is too noisy may let a wrong claim through, but never as agreement.
				noisy := rows.With("status", table.TooNoisy) != nil
				for how, m := range wrong {
					got := judge(m.where, m.want)
					if got.With("status", table.Unmet) == nil && (!noisy || got.With("status", table.Agrees) != nil) {
						t.Errorf("%s, %s: %s", name, how, got.First().Text("status"))
					}
				}
			}
		}
	}
}

func TestTheManualCountsTheThesisAsItIsJudged(t *testing.T) {
	all, frozen := builtIn(t)
	total, count := 0, map[string]int{}
	for _, e := range all {
		for _, row := range judgeFrozen(e, frozen, e.Expectations...) {
			if strings.HasPrefix(e.Source.File, "thesis/") {
				total++
				count[row.Text("status")]++
			}
		}
	}
	want := fmt.Sprintf("Of %d comparisons, %d agree, %d are too noisy to tell and %d differ", total, count[table.Agrees], count[table.TooNoisy], count[table.Differs])
	if page := strings.Join(strings.Fields(string(must(os.ReadFile("../../../docs/thesis.md")))), " "); !strings.Contains(page, want) {
		t.Errorf("docs/thesis.md does not say %q", want)
	}
}

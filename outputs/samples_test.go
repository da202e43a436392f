package outputs_test

import (
	"context"
	"fmt"
	"html"
	"io"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"testing"

	"github.com/rnglab/rnglab/outputs"
	"github.com/rnglab/rnglab/outputs/internal/report"
	"github.com/rnglab/rnglab/pipeline"
	"github.com/rnglab/rnglab/tests"
	"github.com/rnglab/rnglab/tests/table"
)

var runSamples = sync.OnceValues(func() (results []*table.Result, err error) {
	files, _ := filepath.Glob("testdata/samples/*.yaml")
	experiments := make([]*pipeline.Experiment, len(files))
	for i, file := range files {
		text, err := os.ReadFile(file)
		if err != nil {
			return nil, err
		}
		if experiments[i], err = pipeline.Load(pipeline.Source{File: file, Text: text}); err != nil {
			return nil, err
		}
	}
	err = pipeline.Run(context.Background(), experiments, pipeline.Options{}, func(r *table.Result) error {
		results = append(results, r)
		return nil
	})
	slices.SortFunc(results, func(a, b *table.Result) int { return strings.Compare(a.Name, b.Name) })
	return slices.Clip(results), err
})

// samples returns the results of the small specs in testdata, which no test may change.
func samples(t *testing.T) []*table.Result {
	results, err := runSamples()
	must(t, err)
	return results
}

func saveSamples(t *testing.T) (out string) {
	out = filepath.Join(t.TempDir(), "results")
	for _, r := range samples(t) {
		save(t, out, r, outputs.Options{})
	}
	return out
}

func TestTheSamplesRunEveryTest(t *testing.T) {
	for _, test := range tests.All() {
		if !slices.ContainsFunc(samples(t), func(r *table.Result) bool { return slices.Contains(r.Tests, test.Name) }) {
			t.Errorf("no spec in testdata/samples runs %s", test.Name)
		}
	}
}

// A figure goes missing without a sound if a test renames a column, so each kind is asked for by a label of its data.
func TestEachSampleGetsItsWordsAndFigures(t *testing.T) {
	files := contents(t, saveSamples(t))
	for name, parts := range map[string][]string{
		"bits/report.html":                               {"RANMAR fails only in bits that it does not have.", "GGL passes in every bit read.", "RANMAR fails only where the test reads past the last bit, 24."},
		"bits/figures/cluster-bits.svg":                  {"RANMAR", `fill="#d55e00"`},
		"bits/figures/cluster-strength.svg":              {"3 standard deviations"},
		"bits/figures/cluster-histogram.svg":             {"for GGL", "2700 lattices", "Gaussian"},
		"cycles/report.html":                             {"tiny falls into a cycle of length 65536.", "GGL shows no cycle within 10⁶ numbers."},
		"defects/report.html":                            {"finds every planted defect up to period 8."},
		"defects/figures/equidistribution-periods.svg":   {">1030<"},
		"defects/figures/equidistribution-periods-2.svg": {"share of runs rejected"},
		"ising/report.html":                              {"R31 fails with its energy", "R31 makes the energy's autocorrelation time", "% shorter", "tau_susceptibility"},
		"ising/figures/wolff-runs.svg":                   {"exact"},
		"ising/figures/wolff-tau.svg":                    {">1.1<", "τ(W)", "R31", "RANMAR"},
		"ising/figures/wolff-correlation.svg":            {">0.1<", "C(t)"},
		"league/report.html":                             {"2 of 3 generators fail at least one of 6 tests: R31 and RAND.", "League table", "PCG32", "≤ 40", "29–31"},
		"league/figures/league.svg":                      {"hull", "PCG32"},
		"battery/report.html":                            {"R31 fails the nblock test.", "Test by test", "at length = 64 and 128, but not at 8 or 16"},
		"battery/figures/evidence.svg":                   {"The evidence against R31", "alpha = 0.001"},
		"battery/figures/nblock-curve.svg":               {">R31<", "rejected"},
		"exact/figures/eigenvalues-runs.svg":             {"exact"},
		"exact/figures/end_to_end-runs.svg":              {"standard errors off"},
		"normals/report.html":                            {"The gaussian test rejects the clt method, which is inexact whatever the generator."},
		"normals/figures/gaussian-curve.svg":             {"ε against terms", "accepted by the thesis"},
		"pictures/report.html":                           {"Pictures of RAND", "500 points"},
		"pictures/figures/bitmap.svg":                    {"Bit 24 of RAND", `<path fill="#1c2430"`},
		"planes/report.html":                             {"RANDU is worst in 3 dimensions, where its points lie on planes 0.092 apart."},
		"planes/figures/spectral-curve.svg":              {"Knuth's least"},
		"sweeps/report.html":                             {"R31 fails the walk test from length 40 on.", "GGL passes at every length tried, up to 60."},
		"sweeps/figures/walk-onset.svg":                  {"R31: onset 40", "threshold"},
		"walks/report.html":                              {"1 agrees", "1 unmet", "R31 fails.", "agrees", "So does GGL.", "unmet"},
		"walks/figures/walk-runs.svg":                    {"threshold 7.815"},
		"walks/figures/walk-density.svg":                 {"R31 less GGL"},
	} {
		t.Run(name, func(t *testing.T) { wantInOrder(t, html.UnescapeString(files[name]), parts...) })
	}
}

func TestSummariesShowVerdictsAndExpectations(t *testing.T) {
	all := samples(t)
	walks := all[slices.IndexFunc(all, func(r *table.Result) bool { return r.Name == "walks" })]
	wantInOrder(t, summary(walks, false), "walks: 1 of 2 generators fails", "R31", "fail", "3/3", "GGL", "pass", "R31 fails.", "So does GGL.", "1 agrees, 1 unmet")
	if strings.Contains(summary(walks, false), "\x1b") || !strings.Contains(summary(walks, true), "\x1b[1;31mfail") {
		t.Error("colour does not follow the setting")
	}
	var brief strings.Builder
	outputs.Brief(&brief, walks, false)
	wantInOrder(t, brief.String(), "1 of 2 generators fails", "1 agrees, 1 unmet", "So does GGL.")
	if strings.Contains(brief.String(), "R31 fails.") {
		t.Errorf("the brief lists what agrees:\n%s", &brief)
	}
}

// damaged returns a result without some rows, and with some values null, zero or huge.
func damaged(r *table.Result, random *rand.Rand) *table.Result {
	copied, share := *r, random.Float64()
	copied.Tables = nil
	for _, whole := range r.Tables {
		part := &table.Table{Name: whole.Name, Columns: whole.Columns}
		for _, row := range whole.Rows {
			row = slices.Clone(row)
			for i, c := range part.Columns {
				if c.Type == table.Real && random.Float64() < share {
					row[i] = []any{nil, 0.0, -1e300, 1e300}[random.IntN(4)]
				}
			}
			if random.Float64() > share*share {
				part.Rows = append(part.Rows, row)
			}
		}
		copied.Tables = append(copied.Tables, part)
	}
	return &copied
}

func TestOddValuesGiveAPageAllTheSame(t *testing.T) {
	for _, r := range samples(t) {
		for seed := range uint64(12) {
			t.Run(fmt.Sprint(r.Name, seed), func(t *testing.T) {
				odd := damaged(r, rand.New(rand.NewPCG(seed, 0)))
				outputs.Summary(io.Discard, odd, false)
				page, err := report.Draw(odd)
				must(t, err)
				text := string(page.Files[len(page.Files)-1].Data)
				if at := max(strings.Index(text, "NaN"), strings.Index(text, "Inf"), strings.Index(text, "92233720368")); at >= 0 {
					t.Errorf("the page has %q", text[at-40:at+10])
				}
			})
		}
	}
}

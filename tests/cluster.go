package tests

import (
	"math"
	"slices"

	gonumstat "gonum.org/v1/gonum/stat"

	"github.com/rnglab/rnglab/generators/param"
	"github.com/rnglab/rnglab/generators/stream"
	"github.com/rnglab/rnglab/tests/internal/cluster"
	"github.com/rnglab/rnglab/tests/internal/stat"
	"github.com/rnglab/rnglab/tests/stattest"
	"github.com/rnglab/rnglab/tests/table"
)

// s17 is the exact mean of S₁₇, on any lattice too wide for a cluster of 17
// sites and its perimeter to wrap around.
const s17 = 5652198064715829.0 / (1 << 51)

// clusterTest asks whether a bit, laid out on a lattice, forms as many small
// clusters as coin tosses do. Its tally is a cluster.Tally for each bit.
var clusterTest = &stattest.Test{
	Name:    "cluster",
	Help:    "does a bit, laid out on a square lattice, form as many small clusters as coin tosses do?",
	Harm:    "a lattice filled from these bits has patterns",
	Version: 1,
	Params: []param.Decl{
		stattest.Bits,
		{Name: "size", Kind: param.Int, Default: int64(200), Min: cluster.Largest + 2, Max: cluster.MaxSize, Help: "the side L of the lattice"},
		{Name: "samples", Kind: param.Int, Default: int64(1e4), Min: 2, Max: cluster.MaxTallied, Help: "how many lattices"},
	},
	Columns: []table.Column{
		{Name: "sum_s2", Type: table.Int, Help: "Σs² over the clusters of s ≤ 17 sites in all lattices"},
		{Name: "g", Type: table.Real, Help: "(mean S₁₇ − s₁₇)/σ, where S₁₇ is one lattice's Σs²/L²; null if σ = 0"},
		{Name: "z", Type: table.Real, Role: table.Score, Help: "g·√samples"},
		{Name: "g_prime", Type: table.Real, Role: table.Statistic, Label: "g′", Help: "|g − mean g|/sd g over the reference's bits; needs a reference and two bits"},
		{Name: "skewness", Type: table.Real, Help: "of S₁₇; 0 for a Gaussian"},
		{Name: "kurtosis", Type: table.Real, Help: "excess kurtosis of S₁₇; 0 for a Gaussian"},
	},
	Details: []stattest.Detail{{
		Name: "histogram",
		Help: "the distribution of S₁₇ − s₁₇, without its empty bins",
		Columns: []table.Column{
			{Name: "bit", Type: table.Int, Help: "the bit, 1 being the most significant"},
			{Name: "deviation", Type: table.Real, Help: "the centre of a bin 4/L wide; the bins at ±128/L take all beyond"},
			{Name: "lattices", Type: table.Int, Help: "lattices in the bin"},
		},
	}},
	Battery: trials(stattest.Trial{Params: param.Values{"size": 100}, Numbers: budget(0, 5e6), Least: 50}),
	Figures: []table.Figure{{
		Kind: table.Histogram, Detail: "histogram", X: "deviation", Y: "lattices", Title: "The distribution of S₁₇", XLabel: "S₁₇ − s₁₇",
		Caption: "The cluster statistic less its exact mean, over all bits of one run. The test takes this to be Gaussian.",
	}},
	Quorum:     stattest.EverySeed,
	Window:     func(param.Values) int { return 1 },
	Plan:       planCluster,
	Count:      countClusters,
	Evaluate:   evaluateClusters,
	Compare:    compareClusters,
	References: stattest.SameSeed,
	Noise: map[string]func(float64, param.Values) float64{
		"skewness": func(_ float64, p param.Values) float64 { return math.Sqrt(6 / float64(p.Int("samples"))) },
		"kurtosis": func(_ float64, p param.Values) float64 { return math.Sqrt(24 / float64(p.Int("samples"))) },
		"g_prime":  gPrimeNoise,
	},
}

func planCluster(p param.Values, g *stream.Generator) (stattest.Plan, error) {
	size, bits := p.Int("size"), len(bitsInWord(p, g.Range))
	return stattest.Plan{Units: p.Int("samples"), PerUnit: size * size, Cost: cluster.Cost(bits)}, nil
}

// bitsInWord returns in order those of the bits asked for that do not read as 0.
func bitsInWord(p param.Values, r stream.Range) []int64 {
	bits := slices.Compact(slices.Sorted(slices.Values(p.Ints("bits"))))
	return slices.DeleteFunc(bits, func(bit int64) bool { return bit > int64(r.Width()) })
}

func countClusters(r *stream.Reader, p param.Values, units int64, t *stattest.Tally) error {
	size, bits := p.Int("size"), bitsInWord(p, r.Range)
	sums := t.Grow(len(bits) * cluster.TallySize)
	return cluster.Read(r, int(size), bits, units, func(i int, score int64) {
		cluster.Tally(sums[i*cluster.TallySize:]).Add(score, clusterBin(score, size))
	})
}

// These are of S₁₇, in units of 1/L.
const (
	scoreDeviation  = 18.1
	clusterBinWidth = 4
)

func clusterBin(score, size int64) int {
	side := float64(size)
	return int(math.Round((float64(score)/side - float64(s17*side)) / clusterBinWidth))
}

func evaluateClusters(p param.Values, g *stream.Generator, t *stattest.Tally) *stattest.Outcome {
	size, read := p.Int("size"), bitsInWord(p, g.Range)
	var rows []stattest.Row
	var histogram [][]any
	for _, bit := range p.Ints("bits") {
		tally := cluster.Repeated(clusterBin(0, size), t.Units) // a lattice of zeros has no small cluster
		if i := slices.Index(read, bit); i >= 0 {
			tally = t.Sums[i*cluster.TallySize:]
		}
		rows = append(rows, clusterRow(bit, tally.Moments(t.Units), float64(size), float64(t.Units)))
		for bin, lattices := range tally.Bins {
			histogram = append(histogram, []any{bit, float64(bin*clusterBinWidth) / float64(size), lattices})
		}
	}
	return &stattest.Outcome{Rows: rows, Details: map[string][][]any{"histogram": histogram}}
}

func clusterRow(bit int64, m cluster.Moments, size, samples float64) stattest.Row {
	row := stattest.Row{Bit: bit, Values: map[string]any{"sum_s2": m.Sum}}
	if m.Deviation == 0 {
		// A score has a deviation of 18·L, so none is likelier than 1 in 40·L.
		row.LogP, row.Rejected = -(samples-1)*math.Log(40*size), true
		return row
	}
	g := (float64(m.Sum)/samples - float64(s17*size*size)) / m.Deviation
	z := g * math.Sqrt(samples)
	row.Values["g"], row.Values["z"] = g, z
	row.Values["skewness"], row.Values["kurtosis"] = m.Skewness, m.Kurtosis
	row.LogP, row.Rejected = stat.LogStudentBoth(z, samples-1), math.Abs(z) > 3
	if size*size*samples < 1e6 {
		// Scores are skewed by 10/L. In so small a run that makes Student's lower tail
		// too thin, and the upper one of a mean with its known deviation; never both.
		row.LogP = max(row.LogP, stat.LogNormalBoth(z*m.Deviation/(scoreDeviation*size)))
	}
	return row
}

// compareClusters leaves the rule on z in force if the reference has no spread of g.
func compareClusters(run *stattest.Outcome, references []*stattest.Outcome) {
	var gs []float64
	for _, reference := range references {
		for _, row := range reference.Rows {
			if g, ok := row.Values["g"].(float64); ok {
				gs = append(gs, g)
			}
		}
	}
	if len(gs) < 2 {
		return
	}
	mean, deviation := gonumstat.MeanStdDev(gs, nil)
	for i, row := range run.Rows {
		if g, ok := row.Values["g"].(float64); ok && deviation > 0 {
			gPrime := math.Abs(g-mean) / deviation
			row.Values["g_prime"], run.Rows[i].Rejected = gPrime, gPrime > 3
		}
	}
}

// gPrimeNoise adds to the unit noise of g′ that of the reference's mean and
// deviation, which come from as few bits as GGL has.
func gPrimeNoise(gPrime float64, _ param.Values) float64 {
	const bits = 31.0
	return math.Sqrt(1 + 1/bits + gPrime*gPrime/(2*(bits-1)))
}

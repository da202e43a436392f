package outside

import (
	"math"

	"github.com/rnglab/rnglab/generators/internal/numfile"
	"github.com/rnglab/rnglab/generators/param"
	"github.com/rnglab/rnglab/generators/stream"
)

// layoutParams say how outside numbers are stored.
var layoutParams = []param.Decl{
	{Name: "format", Kind: param.Choice, Optional: true, Choices: numfile.Formats,
		Help: "how the numbers are stored; text, npy and parquet are recognised without it"},
	{Name: "word_bits", Kind: param.Int, Optional: true, Min: 1, Max: 64, Help: "how many bits of a word are used: M = 2^B"},
	{Name: "modulus", Kind: param.Big, Optional: true, Min: 2, Help: "the numbers lie in [0, M)"},
	{Name: "range", Kind: param.Interval, Optional: true, Help: "the lowest and the highest value, of integers or reals, such as 1..6 or -1..1"},
	{Name: "column", Kind: param.Text, Optional: true, Help: "which column of a table to read: its name, its number from 1, or all"},
	{Name: "member", Kind: param.Text, Optional: true, Help: "which file of an archive to read"},
	{Name: "distribution", Kind: param.Choice, Optional: true, Choices: numfile.Distributions,
		Help: "the distribution of variates; they are mapped back to uniform numbers"},
	{Name: "mean", Kind: param.Real, Optional: true, Min: math.MinInt64, Help: "the mean of the variates, if not 0 for normal and 1 for exponential ones"},
	{Name: "sd", Kind: param.Real, Optional: true, Help: "the standard deviation of normal variates, if not 1"},
}

// readLayout reads the values of layoutParams.
func readLayout(p param.Values) (numfile.Layout, error) {
	layout := numfile.Layout{Format: p.Text("format"), Span: numfile.Span(p.Text("range")), Column: p.Text("column"), Member: p.Text("member")}
	var err error
	if layout.Variates, err = readVariates(p); err != nil {
		return layout, err
	}
	switch m := p.Big("modulus"); {
	case m != nil && p.Has("word_bits"):
		return layout, param.Errorf("modulus", "word_bits says the same; give one of the two")
	case m != nil:
		layout.Range = stream.Modulus(m)
	case p.Has("word_bits"):
		layout.Range = stream.Bits(int(p.Int("word_bits")))
	}
	return layout, nil
}

func readVariates(p param.Values) (numfile.Variates, error) {
	v := numfile.Variates{Distribution: p.Text("distribution"), Mean: p.Real("mean"), SD: p.Real("sd")}
	v.Stated = p.Has("mean") || p.Has("sd")
	switch {
	case v.Distribution != "" && p.Has("range"):
		return v, param.Errorf("range", "is for uniform numbers, and not for those of a distribution")
	case v.Distribution == "" && p.Has("mean"):
		return v, param.Errorf("mean", "needs a distribution")
	case v.Distribution != numfile.Normal && p.Has("sd"):
		return v, param.Errorf("sd", "is for the distribution normal")
	case p.Has("sd") && v.SD == 0:
		return v, param.Errorf("sd", "must be above 0")
	case v.Distribution == numfile.Exponential && p.Has("mean") && v.Mean <= 0:
		return v, param.Errorf("mean", "must be above 0 for the distribution exponential")
	}
	return v, nil
}

// withLayout adds to v what readLayout reads.
func withLayout(v, given param.Values, layout numfile.Layout) param.Values {
	v["format"], v["modulus"] = layout.Format, layout.Range.M()
	if layout.Span != "" {
		v["range"] = string(layout.Span)
	}
	for _, name := range []string{"column", "member", "distribution", "mean", "sd"} {
		if given.Has(name) {
			v[name] = given[name]
		}
	}
	return v
}

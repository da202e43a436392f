package outside

import (
	"github.com/rnglab/rnglab/generators/internal/numfile"
	"github.com/rnglab/rnglab/generators/param"
	"github.com/rnglab/rnglab/generators/stream"
)

// layoutParams say how outside numbers are stored.
var layoutParams = []param.Decl{
	{Name: "format", Kind: param.Choice, Optional: true, Choices: numfile.Formats,
		Help: "how the numbers are stored; text and npy are recognised without it"},
	{Name: "word_bits", Kind: param.Int, Optional: true, Min: 1, Max: 64, Help: "how many bits of a word are used: M = 2^B"},
	{Name: "modulus", Kind: param.Big, Optional: true, Min: 2, Help: "the numbers lie in [0, M)"},
}

// readLayout reads the values of layoutParams.
func readLayout(p param.Values) (numfile.Layout, error) {
	layout := numfile.Layout{Format: p.Text("format")}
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

// withLayout adds to v what readLayout reads.
func withLayout(v param.Values, layout numfile.Layout) param.Values {
	v["format"], v["modulus"] = layout.Format, layout.Range.M()
	return v
}

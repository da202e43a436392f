package outside

import (
	"math/big"

	"github.com/rnglab/rnglab/internal/numfile"
	"github.com/rnglab/rnglab/internal/param"
	"github.com/rnglab/rnglab/internal/stream"
)

// LayoutParams say how outside numbers are stored.
var LayoutParams = []param.Decl{
	{Name: "format", Kind: param.Choice, Optional: true, Choices: numfile.Formats,
		Help: "how the numbers are stored; text and npy are recognised without it"},
	{Name: "word_bits", Kind: param.Int, Optional: true, Min: 1, Max: 64, Help: "how many bits of a word are used: M = 2^B"},
	{Name: "modulus", Kind: param.Big, Optional: true, Min: 2, Help: "the numbers lie in [0, M)"},
}

// TimeoutParam says when a program has stalled.
var TimeoutParam = param.Decl{
	Name: "timeout", Kind: param.Int, Default: int64(30), Min: 1, Max: 1e6,
	Help: "how many seconds the program may write nothing",
}

// Layout reads the values of LayoutParams.
func Layout(p param.Values) (numfile.Layout, error) {
	layout := numfile.Layout{Format: p.Text("format")}
	switch m := p.Big("modulus"); {
	case m != nil && p.Has("word_bits"):
		return layout, param.Errorf("modulus", "word_bits says the same; give one of the two")
	case m != nil && (m.Cmp(big.NewInt(2)) < 0 || m.Cmp(stream.Bits(64).M()) > 0):
		return layout, param.Errorf("modulus", "must be from 2 to 2^64, not %v", m)
	case m != nil:
		layout.Range = stream.Modulus(m)
	case p.Has("word_bits"):
		layout.Range = stream.Bits(int(p.Int("word_bits")))
	}
	return layout, nil
}

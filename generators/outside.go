package generators

import (
	"context"
	"os"
	"time"

	"github.com/rnglab/rnglab/internal/outside"
	"github.com/rnglab/rnglab/internal/param"
	"github.com/rnglab/rnglab/internal/stream"
)

var outsideFamilies = []*stream.Family{
	{
		Type: "file",
		Help: "numbers from a file, cut into one slice a seed",
		Params: append([]param.Decl{
			{Name: "path", Kind: param.Path, Help: "the file, relative to the spec; - for standard input"},
		}, outside.LayoutParams...),
		Build: buildFile,
	},
	{
		Type: "command",
		Help: "numbers from the output of a program, started once a run",
		Params: append([]param.Decl{
			{Name: "command", Kind: param.Command, Help: "the program and its arguments, in which {seed} is filled in"},
			outside.TimeoutParam,
		}, outside.LayoutParams...),
		Build: buildCommand,
	},
}

func buildFile(p param.Values) (*stream.Generator, error) {
	layout, err := outside.Layout(p)
	if err != nil {
		return nil, err
	}
	in, err := outside.Open(context.Background(), p.Text("path"), os.Stdin, layout)
	if err != nil {
		return nil, err
	}
	return in.Generator, nil
}

func buildCommand(p param.Values) (*stream.Generator, error) {
	layout, err := outside.Layout(p)
	if err != nil {
		return nil, err
	}
	return outside.Program{
		Program: param.Get[param.Program](p, "command"),
		Layout:  layout,
		Timeout: time.Duration(p.Int("timeout")) * time.Second,
	}.Generator(context.Background()), nil
}

package outside

import (
	"context"
	"os"
	"path/filepath"
	"time"

	"github.com/rnglab/rnglab/generators/param"
	"github.com/rnglab/rnglab/generators/stream"
)

// Families make generators of files and pipes, and of programs.
var Families = []*stream.Family{
	{
		Type: "file",
		Help: "numbers from a file, cut into one slice a seed",
		Params: append([]param.Decl{
			{Name: "path", Kind: param.Path, Help: "the file, relative to the spec; - for standard input"},
		}, layoutParams...),
		Build: func(v param.Values) (*stream.Generator, error) {
			g, _, err := inspectFile(context.Background(), v, 0)
			return g, err
		},
		Inspect: inspectFile,
	},
	{
		Type: "files",
		Help: "a file for each worker of a parallel code, for the tests of streams",
		Params: append([]param.Decl{
			{Name: "paths", Kind: param.Paths, Help: "the files or patterns such as rank*.bin, relative to the spec"},
		}, layoutParams...),
		Build: func(v param.Values) (*stream.Generator, error) {
			g, _, err := inspectFiles(context.Background(), v, 0)
			return g, err
		},
		Inspect: inspectFiles,
	},
	{
		Type: "command",
		Help: "numbers from the output of a program, started once a run",
		Params: append([]param.Decl{
			{Name: "command", Kind: param.Command, Help: "the program and its arguments, in which {seed} is filled in"},
			{Name: "timeout", Default: int64(30), Min: 1, Max: 1e6, Help: "how many seconds the program may write nothing"},
		}, layoutParams...),
		Build: func(v param.Values) (*stream.Generator, error) {
			p, err := newProgram(v)
			if err != nil {
				return nil, err
			}
			return p.Generator(context.Background()), nil
		},
		Inspect: inspectProgram,
	},
}

func inspectFile(ctx context.Context, v param.Values, _ int64) (*stream.Generator, param.Values, error) {
	layout, err := readLayout(v)
	if err != nil {
		return nil, nil, err
	}
	path := v.Text("path")
	in, err := Open(ctx, path, os.Stdin, layout)
	if err != nil {
		return nil, nil, err
	}
	if path != "-" {
		path, err = filepath.Abs(path)
	}
	return in.Generator, withLayout(param.Values{"path": path}, v, in.Layout), err
}

func newProgram(v param.Values) (Program, error) {
	layout, err := readLayout(v)
	return Program{param.Get[param.Program](v, "command"), layout, time.Duration(v.Int("timeout")) * time.Second}, err
}

func inspectProgram(ctx context.Context, v param.Values, seed int64) (*stream.Generator, param.Values, error) {
	p, err := newProgram(v)
	if err != nil {
		return nil, nil, err
	}
	in, err := p.Probe(ctx, seed)
	if err != nil {
		return nil, nil, err
	}
	return in.Generator, withLayout(param.Values{"command": param.Program{Args: p.Anywhere()}, "timeout": v["timeout"]}, v, in.Layout), nil
}

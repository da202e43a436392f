package outside

import (
	"context"
	"fmt"
	"io"
	"math"
	"os"

	"golang.org/x/term"

	"github.com/rnglab/rnglab/generators/internal/numfile"
	"github.com/rnglab/rnglab/generators/stream"
)

// openPipe makes a generator of in, which is read once. Messages call it name.
func openPipe(ctx context.Context, in io.Reader, name string, layout numfile.Layout) (*Input, error) {
	if file, ok := in.(*os.File); ok {
		if term.IsTerminal(int(file.Fd())) {
			return nil, fmt.Errorf("%s is a terminal; pipe the numbers in", name)
		}
		widenPipe(file)
	}
	pipe := &impatientReader{in: in, ctx: ctx}
	r, err := numfile.NewReader(pipe, layout)
	if err != nil {
		return nil, naming(name)(err)
	}
	g := &stream.Generator{Supply: stream.Pipe}
	g.Open = func(ctx context.Context, _ stream.Start) (stream.Source, error) {
		pipe.ctx = ctx
		return newSource(&source{decoder: r.Source, left: math.MaxInt64, explain: naming(name), close: func() error { return nil }}), nil
	}
	return newInput(g, "pipe", nil, r.Survey), nil
}

package work

import (
	"errors"
	"fmt"
	"io"

	"github.com/rnglab/rnglab/generators/stream"
	"github.com/rnglab/rnglab/pipeline/spec"
)

// ErrBadInput marks a failure whose cause is in a file or pipe of numbers.
var ErrBadInput = errors.New("bad input")

// Failure is why a run could not finish.
type Failure struct {
	Text     string
	BadInput bool
	RanDry   bool // outside numbers ended too soon
}

func (f Failure) Error() string { return f.Text }

// Is makes errors.Is know ErrBadInput and io.EOF.
func (f Failure) Is(target error) bool {
	return target == ErrBadInput && f.BadInput || target == io.EOF && f.RanDry
}

func failure(run *spec.Run, err error) Failure {
	supply, ranDry := run.Stream.Supply, errors.Is(err, io.EOF)
	switch {
	case ranDry:
		if err == io.EOF {
			err = run.TooShort()
		} else {
			err = fmt.Errorf("%w: %w", run.TooShort(), err)
		}
	case supply == stream.Computed:
		err = fmt.Errorf("%v, seed %d: %w", run.Setup, run.Start.Seed, err)
	default: // the fault is the source's, whichever run met it
		err = fmt.Errorf("%s: %w", run.Generator.Name, err)
	}
	return Failure{Text: err.Error(), BadInput: supply == stream.File || supply == stream.Pipe, RanDry: ranDry}
}

package outside

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"strings"
	"sync"
	"time"
	"unicode"

	"github.com/rnglab/rnglab/generators/internal/numfile"
)

const (
	keptStderr = 2048 // the last bytes
	// farewell is how long a program may take to exit once its output has ended.
	farewell = time.Second
)

// A ProgramError says that a program gave no more numbers. It wraps io.EOF if
// the program ended without a fault.
type ProgramError struct {
	text  string
	cause error
}

func (e *ProgramError) Error() string { return e.text }
func (e *ProgramError) Unwrap() error { return e.cause }

// A process is a running program, and the reader of its output.
type process struct {
	name   string
	cmd    *exec.Cmd
	pipe   *os.File
	output impatientReader
	stderr lastBytes
	exited chan struct{}
	once   sync.Once
}

func startProcess(ctx context.Context, name string, cmd *exec.Cmd, patience time.Duration) (*process, error) {
	pipe, programsEnd, err := os.Pipe()
	if err != nil {
		return nil, err
	}
	defer programsEnd.Close()
	widenPipe(pipe)
	p := &process{name: name, cmd: cmd, pipe: pipe, exited: make(chan struct{})}
	p.output = impatientReader{in: pipe, ctx: ctx, patience: patience}
	cmd.Stdout, cmd.Stderr, cmd.WaitDelay = programsEnd, &p.stderr, farewell/4
	setApart(cmd)
	if err := cmd.Start(); err != nil {
		pipe.Close()
		return nil, cannotStart(name, err)
	}
	go func() {
		cmd.Wait()
		close(p.exited)
	}()
	return p, nil
}

func cannotStart(name string, err error) error {
	for errors.Unwrap(err) != nil {
		err = errors.Unwrap(err)
	}
	return &ProgramError{text: fmt.Sprintf("the program %s cannot be started: %v", name, err)}
}

// Read tells a crash from the end of the numbers, so that a number which the
// crash cut short is never read.
func (p *process) Read(dst []byte) (int, error) {
	n, err := p.output.Read(dst)
	if err == io.EOF {
		select {
		case <-p.exited:
			if !p.cmd.ProcessState.Success() {
				return n, fmt.Errorf("crashed (%v)", p.cmd.ProcessState)
			}
		case <-time.After(farewell):
		}
	}
	return n, err
}

// stop ends the program and all that it started.
func (p *process) stop() error {
	p.once.Do(func() {
		kill(p.cmd)
		p.pipe.Close()
		<-p.exited
	})
	return nil
}

// explain stops the program, and puts what it said beside err.
func (p *process) explain(err error) error {
	p.stop()
	if ctxErr := p.output.ctx.Err(); ctxErr != nil {
		return ctxErr
	}
	e := &ProgramError{text: fmt.Sprintf("the program %s: %v", p.name, err)}
	switch {
	case errors.Is(err, io.EOF), errors.Is(err, numfile.ErrEmpty):
		e.text, e.cause = fmt.Sprintf("the program %s ended early", p.name), io.EOF
	case errors.Is(err, os.ErrDeadlineExceeded):
		e.text = fmt.Sprintf("the program %s stalled: it wrote nothing for %v; `timeout` (--timeout) allows it more seconds",
			p.name, p.output.patience)
	}
	if said := p.stderr.String(); said != "" {
		e.text += "; on stderr it said:\n    " + strings.ReplaceAll(said, "\n", "\n    ")
	}
	return e
}

type lastBytes []byte

func (b *lastBytes) Write(p []byte) (int, error) {
	*b = append(*b, p...)
	*b = (*b)[max(0, len(*b)-keptStderr):]
	return len(p), nil
}

// String leaves out what would steer a terminal.
func (b lastBytes) String() string {
	return strings.TrimSpace(strings.Map(func(r rune) rune {
		if unicode.IsControl(r) && r != '\n' && r != '\t' {
			return -1
		}
		return r
	}, string(b)))
}

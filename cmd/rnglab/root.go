package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"

	"github.com/spf13/cobra"
	"golang.org/x/term"

	"github.com/rnglab/rnglab/internal/version"
	"github.com/rnglab/rnglab/pipeline"
)

// The exit statuses.
const (
	exitUnmet       = 1
	exitUsage       = 2
	exitUnfinished  = 3
	exitInterrupted = 130
)

var errInterrupted = errors.New("interrupted")

// exitError gives an error its exit status. Any other error is bad usage.
type exitError struct {
	status int
	error
}

// unfinished returns the error to end with after work has stopped with err.
func unfinished(ctx context.Context, err error) error {
	switch {
	case err == nil:
		return nil
	case ctx.Err() != nil:
		return exitError{exitInterrupted, fmt.Errorf("%w; finished work is cached, so run the command again (without --force) to go on", errInterrupted)}
	case errors.Is(err, pipeline.ErrBadInput):
		return exitError{exitUsage, err}
	}
	return exitError{exitUnfinished, err}
}

// execute runs a command line and returns its exit status.
func execute(ctx context.Context, args []string, stdin io.Reader, stdout, stderr io.Writer) int {
	root := &cobra.Command{
		Use:   "rnglab",
		Short: "Test random number generators for the correlations that spoil simulations",
		Example: `  rnglab run thesis --profile quick   regenerate the thesis, at small sizes
  rnglab test MT19937                 test one generator, with no spec
  rnglab init                         start a spec of your own`,
		Version:       version.String(),
		SilenceErrors: true,
		SilenceUsage:  true,
	}
	root.AddCommand(
		runCommand(), planCommand(), testCommand(), streamCommand(),
		listCommand(), initCommand(), schemaCommand(), reportCommand(), benchCommand(), workerCommand(),
	)
	root.SetFlagErrorFunc(flagError)
	root.SetArgs(args)
	root.SetIn(stdin)
	root.SetOut(stdout)
	root.SetErr(stderr)

	err := root.ExecuteContext(ctx)
	if err == nil {
		return 0
	}
	status := exitUsage
	if e, ok := errors.AsType[exitError](err); ok {
		status = e.status
	}
	if _, located := errors.AsType[specError](err); located {
		fmt.Fprintln(stderr, err) // as editors read it: file:line:column first
	} else {
		fmt.Fprintln(stderr, "rnglab:", err)
	}
	return status
}

// needs refuses too few or too many arguments, with the command's usage.
func needs(least, most int) cobra.PositionalArgs {
	return func(cmd *cobra.Command, args []string) error {
		switch {
		case len(args) < least:
			return fmt.Errorf("an argument is missing; usage: %s", cmd.UseLine())
		case most >= 0 && len(args) > most:
			return fmt.Errorf("unexpected argument %q; usage: %s", args[most], cmd.UseLine())
		}
		return nil
	}
}

func isTerminal(w io.Writer) bool {
	f, ok := w.(*os.File)
	return ok && term.IsTerminal(int(f.Fd())) && os.Getenv("TERM") != "dumb"
}

func wantsColor(w io.Writer) bool { return isTerminal(w) && os.Getenv("NO_COLOR") == "" }

// Package cli is rnglab's command line. A program that adds tests or generators
// of its own is one call, and has every command, the cache and Slurm:
//
//	func main() { cli.Main(catalog.BuiltIn(), &catalog.Catalog{Tests: mine}) }
package cli

import (
	"context"
	"errors"
	"fmt"
	"os"
	"os/signal"
	"syscall"
	"time"

	"github.com/spf13/cobra"

	"github.com/rnglab/rnglab/internal/version"
	"github.com/rnglab/rnglab/pipeline"
	"github.com/rnglab/rnglab/pipeline/catalog"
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

// lastResort is how long a command may take to stop after Ctrl-C. It is safe
// to exit at any moment, since nothing is ever stored by halves.
const lastResort = 1700 * time.Millisecond

// Main runs the command that the program's arguments give, on all of the catalogues, and exits.
func Main(catalogs ...*catalog.Catalog) {
	ctx, _ := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	context.AfterFunc(ctx, func() {
		time.Sleep(lastResort)
		fmt.Fprintln(os.Stderr, "rnglab:", errInterrupted)
		os.Exit(exitInterrupted)
	})
	c, err := catalog.Join(catalogs...)
	if err == nil {
		err = rootCommand(c).ExecuteContext(ctx)
	}
	if _, located := errors.AsType[specError](err); located {
		fmt.Fprintln(stderr, err) // as editors read it: file:line:column first
	} else if err != nil {
		fmt.Fprintln(stderr, "rnglab:", err)
	}
	if e, ok := errors.AsType[exitError](err); ok {
		os.Exit(e.status)
	} else if err != nil {
		os.Exit(exitUsage)
	}
	os.Exit(0)
}

func rootCommand(c *catalog.Catalog) *cobra.Command {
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
		runCommand(c), planCommand(c), testCommand(c), streamCommand(c),
		listCommand(c), initCommand(c), schemaCommand(c), reportCommand(c), benchCommand(c), workerCommand(c),
	)
	root.SetFlagErrorFunc(flagError)
	root.SetErr(stderr)
	return root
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

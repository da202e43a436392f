package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"math"
	"os/signal"
	"strings"
	"syscall"

	"github.com/spf13/cobra"

	"github.com/rnglab/rnglab/generators"
	"github.com/rnglab/rnglab/internal/number"
	"github.com/rnglab/rnglab/internal/numfile"
	"github.com/rnglab/rnglab/internal/stream"
	"github.com/rnglab/rnglab/pipeline"
)

// integerFlag takes an integer in any form that a spec does.
type integerFlag struct{ value, least int64 }

func (f *integerFlag) Type() string   { return "number" }
func (f *integerFlag) String() string { return fmt.Sprint(f.value) }
func (f *integerFlag) Set(text string) (err error) {
	f.value, err = number.Int64(text, f.least, math.MaxInt64)
	return err
}

func generatorNames() (names []string) {
	for _, g := range generators.Named() {
		names = append(names, g.Name)
	}
	return names
}

func streamCommand() *cobra.Command {
	seed, k, count := integerFlag{value: 12345}, integerFlag{value: 1, least: 1}, integerFlag{}
	var format string
	cmd := &cobra.Command{
		Use:   "stream GENERATOR",
		Short: "Write a generator's numbers to stdout",
		Long:  "Write a generator's numbers to stdout. GENERATOR is a name, or a definition as in a spec.",
		Example: `  rnglab stream R250 --count 5
  rnglab stream MT19937 --format u32le | dieharder -g 200 -a
  rnglab stream '{type: lcg, a: 65539, c: 0, m: 2^31}' --seed 1 --count 1e6`,
		Args:              needs(1, 1),
		ValidArgsFunction: completeWith(generatorNames()...),
		RunE: func(cmd *cobra.Command, args []string) error {
			named, err := pipeline.LoadGenerator(generatorArgument(args[0]))
			if err != nil {
				return err
			}
			if named.CheckSeed != nil {
				if err := named.CheckSeed(seed.value); err != nil {
					return fmt.Errorf("%s cannot take the seed %d: %w", named.Name, seed.value, err)
				}
			}
			for _, warning := range named.Warnings {
				fmt.Fprintln(cmd.ErrOrStderr(), "warning:", warning)
			}
			if !cmd.Flags().Changed("count") {
				count.value = -1
			}
			g := generators.Decimate(named.Generator, k.value)
			w, err := numfile.NewWriter(cmd.OutOrStdout(), strings.ToLower(format), g.Range, count.value)
			if err != nil {
				return err
			}
			signal.Ignore(syscall.SIGPIPE)
			switch err := writeStream(cmd.Context(), w, g, seed.value, count.value); {
			case err == nil || errors.Is(err, syscall.EPIPE): // the reader has had enough
				return nil
			case cmd.Context().Err() != nil:
				return exitError{exitInterrupted, errInterrupted}
			case g.Supply == stream.File:
				return err
			default:
				return exitError{exitUnfinished, err}
			}
		},
	}
	cmd.Flags().Var(&seed, "seed", "the seed")
	cmd.Flags().Var(&k, "k", "keep every k-th number")
	cmd.Flags().Var(&count, "count", "how many numbers; without it there is no end")
	cmd.Flags().StringVar(&format, "format", numfile.Text, strings.Join(numfile.Formats, ", "))
	_ = cmd.RegisterFlagCompletionFunc("format", completeWith(numfile.Formats...))
	return cmd
}

// writeStream writes count numbers, or all that there are if count is negative.
func writeStream(ctx context.Context, w *numfile.Writer, g *stream.Generator, seed, count int64) error {
	source, err := g.Open(ctx, stream.Start{Seed: seed, Slices: 1})
	if err != nil {
		return err
	}
	defer stream.Close(source)
	block := make([]uint64, 4*stream.Block)
	for written := int64(0); ctx.Err() == nil; {
		if count >= 0 {
			block = block[:min(int64(len(block)), count-written)]
		}
		n, ended := source.Fill(block)
		if err := w.Write(block[:n]); err != nil {
			return err
		}
		switch written += int64(n); {
		case written == count || count < 0 && errors.Is(ended, io.EOF):
			return nil
		case errors.Is(ended, io.EOF):
			return fmt.Errorf("the numbers ended after %d of %d", written, count)
		case ended != nil:
			return ended
		}
	}
	return ctx.Err()
}

package cli

import (
	"errors"
	"fmt"
	"math"
	"os/signal"
	"slices"
	"strings"
	"syscall"

	"github.com/spf13/cobra"

	"github.com/rnglab/rnglab/generators"
	"github.com/rnglab/rnglab/generators/param"
	"github.com/rnglab/rnglab/generators/stream"
	"github.com/rnglab/rnglab/internal/number"
	"github.com/rnglab/rnglab/pipeline"
	"github.com/rnglab/rnglab/pipeline/catalog"
	"github.com/rnglab/rnglab/pipeline/spec"
)

// integerFlag takes an integer in any form that a spec does.
type integerFlag struct{ value, least int64 }

func (f *integerFlag) Type() string   { return "number" }
func (f *integerFlag) String() string { return fmt.Sprint(f.value) }
func (f *integerFlag) Set(text string) (err error) {
	f.value, err = number.Int64(text, f.least, math.MaxInt64)
	return err
}

func streamCommand(c *catalog.Catalog) *cobra.Command {
	seed, k, count := integerFlag{value: 12345}, integerFlag{value: 1, least: 1}, integerFlag{}
	var format string
	var filters []string
	cmd := &cobra.Command{
		Use:   "stream GENERATOR",
		Short: "Write a generator's numbers to stdout",
		Long:  "Write a generator's numbers to stdout. GENERATOR is a name, or a definition as in a spec.",
		Example: `  rnglab stream R250 --count 5
  rnglab stream RANLUX4 --filter interleave=16 --filter top=8 --format u8
  rnglab stream MT19937 --format u32le | dieharder -g 200 -a
  rnglab stream '{type: lcg, a: 65539, c: 0, m: 2^31}' --seed 1 --count 1e6`,
		Args:              needs(1, 1),
		ValidArgsFunction: completeWith(c.GeneratorNames()...),
		RunE: func(cmd *cobra.Command, args []string) error {
			named, err := loadGenerator(c, args[0])
			if err == nil && filters != nil {
				name := strings.Join(append([]string{named.Name}, filters...), " | ")
				named, err = pipeline.Build(c, &spec.Definition{Name: name, Numbers: named.Generator, Filters: readFilters(filters)})
			}
			if err != nil {
				return err
			}
			if err := named.TakesSeed(seed.value); err != nil {
				return err
			}
			for _, warning := range named.Warnings {
				fmt.Fprintln(cmd.ErrOrStderr(), "warning:", warning)
			}
			if !cmd.Flags().Changed("count") {
				count.value = -1
			}
			g := generators.Decimate(named.Generator, k.value)
			signal.Ignore(syscall.SIGPIPE)
			err = generators.Write(cmd.Context(), cmd.OutOrStdout(), strings.ToLower(format), g, seed.value, count.value)
			switch _, refused := errors.AsType[*param.Error](err); {
			case err == nil || errors.Is(err, syscall.EPIPE): // the reader has had enough
				return nil
			case cmd.Context().Err() != nil:
				return exitError{exitInterrupted, errInterrupted}
			case refused || g.Supply == stream.File:
				return err
			default:
				return exitError{exitUnfinished, err}
			}
		},
	}
	cmd.Flags().Var(&seed, "seed", "the seed")
	cmd.Flags().StringSliceVar(&filters, "filter", nil, "a `filter` to apply before --k, such as low_half or interleave=16; may be repeated")
	cmd.Flags().Var(&k, "k", "keep every k-th number")
	cmd.Flags().Var(&count, "count", "how many numbers; without it there is no end")
	for _, d := range outsideParams(c) {
		if d.Name == "format" {
			d.Choices = slices.DeleteFunc(slices.Clone(d.Choices), func(name string) bool { return name == "parquet" }) // which is only read
			addParam(cmd, d, &format, "text")
		}
	}
	return cmd
}

package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"math"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/rnglab/rnglab/internal/bench"
	"github.com/rnglab/rnglab/internal/kernel"
	"github.com/rnglab/rnglab/internal/stattest"
	"github.com/rnglab/rnglab/internal/stream"
	"github.com/rnglab/rnglab/pipeline"
	"github.com/rnglab/rnglab/tests"
)

func benchCommand() *cobra.Command {
	return &cobra.Command{
		Use:   "bench [TEST|GENERATOR]...",
		Short: "Measure what a number costs in each test, on each family of generators",
		Long: `Measure the nanoseconds that one number takes to make and to test, on one core and at each test's default
parameters. Arguments choose tests and generators; a generator is a name, or a definition as in a spec.`,
		Example: `  rnglab bench
  rnglab bench walk nblock R250 '{type: gfsr, lags: [607, 273]}'`,
		ValidArgsFunction: completeWith(generatorNames()...),
		RunE: func(cmd *cobra.Command, args []string) error {
			chosen, subjects, err := chooseBench(args)
			if err != nil {
				return err
			}
			switch err := printCosts(cmd.Context(), cmd.OutOrStdout(), chosen, subjects); {
			case cmd.Context().Err() != nil:
				return exitError{exitInterrupted, errInterrupted}
			case err != nil:
				return exitError{exitUnfinished, err}
			}
			return nil
		},
	}
}

func chooseBench(args []string) (chosen []*stattest.Test, subjects []bench.Subject, err error) {
	all := tests.All()
	for _, arg := range args {
		if i := slices.IndexFunc(all, func(t *stattest.Test) bool { return strings.EqualFold(t.Name, arg) }); i >= 0 {
			chosen = append(chosen, all[i])
			continue
		}
		g, err := pipeline.LoadGenerator(generatorArgument(arg))
		if err != nil {
			return nil, nil, fmt.Errorf("%q is neither a test nor a generator: %w", arg, err)
		}
		if g.Supply != stream.Computed {
			return nil, nil, fmt.Errorf("%s is read from outside, and bench times only generators that rnglab computes", g.Name)
		}
		subjects = append(subjects, bench.Subject{Label: g.Name, Generator: strings.Join(strings.Fields(arg), " ")})
	}
	if chosen == nil {
		// Pictures and the spectral test read too few numbers to time.
		chosen = slices.DeleteFunc(all, func(t *stattest.Test) bool { return t.Quorum == stattest.NoVerdict || t.Name == "spectral" })
	}
	if subjects == nil {
		subjects = bench.Subjects
	}
	return chosen, subjects, nil
}

func printCosts(ctx context.Context, out io.Writer, chosen []*stattest.Test, subjects []bench.Subject) error {
	fmt.Fprintf(out, "Nanoseconds a number on one core, with %s kernels. A dash marks a pair that cannot be timed.\n\n", kernel.Active())
	// Widths are fixed beforehand, so that each row shows as soon as it is measured.
	labels := 0
	for _, subject := range subjects {
		labels = max(labels, len(subject.Label))
	}
	cell := func(test *stattest.Test, text string) { fmt.Fprintf(out, " %*s", max(len(test.Name), 6), text) }
	fmt.Fprintf(out, "%*s", labels, "")
	for _, test := range chosen {
		cell(test, test.Name)
	}
	for _, subject := range subjects {
		fmt.Fprintf(out, "\n%-*s", labels, subject.Label)
		for _, test := range chosen {
			switch cost, err := bench.Cost(ctx, test, subject); {
			case errors.Is(err, bench.ErrRefused) || math.IsInf(cost, 0):
				cell(test, "-")
			case err != nil:
				fmt.Fprintln(out)
				return fmt.Errorf("%s on %s: %w", test.Name, subject.Label, err)
			default:
				cell(test, twoDigits(cost))
			}
		}
	}
	_, err := fmt.Fprintln(out)
	return err
}

// twoDigits keeps at least two significant digits, and uses no exponent.
func twoDigits(x float64) string {
	return fmt.Sprintf("%.*f", int(min(max(1-math.Floor(math.Log10(x)), 0), 4)), x)
}

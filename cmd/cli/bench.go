package cli

import (
	"fmt"
	"slices"

	"github.com/rnglab/rnglab/generators/stream"
	"github.com/rnglab/rnglab/internal/kernel"
	"github.com/rnglab/rnglab/internal/number"
	"github.com/rnglab/rnglab/pipeline"
	"github.com/rnglab/rnglab/pipeline/catalog"
	"github.com/rnglab/rnglab/pipeline/spec"
	"github.com/rnglab/rnglab/tests/stattest"
	"github.com/spf13/cobra"
)

// benchSubjects has a member of each family that computes its numbers, then named generators that belong to none.
var benchSubjects = []string{
	"R250", "ZIFF1279", "GGL", "drand48",
	"{name: multiple_recursive, type: multiple_recursive, a: [107374182, 0, 0, 0, 104480], m: 2^31-1}",
	"{name: lagged_fibonacci, type: lagged_fibonacci, lags: [55, 24], operation: add, m: 2^32}",
	"{name: tausworthe, type: tausworthe, lags: [607, 273]}",
	"{name: twisted_gfsr, type: twisted_gfsr, lags: [25, 18], a: 0x8ebfd028}",
	"{name: add_with_carry, type: add_with_carry, lags: [21, 6], m: 2^32}",
	"{name: subtract_with_borrow, type: subtract_with_borrow, lags: [24, 10], m: 2^24}",
	"{name: multiply_with_carry, type: multiply_with_carry, a: 4294957665, m: 2^32}",
	"{name: inversive, type: inversive, a: 9102, c: 36884165, m: 2^31-1}",
	"{name: blum_blum_shub, type: blum_blum_shub, p: 2^31-1, q: 2^32-5}",
	"{name: middle_square, type: middle_square}",
	"{name: combined, type: combined, first: GGL, second: R250, operation: xor}",
	"{name: maclaren_marsaglia, type: maclaren_marsaglia, source: GGL, index: RAND}",
	"{name: bays_durham, type: bays_durham, source: GGL}",
	"RAN3", "RANMAR", "MT19937", "PCG64", "xoshiro256**", "Philox4x32-10", "ChaCha8",
}

func benchCommand(c *catalog.Catalog) *cobra.Command {
	return &cobra.Command{
		Use:   "bench [TEST|GENERATOR]...",
		Short: "Measure what a number costs in each test, on each family of generators",
		Long: `Measure the nanoseconds that one number takes to make and to test, on one core and at each test's default
parameters. Arguments choose tests and generators; a generator is a name, or a definition as in a spec.`,
		Example: `  rnglab bench
  rnglab bench walk nblock R250 '{type: gfsr, lags: [607, 273]}'`,
		ValidArgsFunction: completeWith(c.GeneratorNames()...),
		RunE: func(cmd *cobra.Command, args []string) error {
			tests, subjects, err := chooseBench(c, args)
			if err == nil {
				printCosts(cmd, c, tests, subjects)
			}
			if cmd.Context().Err() != nil {
				return exitError{exitInterrupted, errInterrupted}
			}
			return err
		},
	}
}

func chooseBench(c *catalog.Catalog, args []string) (tests []*stattest.Test, subjects []*spec.Generator, err error) {
	for _, arg := range args {
		if test, err := c.Test(arg); err == nil {
			tests = append(tests, test)
		} else if g, err := loadGenerator(c, arg); err != nil {
			return nil, nil, fmt.Errorf("%q is neither a test nor a generator: %w", arg, err)
		} else if subjects = append(subjects, g); g.Supply != stream.Computed {
			return nil, nil, fmt.Errorf("%s is read from outside, and bench times only generators that rnglab computes", g.Name)
		}
	}
	if tests == nil {
		tests = slices.DeleteFunc(slices.Clone(c.Tests), func(t *stattest.Test) bool { return t.Battery == nil })
	}
	if subjects == nil {
		_, subjects, err = chooseBench(c, benchSubjects)
	}
	return tests, subjects, err
}

func printCosts(cmd *cobra.Command, c *catalog.Catalog, tests []*stattest.Test, subjects []*spec.Generator) {
	out := cmd.OutOrStdout()
	fmt.Fprintf(out, "Nanoseconds a number on one core, with %s kernels. A dash marks a pair that cannot be timed.\n\n", kernel.Active())
	// Widths are fixed beforehand, so that each row shows as soon as it is measured.
	labels := len(slices.MaxFunc(subjects, func(a, b *spec.Generator) int { return len(a.Name) - len(b.Name) }).Name)
	row := func(label string, cell func(*stattest.Test) string) {
		fmt.Fprintf(out, "%-*s", labels, label)
		for _, test := range tests {
			fmt.Fprintf(out, " %*s", max(len(test.Name), 6), cell(test))
		}
		fmt.Fprintln(out)
	}
	row("", func(test *stattest.Test) string { return test.Name })
	for i := 0; i < len(subjects) && cmd.Context().Err() == nil; i++ {
		row(subjects[i].Name, func(test *stattest.Test) string {
			block := &spec.Block{Test: test.Name, Generators: []*spec.Definition{subjects[i].Given}, Seeds: []int64{12345}}
			if e, err := pipeline.Expand(c, &spec.Spec{Name: "bench", Blocks: []*spec.Block{block}}); err == nil && e.Setups[0].Numbers() > 0 {
				return number.Typed.Real(pipeline.Cost(cmd.Context(), e.Runs()[0]), 2)
			}
			return "-"
		})
	}
}

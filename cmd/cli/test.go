package cli

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"maps"
	"path/filepath"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/rnglab/rnglab/generators/param"
	"github.com/rnglab/rnglab/internal/battery"
	"github.com/rnglab/rnglab/internal/suggest"
	"github.com/rnglab/rnglab/outputs"
	"github.com/rnglab/rnglab/pipeline"
	"github.com/rnglab/rnglab/pipeline/catalog"
	"github.com/rnglab/rnglab/tests/stattest"
	"github.com/rnglab/rnglab/tests/table"
)

// testFlags are those of `rnglab test` that are not settings.
type testFlags struct {
	catalog       *catalog.Catalog
	level, name   string
	seed, numbers integerFlag
	filters       []string
	json, strict  bool
	parallel      bool
}

func testCommand(c *catalog.Catalog) *cobra.Command {
	f := &testFlags{catalog: c, seed: integerFlag{value: 12345}, numbers: integerFlag{least: 1}}
	cmd := &cobra.Command{
		Use:   "test GENERATOR|FILE|-... [-- PROGRAM ARG...]",
		Short: "Put a generator, file, pipe or program through the battery of tests",
		Long: `Put a generator, file, pipe or program through the battery of tests, and say what they find.

GENERATOR is a name, or a definition as in a spec. In a program's arguments, {seed} is filled in.
A sound generator fails at most once in a thousand. The exit status is 1 on a fail, 2 for bad input,
and 3 if a program crashes, stalls or ends early.`,
		Example: `  rnglab test MT19937
  rnglab test numbers.bin --format u32le
  ./gen | rnglab test - --format u64le
  rnglab test --format u32le --word-bits 31 -- ./gen {seed}
  rnglab test PCG32 --filter interleave=16 --level quick
  rnglab test --parallel MRG32k3a --streams 256
  rnglab test --parallel rank*.bin --format u64le`,
		Args:              needs(1, -1),
		ValidArgsFunction: cobra.FixedCompletions(c.GeneratorNames(), cobra.ShellCompDirectiveDefault),
		RunE:              f.run,
	}
	flags := cmd.Flags()
	flags.StringVar(&f.level, "level", battery.Standard.Name, "the `level`: express, quick, standard or deep, which take under a second, seconds, about a minute, or about ten")
	flags.StringVar(&f.name, "name", "", "the `name` of a file, pipe or program in the report")
	flags.Var(&f.seed, "seed", "the seed")
	for _, d := range outsideParams(c) {
		addParam(cmd, d, new(string), fmt.Sprint(cmp.Or(d.Default, "")))
	}
	flags.StringSliceVar(&f.filters, "filter", nil, "a `filter` to test through, such as low_half or interleave=16; may be repeated")
	flags.Var(&f.numbers, "numbers", "fit the battery to a pipe or program that has only so many numbers")
	flags.BoolVar(&f.parallel, "parallel", false, "judge how the streams of a parallel code bear on each other: those of successive seeds, or one in each file")
	for _, d := range stattest.SplitParams {
		d.Help = "with --parallel, " + d.Help
		addParam(cmd, d, new(string), fmt.Sprint(cmp.Or(d.Default, "")))
	}
	flags.BoolVar(&f.strict, "strict", false, "make a note a fail, such as that of a linear bit of a very high degree")
	flags.BoolVar(&f.json, "json", false, "answer in JSON")
	addSettings(cmd, "out", "workers", "force", "csv")
	_ = cmd.RegisterFlagCompletionFunc("level", completeWith("express", "quick", "standard", "deep"))
	return cmd
}

func (f *testFlags) run(cmd *cobra.Command, args []string) error {
	s, err := readSettings(cmd)
	if err != nil {
		return err
	}
	level, err := suggest.Choose("--level", f.level, battery.Levels, func(l battery.Level) string { return l.Name })
	if err != nil {
		return err
	}
	b := battery.Battery{Catalog: f.catalog, Level: level, Seed: f.seed.value, Strict: f.strict}
	split := param.Values{}
	if err := readParams(cmd, stattest.SplitParams, split); err != nil {
		return err
	} else if f.parallel {
		b.Parallel = battery.Parallel(split)
	} else if len(split) > 0 {
		return fmt.Errorf("--%s needs --parallel", slices.Min(slices.Collect(maps.Keys(split))))
	}
	subjects, err := f.subjects(cmd, args)
	if err != nil {
		return err
	}
	var asked string // a cure is screened before it is tried in full, under one question
	b.Compute = func(ctx context.Context, e *pipeline.Experiment) (*table.Result, error) {
		if err := s.checkWritable(); err != nil {
			return nil, err
		}
		meter := startMeter(cmd.ErrOrStderr(), &s.options)
		defer meter.stop()
		if question := e.Name + ": " + e.Description; question != asked {
			meter.note(question)
			asked = question
		}
		return pipeline.Compute(ctx, e, s.options)
	}
	outcome, err := b.Run(cmd.Context(), subjects...)
	if _, refused := errors.AsType[battery.Refusal](err); refused {
		return err
	} else if err != nil {
		return unfinished(cmd.Context(), err)
	}
	answer, err := saveOutcome(s, b, outcome)
	if err != nil {
		return unfinished(cmd.Context(), err)
	}
	for _, warning := range answer.Warnings {
		fmt.Fprintln(cmd.ErrOrStderr(), "warning:", warning)
	}
	if f.json {
		err = printJSON(cmd.OutOrStdout(), answer)
	} else {
		answer.WriteText(plainWriter{cmd.OutOrStdout()})
	}
	if failed := answer.Failed(); err == nil && failed != nil {
		return exitError{exitUnmet, errors.New(strings.Join(failed, ", ") + " failed")}
	}
	return err
}

func saveOutcome(s *settings, b battery.Battery, outcome *battery.Outcome) (*battery.Answer, error) {
	answer := b.Answer(outcome)
	for _, r := range outcome.Results {
		if _, err := outputs.Save(s.out, r, outputs.Options{CSV: s.csv}); err != nil {
			return nil, fmt.Errorf("cannot save %s: %w", r.Folder(), err)
		}
		answer.Folders = append(answer.Folders, filepath.Join(s.out, r.Folder()))
	}
	return answer, outputs.Index(s.out)
}

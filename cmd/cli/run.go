package cli

import (
	"errors"
	"fmt"
	"io"
	"path/filepath"
	"runtime"
	"runtime/debug"
	"slices"
	"strings"
	"sync"

	"github.com/spf13/cobra"

	"github.com/rnglab/rnglab/internal/number"
	"github.com/rnglab/rnglab/outputs"
	"github.com/rnglab/rnglab/pipeline"
	"github.com/rnglab/rnglab/pipeline/catalog"
	"github.com/rnglab/rnglab/tests/table"
)

func runCommand(c *catalog.Catalog) *cobra.Command {
	cmd := &cobra.Command{
		Use:   "run SPEC|DIR|NAME...",
		Short: "Run specs, and write their tables and reports",
		Long: `Run specs, and write their tables and reports. Work that is in the cache is not done again.

Each flag is also read from the environment, as RNGLAB_OUT, and from ./rnglab.yaml, as "out: folder".
The exit status is 1 if an expectation is unmet, 2 for bad input, and 3 if a run could not finish.`,
		Example: `  rnglab run thesis --profile quick
  rnglab run thesis/walk my.yaml --out results
  rnglab run thesis --executor slurm --partition long --detach`,
		Args:              needs(1, -1),
		ValidArgsFunction: completeSpecs(c),
		RunE:              func(cmd *cobra.Command, args []string) error { return run(c, cmd, args) },
	}
	cmd.Flags().Bool("json", false, "print only the folders of the results, in JSON")
	addSettings(cmd)
	return cmd
}

// saved is what is left to say of a result once it is stored.
type saved struct {
	dir, summary string
	warnings     []string
	unmet        int
	err          error
}

func run(c *catalog.Catalog, cmd *cobra.Command, args []string) error {
	s, err := readSettings(cmd)
	if err != nil {
		return err
	}
	experiments, err := loadSpecs(c, args, s.profile)
	if err != nil {
		return err
	}
	var digest *outputs.Digest
	if s.check != "" {
		if digest, err = outputs.LoadDigest(s.check); err != nil {
			return fmt.Errorf("--check: %w", err)
		}
	}
	if err := s.checkWritable(); err != nil {
		return err
	}
	results, err := runAndSave(cmd, s, experiments)
	if len(results) > 0 {
		err = errors.Join(err, outputs.Index(s.out))
	}
	if cmd.Context().Err() != nil {
		return unfinished(cmd.Context(), errInterrupted)
	}
	out := cmd.OutOrStdout()
	for _, r := range results {
		for _, warning := range r.warnings {
			fmt.Fprintln(cmd.ErrOrStderr(), "warning:", warning)
		}
	}
	if asJSON, _ := cmd.Flags().GetBool("json"); asJSON {
		err, out = errors.Join(err, printJSON(out, map[string][]string{"folders": folders(results)})), cmd.ErrOrStderr()
	} else {
		show(out, s, results)
	}
	if errors.Is(err, pipeline.ErrDetached) {
		fmt.Fprintln(cmd.ErrOrStderr(), "The jobs go on. Run the command again (without --force) to collect their results.")
		return nil
	} else if err != nil {
		return unfinished(cmd.Context(), err)
	}
	return judge(out, results, digest)
}

// manyRuns is where rows take enough memory to be worth collecting garbage sooner.
const manyRuns = 5000

// runAndSave returns the results that it stored, in the order of the experiments.
func runAndSave(cmd *cobra.Command, s *settings, experiments []*pipeline.Experiment) ([]saved, error) {
	meter := startMeter(cmd.ErrOrStderr(), &s.options)
	defer meter.stop()
	runs := 0
	for _, e := range experiments {
		runs += len(e.Runs())
	}
	if runs > manyRuns {
		debug.SetGCPercent(40)
	}
	meter.note(fmt.Sprintf("%s, %s", number.Count(len(experiments), "experiment"), number.Count(runs, "run")))

	summarize := outputs.Summary
	if len(experiments) > 3 { // their tables would scroll the findings away
		summarize = outputs.Brief
	}
	s.options.StreamDetails = true
	var saving sync.WaitGroup
	results, cores := make([]saved, len(experiments)), make(chan struct{}, runtime.GOMAXPROCS(0))
	err := pipeline.Run(cmd.Context(), experiments, s.options, func(r *table.Result) error {
		result := &results[slices.IndexFunc(experiments, func(e *pipeline.Experiment) bool { return e.Name == r.Name })]
		cores <- struct{}{}
		saving.Go(func() {
			*result = save(s, r, summarize, wantsColor(cmd.OutOrStdout()))
			<-cores
		})
		return nil
	})
	saving.Wait()
	for _, r := range results {
		if r.err != nil && errors.Is(err, pipeline.ErrDetached) {
			err = nil
		}
		err = errors.Join(err, r.err)
	}
	return slices.DeleteFunc(results, func(r saved) bool { return r.dir == "" }), err
}

func save(s *settings, r *table.Result, summarize func(io.Writer, *table.Result, bool), color bool) saved {
	dir, err := outputs.Save(s.out, r, outputs.Options{CSV: s.csv})
	if err != nil {
		return saved{err: fmt.Errorf("cannot save %s: %w", r.Folder(), err)}
	}
	var summary strings.Builder
	summarize(&summary, r, color)
	result := saved{dir: dir, summary: summary.String(), unmet: r.Unmet()}
	for _, warning := range r.Warnings {
		result.warnings = append(result.warnings, r.Folder()+": "+warning)
	}
	return result
}

func folders(results []saved) []string {
	dirs := []string{}
	for _, r := range results {
		dirs = append(dirs, r.dir)
	}
	return dirs
}

func show(out io.Writer, s *settings, results []saved) {
	for _, r := range results {
		fmt.Fprintln(out, r.summary)
	}
	if len(results) == 1 {
		dir := filepath.Join(s.out, filepath.Base(results[0].dir))
		fmt.Fprintf(plainWriter{out}, "Tables: %s\nReport: %s\n", dir, filepath.Join(dir, "report.html"))
	} else if len(results) > 1 {
		fmt.Fprintf(plainWriter{out}, "Tables:  %s\nReports: %s\n", filepath.Join(s.out, "*", "*.parquet"), filepath.Join(s.out, "index.html"))
	}
}

// judge returns an error if an expectation is unmet or the tables are not the digest's.
func judge(out io.Writer, results []saved, digest *outputs.Digest) error {
	var complaints []string
	for _, r := range results {
		if r.unmet > 0 {
			complaints = append(complaints, fmt.Sprintf("%s: %s unmet", filepath.Base(r.dir), number.Count(r.unmet, "expectation")))
		}
	}
	if digest != nil {
		differences, notes, err := digest.Compare(folders(results)...)
		if err != nil {
			return exitError{exitUnfinished, err}
		}
		for _, note := range notes {
			fmt.Fprintln(out, "Note:", note)
		}
		if complaints = append(complaints, differences...); len(differences) == 0 {
			fmt.Fprintln(out, "The tables are those of the manifest.")
		}
	}
	if len(complaints) > 0 {
		return exitError{exitUnmet, errors.New(strings.Join(complaints, "\n"))}
	}
	return nil
}

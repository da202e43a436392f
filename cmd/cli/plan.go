package cli

import (
	"encoding/json"
	"fmt"
	"io"
	"text/tabwriter"

	"github.com/spf13/cobra"

	"github.com/rnglab/rnglab/internal/number"
	"github.com/rnglab/rnglab/pipeline"
	"github.com/rnglab/rnglab/pipeline/catalog"
)

// fewSetups is how many lines of runs are shown without being asked for.
const fewSetups = 40

func planCommand(c *catalog.Catalog) *cobra.Command {
	var asJSON, allRuns bool
	cmd := &cobra.Command{
		Use:               "plan SPEC|DIR|NAME...",
		Short:             "Check specs, and show their runs, what is cached and how long the rest takes",
		Args:              needs(1, -1),
		ValidArgsFunction: completeSpecs(c),
		RunE: func(cmd *cobra.Command, args []string) error {
			s, err := readSettings(cmd)
			if err != nil {
				return err
			}
			experiments, err := loadSpecs(c, args, s.profile)
			if err != nil {
				return err
			}
			setups := 0
			for _, e := range experiments {
				setups += len(e.Setups)
				for _, warning := range e.Warnings {
					fmt.Fprintf(cmd.ErrOrStderr(), "warning: %s: %s\n", e.Name, warning)
				}
			}
			forecast := pipeline.Plan(cmd.Context(), experiments, s.options)
			if cmd.Context().Err() != nil {
				return exitError{exitInterrupted, errInterrupted}
			}
			if asJSON {
				return printPlanJSON(cmd.OutOrStdout(), experiments, forecast)
			}
			if allRuns || setups <= fewSetups {
				printRuns(cmd.OutOrStdout(), experiments, forecast)
			}
			printForecast(cmd.OutOrStdout(), forecast)
			return nil
		},
	}
	addSettings(cmd, "out", "workers", "profile", "force")
	cmd.Flags().BoolVar(&asJSON, "json", false, "print it all as JSON")
	cmd.Flags().BoolVar(&allRuns, "runs", false, "list the runs however many they are")
	return cmd
}

func columns(out io.Writer) *tabwriter.Writer { return tabwriter.NewWriter(out, 0, 0, 2, ' ', 0) }

func printRuns(out io.Writer, experiments []*pipeline.Experiment, f *pipeline.Forecast) {
	w := columns(out)
	for i, e := range experiments {
		fmt.Fprintf(w, "%s\tseeds\tcached\tnumbers a run\n", e.Name)
		isCached := f.Experiments[i].Cached
		for _, s := range e.Setups {
			cached := 0
			for _, yes := range isCached[:len(s.Runs)] {
				if yes {
					cached++
				}
			}
			isCached = isCached[len(s.Runs):]
			fmt.Fprintf(w, "  %v\t%d\t%d\t%s\n", s, len(s.Runs), cached, number.Short(float64(s.Numbers()*max(1, s.Plan.Streams))*float64(s.K)))
		}
		fmt.Fprintln(w)
	}
	w.Flush()
}

func printForecast(out io.Writer, f *pipeline.Forecast) {
	w := columns(out)
	line := func(name string, a pipeline.Amount) {
		fmt.Fprintf(w, "%s\t%d\t%d\t%s\t%s\n", name, a.Runs, a.CachedRuns, number.Short(a.Numbers), number.Duration(a.CoreSeconds))
	}
	fmt.Fprintln(w, "experiment\truns\tcached\tnumbers to draw\ton one core")
	for _, a := range f.Experiments {
		line(a.Name, a)
	}
	if len(f.Experiments) > 1 {
		line("in all", f.Amount)
	}
	w.Flush()
	if f.CachedRuns == f.Runs {
		fmt.Fprintln(out, "\nEverything is cached.")
		return
	}
	fmt.Fprintf(out, "\nEstimated time: %s on %s.", number.Duration(f.Seconds), number.Count(f.Workers, "worker"))
	if f.SerialSeconds >= 1 {
		fmt.Fprintf(out, " The longest run that cannot be split takes %s.", number.Duration(f.SerialSeconds))
	}
	fmt.Fprintln(out)
}

func printPlanJSON(out io.Writer, experiments []*pipeline.Experiment, f *pipeline.Forecast) error {
	type run struct {
		Experiment   string         `json:"experiment"`
		ID           string         `json:"run_id"`
		Test         string         `json:"test"`
		Generator    string         `json:"generator"`
		K            int64          `json:"k"`
		InjectBit    int64          `json:"inject_bit,omitempty"`
		InjectPeriod int64          `json:"inject_period,omitempty"`
		Params       map[string]any `json:"params"`
		Seed         int64          `json:"seed"`
		Numbers      int64          `json:"numbers"`
		Cached       bool           `json:"cached"`
	}
	var matrix []run
	for i, e := range experiments {
		for n, r := range e.Runs() {
			matrix = append(matrix, run{
				e.Name, r.ID.String(), r.Test.Name, r.Generator.Name, r.K, r.Inject.Bit, r.Inject.Period,
				r.Params, r.Start.Seed, r.Numbers() * max(1, r.Plan.Streams) * r.K, f.Experiments[i].Cached[n],
			})
		}
	}
	return printJSON(out, struct {
		*pipeline.Forecast
		Matrix []run `json:"matrix"`
	}{f, matrix})
}

func printJSON(out io.Writer, value any) error {
	encoder := json.NewEncoder(out)
	encoder.SetIndent("", "  ")
	encoder.SetEscapeHTML(false)
	return encoder.Encode(value)
}

package cli

import (
	"strconv"

	"github.com/spf13/cobra"

	"github.com/rnglab/rnglab/pipeline"
	"github.com/rnglab/rnglab/pipeline/catalog"
)

func workerCommand(c *catalog.Catalog) *cobra.Command {
	return &cobra.Command{
		Use:    "worker BATCH TASK",
		Short:  "Do one task of a Slurm job that `rnglab run` submitted",
		Hidden: true,
		Args:   needs(2, 2),
		RunE: func(cmd *cobra.Command, args []string) error {
			task, err := strconv.Atoi(args[1])
			if err != nil {
				return err
			}
			if err := pipeline.WorkWith(cmd.Context(), c, args[0], task); err != nil {
				return exitError{exitUnfinished, err}
			}
			return nil
		},
	}
}

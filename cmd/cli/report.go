package cli

import (
	"fmt"

	"github.com/spf13/cobra"

	"github.com/rnglab/rnglab/outputs"
	"github.com/rnglab/rnglab/pipeline/catalog"
)

func reportCommand(c *catalog.Catalog) *cobra.Command {
	cmd := &cobra.Command{
		Use:   "report [DIR]",
		Short: "Draw reports and figures again from the tables alone",
		Long:  "Draw reports and figures again from the tables alone. DIR is one result's folder, or by default the whole output folder.",
		Args:  needs(0, 1),
		RunE: func(cmd *cobra.Command, args []string) error {
			s, err := readSettings(cmd)
			if err != nil {
				return err
			}
			pages, err := outputs.Redraw(append(args, s.out)[0], c.Tests)
			for _, page := range pages {
				fmt.Fprintln(plainWriter{cmd.OutOrStdout()}, page)
			}
			return err
		},
	}
	addSettings(cmd, "out")
	return cmd
}

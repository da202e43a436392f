package cli

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"strings"

	"github.com/spf13/cobra"

	"github.com/rnglab/rnglab/experiments"
	"github.com/rnglab/rnglab/internal/suggest"
	"github.com/rnglab/rnglab/pipeline"
	"github.com/rnglab/rnglab/pipeline/catalog"
)

const schemaFile = "rnglab.schema.json"

func initCommand(c *catalog.Catalog) *cobra.Command {
	var from string
	cmd := &cobra.Command{
		Use:   "init [FILE]",
		Short: "Write a starter spec, and the schema from which editors complete it",
		Long:  "Write a starter spec to FILE (by default experiment.yaml; - is stdout), and " + schemaFile + " beside it.",
		Args:  needs(0, 1),
		RunE: func(cmd *cobra.Command, args []string) error {
			file := "experiment.yaml"
			text, _ := experiments.FS.ReadFile("starter.yaml")
			if from != "" {
				name, err := suggest.Choose("built-in spec", strings.TrimSuffix(path.Clean(filepath.ToSlash(from)), ".yaml"), c.SpecNames(), path.Clean)
				if err != nil {
					return fmt.Errorf("--from takes one built-in spec: %w", err)
				}
				file, text = path.Base(name)+".yaml", c.Spec(name)
			}
			if len(args) == 1 && args[0] == "-" {
				_, err := cmd.OutOrStdout().Write(text)
				return err
			} else if len(args) == 1 {
				file = specPath(args[0], file)
			}
			if err := writeStarter(c, file, text); err != nil {
				return err
			}
			fmt.Fprintf(cmd.OutOrStdout(), "Wrote %s. Run it with: rnglab run %[1]s\n", file)
			return nil
		},
	}
	cmd.Flags().StringVar(&from, "from", "", "copy the built-in spec of this `name`, such as thesis/walk")
	_ = cmd.RegisterFlagCompletionFunc("from", completeWith(c.SpecNames()...))
	return cmd
}

// specPath completes a folder with the usual file, and a bare name with its ending.
func specPath(given, usual string) string {
	if info, err := os.Stat(given); err == nil && info.IsDir() || given == "" || os.IsPathSeparator(given[len(given)-1]) {
		return filepath.Join(given, usual)
	}
	if filepath.Ext(given) == "" {
		return given + ".yaml"
	}
	return given
}

func writeStarter(c *catalog.Catalog, file string, text []byte) error {
	if filepath.Base(file) == settingsFile {
		return fmt.Errorf("%s is the file of settings; give the spec another name", settingsFile)
	}
	if err := os.MkdirAll(filepath.Dir(file), 0o777); err != nil {
		return err
	}
	err := create(file, append([]byte("# yaml-language-server: $schema="+schemaFile+"\n"), text...))
	if errors.Is(err, fs.ErrExist) {
		return fmt.Errorf("%s exists already; give another name, as in `rnglab init mine.yaml`", file)
	} else if err != nil {
		return err
	}
	if err := create(filepath.Join(filepath.Dir(file), schemaFile), pipeline.SchemaOf(c)); !errors.Is(err, fs.ErrExist) {
		return err
	}
	return nil
}

// create never replaces a file.
func create(file string, data []byte) error {
	f, err := os.OpenFile(file, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
	if err != nil {
		return err
	}
	_, err = f.Write(data)
	return errors.Join(err, f.Close())
}

func schemaCommand(c *catalog.Catalog) *cobra.Command {
	return &cobra.Command{
		Use:   "schema",
		Short: "Print the JSON Schema of a spec",
		Args:  needs(0, 0),
		RunE: func(cmd *cobra.Command, _ []string) error {
			_, err := cmd.OutOrStdout().Write(pipeline.SchemaOf(c))
			return err
		},
	}
}

package cli

import (
	"io"
	"os"
	"slices"

	"github.com/rnglab/rnglab/pipeline"
	"github.com/rnglab/rnglab/pipeline/catalog"
	"github.com/rnglab/rnglab/pipeline/spec"
	"github.com/spf13/cobra"
)

// specError is mistakes in specs, each line of which starts with its place.
type specError struct{ error }

func loadSpecs(c *catalog.Catalog, args []string, profile string) (experiments []*pipeline.Experiment, err error) {
	if slices.Equal(args, []string{"-"}) {
		experiments, err = loadStdin(c, profile)
	} else {
		experiments, err = pipeline.LoadAll(c, args, profile)
	}
	if _, located := err.(interface{ Unwrap() []error }); located {
		err = specError{err}
	}
	return experiments, err
}

func loadStdin(c *catalog.Catalog, profile string) ([]*pipeline.Experiment, error) {
	text, err := io.ReadAll(io.LimitReader(os.Stdin, pipeline.MostSpecBytes+1))
	if err != nil {
		return nil, err
	}
	e, err := pipeline.Load(pipeline.Source{File: "stdin", Dir: ".", Text: text, Profile: profile, Catalog: c})
	return []*pipeline.Experiment{e}, err
}

// loadGenerator reads a generator that is typed on the command line.
func loadGenerator(c *catalog.Catalog, arg string) (*spec.Generator, error) {
	return pipeline.LoadGenerator(pipeline.Source{File: "GENERATOR", Dir: ".", Text: []byte(arg), Catalog: c})
}

func completeSpecs(c *catalog.Catalog) cobra.CompletionFunc {
	return cobra.FixedCompletions(c.SpecsAndGroups(), cobra.ShellCompDirectiveDefault)
}

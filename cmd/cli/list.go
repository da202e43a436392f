package cli

import (
	"fmt"
	"io"
	"strings"

	"github.com/spf13/cobra"

	"github.com/rnglab/rnglab/generators/param"
	"github.com/rnglab/rnglab/generators/stream"
	"github.com/rnglab/rnglab/internal/suggest"
	"github.com/rnglab/rnglab/pipeline"
	"github.com/rnglab/rnglab/pipeline/catalog"
	"github.com/rnglab/rnglab/tests/stattest"
	"github.com/rnglab/rnglab/tests/table"
)

// A topic is one kind of thing that a spec or a command can name.
type topic struct {
	name, title string
	entries     func() []entry
}

type entry struct {
	name, help string
	params     []param.Decl
	columns    []table.Column
}

func entriesOf[T any](items []T, describe func(T) entry) func() []entry {
	return func() (entries []entry) {
		for _, item := range items {
			entries = append(entries, describe(item))
		}
		return entries
	}
}

func topics(c *catalog.Catalog) []topic {
	return []topic{
		{"generators", "Generators", entriesOf(c.Generators, func(g stream.Named) entry {
			return entry{name: g.Name, help: g.Help}
		})},
		{"families", "Families, for a generator's `type`", entriesOf(c.Families, func(f *stream.Family) entry {
			return entry{name: f.Type, help: f.Help, params: f.Params}
		})},
		{"filters", "Filters", entriesOf(c.Filters, func(f *stream.Filter) entry {
			if f.Argument == nil {
				return entry{name: f.Name, help: f.Help}
			}
			return entry{name: f.Name, help: f.Help, params: []param.Decl{*f.Argument}}
		})},
		{"tests", "Tests", entriesOf(c.Tests, func(t *stattest.Test) entry {
			return entry{t.Name, t.Help, t.Params, t.Statistics()}
		})},
		{"specs", "Built-in specs", entriesOf(c.SpecNames(), func(name string) entry {
			e, err := pipeline.Load(pipeline.Source{File: name + ".yaml", Dir: ".", Text: c.Spec(name), Catalog: c})
			if err != nil {
				return entry{name: name, help: err.Error()}
			}
			return entry{name: name, help: strings.Join(strings.Fields(e.Description), " ")}
		})},
	}
}

func listCommand(c *catalog.Catalog) *cobra.Command {
	var names []string
	for _, t := range topics(c) {
		names = append(names, t.name)
	}
	return &cobra.Command{
		Use:               "list [" + strings.Join(names, "|") + "|NAME]",
		Short:             "Show the generators, families, filters, tests and built-in specs",
		Long:              "Show what exists. Given the name of a test or a family, show its parameters.",
		Args:              needs(0, 1),
		ValidArgsFunction: completeWith(names...),
		RunE: func(cmd *cobra.Command, args []string) error {
			w := columns(cmd.OutOrStdout())
			defer w.Flush()
			asked, found, known := strings.Join(args, ""), false, names
			for _, t := range topics(c) {
				whole := asked == "" || strings.EqualFold(asked, t.name)
				if whole {
					fmt.Fprintln(w, t.title)
				}
				for _, e := range t.entries() {
					if known = append(known, e.name); whole {
						fmt.Fprintf(w, "  %s\t%s\n", e.name, e.help)
					} else if strings.EqualFold(asked, e.name) {
						found = true
						e.describe(w)
					}
				}
				if whole && asked != "" {
					return nil
				} else if whole {
					fmt.Fprintln(w)
				}
			}
			if asked == "" {
				fmt.Fprintln(w, "`rnglab list NAME` shows the parameters of a test or a family.")
			} else if !found {
				return fmt.Errorf("nothing is named %q; %s", asked, suggest.Hint(asked, known))
			}
			return nil
		},
	}
}

func (e entry) describe(w io.Writer) {
	fmt.Fprintf(w, "%s: %s\n", e.name, e.help)
	if len(e.params) > 0 {
		fmt.Fprintln(w, "\nParameters")
	}
	for _, d := range e.params {
		given := "required"
		if d.Default != nil {
			given = fmt.Sprint("default ", d.Default)
		} else if d.Optional {
			given = "optional"
		}
		if len(d.Choices) > 0 {
			d.Help += " (" + strings.Join(d.Choices, ", ") + ")"
		}
		fmt.Fprintf(w, "  %s\t%s\t%s\n", d.Name, given, d.Help)
	}
	if len(e.columns) > 0 {
		fmt.Fprintln(w, "\nColumns")
	}
	for _, c := range e.columns {
		fmt.Fprintf(w, "  %s\t%s\n", c.Name, c.Help)
	}
}

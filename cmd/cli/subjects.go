package cli

import (
	"cmp"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/rnglab/rnglab/generators/param"
	"github.com/rnglab/rnglab/generators/stream"
	"github.com/rnglab/rnglab/internal/battery"
	"github.com/rnglab/rnglab/internal/suggest"
	"github.com/rnglab/rnglab/pipeline/catalog"
	"github.com/rnglab/rnglab/pipeline/spec"
	"github.com/spf13/cobra"
)

// outsideParams returns those parameters of a program's numbers that a flag can give.
func outsideParams(c *catalog.Catalog) []param.Decl {
	family, err := c.Family("command")
	if err != nil {
		return nil
	}
	return slices.DeleteFunc(slices.Clone(family.Params), func(d param.Decl) bool { return d.Kind == param.Command })
}

func flagName(d param.Decl) string { return strings.ReplaceAll(d.Name, "_", "-") }

func addParam(cmd *cobra.Command, d param.Decl, into *string, standard string) {
	if d.Choices != nil {
		d.Help = strings.Split(d.Help, ";")[0] + ", by `name`: " + strings.Join(d.Choices, ", ")
	}
	cmd.Flags().StringVar(into, flagName(d), standard, d.Help)
	_ = cmd.RegisterFlagCompletionFunc(flagName(d), completeWith(d.Choices...))
}

// readParams adds to values those of the parameters whose flags were given.
func readParams(cmd *cobra.Command, params []param.Decl, values param.Values) (err error) {
	for _, d := range params {
		if flag := cmd.Flags().Lookup(flagName(d)); flag != nil && flag.Changed {
			if values[d.Name], err = d.Convert(flag.Value); err != nil {
				return fmt.Errorf("--%s: %s", flag.Name, strings.TrimPrefix(err.Error(), d.Name+": "))
			}
		}
	}
	return nil
}

// readFilters reads the values of --filter.
func readFilters(texts []string) (filters []spec.Filter) {
	for _, text := range texts {
		name, argument, hasArgument := strings.Cut(text, "=")
		if filters = append(filters, spec.Filter{Name: strings.ReplaceAll(name, "-", "_")}); hasArgument {
			filters[len(filters)-1].Argument = argument
		}
	}
	return filters
}

// subjects reads the arguments of `rnglab test`.
func (f *testFlags) subjects(cmd *cobra.Command, args []string) (subjects []battery.Subject, err error) {
	filters := readFilters(f.filters)
	add := func(name string, d *spec.Definition, fault error) {
		name = strings.Join(append([]string{name}, f.filters...), " | ")
		subjects, err = append(subjects, battery.Subject{Name: name, Use: d, Filters: filters, Numbers: f.numbers.value}), errors.Join(err, fault)
	}
	var program, workers []string
	if dash := cmd.ArgsLenAtDash(); dash >= 0 {
		args, program = args[:dash], args[dash:]
	}
	for i, arg := range args {
		_, unknown := f.catalog.Generator(arg)
		switch _, absent := os.Stat(arg); {
		case slices.Contains(args[:i], arg):
			return nil, fmt.Errorf("%s is given twice", arg)
		case unknown == nil || absent != nil && strings.HasPrefix(arg, "{"):
			g, err := loadGenerator(f.catalog, arg)
			if err != nil {
				return nil, err
			}
			add(g.Name, &spec.Definition{Numbers: g.Generator, Use: g.Given}, nil)
		case arg == "-":
			add(f.inspect(cmd, "stdin", "file", param.Values{"path": arg}))
		case f.parallel && (absent == nil || strings.ContainsAny(arg, `./\*`)):
			workers = append(workers, arg)
		case absent == nil || strings.ContainsAny(arg, `./\`):
			add(f.inspect(cmd, filepath.Base(arg), "file", param.Values{"path": arg}))
		default:
			return nil, fmt.Errorf("%q is neither a generator nor a file; %s", arg, suggest.Hint(arg, f.catalog.GeneratorNames()))
		}
	}
	if workers != nil {
		add(f.inspect(cmd, pattern(workers), "files", param.Values{"paths": workers}))
	}
	if len(program) > 0 {
		name := filepath.Base(program[0])
		if info, err := os.Stat(slices.Concat(program, []string{""})[1]); err == nil && info.Mode().IsRegular() {
			name += " " + info.Name() // a script says more than its interpreter
		}
		add(f.inspect(cmd, name, "command", param.Values{"command": param.Program{Args: program}}))
	}
	if err != nil {
		return nil, err
	}
	return subjects, f.checkFlagsApply(cmd, subjects)
}

// pattern names files by what their names share, as in rank*.bin.
func pattern(paths []string) string {
	if len(paths) == 1 {
		return filepath.Base(paths[0])
	}
	start, end := []rune(paths[0]), []rune(paths[0])
	for _, path := range paths {
		for !strings.HasPrefix(path, string(start)) {
			start = start[:len(start)-1]
		}
	}
	for _, path := range paths {
		for !strings.HasSuffix(path[len(string(start)):], string(end)) {
			end = end[1:]
		}
	}
	whole := strings.TrimRight(string(start), "0123456789") + "*" + string(end)
	return filepath.Join(filepath.Base(filepath.Dir(whole)), filepath.Base(whole))
}

// inspect refuses numbers whose layout is in doubt: a fail would blame the
// generator, and a pass on a guess would hide a stuck bit.
func (f *testFlags) inspect(cmd *cobra.Command, name, kind string, values param.Values) (string, *spec.Definition, error) {
	name = cmp.Or(f.name, name)
	family, err := f.catalog.Family(kind)
	if err != nil {
		return "", nil, err
	}
	if err := readParams(cmd, family.Params, values); err != nil {
		return "", nil, err
	}
	g, values, err := family.Inspect(cmd.Context(), values.WithDefaults(family.Params), f.seed.value)
	if _, ofFlags := errors.AsType[*param.Error](err); err != nil && !ofFlags && (kind == "command" || cmd.Context().Err() != nil) {
		err = unfinished(cmd.Context(), err)
	} else if err == nil && g.Doubt != "" {
		err = fmt.Errorf("%s: %s", name, g.Doubt)
	}
	return name, &spec.Definition{Numbers: g, Type: kind, Params: values}, err
}

// checkFlagsApply refuses a flag that would silently do nothing.
func (f *testFlags) checkFlagsApply(cmd *cobra.Command, subjects []battery.Subject) error {
	some := func(supplies ...stream.Supply) bool {
		return slices.ContainsFunc(subjects, func(s battery.Subject) bool { return slices.Contains(supplies, s.Use.Numbers.Supply) })
	}
	for _, d := range outsideParams(f.catalog) {
		if cmd.Flags().Changed(flagName(d)) && d.Default == nil && !some(stream.File, stream.Pipe, stream.Program) {
			return fmt.Errorf("--%s is for a file, a pipe or a program, and not for a built-in generator", flagName(d))
		}
	}
	if f.name != "" && !some(stream.File, stream.Pipe, stream.Program) {
		return errors.New("--name is for a file, a pipe or a program")
	}
	if cmd.Flags().Changed("numbers") && !some(stream.Pipe, stream.Program) {
		return errors.New("--numbers is for a pipe or a program")
	}
	return nil
}

package main

import (
	"cmp"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"time"
	"unicode"

	"github.com/spf13/cobra"
	"gopkg.in/yaml.v3"

	"github.com/rnglab/rnglab/generators"
	"github.com/rnglab/rnglab/internal/battery"
	"github.com/rnglab/rnglab/internal/number"
	"github.com/rnglab/rnglab/internal/numfile"
	"github.com/rnglab/rnglab/internal/outside"
	"github.com/rnglab/rnglab/internal/param"
	"github.com/rnglab/rnglab/internal/stream"
	"github.com/rnglab/rnglab/internal/suggest"
	"github.com/rnglab/rnglab/pipeline"
)

// subjects reads the arguments of `rnglab test`.
func (f *testFlags) subjects(cmd *cobra.Command, args []string) (subjects []battery.Subject, err error) {
	layout, err := f.layout()
	if err != nil {
		return nil, err
	}
	filters, err := f.filtersInYAML()
	if err != nil {
		return nil, err
	}
	add := func(s battery.Subject, fault error) {
		s.Name, s.Filters = distinctName(strings.Join(append([]string{s.Name}, f.filters...), " | "), subjects), filters
		subjects, err = append(subjects, s), errors.Join(err, fault)
	}
	var program []string
	if dash := cmd.ArgsLenAtDash(); dash >= 0 {
		args, program = args[:dash], args[dash:]
	}
	for i, arg := range args {
		_, builtIn := generators.Lookup(arg)
		_, statErr := os.Stat(arg)
		switch {
		case slices.Contains(args[:i], arg):
			return nil, fmt.Errorf("%s is given twice", arg)
		case builtIn || statErr != nil && strings.HasPrefix(arg, "{"):
			add(generatorSubject(arg))
		case statErr == nil || arg == "-" || strings.ContainsAny(arg, `./\`):
			add(f.fileSubject(cmd, arg, layout))
		default:
			return nil, fmt.Errorf("%q is neither a generator nor a file; %s", arg, suggest.Hint(arg, generatorNames()))
		}
	}
	if len(program) > 0 {
		add(f.programSubject(cmd, program, layout))
	}
	if err != nil {
		return nil, err
	}
	return subjects, checkFlagsApply(cmd, subjects)
}

// checkFlagsApply refuses a flag that would silently do nothing.
func checkFlagsApply(cmd *cobra.Command, subjects []battery.Subject) error {
	some := func(supplies ...stream.Supply) bool {
		return slices.ContainsFunc(subjects, func(s battery.Subject) bool { return slices.Contains(supplies, s.Generator.Supply) })
	}
	for _, name := range []string{"format", "word-bits", "modulus"} {
		if cmd.Flags().Changed(name) && !some(stream.File, stream.Pipe, stream.Program) {
			return fmt.Errorf("--%s is for a file, a pipe or a program, and not for a built-in generator", name)
		}
	}
	if cmd.Flags().Changed("numbers") && !some(stream.Pipe, stream.Program) {
		return errors.New("--numbers is for a pipe or a program")
	}
	return nil
}

func (f *testFlags) layout() (numfile.Layout, error) {
	values := param.Values{"format": strings.ToLower(f.format)}
	if format := values.Text("format"); format != "" && !slices.Contains(numfile.Formats, format) {
		return numfile.Layout{}, fmt.Errorf("unknown --format %q; %s", f.format, suggest.Hint(format, numfile.Formats))
	}
	if f.wordBits.value > 64 {
		return numfile.Layout{}, fmt.Errorf("--word-bits must be from 1 to 64, not %d", f.wordBits.value)
	} else if f.wordBits.value > 0 {
		values["word_bits"] = f.wordBits.value
	}
	if f.modulus != "" {
		m, err := number.Integer(f.modulus)
		if err != nil {
			return numfile.Layout{}, fmt.Errorf("--modulus: %w", err)
		}
		values["modulus"] = m
	}
	return outside.Layout(values)
}

func (f *testFlags) filtersInYAML() (filters []string, err error) {
	var known []string
	for _, filter := range generators.Filters() {
		known = append(known, filter.Name)
	}
	for _, text := range f.filters {
		name, argument, hasArgument := strings.Cut(strings.ToLower(text), "=")
		i := slices.Index(known, strings.ReplaceAll(name, "-", "_"))
		if i < 0 {
			return nil, fmt.Errorf("unknown --filter %q; %s", name, suggest.Hint(name, known))
		}
		switch filter := generators.Filters()[i]; {
		case filter.Argument == nil && hasArgument:
			return nil, fmt.Errorf("--filter %s takes no value", name)
		case filter.Argument == nil:
			filters = append(filters, filter.Name)
		case !hasArgument:
			return nil, fmt.Errorf("--filter %s needs a value, as in %[1]s=8: %s", name, filter.Argument.Help)
		default:
			value, err := number.Int64(argument, filter.Argument.Min, filter.Argument.Max)
			if err != nil {
				return nil, fmt.Errorf("--filter %s: %w", name, err)
			}
			filters = append(filters, fmt.Sprintf("{%s: %d}", filter.Name, value))
		}
	}
	return filters, nil
}

// distinctName returns name as one line of text that no other subject has.
func distinctName(name string, others []battery.Subject) string {
	name = strings.Join(strings.FieldsFunc(strings.ToValidUTF8(name, "?"), func(r rune) bool {
		return unicode.IsSpace(r) || unicode.IsControl(r)
	}), " ")
	name = cmp.Or(name, "numbers")
	distinct := name
	for n := 2; slices.ContainsFunc(others, func(s battery.Subject) bool { return strings.EqualFold(s.Name, distinct) }); n++ {
		distinct = fmt.Sprintf("%s (%d)", name, n)
	}
	return distinct
}

func generatorSubject(arg string) (battery.Subject, error) {
	g, err := pipeline.LoadGenerator(generatorArgument(arg))
	if err != nil {
		return battery.Subject{}, err
	}
	var node yaml.Node
	if err := yaml.Unmarshal([]byte(arg), &node); err != nil {
		return battery.Subject{}, err
	}
	use, err := yaml.Marshal(&node)
	return battery.Subject{Name: g.Name, Generator: g.Generator, Use: strings.TrimSpace(string(use))}, err
}

func (f *testFlags) fileSubject(cmd *cobra.Command, path string, layout numfile.Layout) (battery.Subject, error) {
	in, err := outside.Open(cmd.Context(), path, cmd.InOrStdin(), layout)
	if err != nil {
		return battery.Subject{}, err
	}
	name := "stdin"
	if path != "-" {
		name = filepath.Base(path)
		if path, err = filepath.Abs(path); err != nil {
			return battery.Subject{}, err
		}
	}
	return f.outsideSubject(name, "type: file, path: "+strconv.Quote(path), in)
}

func (f *testFlags) programSubject(cmd *cobra.Command, args []string, layout numfile.Layout) (battery.Subject, error) {
	timeout := min(f.timeout.value, outside.TimeoutParam.Max)
	p := outside.Program{Program: param.Program{Args: args}, Layout: layout, Timeout: time.Duration(timeout) * time.Second}
	in, err := p.Probe(cmd.Context(), f.seed.value)
	if err != nil {
		return battery.Subject{}, err
	}
	var words []string
	name := filepath.Base(args[0])
	for i, word := range p.Anywhere() {
		if words = append(words, strconv.Quote(word)); i == 1 && word != args[i] {
			name += " " + filepath.Base(word) // a script says more than its interpreter
		}
	}
	return f.outsideSubject(name, fmt.Sprintf("type: command, command: [%s], timeout: %d", strings.Join(words, ", "), timeout), in)
}

// outsideSubject refuses numbers whose layout is in doubt: a fail would blame
// the generator, and a pass on a guess would hide a stuck bit.
func (f *testFlags) outsideSubject(name, keys string, in *outside.Input) (battery.Subject, error) {
	if in.Doubt != "" {
		return battery.Subject{}, fmt.Errorf("%s: %s", name, in.Doubt)
	}
	return battery.Subject{
		Name: name, Generator: in.Generator, RealBits: in.RealBits, Text: numfile.IsText(in.Format), Numbers: f.numbers.value,
		Use: fmt.Sprintf("{%s, format: %s, modulus: %s}", keys, in.Format, numfile.RangeText(in.Range)),
	}, nil
}

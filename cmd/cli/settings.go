package cli

import (
	"errors"
	"fmt"
	"io"
	"math"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"
	"github.com/spf13/viper"

	"github.com/rnglab/rnglab/internal/filelock"
	"github.com/rnglab/rnglab/internal/number"
	"github.com/rnglab/rnglab/internal/suggest"
	"github.com/rnglab/rnglab/internal/userpath"
	"github.com/rnglab/rnglab/pipeline"
)

// settings come from flags, RNGLAB_* and rnglab.yaml, in that order.
type settings struct {
	out, profile, check string
	csv                 bool
	options             pipeline.Options

	stderr io.Writer
	probed bool // for locks
}

// settingFlags declares every setting.
func settingFlags() *pflag.FlagSet {
	f := pflag.NewFlagSet("settings", pflag.ContinueOnError)
	f.StringP("out", "o", "results", "the `folder` for tables, reports and the cache")
	f.StringP("workers", "j", "", "how many runs or shards at once, a `number` (default: one a core)")
	f.StringP("profile", "p", "", "the specs' profile of this `name`, such as quick")
	f.Bool("force", false, "ignore the cache")
	f.Bool("csv", false, "write every table as CSV too")
	f.String("check", "", "exit 1 unless the tables are those of this `manifest`")
	f.String("executor", "local", "where to compute: `local|slurm`")
	f.String("partition", "", "the Slurm partition's `name`")
	f.String("account", "", "the Slurm account's `name`")
	f.String("time", "", "the `limit` of a Slurm task, as sbatch takes it")
	f.StringArray("sbatch-option", nil, "a further `option` for sbatch, such as --qos=long; may be repeated")
	f.String("max-tasks", "1000", "the largest `number` of tasks in a Slurm job array")
	f.String("retries", "3", "the `number` of times that a lost Slurm task is submitted again")
	f.Bool("detach", false, "submit the Slurm jobs and return; run the command again to collect them")
	return f
}

// addSettings gives a command the flags of these settings, or of all.
func addSettings(cmd *cobra.Command, names ...string) {
	settingFlags().VisitAll(func(f *pflag.Flag) {
		if len(names) == 0 || slices.Contains(names, f.Name) {
			cmd.Flags().AddFlag(f)
		}
	})
	_ = cmd.MarkFlagDirname("out")
	_ = cmd.RegisterFlagCompletionFunc("executor", completeWith("local", "slurm"))
	_ = cmd.RegisterFlagCompletionFunc("profile", completeWith("quick"))
}

func completeWith(words ...string) cobra.CompletionFunc {
	return cobra.FixedCompletions(words, cobra.ShellCompDirectiveNoFileComp)
}

// settingsReader is strict where viper's own getters read nonsense as zero.
type settingsReader struct {
	*viper.Viper
	cmd    *cobra.Command
	faults []error
}

// readSettings reads those that the command has flags for; the others keep their defaults.
func readSettings(cmd *cobra.Command) (*settings, error) {
	v, err := readSettingsFile()
	if err != nil {
		return nil, err
	}
	r := &settingsReader{Viper: v, cmd: cmd}
	settingFlags().VisitAll(func(f *pflag.Flag) {
		if own := cmd.Flags().Lookup(f.Name); own != nil {
			r.faults = append(r.faults, r.BindPFlag(f.Name, own), r.BindEnv(f.Name, environmentName(f.Name)))
		} else {
			r.Set(f.Name, f.DefValue)
		}
	})
	s := &settings{out: r.path("out"), profile: r.text("profile"), check: r.path("check"), csv: r.boolean("csv"), stderr: cmd.ErrOrStderr()}
	s.options = pipeline.Options{Cache: filepath.Join(s.out, ".rnglab"), Force: r.boolean("force")}
	if s.out == "" {
		r.refuse("out", errors.New("is empty; . is the current folder"))
	}
	if r.text("workers") != "" {
		s.options.Workers = r.integer("workers", 1)
	}
	switch executor := strings.ToLower(r.text("executor")); executor {
	case "slurm":
		s.options.Slurm = &pipeline.Slurm{
			Partition: r.text("partition"), Account: r.text("account"), Time: r.text("time"), Extra: r.options("sbatch-option"),
			Tasks: r.integer("max-tasks", 1), Retries: r.integer("retries", 0), Detach: r.boolean("detach"),
		}
	case "local":
		if cmd.Flags().Changed("detach") {
			r.refuse("detach", errors.New("needs --executor slurm"))
		}
	default:
		r.refuse("executor", fmt.Errorf("is local or slurm, not %q", executor))
	}
	return s, errors.Join(r.faults...)
}

func environmentName(setting string) string {
	return "RNGLAB_" + strings.ToUpper(strings.ReplaceAll(setting, "-", "_"))
}

// refuse names the place that a bad value came from.
func (r *settingsReader) refuse(name string, err error) {
	place := settingsFile + ": " + name
	if r.cmd.Flags().Changed(name) {
		place = "--" + name
	} else if os.Getenv(environmentName(name)) != "" {
		place = environmentName(name)
	}
	r.faults = append(r.faults, fmt.Errorf("%s %w", place, err))
}

func (r *settingsReader) text(name string) string {
	if _, isList := r.Get(name).([]string); isList {
		r.refuse(name, errors.New("takes one value, not a list"))
	}
	return r.GetString(name)
}

func (r *settingsReader) path(name string) string {
	path, err := userpath.Home(r.text(name))
	if err == nil {
		path, err = userpath.Anchor(path)
	}
	if err != nil {
		r.refuse(name, fmt.Errorf("cannot be found: %w", err))
	}
	return path
}

var optionWord = regexp.MustCompile(`(\s*)(\S+)`)

// options returns a list as it is. One text is cut at its spaces, but for those within a --name=value.
func (r *settingsReader) options(name string) (list []string) {
	stray := func(before []string, word string) bool {
		return !strings.HasPrefix(word, "-") && (len(before) == 0 || strings.Contains(before[len(before)-1], "="))
	}
	if text, ok := r.Get(name).(string); ok {
		for _, word := range optionWord.FindAllStringSubmatch(text, -1) {
			if last := len(list) - 1; last >= 0 && stray(list, word[2]) {
				list[last] += word[0]
			} else {
				list = append(list, word[2])
			}
		}
	} else {
		list = r.GetStringSlice(name)
	}
	for i, word := range list {
		if stray(list[:i], word) { // sbatch would run it, as the job's script
			r.refuse(name, fmt.Errorf("has %q, which is no option: one starts with a dash, and needs quotes in [ ] if it holds a comma", word))
		}
	}
	return list
}

func (r *settingsReader) integer(name string, least int64) int {
	n, err := number.Int64(r.text(name), least, math.MaxInt32)
	if err != nil {
		r.refuse(name, err)
	}
	return int(n)
}

func (r *settingsReader) boolean(name string) bool {
	value, err := strconv.ParseBool(r.text(name))
	if err != nil {
		r.refuse(name, fmt.Errorf("is true or false, not %q", r.text(name)))
	}
	return value
}

func flagNames(flags *pflag.FlagSet) (names []string) {
	flags.VisitAll(func(f *pflag.Flag) { names = append(names, f.Name) })
	return names
}

// flagError adds the nearest valid name to the complaint about an unknown flag.
func flagError(cmd *cobra.Command, err error) error {
	if unknown, ok := errors.AsType[*pflag.NotExistError](err); ok && unknown.GetSpecifiedShortnames() == "" {
		return fmt.Errorf("%w; %s", err, suggest.Hint(unknown.GetSpecifiedName(), flagNames(cmd.Flags())))
	}
	return fmt.Errorf("%w; see `%s --help`", err, cmd.CommandPath())
}

// checkWritable finds out before the work, and not after it, that results cannot be stored.
func (s *settings) checkWritable() error {
	err := os.MkdirAll(s.options.Cache, 0o777)
	if err == nil {
		// Users keep specs, and often results, in git; the cache is of no use there.
		err = os.WriteFile(filepath.Join(s.options.Cache, ".gitignore"), []byte("*\n"), 0o666)
	}
	if err != nil {
		return exitError{exitUnfinished, fmt.Errorf("cannot write to the output folder %s: %w", s.out, err)}
	}
	if !s.probed {
		s.probed = true
		if err := filelock.Lacking(s.options.Cache); err != nil {
			fmt.Fprintf(s.stderr, "warning: the file system of %s has no locks (%v), so commands take turns by marker files; "+
				"one that is killed may hold up another machine for a minute\n", s.out, err)
		}
	}
	return nil
}

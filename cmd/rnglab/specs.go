package main

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/rnglab/rnglab/experiments"
	"github.com/rnglab/rnglab/internal/suggest"
	"github.com/rnglab/rnglab/pipeline"
)

// specError is mistakes in specs, each line of which starts with its place.
type specError struct{ error }

// generatorArgument makes a source of a generator that is typed on the command line.
func generatorArgument(arg string) pipeline.Source {
	return pipeline.Source{File: "GENERATOR", Dir: ".", Text: []byte(arg)}
}

// builtInSpecs returns names such as thesis/walk.
func builtInSpecs() []string {
	names, _ := fs.Glob(experiments.FS, "*/*.yaml")
	for i := range names {
		names[i] = strings.TrimSuffix(names[i], ".yaml")
	}
	return names
}

// builtInNames returns those of the groups, and then those of the specs.
func builtInNames() (names []string) {
	for _, name := range builtInSpecs() {
		names = append(names, path.Dir(name))
	}
	return append(slices.Compact(names), builtInSpecs()...)
}

func completeSpecs(*cobra.Command, []string, string) ([]string, cobra.ShellCompDirective) {
	return builtInNames(), cobra.ShellCompDirectiveDefault
}

// builtIn returns the spec or the group of specs of that name.
func builtIn(name string) (sources []pipeline.Source) {
	name = strings.TrimSuffix(path.Clean(strings.ToLower(filepath.ToSlash(name))), ".yaml")
	for _, spec := range builtInSpecs() {
		if name == spec || name == path.Dir(spec) {
			text, _ := experiments.FS.ReadFile(spec + ".yaml")
			sources = append(sources, pipeline.Source{File: spec + ".yaml", Dir: ".", Text: text})
		}
	}
	return sources
}

// findSpecs resolves one argument. What is on the disk goes before what is built in.
func findSpecs(arg string) (sources []pipeline.Source, err error) {
	files := []string{arg}
	info, missing := os.Stat(arg)
	if missing == nil && info.IsDir() {
		if files, err = specsIn(arg); err != nil {
			return nil, err
		}
	}
	if missing != nil || len(files) == 0 {
		switch sources = builtIn(arg); {
		case sources != nil:
			return sources, nil
		case missing == nil:
			return nil, fmt.Errorf("the folder %s has no spec (*.yaml or *.yml)", arg)
		case errors.Is(missing, fs.ErrNotExist):
			return nil, fmt.Errorf("%q is no file, folder or built-in spec; %s", arg, nearestSpec(arg))
		}
		return nil, missing
	}
	for _, file := range files {
		text, err := readSpec(file)
		if err != nil {
			return nil, err
		}
		sources = append(sources, pipeline.Source{File: file, Dir: filepath.Dir(file), Text: text})
	}
	return sources, nil
}

func nearestSpec(arg string) string {
	nearby, _ := specsIn(filepath.Dir(arg))
	for _, name := range slices.Concat(nearby, builtInSpecs()) {
		if stem(name) == stem(arg) {
			return fmt.Sprintf("did you mean %s?", name)
		}
	}
	return suggest.Hint(arg, append(nearby, builtInNames()...))
}

func stem(file string) string { return strings.TrimSuffix(filepath.Base(file), filepath.Ext(file)) }

func specsIn(dir string) (files []string, err error) {
	entries, err := os.ReadDir(dir)
	for _, entry := range entries {
		name := entry.Name()
		ending := strings.ToLower(filepath.Ext(name))
		if (ending == ".yaml" || ending == ".yml") && !entry.IsDir() && name != settingsFile && name[0] != '.' {
			files = append(files, filepath.Join(dir, name))
		}
	}
	return files, err
}

// readSpec reads one byte past the limit, so that the pipeline can refuse the spec.
func readSpec(file string) ([]byte, error) {
	f, err := os.Open(file)
	if err != nil {
		return nil, err
	}
	defer f.Close()
	return io.ReadAll(io.LimitReader(f, pipeline.MostSpecBytes+1))
}

// loadSpecs expands all that the arguments name, or returns all their mistakes.
func loadSpecs(args []string, profile string) (loaded []*pipeline.Experiment, err error) {
	var sources []pipeline.Source
	for _, arg := range args {
		found, err := findSpecs(arg)
		if err != nil {
			return nil, err
		}
		sources = append(sources, found...)
	}
	var mistakes []error
	seen, folders := map[string]bool{}, map[string]string{}
	for _, source := range sources {
		if seen[filepath.Clean(source.File)] {
			continue
		}
		seen[filepath.Clean(source.File)], source.Profile = true, profile
		e, err := pipeline.Load(source)
		if err != nil {
			mistakes = append(mistakes, err)
			continue
		}
		folder := strings.ToLower(e.Name) // as macOS and Windows see it
		if other, taken := folders[folder]; taken {
			mistakes = append(mistakes, fmt.Errorf("%s:1:1: %s is named %s too, and would lose its results; give one of them another name", source.File, other, e.Name))
		}
		folders[folder], loaded = source.File, append(loaded, e)
	}
	if mistakes != nil {
		return nil, specError{errors.Join(mistakes...)}
	}
	return loaded, nil
}

package pipeline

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

	"github.com/rnglab/rnglab/internal/suggest"
	"github.com/rnglab/rnglab/pipeline/catalog"
)

// LoadAll expands the files, folders and specs of the catalogue that args name, or returns all their mistakes.
func LoadAll(c *catalog.Catalog, args []string, profile string) (loaded []*Experiment, err error) {
	var sources []Source
	c = orBuiltIn(c)
	for _, arg := range args {
		found, err := findSpecs(c, arg)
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
		seen[filepath.Clean(source.File)], source.Profile, source.Catalog = true, profile, c
		e, err := Load(source)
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
		return nil, errors.Join(mistakes...)
	}
	return loaded, nil
}

// findSpecs resolves one argument. What is on the disk goes before what is built in.
func findSpecs(c *catalog.Catalog, arg string) (sources []Source, err error) {
	files := []string{arg}
	info, missing := os.Stat(arg)
	if missing == nil && info.IsDir() {
		if files, err = specsIn(arg); err != nil {
			return nil, err
		}
	}
	if missing != nil || len(files) == 0 {
		switch sources = specsNamed(c, arg); {
		case sources != nil:
			return sources, nil
		case missing == nil:
			return nil, fmt.Errorf("the folder %s has no spec (*.yaml or *.yml)", arg)
		case errors.Is(missing, fs.ErrNotExist):
			return nil, fmt.Errorf("%q is no file, folder or built-in spec; %s", arg, nearestSpec(c, arg))
		}
		return nil, missing
	}
	for _, file := range files {
		text, err := readSpec(file)
		if err != nil {
			return nil, err
		}
		sources = append(sources, Source{File: file, Dir: filepath.Dir(file), Text: text})
	}
	return sources, nil
}

// specsNamed returns the spec or the group of specs of that name.
func specsNamed(c *catalog.Catalog, name string) (sources []Source) {
	name = strings.TrimSuffix(path.Clean(strings.ToLower(filepath.ToSlash(name))), ".yaml")
	for _, spec := range c.SpecNames() {
		if strings.EqualFold(name, spec) || strings.EqualFold(name, path.Dir(spec)) {
			sources = append(sources, Source{File: spec + ".yaml", Dir: ".", Text: c.Spec(spec)})
		}
	}
	return sources
}

func nearestSpec(c *catalog.Catalog, arg string) string {
	nearby, _ := specsIn(filepath.Dir(arg))
	for _, name := range slices.Concat(nearby, c.SpecNames()) {
		if stem(name) == stem(arg) {
			return fmt.Sprintf("did you mean %s?", name)
		}
	}
	return suggest.Hint(arg, append(nearby, c.SpecsAndGroups()...))
}

func stem(file string) string { return strings.TrimSuffix(filepath.Base(file), filepath.Ext(file)) }

func specsIn(dir string) (files []string, err error) {
	entries, err := os.ReadDir(dir)
	for _, entry := range entries {
		name := entry.Name()
		ending := strings.ToLower(filepath.Ext(name))
		if (ending == ".yaml" || ending == ".yml") && !entry.IsDir() && name != "rnglab.yaml" && name[0] != '.' {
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
	return io.ReadAll(io.LimitReader(f, MostSpecBytes+1))
}

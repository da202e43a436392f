package outside

import (
	"cmp"
	"context"
	"crypto/sha256"
	"errors"
	"fmt"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/rnglab/rnglab/generators/internal/numfile"
	"github.com/rnglab/rnglab/generators/param"
	"github.com/rnglab/rnglab/generators/stream"
)

const seedMark = "{seed}"

// A Program is a command that writes numbers to its standard output.
type Program struct {
	param.Program
	Layout  numfile.Layout
	Timeout time.Duration
}

// Probe starts the program once with seed, to look at its first numbers.
func (p Program) Probe(ctx context.Context, seed int64) (*Input, error) {
	running, r, err := p.start(ctx, seed)
	if err != nil {
		return nil, err
	}
	running.stop()
	p.Layout = r.Layout
	return p.input(ctx, r.Survey)
}

// Generator probes the program only if its layout leaves the range open. A
// program that cannot run is no mistake in a spec, so that is left to Open.
func (p Program) Generator(ctx context.Context) *stream.Generator {
	var in *Input
	var err error
	if r, ok := p.Layout.Settled(); ok {
		in, err = p.input(ctx, numfile.Survey{Layout: numfile.Layout{Format: p.Layout.Format, Range: r}})
	} else {
		in, err = p.Probe(ctx, 1)
	}
	if err == nil {
		return in.Generator
	}
	return &stream.Generator{Definition: "command(failed)", Range: stream.Bits(64), Supply: stream.Program,
		Open: func(context.Context, stream.Start) (stream.Source, error) { return nil, err }}
}

func (p Program) input(ctx context.Context, s numfile.Survey) (*Input, error) {
	digest, err := p.digest(ctx)
	if err != nil {
		return nil, err
	}
	return newInput(&stream.Generator{Supply: stream.Program, Open: p.open}, "command", digest, s), nil
}

func (p Program) open(ctx context.Context, start stream.Start) (stream.Source, error) {
	running, r, err := p.start(ctx, start.Seed)
	if err != nil {
		return nil, err
	}
	if r.Doubt != "" {
		return nil, running.explain(errors.New(r.Doubt))
	}
	if expected, _ := p.Layout.Settled(); r.Range != expected || r.Span != p.Layout.Span {
		return nil, running.explain(fmt.Errorf("its numbers look like a range of %s; give that as `range` or `modulus`, since a run may not guess",
			cmp.Or(string(r.Span), numfile.RangeText(r.Range))))
	}
	return newSource(&source{decoder: r.Source, left: math.MaxInt64, explain: running.explain, close: running.stop}), nil
}

func (p Program) start(ctx context.Context, seed int64) (*process, *numfile.Reader, error) {
	path, err := p.executable()
	if err != nil {
		return nil, nil, err
	}
	cmd := exec.Command(path)
	cmd.Dir = p.Dir
	for _, arg := range p.Args[1:] {
		cmd.Args = append(cmd.Args, strings.ReplaceAll(arg, seedMark, strconv.FormatInt(seed, 10)))
	}
	running, err := startProcess(ctx, p.Args[0], cmd, p.Timeout)
	if err != nil {
		return nil, nil, err
	}
	r, err := numfile.NewReader(running, p.Layout)
	if err != nil {
		return nil, nil, running.explain(err)
	}
	return running, r, nil
}

// executable finds the program as a shell in its folder would.
func (p Program) executable() (string, error) {
	name := p.Args[0]
	if filepath.Base(name) != name {
		name = p.absolute(name)
	}
	path, err := exec.LookPath(name)
	if err == nil {
		return path, nil
	}
	if name == p.Args[0] && !filepath.IsAbs(name) && isFile(p.absolute(name)) {
		err = fmt.Errorf("it is not in PATH; for the file in this folder, write ./%s", name)
	}
	return "", cannotStart(p.Args[0], err)
}

func (p Program) absolute(path string) string {
	if filepath.IsAbs(path) {
		return path
	}
	full, _ := filepath.Abs(filepath.Join(p.Dir, path))
	return full
}

func isFile(path string) bool {
	info, err := os.Stat(path)
	return err == nil && info.Mode().IsRegular()
}

// filesIn returns the files that an argument names, by itself or after an =,
// with any seed; and the part of it that comes before their name.
func (p Program) filesIn(arg string) (before string, files []string) {
	for _, cut := range []int{0, strings.Index(arg, "=") + 1} {
		path := p.absolute(arg[cut:])
		candidates := []string{path}
		if strings.Contains(path, seedMark) {
			pattern := strings.NewReplacer(seedMark, "[0-9]*", "[", "[[]", "*", "[*]", "?", "[?]").Replace(path)
			candidates, _ = filepath.Glob(pattern)
		}
		for _, candidate := range candidates {
			if isFile(candidate) {
				files = append(files, candidate)
			}
		}
		if files != nil {
			return arg[:cut], files
		}
	}
	return arg, nil
}

var (
	redirection = regexp.MustCompile(`>+\s*\S+`)
	shellWord   = regexp.MustCompile(`[^\s|;&<()'"]+`)
)

// filesInScript returns the files that the words of an argument name, as in
// `sh -c "./gen {seed} | tail -c +9"`. What it writes to, or only touches, is no input.
func (p Program) filesInScript(arg string) (files []string) {
	for _, word := range shellWord.FindAllString(redirection.ReplaceAllString(arg, " "), -1) {
		_, named := p.filesIn(word)
		files = append(files, named...)
	}
	return slices.DeleteFunc(files, func(path string) bool {
		info, err := os.Stat(path)
		return err != nil || info.Size() == 0
	})
}

// digest hashes the program, its arguments and the files that they name. Of a
// file's path only the name counts, so a project can move.
func (p Program) digest(ctx context.Context) ([]byte, error) {
	program, err := p.executable()
	if err != nil {
		return nil, err
	}
	all := sha256.New()
	for _, arg := range append([]string{program}, p.Args[1:]...) {
		before, files := p.filesIn(arg)
		if files == nil {
			files = p.filesInScript(arg)
		}
		fmt.Fprintf(all, "%q\n", before)
		for _, path := range files {
			sum, err := fileSum(ctx, path)
			if err != nil {
				return nil, err
			}
			fmt.Fprintf(all, "%q %x\n", filepath.Base(path), sum)
		}
	}
	return all.Sum(nil), nil
}

// Anywhere returns the command line with its files named in full, so that it
// runs from any folder.
func (p Program) Anywhere() []string {
	args := make([]string, len(p.Args))
	for i, arg := range p.Args {
		args[i] = arg
		if before, files := p.filesIn(arg); files != nil && (i > 0 || filepath.Base(arg) != arg) {
			args[i] = before + p.absolute(arg[len(before):])
		}
	}
	return args
}

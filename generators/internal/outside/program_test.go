//go:build unix

package outside

import (
	"context"
	"errors"
	"io"
	"os"
	"path/filepath"
	"slices"
	"testing"
	"time"

	"golang.org/x/sys/unix"

	"github.com/rnglab/rnglab/generators/internal/numfile"
	"github.com/rnglab/rnglab/generators/param"
	"github.com/rnglab/rnglab/generators/stream"
)

var bytesAsText = numfile.Layout{Format: numfile.Text, Range: stream.Bits(8)}

// script returns ./gen in a folder of its own.
func script(t *testing.T, layout numfile.Layout, body string, args ...string) Program {
	dir := t.TempDir()
	write(t, filepath.Join(dir, "gen"), []byte("#!/bin/sh\n"+body+"\n"))
	return Program{Program: param.Program{Args: append([]string{"./gen"}, args...), Dir: dir}, Layout: layout, Timeout: time.Minute}
}

func TestAProgramGetsItsSeedAndNoShell(t *testing.T) {
	p := script(t, bytesAsText, `[ "$2" = '$HOME; *' ] && echo "$1" 7`, "1{seed}", "$HOME; *")
	got, err := run(t.Context(), p.Generator(t.Context()), stream.Start{Seed: 42}, 2)
	if err != nil || !slices.Equal(got, []uint64{142, 7}) {
		t.Errorf("read %v, %v", got, err)
	}
}

func TestAProgramIsProbedOnlyForItsRange(t *testing.T) {
	p := script(t, u32, "touch started; echo 0.125 0.500")
	started := func() bool { return isFile(filepath.Join(p.Dir, "started")) }
	if g := p.Generator(t.Context()); g.Range != stream.Bits(32) || started() {
		t.Errorf("in a binary format: %v, started %v", g, started())
	}
	p.Layout = numfile.Layout{}
	if g := p.Generator(t.Context()); g.Range.Max != 999 || !started() {
		t.Errorf("as text: %v, started %v", g, started())
	}
}

func TestFaultsOfAProgram(t *testing.T) {
	for body, want := range map[string]string{
		"echo 1 2; echo it broke >&2; exit 7":              "crashed (exit status 7)",
		"echo it broke >&2; kill -TERM $$":                 "crashed (signal: terminated)",
		"yes 1 | head -n 200000; echo it broke >&2; false": "crashed (exit status 1)",
		"echo 1 2; echo it broke >&2":                      "ended early",
		"echo it broke >&2":                                "ended early",
		"echo it broke >&2; echo 1 2 three":                `line 1: "three" is not a number`,
	} {
		_, err := run(t.Context(), script(t, bytesAsText, body).Generator(t.Context()), stream.Start{}, 300_000)
		expectError(t, err, "./gen", want, "it broke")
		if errors.Is(err, io.EOF) != (want == "ended early") {
			t.Errorf("%v: only an end without a fault is io.EOF", err)
		}
	}
}

func TestAMissingProgramFailsOnOpening(t *testing.T) {
	p := script(t, u32, "")
	for name, want := range map[string]string{"./absent": "no such file", "rnglab-absent": "not found", "gen": "write ./gen"} {
		p.Args = []string{name}
		_, err := run(t.Context(), p.Generator(t.Context()), stream.Start{}, 1)
		expectError(t, err, name, "cannot be started", want)
	}
}

func TestAShortWordFromAProgramIsNamed(t *testing.T) {
	p := script(t, u32, "cat short")
	_, data := words(1, 1000)
	for i := 3; i < len(data); i += 4 {
		data[i] &= 0x7f
	}
	write(t, filepath.Join(p.Dir, "short"), data)
	_, err := run(t.Context(), p.Generator(t.Context()), stream.Start{}, 1)
	expectError(t, err, "top bit", "word_bits: 31")
}

// The program and its child hold a named pipe open, which ends only when both are gone.
func TestNoProcessIsLeftBehind(t *testing.T) {
	for _, ending := range []string{"stalled", "context canceled", "enough"} {
		t.Run(ending, func(t *testing.T) {
			p := script(t, bytesAsText, `exec 3>alive; sleep 600 & yes 1 | head -n 200000; wait`)
			alive := filepath.Join(p.Dir, "alive")
			check(t, unix.Mkfifo(alive, 0o666))
			gone := make(chan error)
			go func() {
				_, err := os.ReadFile(alive)
				gone <- err
			}()
			if ending == "stalled" {
				p.Timeout = time.Second
			}
			ctx, cancel := context.WithCancel(t.Context())
			defer cancel()
			source, err := p.Generator(ctx).Open(ctx, stream.Start{})
			if err == nil && ending != "enough" {
				if ending != "stalled" {
					cancel()
				}
				_, err = source.Fill(make([]uint64, 300_000))
			}
			if ending != "enough" {
				expectError(t, err, ending)
			}
			check(t, stream.Close(source))
			select {
			case err := <-gone:
				check(t, err)
			case <-time.After(time.Minute):
				t.Error("a process still runs")
			}
		})
	}
}

func TestAProgramIsDefinedByItsFiles(t *testing.T) {
	define := func(change string, args ...string) string {
		p := script(t, u32, "", append([]string{"model.py", "--table=table", "part{seed}.bin"}, args...)...)
		for _, name := range []string{"model.py", "table", "part7.bin", change} {
			file, err := os.OpenFile(filepath.Join(p.Dir, name), os.O_APPEND|os.O_CREATE|os.O_WRONLY, 0o666)
			check(t, err)
			_, err = file.WriteString("#")
			check(t, errors.Join(err, file.Close()))
		}
		definition := p.Generator(t.Context()).Definition
		p.Args, p.Dir = p.Anywhere(), t.TempDir()
		if anywhere := p.Generator(t.Context()).Definition; anywhere != definition {
			t.Errorf("%v is defined as %s, not %s", p.Args, anywhere, definition)
		}
		return definition
	}
	plain := define("unrelated")
	if moved := define("other"); moved != plain {
		t.Errorf("in another folder it is %s, not %s", moved, plain)
	}
	for _, name := range []string{"gen", "model.py", "table", "part7.bin"} {
		if define(name) == plain {
			t.Errorf("a change of %s goes unseen", name)
		}
	}
	if define("unrelated", "-v") == plain {
		t.Error("a further argument goes unseen")
	}
}

func TestAShellLineIsDefinedByTheFilesThatItReads(t *testing.T) {
	p := script(t, u32, "")
	p.Args = []string{"sh", "-c", "echo started >> log; ./gen {seed}|cat"}
	first := p.Generator(t.Context()).Definition
	for _, name := range []string{"log", "gen"} {
		write(t, filepath.Join(p.Dir, name), []byte("changed"))
		if seen := p.Generator(t.Context()).Definition != first; seen != (name == "gen") {
			t.Errorf("a change of %s is seen: %v", name, seen)
		}
	}
}

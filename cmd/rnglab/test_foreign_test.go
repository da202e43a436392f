package main

import (
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/rnglab/rnglab/internal/tooltest"
)

// says runs a command in the lab that must end well, and print all these words.
func (l lab) says(words []string, name string, args ...string) string {
	l.Helper()
	cmd := exec.Command(name, args...)
	cmd.Dir = l.dir
	printed := l.finish(cmd, 0)
	for _, word := range words {
		if !strings.Contains(printed, word) {
			l.Errorf("%v does not say %q:\n%s", cmd.Args, word, printed)
		}
	}
	return printed
}

const gslDoubles = `#include <gsl/gsl_rng.h>
#include <stdio.h>
#include <stdlib.h>
int main(int argc, char **argv) {
	gsl_rng *r = gsl_rng_alloc(gsl_rng_mt19937);
	gsl_rng_set(r, strtoul(argv[argc - 1], NULL, 10));
	for (;;) {
		double u = gsl_rng_uniform(r);
		fwrite(&u, sizeof u, 1, stdout);
	}
}
`

// GSL's doubles hold 32 bits, and the 21 zeros after them are no defect.
func TestAProgramOnGSL(t *testing.T) {
	cc, l := tooltest.Find(t, "cc"), newLab(t, "")
	tooltest.Find(t, "gsl-config")
	l.check(os.WriteFile(filepath.Join(l.dir, "gen.c"), []byte(gslDoubles), 0o666))
	l.says(nil, cc, "-Wall", "-Werror", "-o", "gen", "gen.c", "-lgsl", "-lgslcblas", "-lm")
	l.says([]string{"gen passes", "top 31 bits"}, "rnglab", "test", "--format", "f64le", "--numbers", "1e6", "--", "./gen", "{seed}")
}

func TestPythonsRandomAsText(t *testing.T) {
	program := "import random\nrandom.seed({seed})\nprint(*(random.random() for _ in range(30000)), sep='\\n')"
	newLab(t, "").says([]string{"passes", "top 52 bits"}, "rnglab", "test", "--numbers", "3e4", "--", tooltest.Find(t, "python3"), "-c", program)
}

func TestAFileFromDieharder(t *testing.T) {
	l := newLab(t, "")
	l.says(nil, tooltest.Find(t, "dieharder"), "-o", "-g", "13", "-S", "1", "-t", "100000", "-f", "mt.txt")
	l.says([]string{"mt.txt passes"}, "rnglab", "test", "mt.txt", "--format", "dieharder")
	read := l.says(nil, "rnglab", "stream", "{type: file, path: mt.txt}")
	if read != l.says(nil, "rnglab", "stream", "MT19937", "--seed", "1", "--count", "1e5") {
		t.Error("the file is not read as the numbers of MT19937")
	}
}

func TestStreamFeedsDieharder(t *testing.T) {
	l := newLab(t, "")
	ours := exec.Command("rnglab", "stream", "MT19937", "--format", "u32le")
	theirs := exec.Command(tooltest.Find(t, "dieharder"), "-g", "200", "-d", "100", "-p", "10")
	pipe, err := ours.StdoutPipe()
	l.check(err)
	theirs.Stdin = pipe
	l.check(ours.Start())
	if printed := l.finish(theirs, 0); !strings.Contains(printed, "PASSED") {
		t.Error(printed)
	}
	l.check(pipe.Close())
	l.check(ours.Wait())
}

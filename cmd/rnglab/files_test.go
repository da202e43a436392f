package main

import (
	"encoding/binary"
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
)

// save writes a file of so many lines.
func (l lab) save(name, header string, count int, line func(i int) any) {
	text := []byte(header)
	for i := range count {
		text = fmt.Appendln(text, line(i))
	}
	l.check(os.WriteFile(filepath.Join(l.dir, name), text, 0o666))
}

func (l lab) ends(status int, args string) string {
	l.Helper()
	cmd := exec.Command("rnglab", strings.Fields(args)...)
	cmd.Dir = l.dir
	return l.finish(cmd, status)
}

func TestFilesAsPeopleSaveThem(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	uniform := func(format string, of func(u float64) float64) func(int) any {
		return func(int) any { return fmt.Sprintf(format, of(random.Float64())) }
	}
	timed := func(i int) any { return fmt.Sprint(1000+7*i, ";", random.Uint32()) }
	normal := func(int) any { return fmt.Sprintf("%.4f", random.NormFloat64()) }
	for _, c := range []struct {
		name, header string
		line         func(int) any
		flags        string
		status       int
		says         string
	}{
		{"index", ",x\n", func(i int) any { return fmt.Sprint(i, ",", random.Float64()) }, "", 0, "is an index"},
		{"time", "ms;reading\n", timed, "", 2, "--column reading"},
		{"reading", "ms;reading\n", timed, "--column reading", 0, "passes"},
		{"dice", "", func(int) any { return 1 + random.IntN(6) }, "", 0, "--range 1..6"},
		{"loaded", "", func(int) any { return min(6, 1+random.IntN(6)+random.IntN(8)/7) }, "--range 1..6", 1, "fails"},
		{"signed", "", uniform("%v", func(u float64) float64 { return 2*u - 1 }), "--range -1..1", 0, "passes"},
		{"backwards", "", normal, "--range 1..-1", 2, "--range: must run upwards"},
		{"rounded", "", uniform("%f", func(u float64) float64 { return math.Round(u*100) / 100 }), "", 0, "grid of 100 values"},
		{"variates", "", normal, "", 2, "--distribution normal"},
		{"normal", "", normal, "--distribution normal", 0, "passes"},
		{"wide", "", func(int) any { return 1.1 * random.NormFloat64() }, "--distribution normal", 1, "fails"},
		{"waits", "", func(int) any { return 3 * random.ExpFloat64() }, "--distribution exponential --mean 3", 0, "passes"},
	} {
		t.Run(c.name, func(t *testing.T) {
			l := newLab(t, "")
			l.save("x.txt", c.header, 20_000, c.line)
			if printed := l.ends(c.status, "test x.txt --level quick "+c.flags); !strings.Contains(printed, c.says) {
				t.Errorf("it does not say %q:\n%s", c.says, printed)
			}
			if c.status != 0 {
				return
			}
			// The spec that it leaves must read the same numbers, and so make the same tables.
			first := filepath.Join("results", "test-x.txt-quick")
			l.ends(0, fmt.Sprintf("run %s --force --out again --check %s", filepath.Join(first, "spec.yaml"), filepath.Join(first, "manifest.json")))
		})
	}
}

func TestARangeInASpec(t *testing.T) {
	l := newLab(t, "")
	l.save("x.txt", "", 3, func(i int) any { return i - 1 })
	for given, want := range map[string]string{
		"[-1,1]": `^0\n1\n2\n$`, "-2..2^2": `^1\n2\n3\n$`, "[0,5]": `"-1" is outside 0\.\.5`,
		"[1]": "the lowest and the highest", "[1,2,3]": "the lowest and the highest", "[1,x]": "not a number", "[]": "range",
	} {
		cmd := exec.Command("rnglab", "stream", "{type: file, path: x.txt, range: "+given+"}")
		cmd.Dir = l.dir
		if printed, _ := cmd.CombinedOutput(); !regexp.MustCompile(want).Match(printed) {
			t.Errorf("%s gives %q", given, printed)
		}
	}
}

// A spec does not start a program of binary words to define it, so its runs must keep to the word's range.
func TestARunDoesNotGuessARange(t *testing.T) {
	l := newLab(t, "test: nblock\nparams: {length: 2, samples: 100}\nseeds: 1\n"+
		"generators: {name: g, type: command, format: u32le, command: [rnglab, stream, '{type: file, path: dice.bin, format: u32le, word_bits: 32}', --format, u32le]}")
	random, dice := rand.New(rand.NewPCG(1, 2)), []byte(nil)
	for range 1000 {
		dice = binary.LittleEndian.AppendUint32(dice, 1+random.Uint32N(6))
	}
	l.check(os.WriteFile(filepath.Join(l.dir, "dice.bin"), dice, 0o666))
	if printed := l.finish(l.command("out"), 3); !strings.Contains(printed, "a range of 1..6") {
		t.Error(printed)
	}
}

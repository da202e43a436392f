package cli

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/rnglab/rnglab/pipeline/catalog"
)

func settingsOf(t *testing.T, file string, flags ...string) (*settings, error) {
	t.Helper()
	t.Chdir(t.TempDir())
	cmd := runCommand(new(catalog.Catalog))
	if err := os.WriteFile(settingsFile, []byte(file), 0o666); err != nil {
		t.Fatal(err)
	}
	if err := cmd.ParseFlags(append(flags, "--executor=slurm")); err != nil {
		t.Fatal(err)
	}
	return readSettings(cmd)
}

func TestValuesArriveAsTyped(t *testing.T) {
	for _, text := range []string{"0123", "1.10", "1e3", "0x1F", "0o17", "1_000", "+7", "1:30:00", "2024-01-02", "True", ".inf", "~x", "a~", "12345678901234567890123"} {
		s, err := settingsOf(t, fmt.Sprintf("out: &a %s\nAccount: %[1]s\npartition: *a\ntime: %[1]s\nprofile: %[1]s\nsbatch-option: [-A, %[1]s]", text))
		if err != nil {
			t.Fatal(err)
		}
		slurm := s.options.Slurm
		if got := []string{s.out, slurm.Account, slurm.Partition, slurm.Time, s.profile, slurm.Extra[1]}; !slices.Equal(got, slices.Repeat([]string{text}, 6)) {
			t.Errorf("%s arrives as %q", text, got)
		}
	}
	if s, err := settingsOf(t, "workers: 010\nout:\nprofile: null\ncheck: ~"); err != nil || s.options.Workers != 10 || s.out != "results" || s.profile+s.check != "" {
		t.Errorf("got %+v, %v", s, err)
	}
}

func TestTildeIsTheHomeFolder(t *testing.T) {
	home := t.TempDir()
	t.Setenv("HOME", home)
	t.Setenv("USERPROFILE", home)
	if s, err := settingsOf(t, "out: ~\ncheck: ~/sums.json"); err != nil || s.out != home || s.check != filepath.Join(home, "sums.json") {
		t.Errorf("got %+v, %v", s, err)
	}
	if s, err := settingsOf(t, "", "--out=~/a"); err != nil || s.options.Cache != filepath.Join(home, "a", ".rnglab") {
		t.Errorf("got %+v, %v", s, err)
	}
}

func TestNoSbatchOptionIsDropped(t *testing.T) {
	for text, want := range map[string][]string{
		`[--qos=long, "--comment=a: b, c", --nice, 010]`: {"--qos=long", "--comment=a: b, c", "--nice", "010"},
		"\n- --exclude=a,b\n- --hold":                    {"--exclude=a,b", "--hold"},
		"--qos long  --comment=two  words -H":            {"--qos", "long", "--comment=two  words", "-H"},
		"[]":                                             {},
	} {
		if s, err := settingsOf(t, "sbatch-option: "+text); err != nil || !slices.Equal(s.options.Slurm.Extra, want) {
			t.Errorf("%s: got %+v, %v", text, s, err)
		}
	}
}

func TestWhatCannotArriveIsRefused(t *testing.T) {
	for text, want := range map[string]string{
		"sbatch-option:\n- --hold\n- --comment=a: b": "sbatch-option in line 3",
		"sbatch-option: [[--hold]]":                  "sbatch-option in line 1",
		"sbatch-option: {qos: long}":                 "needs quotes",
		"sbatch-option: [--exclude=a,b]":             `"b", which is no option`,
		"account: [a, b]":                            "account takes one value",
		"out: a\nOUT: b":                             "out twice",
		"out: a\nout: b":                             "already defined",
		"- out":                                      "must have lines such as",
	} {
		if _, err := settingsOf(t, text); err == nil || !strings.Contains(err.Error(), want) || !strings.HasPrefix(err.Error(), settingsFile) {
			t.Errorf("%q: got %v", text, err)
		}
	}
}

func TestMessagesDoNotSteerTheTerminal(t *testing.T) {
	var got strings.Builder
	fmt.Fprint(plainWriter{&got}, "é\t\"\\\x1b[2J\a\r\u009b\x9b\u202e\x7f\r\n")
	if want := "é\t\"\\" + `\x1b[2J\a\r\u009b\x9b\u202e\x7f` + "\n"; got.String() != want {
		t.Errorf("got %q", got.String())
	}
}

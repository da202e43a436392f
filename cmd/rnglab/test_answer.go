package main

import (
	"fmt"
	"io"
	"math"
	"path/filepath"
	"strings"
	"text/tabwriter"
	"unicode/utf8"

	"github.com/rnglab/rnglab/internal/battery"
	"github.com/rnglab/rnglab/internal/number"
)

// testAnswer is what `rnglab test` prints. Scripts rely on its JSON.
type testAnswer struct {
	Verdict    string               `json:"verdict"`
	Level      string               `json:"level"`
	Seed       int64                `json:"seed"`
	Generators []*battery.Diagnosis `json:"generators"`
	Warnings   []string             `json:"warnings"`
	Folders    []string             `json:"folders"` // the battery's, then those of the follow-ups
}

func (a *testAnswer) failed() (names []string) {
	for _, d := range a.Generators {
		if d.Verdict == battery.Fail {
			names = append(names, d.Generator)
		}
	}
	return names
}

func (a *testAnswer) writeText(out io.Writer) {
	for _, d := range a.Generators {
		fmt.Fprintf(out, "%s\n\n", d.Findings[0])
		if len(a.Generators) == 1 {
			writeTests(out, d)
		}
		for _, finding := range d.Findings[1:] {
			writeWrapped(out, finding)
		}
		if len(d.Findings) > 1 {
			fmt.Fprintln(out)
		}
	}
	if len(a.Generators) > 1 {
		writeStandings(out, a.Generators)
	}
	for _, folder := range a.Folders {
		fmt.Fprintln(out, "Report:", filepath.Join(folder, "report.html"))
	}
	fmt.Fprintf(out, "Tables are beside it, and `rnglab run %s` repeats the run.\n", filepath.Join(a.Folders[0], "spec.yaml"))
}

func writeTests(out io.Writer, d *battery.Diagnosis) {
	lines := []string{"test\tnumbers\tp, corrected\tverdict"}
	for _, v := range d.Tests {
		p := fmt.Sprintf("%.2g", math.Pow(10, v.Log10P))
		if v.Log10P < -99 {
			p = "< 1e-99"
		}
		verdict := v.Verdict
		if verdict == battery.Fail {
			verdict = strings.TrimSpace("FAIL  " + v.Where())
		}
		lines = append(lines, strings.Join([]string{v.Test, number.Short(float64(v.Numbers)), p, verdict}, "\t"))
	}
	writeColumns(out, lines)
}

func writeStandings(out io.Writer, diagnoses []*battery.Diagnosis) {
	lines := []string{"generator\tverdict\tfailing bits\tcorrelation length\ttests failed"}
	for _, d := range diagnoses {
		var failed []string
		var bits []int64
		for _, v := range d.Tests {
			if bits = append(bits, v.FailingBits...); v.Verdict == battery.Fail {
				failed = append(failed, v.Test)
			}
		}
		length := ""
		if d.Onset != nil {
			length = fmt.Sprint("≤ ", d.Onset.Length)
		}
		lines = append(lines, strings.Join([]string{d.Generator, d.Verdict, number.Ranges(bits), length, strings.Join(failed, ", ")}, "\t"))
	}
	writeColumns(out, lines)
}

func writeColumns(out io.Writer, lines []string) {
	columns := tabwriter.NewWriter(out, 0, 0, 3, ' ', 0)
	for _, line := range lines {
		fmt.Fprintln(columns, "  "+line)
	}
	columns.Flush()
	fmt.Fprintln(out)
}

func writeWrapped(out io.Writer, sentence string) {
	const width = 100
	line := "-"
	for word := range strings.FieldsSeq(sentence) {
		if utf8.RuneCountInString(line+word) >= width {
			fmt.Fprintln(out, line)
			line = " "
		}
		line += " " + word
	}
	fmt.Fprintln(out, line)
}

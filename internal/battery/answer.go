package battery

import (
	"fmt"
	"io"
	"path/filepath"
	"strings"
	"text/tabwriter"
	"unicode/utf8"

	"github.com/rnglab/rnglab/internal/number"
)

// An Answer is what `rnglab test` prints. Scripts rely on its JSON.
type Answer struct {
	Verdict    string       `json:"verdict"`
	Level      string       `json:"level"`
	Seed       int64        `json:"seed"`
	Generators []*Diagnosis `json:"generators"`
	Warnings   []string     `json:"warnings"`
	Folders    []string     `json:"folders"` // the battery's, then those of the follow-ups
}

// Answer sums up an outcome, but for its folders.
func (b Battery) Answer(o *Outcome) *Answer {
	a := &Answer{Verdict: Pass, Level: b.Level.Name, Seed: b.Seed, Generators: o.Diagnoses, Warnings: append([]string{}, o.Results[0].Warnings...)}
	if a.Failed() != nil {
		a.Verdict = Fail
	}
	return a
}

// Failed names the generators that did.
func (a *Answer) Failed() (names []string) {
	for _, d := range a.Generators {
		if d.Verdict == Fail {
			names = append(names, d.Generator)
		}
	}
	return names
}

// WriteText writes the answer for a terminal.
func (a *Answer) WriteText(out io.Writer) {
	for _, d := range a.Generators {
		fmt.Fprintf(out, "%s\n\n", d.Findings[0])
		if len(a.Generators) == 1 {
			writeTests(out, d)
		}
		for _, finding := range d.Findings[1:] {
			writeWrapped(out, finding)
		}
		if d.Verdict == Pass && len(d.Notes) > 0 {
			writeWrapped(out, "--strict makes a note a fail.")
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

func writeTests(out io.Writer, d *Diagnosis) {
	lines := []string{"test\tnumbers\tp, corrected\tverdict"}
	for _, v := range d.Tests {
		verdict := v.Verdict
		if verdict == Fail {
			verdict = strings.TrimSpace("FAIL  " + v.Where())
		} else if v.finding.Note {
			verdict += ", with a note"
		}
		lines = append(lines, strings.Join([]string{v.Test, number.Short(float64(v.Numbers)), number.Typed.P(v.Log10P), verdict}, "\t"))
	}
	writeColumns(out, lines)
}

func writeStandings(out io.Writer, diagnoses []*Diagnosis) {
	lines := []string{"generator\tverdict\tfailing bits\tcorrelation length\ttests failed"}
	for _, d := range diagnoses {
		var bits []int64
		for _, v := range d.Tests {
			bits = append(bits, v.FailingBits...)
		}
		length := ""
		if d.Onset != nil && d.Onset.Exact {
			length = fmt.Sprint(d.Onset.Length)
		} else if d.Onset != nil {
			length = fmt.Sprint("≤ ", d.Onset.Length)
		}
		lines = append(lines, strings.Join([]string{d.Generator, d.Verdict, number.Ranges(bits), length, namesOf(d.failed())}, "\t"))
	}
	writeColumns(out, lines)
}

func writeColumns(out io.Writer, lines []string) {
	columns := tabwriter.NewWriter(out, 0, 0, 3, ' ', 0)
	fmt.Fprintf(columns, "  %s\n\n", strings.Join(lines, "\n  "))
	columns.Flush()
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

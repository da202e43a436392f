package battery

import (
	"fmt"
	"strings"

	"github.com/rnglab/rnglab/internal/number"
)

// findings says a diagnosis in sentences, the verdict first.
func (p *plan) findings(d *Diagnosis) []string {
	var failed, sentences []string
	say := func(format string, args ...any) { sentences = append(sentences, fmt.Sprintf(format, args...)) }
	for _, v := range d.Tests {
		if v.Verdict == Fail {
			failed = append(failed, v.Test)
		}
	}
	if failed == nil {
		say("%s passes the %s battery: none of %s found a defect.", d.Generator, p.Level.Name, number.Count(len(d.Tests), "test"))
	} else {
		say("%s fails the %s battery, in %d of %s.", d.Generator, p.Level.Name, len(failed), number.Count(len(d.Tests), "test"))
	}
	if d.settled != "" {
		say("It %s.", d.settled)
	}
	for _, v := range d.Tests {
		if v.Verdict == Fail && d.settled == "" {
			sentences = append(sentences, v.findings()...)
		}
	}
	if d.Onset != nil {
		say("%s", d.Onset.finding())
	}
	if d.Decimation != nil {
		say("%s", d.Decimation.finding())
	}
	if d.unfollowed != "" {
		say("%s", d.unfollowed)
	}
	if d.periodExceeded {
		say("Its period of at most %v is shorter than what the tests read, and a simulation would use it up as quickly.", p.whole.Period)
	}
	sentences = append(sentences, p.notes...)
	if len(d.LeftOut) > 0 {
		var parts []string
		for _, o := range d.LeftOut {
			parts = append(parts, o.Test+" ("+o.Reason+")")
		}
		say("Left out: %s.", strings.Join(parts, ", "))
	}
	return sentences
}

// Where says at which bits or lengths a test fails, or nothing.
func (v TestVerdict) Where() string {
	noun, values := "bit", v.FailingBits
	if values == nil {
		noun, values = axisOf(v.test), v.FailingLengths
	}
	switch len(values) {
	case 0:
		return ""
	case 1:
		return noun + " " + number.Ranges(values)
	}
	return noun + "s " + number.Ranges(values)
}

// findings say the verdict of one test and what follows from it.
func (v TestVerdict) findings() []string {
	if v.Verdict == Pass {
		return []string{v.Test + " passes."}
	}
	text := v.Test + " fails"
	if v.Where() != "" {
		text += " at " + v.Where()
	}
	if v.test.Harm != "" {
		text += ": " + v.test.Harm
	}
	if v.finding.Says == "" {
		return []string{text + "."}
	}
	return []string{text + ".", "It " + v.finding.Says + "."}
}

func (o *Onset) finding() string {
	noise := ""
	if o.High > o.Low {
		noise = fmt.Sprintf(" (%d to %d, allowing for noise)", o.Low, o.High)
	}
	return fmt.Sprintf("Its correlation length is at most %d: that is the onset of the failure in %s%s. "+
		"A result that rests on more successive numbers than that is at risk.", o.Length, o.Test, noise)
}

func (d *Decimation) finding() string {
	what := fmt.Sprintf("%s at length %d", d.Test, d.Length)
	if len(d.Passes) == 0 {
		return fmt.Sprintf("Decimation does not cure it: on every k-th number, %s still fails for k = %s.", what, number.Ranges(d.Fails))
	}
	text := fmt.Sprintf("Decimation cures that: on every k-th number, %s passes for k = %s", what, number.Ranges(d.Passes))
	if len(d.Fails) > 0 {
		text += ", though not for k = " + number.Ranges(d.Fails)
	}
	return text + "."
}

package battery

import (
	"fmt"
	"slices"
	"strings"

	"github.com/rnglab/rnglab/internal/number"
	"github.com/rnglab/rnglab/tests/stattest"
)

// littleData is how many numbers it takes for a pass to mean much.
const littleData = 1e7

// findings says a diagnosis in sentences: the verdict, what is wrong, whom that harms, and what was not tried.
func (p *plan) findings(d *Diagnosis) []string {
	sentences := []string{p.headline(d)}
	say := func(more ...string) { sentences = append(sentences, more...) }
	if whole := d.failed(accountsForAll); whole != nil {
		say(whole[0].defect())
		if len(d.failed()) > 1 {
			say("That alone can fail the other tests.")
		}
	} else {
		say(p.defects(d)...)
	}
	for _, note := range d.Notes {
		if !p.Strict {
			say("Note: " + note)
		}
	}
	if d.Decimation != nil {
		say(d.Decimation.finding())
	}
	if d.Parallel != nil {
		say(p.ofStreams(d)...)
	}
	say(d.unfollowed)
	if d.periodExceeded {
		say(fmt.Sprintf("Its period of at most %v is shorter than what the tests read, and a simulation would use it up as quickly.", p.whole.Period))
	}
	say(p.notes...)
	if len(d.LeftOut) > 0 {
		var parts []string
		for _, o := range d.LeftOut {
			parts = append(parts, o.Test+" ("+o.Reason+")")
		}
		say("Left out: " + strings.Join(parts, ", ") + ".")
	}
	return slices.DeleteFunc(sentences, func(s string) bool { return s == "" })
}

func (p *plan) headline(d *Diagnosis) string {
	tests := number.Count(len(d.Tests), "test")
	switch {
	case d.Verdict == Fail:
		return fmt.Sprintf("%s fails the %s, in %d of %s.", d.Generator, p.title(), len(d.failed()), tests)
	case p.available*float64(p.streams()) < littleData:
		return fmt.Sprintf("%s passes the %s, but that means little: in only %s numbers, its %s can find only gross defects.",
			d.Generator, p.title(), number.Short(p.available*float64(p.streams())), tests)
	case len(d.Notes) > 0:
		return fmt.Sprintf("%s passes the %s of %s, with %s.", d.Generator, p.title(), tests, number.Count(len(d.Notes), "note"))
	}
	return fmt.Sprintf("%s passes the %s: none of %s found a defect.", d.Generator, p.title(), tests)
}

func (p *plan) defects(d *Diagnosis) (sentences []string) {
	named := d.failed(namesDefect)
	independent := d.Biased && d.failed(judgesOrder) == nil && !slices.ContainsFunc(named, func(v TestVerdict) bool { return v.finding.Tied })
	if independent {
		sentences = append(sentences, "Its numbers are biased, but look independent: some values are more common than others, and the tests of order alone pass. "+
			"The bias can fail every other test.")
	} else if d.Biased {
		sentences = append(sentences, "Its numbers are biased: some values are more common than others.")
	}
	for _, v := range named {
		sentences = append(sentences, v.defect())
	}
	if d.Onset != nil {
		sentences = append(sentences, d.Onset.finding())
	}
	sentences = append(sentences, p.spared(d))
	for _, v := range d.failed() {
		if !independent || v.test.Judges == stattest.Values {
			sentences = append(sentences, v.sentence())
		}
	}
	return sentences
}

// spared says whom a defect of the low bits alone does not touch.
func (p *plan) spared(d *Diagnosis) string {
	var bits []int64
	for _, v := range d.failed() {
		if bits = append(bits, v.FailingBits...); v.FailingBits == nil {
			return ""
		}
	}
	if bits == nil || slices.Min(bits) <= 24 {
		return ""
	}
	user := "a 32-bit float made from the top 24 bits"
	if slices.Min(bits) > 53 {
		user = "a double made from the top 53 bits"
	}
	return fmt.Sprintf("The tests find nothing above bit %d of %d. What they find does not touch %s; it harms whoever uses the low bits, as x %% n does.",
		slices.Min(bits), p.bits.Range.Width(), user)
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

func (v TestVerdict) defect() string { return "It " + v.finding.Says + "." }

// sentence says the verdict of one test and what follows from it.
func (v TestVerdict) sentence() string {
	if v.Verdict == Pass {
		return v.Test + " passes."
	}
	text := v.Test + " fails"
	if v.Where() != "" {
		text += " at " + v.Where()
	}
	if v.test.Harm != "" {
		text += ": " + v.test.Harm
	}
	return text + "."
}

func (o *Onset) finding() string {
	if o.Exact {
		return fmt.Sprintf("Its correlation length is %d, the longest lag of that recurrence, which does not touch a result that rests on fewer successive numbers.", o.Length)
	}
	noise := ""
	if o.High > o.Low {
		noise = fmt.Sprintf(" (%d to %d, allowing for noise)", o.Low, o.High)
	}
	return fmt.Sprintf("Its correlation length is at most %d: that is the onset of the failure in %s%s. "+
		"A result that rests on more successive numbers than that is at risk.", o.Length, o.Test, noise)
}

func (d *Decimation) finding() string {
	what := fmt.Sprintf("on every k-th number, %s at length %d", d.Test, d.Length)
	if len(d.Passes) == 0 {
		return fmt.Sprintf("Decimation does not cure it: %s still fails for k = %s.", what, number.Ranges(d.Fails))
	}
	if what += " passes for k = " + number.Ranges(d.Passes); len(d.Fails) > 0 {
		what += ", though not for k = " + number.Ranges(d.Fails)
	}
	switch {
	case d.Cure > 0:
		return fmt.Sprintf("Decimation cures that: %s, and for k = %d so does the whole battery.", what, d.Cure)
	case d.still != nil:
		return fmt.Sprintf("Decimation only hides it: %s. But it still fails %s.", what, strings.Join(d.still, "; and "))
	}
	return fmt.Sprintf("Decimation hides it from one test: %s. To learn whether that is a cure, test the decimated stream.", what)
}

package battery

import (
	"context"
	"errors"
	"fmt"
	"io"
	"math"
	"slices"
	"strings"

	"github.com/rnglab/rnglab/generators/param"
	"github.com/rnglab/rnglab/generators/stream"
	"github.com/rnglab/rnglab/internal/number"
	"github.com/rnglab/rnglab/tests/stattest"
	"github.com/rnglab/rnglab/tests/table"
)

// Parallel holds those of [stattest.SplitParams] that were given.
type Parallel param.Values

func (p Parallel) suffix() string {
	suffix := "-parallel"
	for _, d := range stattest.SplitParams {
		if value, given := p[d.Name]; given && value != d.Default {
			suffix += fmt.Sprint("-", d.Name, "-", value)
		}
	}
	return suffix
}

// Streams says which streams were judged, and what cures a failure. Scripts rely on its JSON.
type Streams struct {
	Streams int64  `json:"streams"`
	Split   string `json:"split"`
	Stride  int64  `json:"stride"`
	Skip    int64  `json:"skip"`
	Cures   []Cure `json:"cures"` // all that were tried
}

// A Cure is another way to get the streams, which went through the whole battery.
type Cure struct {
	Split  string `json:"split"`
	Skip   int64  `json:"skip"`
	Passes bool   `json:"passes"`

	still string // the tests that fail
}

// split sets the parameters that the tests share, and leaves the plan the numbers that each stream has.
func (p *plan) split() (err error) {
	p.shared = param.Values(p.Parallel).WithDefaults(stattest.SplitParams)
	for _, d := range stattest.SplitParams {
		if p.shared.Has(d.Name) {
			if p.shared[d.Name], err = d.Convert(p.shared[d.Name]); err != nil {
				return err
			}
		}
	}
	g := p.whole.Generator.Generator
	streams, split := stattest.SplitOf(p.shared, g)
	p.shared["streams"], p.shared["stride"] = streams, split.StrideOf(streams)
	if split.By == stream.ByBlock {
		p.available = min(p.available/float64(streams), float64(split.StrideOf(streams)))
	} else if split.By == stream.ByLeapfrog {
		p.available /= float64(split.StrideOf(streams))
	}
	p.available = math.Floor(p.available) - float64(split.Skip)
	return split.Check(g, streams, leastData)
}

func (p *plan) streams() int64 { return max(1, p.shared.Int("streams")) }

// warmUp is the most numbers that a cure drops: as many as careful codes do.
const warmUp = 10000

// tryCures puts the streams through the battery again, without their first numbers and from hashed seeds.
func (p *plan) tryCures(ctx context.Context, folder string, d *Diagnosis, _ *table.Result) (results []*table.Result, _ error) {
	by, skip := p.shared.Text("split"), p.shared.Int("skip")
	d.Parallel = &Streams{p.streams(), by, p.shared.Int("stride"), skip, []Cure{}}
	if d.Verdict == Pass {
		return nil, nil
	}
	var cures []Cure
	if (stream.Split{By: by}).Seeded() && d.failed(accountsForAll) == nil {
		for _, v := range d.failed() {
			if n := skip + int64(math.Pow(10, math.Ceil(math.Log10(2*float64(v.finding.Reach))))); v.finding.Reach > 0 && n < warmUp {
				cures = append(cures, Cure{Split: by, Skip: n})
			}
		}
		cures = append(cures, Cure{Split: by, Skip: skip + warmUp})
	}
	if by != stream.ByHash && p.whole.Members == nil {
		cures = append(cures, Cure{Split: stream.ByHash, Skip: skip})
	}
	for _, c := range cures {
		if slices.ContainsFunc(d.Parallel.Cures, func(tried Cure) bool { return tried.Passes && tried.Split == c.Split }) {
			continue
		}
		b := p.Battery
		if b.Parallel = Parallel(merged(p.shared, param.Values{"split": c.Split, "skip": c.Skip})); c.Split != by {
			delete(b.Parallel, "stride")
		}
		result, failed, err := b.retry(ctx, p.subject, fmt.Sprintf("%s-%s-skip-%d", folder, c.Split, c.Skip), "Does "+c.action(by)+" cure "+d.Generator+"?")
		if _, refused := errors.AsType[Refusal](err); refused || errors.Is(err, io.EOF) {
			continue // too few numbers are left to tell
		} else if err != nil {
			return nil, err
		}
		if failed == nil && slices.ContainsFunc(d.failed(), func(v TestVerdict) bool { return result.Table(v.Test) == nil }) {
			continue // too few for the test that failed
		}
		if c.Passes, c.still = failed == nil, namesOf(failed); c.Passes {
			results = append(results, result)
		}
		d.Parallel.Cures = append(d.Parallel.Cures, c)
	}
	return results, nil
}

func (c Cure) action(instead string) string {
	if c.Split == instead {
		return fmt.Sprintf("dropping the first %d numbers of each stream", c.Skip)
	} else if instead == stream.BySeed {
		return "hashing the seeds"
	}
	return "giving each stream a hashed seed instead"
}

// ofStreams says what cures a failure, and which streams were judged.
func (p *plan) ofStreams(d *Diagnosis) (sentences []string) {
	s := d.Parallel
	for _, c := range s.Cures {
		action := c.action(s.Split)
		if action = strings.ToUpper(action[:1]) + action[1:]; c.Passes {
			sentences = append(sentences, action+" cures that: the whole battery then passes.")
		} else {
			sentences = append(sentences, action+" does not cure it: it still fails "+c.still+".")
		}
	}
	steps := "i"
	if s.Stride > 1 {
		steps = fmt.Sprint(s.Stride, "·i")
	}
	which := fmt.Sprintf("Stream i, from 0 to %d, ", s.Streams-1) + map[string]string{
		stream.BySeed:     fmt.Sprintf("has the seed %d + %s.", p.Seed, steps),
		stream.ByHash:     fmt.Sprintf("has as its seed a hash of %d + %s.", p.Seed, steps),
		stream.ByBlock:    fmt.Sprintf("starts %s numbers into that of the seed %d.", steps, p.Seed),
		stream.ByLeapfrog: fmt.Sprintf("takes one in every %d numbers of the seed %d, from number i on.", s.Stride, p.Seed),
	}[s.Split]
	if p.whole.Members != nil {
		which = "The streams are " + number.Count(int(s.Streams), "file") + "."
	}
	if d.Verdict == Pass {
		which += " This pass says nothing of each stream by itself, which the battery judges without --parallel."
	}
	return append(sentences, which)
}

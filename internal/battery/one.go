package battery

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"regexp"

	"github.com/rnglab/rnglab/internal/stattest"
	"github.com/rnglab/rnglab/internal/stream"
	"github.com/rnglab/rnglab/pipeline"
)

// One runs a single test on the subject as it is, with params as a spec has them.
func (b Battery) One(ctx context.Context, s Subject, test string, params map[string]any) (*Diagnosis, error) {
	keys := map[string]any{"test": test, "generators": s.Name, "seeds": b.Seed}
	if len(params) > 0 {
		keys["params"] = params
	}
	text, err := json.Marshal(keys) // which is YAML too
	if err != nil {
		return nil, err
	}
	e, err := pipeline.Load(pipeline.Source{File: "test", Text: text, Extra: map[string]*stream.Generator{s.Name: s.Generator}})
	if err != nil {
		return nil, withoutPlaces(err)
	}
	if test = e.Tests[0].Name; e.Tests[0].Quorum == stattest.NoVerdict {
		return nil, fmt.Errorf("%s is a measurement or a picture, and gives no verdict", test)
	}
	result, err := b.Compute(ctx, e)
	if err != nil {
		return nil, err
	}
	v, _ := judge(result, test, s.Name)
	d := &Diagnosis{Generator: s.Name, Verdict: v.Verdict, Tests: []TestVerdict{v}, Findings: []string{v.finding()}}
	if d.Onset = firstOnset(result, test, s.Name); d.Onset != nil {
		d.Findings = append(d.Findings, d.Onset.finding())
	}
	return d, nil
}

var place = regexp.MustCompile(`(?m)^[^:\n]*:\d+:\d+: `)

// withoutPlaces drops the lines and columns of a spec that the user never saw.
func withoutPlaces(err error) error { return errors.New(place.ReplaceAllString(err.Error(), "")) }

package battery

import (
	"context"
	"errors"
	"fmt"

	"github.com/rnglab/rnglab/generators/stream"
	"github.com/rnglab/rnglab/pipeline/spec"
	"github.com/rnglab/rnglab/tests/table"
)

// A pass is only believed at a size where, without decimation, χ² would be
// about clearChi2, and at least leastChi2.
const (
	clearChi2 = 100
	leastChi2 = 25
)

// decimate repeats the clearest failure on every k-th number. It returns nil if
// there are too few numbers for that.
func (f *followUp) decimate(ctx context.Context) (*Decimation, error) {
	chi2 := func(r table.Row) float64 { return append(table.Rows{r}.Reals(f.test.Onset.Column), 0)[0] }
	clearest := f.failed[0]
	for _, r := range f.failed {
		if chi2(r) > chi2(clearest) {
			clearest = r
		}
	}
	length, samples := clearest.Int(f.test.Onset.Axis), clearest.Real(f.size)
	wanted := samples
	if f.whole.Supply != stream.Computed {
		wanted = min(samples, max(1e5, samples*clearChi2/chi2(clearest)))
	}
	var blocks []*spec.Block
	ks := []int64{2, 3, 5}
	if f.whole.Supply == stream.Pipe { // which cannot skip, so that 5 would double the cost
		ks = ks[:2]
	}
	for _, k := range ks {
		size := min(wanted, f.available/float64(k*length))
		if size == samples || size >= 100 && chi2(clearest)*size/samples >= leastChi2 {
			blocks = append(blocks, f.like(clearest, length, int64(size)))
			blocks[len(blocks)-1].K = []int64{k}
		}
	}
	if blocks == nil {
		return nil, nil
	}
	result, err := f.run(ctx, "-decimation", "Does %s pass if only every k-th number is kept?", blocks...)
	if err != nil {
		return nil, err
	}
	f.results = append(f.results, result)
	d := &Decimation{Test: f.test.Name, Length: length, Passes: []int64{}, Fails: []int64{}}
	for _, r := range rowsOf(result, f.test.Name+"_verdicts", f.whole.Name) {
		if r.Fails() {
			d.Fails = append(d.Fails, r.Int("k"))
		} else {
			d.Passes = append(d.Passes, r.Int("k"))
		}
	}
	if f.whole.Supply == stream.Pipe {
		return d, nil
	}
	return d, f.findCure(ctx, d)
}

// findCure puts the stream through the whole battery for each k that passed the one test, until one passes.
func (f *followUp) findCure(ctx context.Context, d *Decimation) error {
	for _, k := range d.Passes {
		s := f.subject
		s.k = []int64{k}
		_, failed, err := f.retry(ctx, s, fmt.Sprint(f.prefix, "-k", k), "Does "+f.whole.Name+" pass the battery once decimated?")
		if _, refused := errors.AsType[Refusal](err); refused {
			return nil // too few numbers are left to tell
		} else if err != nil {
			return err
		} else if failed == nil {
			d.Cure = k
			return nil
		}
		d.still = append(d.still, fmt.Sprintf("%s for k = %d", namesOf(failed), k))
	}
	return nil
}

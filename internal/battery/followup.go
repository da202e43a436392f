package battery

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"

	"github.com/rnglab/rnglab/generators/param"
	"github.com/rnglab/rnglab/generators/stream"
	"github.com/rnglab/rnglab/pipeline/spec"
	"github.com/rnglab/rnglab/tests/stattest"
	"github.com/rnglab/rnglab/tests/table"
)

// A followUp looks into a failure of a test that has onsets. It never changes a verdict.
type followUp struct {
	*plan
	prefix  string // of its folders
	test    *stattest.Test
	size    string     // the parameter that the battery sized
	failed  table.Rows // of its runs, from the shortest length up
	results []*table.Result
}

// followUp takes the test that fails at the shorter length, which bounds the
// correlation length more closely.
func (p *plan) followUp(ctx context.Context, folder string, d *Diagnosis, result *table.Result) ([]*table.Result, error) {
	f := followUp{plan: p, prefix: folder}
	for _, v := range d.Tests {
		failed := rowsOf(result, v.Test, p.whole.Name).With("rejected", true)
		if v.test.Onset != nil && failed != nil && (f.test == nil || failed[0].Int(v.test.Onset.Axis) < f.shortest()) {
			f.test, f.size, f.failed = v.test, cmp.Or(v.test.Battery(p.whole.Range)[0].Size, "samples"), failed
		}
	}
	if f.test == nil || d.settled != "" {
		return nil, nil
	}
	d.Onset = &Onset{Test: f.test.Name, Length: f.shortest()}
	err := f.findOnset(ctx, d.Onset)
	if err == nil {
		d.Decimation, err = f.decimate(ctx)
	}
	switch {
	case errors.Is(err, io.EOF), err == nil && d.Decimation == nil:
		d.unfollowed = "There were too few numbers to look further into that, or to try decimation."
	case err != nil:
		return nil, err
	}
	return f.results, nil
}

func (f *followUp) shortest() int64 { return f.failed[0].Int(f.test.Onset.Axis) }

func (f *followUp) run(ctx context.Context, suffix, question string, blocks ...*spec.Block) (*table.Result, error) {
	return f.Battery.run(ctx, f.prefix+suffix, fmt.Sprintf(question, f.whole.Name), blocks...)
}

// findOnset scans up to the shortest length that failed, and then sweeps
// closely around the first that fails in the scan.
func (f *followUp) findOnset(ctx context.Context, onset *Onset) error {
	coarse := max(1, onset.Length/16)
	var blocks []*spec.Block
	for length := coarse; length <= onset.Length; length += coarse {
		blocks = append(blocks, f.sized(length, length))
	}
	scan, err := f.run(ctx, "-scan", "Roughly from what length on does %s fail?", blocks...)
	if err != nil {
		return err
	}
	if v := judge(scan, f.test, f.whole.Name); v.Verdict == Fail {
		onset.Length = v.FailingLengths[0]
	}
	fine := max(1, coarse/16)
	near := map[string]int64{"from": max(fine, onset.Length-2*coarse), "to": onset.Length + coarse, "step": fine}
	sweep, err := f.run(ctx, "-onset", "From what length on does %s fail?", f.sized(near, near["to"]))
	if err != nil {
		return err
	}
	f.results = append(f.results, sweep)
	if found := firstOnset(sweep, f.test.Name, f.whole.Name); found != nil {
		*onset = *found
	}
	return nil
}

// sized reads no more numbers than the run that failed. Short samples cost more
// than their numbers do, so they read fewer.
func (f *followUp) sized(lengths any, longest int64) *spec.Block {
	return f.like(f.failed[0], lengths, f.failed[0].Int("numbers_used")/max(longest, 32))
}

// like returns a block with a run's other parameters.
func (f *followUp) like(run table.Row, lengths any, size int64) *spec.Block {
	params := param.Values{}
	for _, d := range f.test.Params {
		params[d.Name] = run.Get(d.Name)
	}
	params[f.test.Onset.Axis], params[f.size] = lengths, size
	return f.block(f.test, f.whole, params)
}

// A cure is only believed at a size where, without decimation, χ² would be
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
	for _, k := range []int64{2, 3, 5} {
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
	return d, nil
}

package battery

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"

	"github.com/rnglab/rnglab/generators/param"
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
			f.test, f.size, f.failed = v.test, cmp.Or(v.test.Battery(p.whole.Generator.Generator)[0].Size, "samples"), failed
		}
	}
	if d.Biased || d.failed(accountsForAll) != nil {
		return nil, nil
	} else if d.Onset = d.exactOnset(); f.test == nil || p.Level.Name == Express.Name {
		return nil, nil
	}
	switch err := f.lookInto(ctx, d); {
	case errors.Is(err, io.EOF), err == nil && d.Decimation == nil && !d.Biased:
		d.unfollowed = "There were too few numbers to look further into that, or to try decimation."
	case err != nil:
		return nil, err
	}
	return f.results, nil
}

func (f *followUp) lookInto(ctx context.Context, d *Diagnosis) (err error) {
	if d.Onset == nil {
		if d.Biased, err = f.findBias(ctx); d.Biased {
			return nil
		}
		if d.Onset = (&Onset{Test: f.test.Name, Length: f.shortest()}); err == nil {
			err = f.findOnset(ctx, d.Onset)
		}
	}
	if err == nil {
		d.Decimation, err = f.decimate(ctx)
	}
	return err
}

// findBias gives the first test of values as many numbers as the run that failed,
// in which a bias that was too slight for it would pass for a correlation.
func (f *followUp) findBias(ctx context.Context) (bool, error) {
	for _, e := range f.entries() {
		if e.Judges != stattest.Values || e.view != f.whole || e.Explain == nil {
			continue
		}
		numbers := f.failed[0].Real("numbers_used")
		params, _, omitted := e.size(e.trials[0], numbers, f.available)
		if omitted != nil || float64(f.numbers[e.Name]) >= numbers {
			break
		}
		result, err := f.run(ctx, "-bias", "Are some values of %s more common than others?", f.block(e.Test, e.view, params))
		if err != nil {
			return false, err
		} else if v := judge(result, e.Test, f.whole.Name); v.Verdict == Fail && v.finding.Biased {
			f.results = append(f.results, result)
			return true, nil
		}
		break
	}
	return false, nil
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

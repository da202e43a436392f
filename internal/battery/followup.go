package battery

import (
	"context"
	"errors"
	"fmt"
	"io"
	"slices"

	"github.com/rnglab/rnglab/internal/param"
	"github.com/rnglab/rnglab/internal/stattest"
	"github.com/rnglab/rnglab/internal/stream"
	"github.com/rnglab/rnglab/internal/table"
)

// A followUp looks into a failure of walk or nblock. It never changes a verdict.
type followUp struct {
	Battery
	*plan
	prefix  string // of its folders
	test    *stattest.Test
	failed  []row // of its runs, from the shortest length up
	results []*table.Result
}

// followUp takes the test that fails at the shorter length, which bounds the
// correlation length more closely.
func (b Battery) followUp(ctx context.Context, folder string, p *plan, d *Diagnosis, result *table.Result) ([]*table.Result, error) {
	f := followUp{Battery: b, plan: p, prefix: folder}
	for _, block := range p.blocks {
		failed := slices.DeleteFunc(rowsOf(result, block.test.Name, p.whole.name), func(r row) bool { return !cell[bool](r, "rejected") })
		if block.test.Onset != nil && len(failed) > 0 && (f.test == nil || cell[int64](failed[0], "length") < f.shortest()) {
			f.test, f.failed = block.test, failed
		}
	}
	if f.test == nil || d.constant {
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

func (f *followUp) shortest() int64 { return cell[int64](f.failed[0], "length") }

func (f *followUp) run(ctx context.Context, suffix, question string, blocks ...block) (*table.Result, error) {
	return f.Battery.run(ctx, f.prefix+suffix, fmt.Sprintf(question, f.whole.name), blocks)
}

// findOnset scans up to the shortest length that failed, and then sweeps
// closely around the first that fails in the scan.
func (f *followUp) findOnset(ctx context.Context, onset *Onset) error {
	coarse := onset.Length / 16
	var blocks []block
	for length := coarse; length <= onset.Length; length += coarse {
		blocks = append(blocks, f.block(length, length))
	}
	scan, err := f.run(ctx, "-scan", "Roughly from what length on does %s fail?", blocks...)
	if err != nil {
		return err
	}
	if v, _ := judge(scan, f.test.Name, f.whole.name); v.Verdict == Fail {
		onset.Length = v.FailingLengths[0]
	}
	fine := max(1, coarse/16)
	near := span{max(fine, onset.Length-2*coarse), onset.Length + coarse, fine}
	sweep, err := f.run(ctx, "-onset", "From what length on does %s fail?", f.block(near, near.to))
	if err != nil {
		return err
	}
	f.results = append(f.results, sweep)
	if found := firstOnset(sweep, f.test.Name, f.whole.name); found != nil {
		*onset = *found
	}
	return nil
}

// block reads no more numbers than the run that failed. Short samples cost more
// than their numbers do, so they read fewer.
func (f *followUp) block(lengths any, longest int64) block {
	samples := cell[int64](f.failed[0], "numbers_used") / max(longest, 32)
	return block{test: f.test, view: f.whole, params: param.Values{"length": lengths, "samples": samples}}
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
	chi2 := func(r row) float64 { return cell[float64](r, f.test.Onset.Column) }
	clearest := f.failed[0]
	for _, r := range f.failed {
		if chi2(r) > chi2(clearest) {
			clearest = r
		}
	}
	length, samples := cell[int64](clearest, "length"), float64(cell[int64](clearest, "samples"))
	wanted := samples
	if f.whole.generator.Supply != stream.Computed {
		wanted = min(samples, max(1e5, samples*clearChi2/chi2(clearest)))
	}
	var blocks []block
	for _, k := range []int64{2, 3, 5} {
		size := min(wanted, f.available/float64(k*length))
		if size == samples || size >= 100 && chi2(clearest)*size/samples >= leastChi2 {
			blocks = append(blocks, block{test: f.test, view: f.whole, k: k, params: param.Values{"length": length, "samples": int64(size)}})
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
	for _, r := range rowsOf(result, f.test.Name+"_verdicts", f.whole.name) {
		if r.fails() {
			d.Fails = append(d.Fails, cell[int64](r, "k"))
		} else {
			d.Passes = append(d.Passes, cell[int64](r, "k"))
		}
	}
	return d, nil
}

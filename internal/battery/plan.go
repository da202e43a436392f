package battery

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"maps"
	"math"
	"slices"
	"sort"

	"github.com/rnglab/rnglab/generators/param"
	"github.com/rnglab/rnglab/generators/stream"
	"github.com/rnglab/rnglab/internal/number"
	"github.com/rnglab/rnglab/pipeline/spec"
	"github.com/rnglab/rnglab/tests/stattest"
	"gonum.org/v1/gonum/floats"
)

// A plan is the battery fitted to one subject. No size depends on the machine
// or the clock, so neither does a verdict.
type plan struct {
	Battery
	subject     Subject
	whole, bits *view // bits is nil if no bit is fair
	blocks      []*spec.Block
	leftOut     []Omission
	notes       []string
	numbers     map[string]int64 // that each test reads
	available   float64          // to one run, of each stream
	shared      param.Values     // by all its tests
}

// An entry is a test with its trials at the plan's level.
type entry struct {
	*stattest.Test
	view   *view
	trials []stattest.Trial
	wanted []float64 // numbers, by trial
}

// passes returns what each pass over the numbers reads. The trials of a sweep share one.
func (e entry) passes() []float64 {
	if e.Sweep != nil {
		return []float64{slices.Max(e.wanted)}
	}
	return e.wanted
}

// leastData is what the test of uniformity needs, without which a pass would say nothing.
const leastData = 1000

func (b Battery) plan(s Subject) (*plan, error) {
	p := &plan{Battery: b, subject: s, numbers: map[string]int64{}, available: math.Inf(1)}
	if err := p.chooseViews(); err != nil {
		return nil, err
	}
	if err := p.whole.TakesSeed(b.Seed); err != nil {
		return nil, err
	}
	if p.whole.Supply == stream.File {
		p.available = float64(p.whole.Length)
	} else if s.Numbers > 0 {
		p.available = float64(s.Numbers / p.whole.Draws)
	}
	for _, k := range s.k {
		p.available = math.Floor(p.available / float64(k))
	}
	if b.Parallel != nil {
		if err := p.split(); err != nil {
			return nil, fmt.Errorf("%s: %w", s.Name, err)
		}
	}
	if p.available < leastData {
		return nil, fmt.Errorf("%s is too short for any test: it has %.0f numbers, and the battery needs %d numbers", s.Name, p.available, leastData)
	}
	entries := p.entries()
	var passes []float64
	for _, e := range entries {
		passes = append(passes, e.passes()...)
	}
	most := slices.Max(append(passes, 0))
	if p.whole.Supply == stream.Pipe { // each pass reads numbers of its own
		most = floats.Sum(passes)
	}
	if p.available < most {
		numbers := number.Short(p.available) + " numbers"
		if b.Parallel != nil {
			numbers += " a stream"
		}
		p.notes = append(p.notes, fmt.Sprintf("The tests were fitted to its %s; the %s level can use %s.", numbers, b.Level.Name, number.Short(most)))
	}
	for _, e := range entries {
		p.fit(e, ration(p.available, passes))
	}
	if len(p.blocks) == 0 {
		least := slices.MinFunc(append(p.leftOut, Omission{"one", "is lacking", math.Inf(1)}), func(a, b Omission) int { return cmp.Compare(a.needs, b.needs) })
		return nil, fmt.Errorf("%s is too short for any test: it has %.0f numbers, and even %s %s", s.Name, p.available, least.Test, least.Reason)
	}
	return p, nil
}

// ration returns the c at which wishes, each cut to c·√wish, come to no more than there is.
// The root leaves the tests that need little whole, and still gives the others the most.
func ration(available float64, wishes []float64) float64 {
	var roots float64
	for _, wish := range wishes {
		roots += math.Sqrt(wish)
	}
	for _, wish := range slices.Sorted(slices.Values(wishes)) {
		if c := available / roots; wish > c*math.Sqrt(wish) {
			return c
		}
		available, roots = available-wish, roots-math.Sqrt(wish)
	}
	return math.Inf(1)
}

func (p *plan) entries() (entries []entry) {
	slowness := 1.0
	if p.whole.Text && p.whole.Supply != stream.File { // it must be written while the battery waits
		if slowness = 10; p.whole.RealBits > 0 {
			slowness = 50
		}
		p.notes = append(p.notes, fmt.Sprintf("Text is slow, so each test read 1/%.0f of what it reads in a binary format.", slowness))
	}
	for _, test := range p.Catalog.Tests {
		if test.Battery == nil || (test.Judges == stattest.Streams) != (p.Parallel != nil) {
			continue
		}
		e := entry{Test: test, view: p.whole}
		if test.Window != nil {
			e.view = p.bits
		}
		for _, t := range test.Battery(cmp.Or(e.view, p.whole).Generator.Generator) {
			if wanted := p.Level.numbers(t.Numbers) / slowness / float64(p.streams()); wanted > 0 {
				t.Params = merged(t.Params, p.shared)
				e.trials, e.wanted = append(e.trials, t), append(e.wanted, wanted)
			}
		}
		if e.trials != nil {
			entries = append(entries, e)
		}
	}
	return entries
}

// fit adds the blocks of an entry, or says why it is left out. A pipe is shared by ration.
func (p *plan) fit(e entry, ration float64) {
	if e.view == nil {
		p.leftOut = append(p.leftOut, Omission{e.Name, fmt.Sprintf("needs a fair bit, and M = %v has none", p.whole.Range.M()), math.Inf(1)})
		return
	}
	var omission *Omission
	for i, t := range e.trials {
		available := p.available
		if p.whole.Supply == stream.Pipe && !math.IsInf(p.available, 1) {
			available = min(ration*math.Sqrt(e.wanted[i]), e.wanted[i])
		}
		params, numbers, o := e.size(t, min(e.wanted[i], e.view.most), available)
		if o != nil {
			if axis := axisOf(e.Test); i > 0 && e.Sweep != nil {
				o.Test += fmt.Sprintf(" from %s %v", axis, t.Params[axis])
			}
			omission = cmp.Or(omission, o)
			continue
		}
		if p.blocks = append(p.blocks, p.block(e.Test, e.view, params)); e.Sweep == nil && p.whole.Supply == stream.Pipe {
			numbers += p.numbers[e.Name]
		}
		p.numbers[e.Name] = max(p.numbers[e.Name], numbers)
	}
	if omission != nil && (e.Sweep != nil || p.numbers[e.Name] == 0) {
		p.leftOut = append(p.leftOut, *omission)
	}
}

// axisOf returns the parameter that the trials of a sweep differ in, or "".
func axisOf(test *stattest.Test) string {
	if test.Onset != nil {
		return test.Onset.Axis
	} else if test.Sweep != nil && len(test.Params) > 0 {
		return test.Params[0].Name
	}
	return ""
}

func merged(a, b param.Values) param.Values {
	both := param.Values{}
	maps.Copy(both, a)
	maps.Copy(both, b)
	return both
}

// size makes a trial as large as the numbers and the test's own checks allow.
func (e entry) size(t stattest.Trial, wanted, available float64) (params param.Values, numbers int64, _ *Omission) {
	t.Size, t.Least = cmp.Or(t.Size, "samples"), max(t.Least, 1)
	params = merged(t.Params, param.Values{t.Size: t.Least})
	smallest, err := e.plan(params)
	if fault, ok := errors.AsType[*param.Error](err); ok && e.Judges == stattest.Streams {
		return nil, 0, &Omission{e.Name, fault.Cause, math.Inf(1)}
	} else if err != nil {
		return nil, 0, &Omission{e.Name, "needs a finer range", math.Inf(1)}
	}
	margin := 1.0
	if smallest.Serial {
		margin = 2 // what it reads depends on the numbers, and bad ones can take more
	}
	least := float64(smallest.Units * smallest.PerUnit)
	if least*margin > available {
		needs := least * margin * float64(e.view.Draws)
		o := &Omission{e.Name, fmt.Sprintf("needs %s numbers", number.Short(needs)), needs}
		if e.view.Supply == stream.Pipe {
			o.Reason += " of its own"
		}
		return nil, 0, o
	}
	most := min(cmp.Or(t.Most, math.MaxInt64), max(t.Least, int64(wanted)))
	params[t.Size] = t.Least + int64(sort.Search(int(most-t.Least), func(more int) bool {
		params[t.Size] = t.Least + int64(more) + 1
		plan, err := e.plan(params)
		return err != nil || float64(plan.Units)*float64(plan.PerUnit) > min(wanted, available/margin)
	}))
	plan, _ := e.plan(params)
	return params, plan.Units * plan.PerUnit, nil
}

func (e entry) plan(given param.Values) (_ stattest.Plan, err error) {
	params := given.WithDefaults(e.Params)
	for _, d := range e.Params {
		if params.Has(d.Name) && d.Kind != param.Ints {
			if params[d.Name], err = d.Convert(params[d.Name]); err != nil {
				return stattest.Plan{}, err
			}
		}
	}
	if e.Window != nil {
		if params[stattest.Bits.Name] = e.BitsOf(params, e.view.Range); params.Ints(stattest.Bits.Name) == nil {
			return stattest.Plan{}, errors.New("no window fits")
		}
	}
	return e.Plan(params, e.view.Generator.Generator)
}

// needed returns how many numbers the source must have.
func (p *plan) needed() (needed int64) {
	for _, numbers := range p.numbers {
		if p.whole.Supply == stream.Pipe {
			needed += numbers
		} else {
			needed = max(needed, numbers)
		}
	}
	return needed * p.whole.Draws
}

// withNeeds adds to the error of a source that ran dry what the whole battery takes.
func withNeeds(err error, plans []*plan) error {
	p := plans[0]
	if len(plans) > 1 || p.whole.Supply == stream.File || !errors.Is(err, io.EOF) {
		return err
	}
	// Every test met the same end.
	for joined, ok := err.(interface{ Unwrap() []error }); ok; joined, ok = err.(interface{ Unwrap() []error }) {
		err = joined.Unwrap()[0]
	}
	return fmt.Errorf("%w\nthe battery needs about %s numbers; --numbers N fits it to the N that there are",
		err, number.Short(float64(p.needed())))
}

package battery

import (
	"errors"
	"fmt"
	"io"
	"maps"
	"math"
	"math/big"
	"slices"

	"github.com/rnglab/rnglab/internal/number"
	"github.com/rnglab/rnglab/internal/param"
	"github.com/rnglab/rnglab/internal/stattest"
	"github.com/rnglab/rnglab/internal/stream"
	"github.com/rnglab/rnglab/pipeline"
	"github.com/rnglab/rnglab/tests"
)

// A view is a subject as some tests read it.
type view struct {
	name      string
	subject   *Subject
	filters   []string
	generator *stream.Generator // filtered
	draws     int64             // of the subject's numbers for each of its own
	most      float64           // numbers before its rounding would show
	alpha     float64
}

// A plan is the battery fitted to one subject. No size depends on the machine
// or the clock, so neither does a verdict.
type plan struct {
	whole, bits *view // bits is nil if no bit is fair
	blocks      []block
	leftOut     []Omission
	notes       []string
	numbers     map[string]int64 // that each test reads
	available   float64          // to one run
}

// alpha is how often a sound generator may fail.
const alpha = 0.001

func (b Battery) plan(s Subject) (*plan, error) {
	p := &plan{numbers: map[string]int64{}, available: math.Inf(1)}
	if err := p.chooseViews(&s); err != nil {
		return nil, err
	}
	g := p.whole.generator
	if g.CheckSeed != nil {
		if err := g.CheckSeed(b.Seed); err != nil {
			return nil, fmt.Errorf("%s cannot take the seed %d: %w", s.Name, b.Seed, err)
		}
	}
	scale := b.Level.scale / p.slowness()
	var wanted float64
	for _, e := range entries {
		wanted += e.numbers * scale
	}
	if g.Supply == stream.File {
		p.available = float64(g.Length)
	} else if s.Numbers > 0 {
		p.available = float64(s.Numbers / p.whole.draws)
	}
	if p.available < entries[0].numbers*scale {
		p.notes = append(p.notes, fmt.Sprintf("The tests were fitted to its %s numbers; the %s level can use %s.",
			number.Short(p.available), b.Level.Name, number.Short(entries[0].numbers*scale)))
	}
	for _, e := range entries {
		share := p.available
		if g.Supply == stream.Pipe { // each test reads numbers of its own
			share *= e.numbers * scale / wanted
		}
		p.fit(e, e.numbers*scale, share)
	}
	if len(p.blocks) == 0 {
		first := slices.IndexFunc(p.leftOut, func(o Omission) bool { return o.Test == "equidistribution" })
		return nil, fmt.Errorf("%s is too short for any test: it has %.0f numbers, and even equidistribution %s",
			s.Name, p.available, p.leftOut[first].Reason)
	}
	return p, nil
}

// slowness shrinks the battery for text that must be written while it waits.
func (p *plan) slowness() float64 {
	s, slowness := p.whole.subject, 1.0
	if s.Text && s.Generator.Supply != stream.File {
		if slowness = 10; s.RealBits > 0 {
			slowness = 50
		}
		p.notes = append(p.notes, fmt.Sprintf("Text is slow, so each test read 1/%.0f of what it reads in a binary format.", slowness))
	}
	return slowness
}

// chooseViews keeps the tests to the bits of X/M that the subject really has.
//
// If M is 2^e times an odd d, the first e bits of X/M are exactly fair, and
// each of the others is off by 1/2d, which shows after about d² numbers.
func (p *plan) chooseViews(s *Subject) (err error) {
	if p.whole, err = newView(s, s.Name, s.Filters); err != nil {
		return err
	}
	m := p.whole.generator.Range.M()
	width, exact := m.BitLen()-1, int(m.TrailingZeroBits())
	odd, _ := new(big.Int).Rsh(m, uint(exact)).Float64()
	most := odd * odd / 25
	if odd == 1 || most < 1e6 {
		width, most = exact, math.Inf(1)
	}
	if s.RealBits > 0 && len(s.Filters) == 0 {
		width = min(width, s.RealBits)
	}
	if odd == 1 && width == exact {
		p.bits = p.whole
		return nil
	} else if width == 0 {
		return nil
	}
	top := append(slices.Clone(s.Filters), fmt.Sprintf("{top: %d}", width))
	readers := "The tests"
	if odd == 1 || odd > 1e6 {
		p.whole, err = newView(s, s.Name, top)
		p.bits = p.whole
	} else if p.bits, err = newView(s, fmt.Sprintf("%s, top %d bits", s.Name, width), top); err == nil {
		// The other tests do better on so coarse a range as it is. Each name
		// has its own correction, so the two share the level.
		readers, p.bits.most, p.bits.alpha, p.whole.alpha = "The bit tests", most, alpha/2, alpha/2
	}
	p.notes = append(p.notes, fmt.Sprintf("%s read the top %s of X/M, which is what it really has; that is no defect.",
		readers, number.Count(width, "bit")))
	return err
}

func newView(s *Subject, name string, filters []string) (*view, error) {
	v := &view{name: name, subject: s, filters: filters, most: math.Inf(1), alpha: alpha}
	g, err := pipeline.LoadGenerator(pipeline.Source{
		File: "filter", Text: []byte(v.definition(quote(s.Name))), Extra: map[string]*stream.Generator{s.Name: s.Generator},
	})
	if err != nil {
		return nil, withoutPlaces(err)
	}
	v.generator, v.draws = g.Generator, g.Draws
	return v, nil
}

// fit adds the blocks of an entry, or says why it is left out.
func (p *plan) fit(e entry, wanted, available float64) {
	test := tests.All()[slices.IndexFunc(tests.All(), func(t *stattest.Test) bool { return t.Name == e.test })]
	v := p.whole
	if test.Window != nil {
		if v = p.bits; v == nil {
			p.leftOut = append(p.leftOut, Omission{e.test, fmt.Sprintf("needs a fair bit, and M = %v has none", p.whole.generator.Range.M())})
			return
		}
	}
	var firstErr error
	for i := range max(1, len(e.lengths)) {
		b := block{test: test, view: v, params: param.Values{}}
		maps.Copy(b.params, e.params)
		if e.lengths != nil {
			b.params["length"] = e.lengths[i]
		}
		if bins := b.params.Int("bins"); bins > 0 {
			b.params["bins"] = int64(min(uint64(bins-1), v.generator.Range.Max)) + 1
		}
		numbers, err := b.size(e, min(wanted, v.most), available)
		if err == nil {
			p.blocks, p.numbers[e.test] = append(p.blocks, b), max(p.numbers[e.test], numbers)
		} else if i == 0 {
			firstErr = err
		} else if firstErr == nil {
			p.leftOut = append(p.leftOut, Omission{fmt.Sprintf("%s from length %d", e.test, e.lengths[i]), err.Error()})
			return
		}
	}
	if firstErr != nil {
		p.leftOut = append(p.leftOut, Omission{e.test, firstErr.Error()})
	}
}

// size makes the block as large as the numbers and the test's own checks allow,
// and returns how many numbers it reads.
func (b block) size(e entry, wanted, available float64) (int64, error) {
	b.params[e.size] = e.least
	smallest, err := b.plan()
	if err != nil {
		return 0, errors.New("needs a finer range")
	}
	margin := 1.0
	if smallest.Serial {
		margin = 2 // what it reads depends on the numbers, and bad ones can take more
	}
	least := float64(smallest.Units * smallest.PerUnit)
	if least*margin > available {
		needed := least * margin * float64(b.view.draws)
		if b.view.generator.Supply == stream.Pipe {
			return 0, fmt.Errorf("needs %s numbers of its own", number.Short(needed))
		}
		return 0, fmt.Errorf("needs %s numbers", number.Short(needed))
	}
	size := max(e.least, int64(min(wanted, available/margin)*float64(e.least)/least))
	if e.most > 0 {
		size = min(size, e.most)
	}
	for ; ; size = max(e.least, size/2) {
		b.params[e.size] = size
		if plan, err := b.plan(); err == nil {
			return plan.Units * plan.PerUnit, nil
		}
	}
}

func (b block) plan() (stattest.Plan, error) {
	params := b.params.WithDefaults(b.test.Params)
	if b.test.Window != nil {
		var bits []int64
		for bit := 1; bit+b.test.Window(params)-1 <= b.view.generator.Range.Width(); bit++ {
			bits = append(bits, int64(bit))
		}
		if bits == nil {
			return stattest.Plan{}, errors.New("no window fits")
		}
		params[stattest.Bits.Name] = bits
	}
	return b.test.Plan(params, b.view.generator)
}

// withNeeds adds to the error of a source that ran dry what the whole battery takes.
func withNeeds(err error, plans []*plan) error {
	p := plans[0]
	if len(plans) > 1 || p.whole.generator.Supply == stream.File || !errors.Is(err, io.EOF) {
		return err
	}
	var needed int64
	for _, numbers := range p.numbers {
		if p.whole.generator.Supply == stream.Pipe {
			needed += numbers
		} else {
			needed = max(needed, numbers)
		}
	}
	// Every test met the same end.
	for joined, ok := err.(interface{ Unwrap() []error }); ok; joined, ok = err.(interface{ Unwrap() []error }) {
		err = joined.Unwrap()[0]
	}
	return fmt.Errorf("%w\nthe battery needs about %s numbers; --numbers N fits it to the N that there are",
		err, number.Short(float64(needed*p.whole.draws)))
}

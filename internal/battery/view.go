package battery

import (
	"fmt"
	"math"
	"math/big"
	"slices"

	"github.com/rnglab/rnglab/generators/param"
	"github.com/rnglab/rnglab/internal/number"
	"github.com/rnglab/rnglab/pipeline"
	"github.com/rnglab/rnglab/pipeline/spec"
	"github.com/rnglab/rnglab/tests/stattest"
)

// A view is a subject as some tests read it.
type view struct {
	*spec.Generator
	most  float64 // numbers before its rounding would show
	alpha float64 // 0 for the default
}

// alpha is how often a sound generator may fail.
const alpha = 0.001

func (p *plan) newView(name string, more ...spec.Filter) (*view, error) {
	g, err := pipeline.Build(p.Catalog, &spec.Definition{Name: name, Use: p.subject.Use, Filters: append(slices.Clone(p.subject.Filters), more...)})
	return &view{Generator: g, most: math.Inf(1)}, err
}

// block returns a run of a test on the view.
func (p *plan) block(test *stattest.Test, v *view, params param.Values) *spec.Block {
	return &spec.Block{Test: test.Name, Generators: []*spec.Definition{v.Given}, K: p.subject.k, Seeds: []int64{p.Seed}, Alpha: v.alpha, Params: params}
}

// chooseViews keeps the tests to the bits of X/M that the subject really has.
//
// If M is 2^e times an odd d, the first e bits of X/M are exactly fair, and
// each of the others is off by 1/2d, which shows after about d² numbers.
func (p *plan) chooseViews() (err error) {
	s := p.subject
	if p.whole, err = p.newView(s.Name); err != nil {
		return err
	}
	m := p.whole.Range.M()
	width, exact := m.BitLen()-1, int(m.TrailingZeroBits())
	odd, _ := new(big.Int).Rsh(m, uint(exact)).Float64()
	most := odd * odd / 25
	if odd == 1 || most < 1e6 {
		width, most = exact, math.Inf(1)
	}
	if p.whole.RealBits > 0 && len(s.Filters) == 0 {
		width = min(width, p.whole.RealBits)
	}
	if odd == 1 && width == exact || p.Parallel != nil { // whose tests allow for any range
		p.bits = p.whole
		return nil
	} else if width == 0 {
		return nil
	}
	top := spec.Filter{Name: "top", Argument: width}
	readers := "The tests"
	if odd == 1 || odd > 1e6 && p.whole.RealBits > 0 {
		p.whole, err = p.newView(s.Name, top)
		p.bits = p.whole
	} else if p.bits, err = p.newView(fmt.Sprintf("%s, top %d bits", s.Name, width), top); err == nil {
		// The other tests do better on the range as it is. Each name
		// has its own correction, so the two share the level.
		readers, p.bits.most, p.bits.alpha, p.whole.alpha = "The bit tests", most, alpha/2, alpha/2
	}
	p.notes = append(p.notes, fmt.Sprintf("%s read the top %s of X/M, which is what it really has; that is no defect.",
		readers, number.Count(width, "bit")))
	return err
}

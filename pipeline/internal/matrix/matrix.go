package matrix

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/rnglab/rnglab/generators/param"
	"github.com/rnglab/rnglab/generators/stream"
	"github.com/rnglab/rnglab/pipeline/spec"
	"github.com/rnglab/rnglab/tests/stattest"
)

// matrix is the setups of all blocks, before they are checked and sized.
type matrix struct {
	setups []*draft
	byKey  map[setupKey]*draft
	byName map[string]*spec.Generator
}

// draft is a setup with the places in the spec that it came from.
type draft struct {
	*spec.Setup
	block       *block
	generatorAt Place
	references  []generator
	seeds       map[int64]bool // made only once a second block adds to the setup
}

// setupKey is the key of the tables, less the bit.
type setupKey struct {
	test, generator string
	k               int64
	inject          spec.Injection
	params          string
}

func (x *Expander) expand(blocks []*block) *matrix {
	m := &matrix{byKey: map[setupKey]*draft{}, byName: map[string]*spec.Generator{}}
	total := 0.0
	for _, b := range blocks {
		if total += b.size(); total > MostRuns {
			x.errorf(b.at("", nil), "the matrix has %.0f runs or more, over the limit of %d runs", total, MostRuns)
			return m
		}
	}
	for _, b := range blocks {
		x.expandBlock(m, b)
	}
	if len(m.setups) == 0 && len(blocks) > 0 {
		x.errorf(blocks[0].at("exclude", nil), "exclude leaves no run")
	}
	// A reference that is added is compared in its turn, as it is when listed.
	for i := 0; i < len(m.setups); i++ {
		x.addReferences(m, m.setups[i])
	}
	return m
}

// size counts the runs before exclude.
func (b *block) size() float64 {
	size := float64(len(b.generators)+b.addedReferences()) * float64(len(b.K)) * float64(len(b.InjectBits)*len(b.InjectPeriods)) * float64(len(b.Seeds))
	for _, a := range b.axes {
		size *= float64(len(a.values))
	}
	return size
}

// addedReferences counts those that are not among the generators.
func (b *block) addedReferences() int {
	names := map[string]bool{}
	for _, g := range slices.Concat(b.generators, b.references) {
		names[g.Name] = true
	}
	return len(names) - len(b.generators)
}

// points returns the product of the axes, the last varying fastest.
func (b *block) points() []param.Values {
	points := []param.Values{{}}
	for _, a := range b.axes {
		var next []param.Values
		for _, p := range points {
			for _, v := range a.values {
				q := maps.Clone(p)
				q[a.name] = v
				next = append(next, q)
			}
		}
		points = next
	}
	return points
}

func (x *Expander) expandBlock(m *matrix, b *block) {
	points := b.points()
	for _, g := range b.generators {
		for _, k := range b.K {
			for i := range len(b.InjectBits) * len(b.InjectPeriods) {
				inject := spec.Injection{Bit: b.InjectBits[i/len(b.InjectPeriods)], Period: b.InjectPeriods[i%len(b.InjectPeriods)]}
				for _, p := range points {
					s := &spec.Setup{Test: b.test, Generator: g.Generator, K: k, Inject: inject, Params: p, Rule: b.Rule, Alpha: b.Alpha}
					if starts := b.starts(s); len(starts) > 0 {
						x.add(m, &draft{Setup: s, block: b, generatorAt: g.at, references: b.references}, starts)
					}
				}
			}
		}
	}
}

// starts returns the seeds at which the block does not exclude s.
func (b *block) starts(s *spec.Setup) []stream.Start {
	var exclude []spec.Selector
	for _, x := range b.Exclude {
		if x.MatchesSetup(s) {
			exclude = append(exclude, x)
		}
	}
	var starts []stream.Start
	for i, seed := range b.Seeds {
		if !slices.ContainsFunc(exclude, func(x spec.Selector) bool { return x.Allows("seed", seed) }) {
			starts = append(starts, stream.Start{Seed: seed, Slice: i, Slices: len(b.Seeds)})
		}
	}
	return starts
}

// add puts d's runs in the matrix. Blocks may overlap: a setup that is there
// already gains the seeds and bits that it lacks.
func (x *Expander) add(m *matrix, d *draft, starts []stream.Start) *draft {
	name := strings.ToLower(d.Generator.Name)
	if other := m.byName[name]; other != nil && other.Definition != d.Generator.Definition {
		x.errorf(d.generatorAt, "two different generators are named %s", d.Generator.Name)
	}
	m.byName[name] = d.Generator
	key := keyOf(d.Setup, stattest.Bits.Name)
	first := m.byKey[key]
	if first == nil {
		m.byKey[key], first = d, d
		m.setups = append(m.setups, d)
	} else {
		x.merge(first, d)
	}
	for _, start := range starts {
		if first.seeds[start.Seed] {
			continue
		}
		if first.seeds != nil {
			first.seeds[start.Seed] = true
		}
		first.Runs = append(first.Runs, &spec.Run{Setup: first.Setup, Start: start})
	}
	return first
}

func (x *Expander) merge(first, d *draft) {
	if first.seeds == nil {
		first.seeds = map[int64]bool{}
		for _, run := range first.Runs {
			first.seeds[run.Start.Seed] = true
		}
	}
	if first.Rule != d.Rule || first.Alpha != d.Alpha {
		x.errorf(d.block.at("", nil), "this block repeats runs of block %d under another rule or alpha; every table shows both rules anyway", first.block.number)
	}
	if first.references == nil {
		first.references = d.references
	}
	if first.Test.Window != nil {
		first.setBits(append(bitsOf(first.Setup), bitsOf(d.Setup)...))
	}
}

// addReferences links d to the runs that it is compared with, and adds those
// that the matrix lacks.
func (x *Expander) addReferences(m *matrix, d *draft) {
	for _, g := range d.references {
		s := &spec.Setup{Test: d.Test, Generator: g.Generator, K: 1, Params: maps.Clone(d.Params), Rule: d.Rule, Alpha: d.Alpha}
		delete(s.Params, stattest.Bits.Name)
		reference := &draft{Setup: s, block: d.block, generatorAt: g.at, references: d.references}
		var starts []stream.Start
		for _, run := range d.Runs {
			starts = append(starts, run.Start)
		}
		if present := m.byKey[keyOf(s, stattest.Bits.Name)]; present != nil {
			s.Params, s.Rule, s.Alpha, reference.references = present.Params, present.Rule, present.Alpha, nil
			if d.Test.References == stattest.Pooled {
				starts = nil
			}
		}
		d.References = append(d.References, x.add(m, reference, starts).Setup)
	}
}

// keyOf returns what identifies the setup, but for one parameter.
func keyOf(s *spec.Setup, but string) setupKey {
	var params strings.Builder
	for _, d := range s.Test.Params {
		if d.Name != but {
			fmt.Fprint(&params, s.Params[d.Name], ";")
		}
	}
	return setupKey{s.Test.Name, s.Generator.Name, s.K, s.Inject, params.String()}
}

func bitsOf(s *spec.Setup) []int64 { return s.Test.BitsOf(s.Params, s.Generator.Range) }

func (d *draft) setBits(bits []int64) {
	d.Params = maps.Clone(d.Params)
	d.Params[stattest.Bits.Name] = slices.Compact(slices.Sorted(slices.Values(bits)))
}

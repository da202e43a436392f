package spec

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/rnglab/rnglab/internal/param"
	"github.com/rnglab/rnglab/internal/stattest"
	"github.com/rnglab/rnglab/internal/stream"
)

// matrix is the setups of all blocks, before they are checked and sized.
type matrix struct {
	setups []*draft
	byKey  map[setupKey]*draft
	byName map[string]*Generator
	whole  bool // no mistake has kept a run out
}

// draft is a setup with the places in the spec that it came from.
type draft struct {
	*Setup
	block       *block
	generatorAt *node
	injectAt    *node
	references  []placed[*Generator]
	seeds       map[int64]bool // made only once a second block adds to the setup
}

// setupKey is the key of the tables, less the bit.
type setupKey struct {
	test, generator string
	k               int64
	inject          Injection
	params          string
}

func (r *reader) expand(blocks []*block) *matrix {
	m := &matrix{byKey: map[setupKey]*draft{}, byName: map[string]*Generator{}}
	total := 0.0
	for _, b := range blocks {
		if !b.sound {
			r.checkSeedsAlone(b)
		} else if total += b.size(); total > mostRuns {
			r.errorf(b.at, "the matrix has %.0f runs or more, over the limit of %d runs", total, mostRuns)
			return m
		}
	}
	m.whole = len(blocks) > 0
	for _, b := range blocks {
		if m.whole = m.whole && b.sound && !b.misspelt; b.sound {
			r.expandBlock(m, b)
		}
	}
	if len(m.setups) == 0 && m.whole {
		m.whole = false
		r.errorf(blocks[0].keys["exclude"], "exclude leaves no run")
	}
	// A reference that is added is compared in its turn, as it is when listed.
	for i := 0; i < len(m.setups); i++ {
		r.addReferences(m, m.setups[i])
	}
	return m
}

// size counts the runs before exclude.
func (b *block) size() float64 {
	size := float64(len(b.generators)+b.addedReferences()) * float64(len(b.k)) * float64(len(b.injections)) * float64(len(b.seeds))
	for _, a := range b.axes {
		size *= float64(len(a.values))
	}
	return size
}

// addedReferences counts those that are not among the generators.
func (b *block) addedReferences() int {
	names := map[string]bool{}
	for _, g := range slices.Concat(b.generators, b.references) {
		names[g.value.Name] = true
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
				q[a.name] = v.value
				next = append(next, q)
			}
		}
		points = next
	}
	return points
}

func (r *reader) expandBlock(m *matrix, b *block) {
	points := b.points()
	for _, g := range b.generators {
		for _, k := range b.k {
			for _, inject := range b.injections {
				for _, p := range points {
					s := &Setup{Test: b.test, Generator: g.value, K: k.value, Inject: inject.value, Params: p, Rule: b.rule, Alpha: b.alpha}
					if starts := b.starts(s); len(starts) > 0 {
						r.add(m, &draft{Setup: s, block: b, generatorAt: g.at, injectAt: inject.at, references: b.references}, starts)
					}
				}
			}
		}
	}
}

// starts returns the seeds at which the block does not exclude s.
func (b *block) starts(s *Setup) []stream.Start {
	var exclude []Selector
	for _, x := range b.exclude {
		if x.MatchesSetup(s) {
			exclude = append(exclude, x)
		}
	}
	var starts []stream.Start
	for i, seed := range b.seeds {
		if !slices.ContainsFunc(exclude, func(x Selector) bool { return x.Allows("seed", seed.value) }) {
			starts = append(starts, stream.Start{Seed: seed.value, Slice: i, Slices: len(b.seeds)})
		}
	}
	return starts
}

// add puts d's runs in the matrix. Blocks may overlap: a setup that is there
// already gains the seeds and bits that it lacks.
func (r *reader) add(m *matrix, d *draft, starts []stream.Start) *draft {
	name := strings.ToLower(d.Generator.Name)
	if other := m.byName[name]; other != nil && other.Definition != d.Generator.Definition {
		r.errorf(d.generatorAt, "two different generators are named %s", d.Generator.Name)
	}
	m.byName[name] = d.Generator
	key := d.key(stattest.Bits.Name)
	first := m.byKey[key]
	if first == nil {
		m.byKey[key], first = d, d
		m.setups = append(m.setups, d)
	} else {
		r.merge(first, d)
	}
	for _, start := range starts {
		if first.seeds[start.Seed] {
			continue
		}
		if first.seeds != nil {
			first.seeds[start.Seed] = true
		}
		first.Runs = append(first.Runs, &Run{Setup: first.Setup, Start: start})
	}
	return first
}

func (r *reader) merge(first, d *draft) {
	if first.seeds == nil {
		first.seeds = map[int64]bool{}
		for _, run := range first.Runs {
			first.seeds[run.Start.Seed] = true
		}
	}
	if first.Rule != d.Rule || first.Alpha != d.Alpha {
		r.errorf(d.block.at, "this block repeats runs of the one on line %d under another rule or alpha; every table shows both rules anyway", first.block.at.Line)
	}
	if first.references == nil {
		first.references = d.references
	}
	if first.Test.Window != nil {
		first.setBits(append(first.bits(), d.bits()...))
	}
}

// addReferences links d to the runs that it is compared with, and adds those
// that the matrix lacks.
func (r *reader) addReferences(m *matrix, d *draft) {
	for _, g := range d.references {
		s := &Setup{Test: d.Test, Generator: g.value, K: 1, Params: maps.Clone(d.Params), Rule: d.Rule, Alpha: d.Alpha}
		delete(s.Params, stattest.Bits.Name)
		reference := &draft{Setup: s, block: d.block, generatorAt: g.at, references: d.references}
		var starts []stream.Start
		for _, run := range d.Runs {
			starts = append(starts, run.Start)
		}
		if present := m.byKey[reference.key(stattest.Bits.Name)]; present != nil {
			s.Params, s.Rule, s.Alpha, reference.references = present.Params, present.Rule, present.Alpha, nil
			if d.Test.References == stattest.Pooled {
				starts = nil
			}
		}
		d.References = append(d.References, r.add(m, reference, starts).Setup)
	}
}

// key returns what identifies the setup, but for one parameter.
func (s *Setup) key(but string) setupKey {
	var params strings.Builder
	for _, d := range s.Test.Params {
		if d.Name != but {
			fmt.Fprint(&params, s.Params[d.Name], ";")
		}
	}
	return setupKey{s.Test.Name, s.Generator.Name, s.K, s.Inject, params.String()}
}

// bits returns those asked for, or else every bit whose window fits in the word.
func (s *Setup) bits() []int64 {
	bits := slices.Clone(s.Params.Ints(stattest.Bits.Name))
	if bits == nil {
		for bit := range s.Generator.Range.Width() - s.Test.Window(s.Params) + 1 {
			bits = append(bits, int64(bit+1))
		}
	}
	return bits
}

func (s *Setup) setBits(bits []int64) {
	s.Params = maps.Clone(s.Params)
	s.Params[stattest.Bits.Name] = sortedSet(bits)
}

// String names the setup in a message.
func (s *Setup) String() string {
	text := s.Test.Name + " of " + s.Generator.Name
	if s.K != 1 {
		text += fmt.Sprint(", k = ", s.K)
	}
	if s.Inject.Bit != 0 {
		text += fmt.Sprintf(", bit %d set every %d", s.Inject.Bit, s.Inject.Period)
	}
	for _, d := range s.Test.Params {
		if d.Name != stattest.Bits.Name && s.Params.Has(d.Name) && s.Params[d.Name] != d.Default {
			text += fmt.Sprintf(", %s = %v", d.Name, s.Params[d.Name])
		}
	}
	return text
}

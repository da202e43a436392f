package spec

import (
	"cmp"
	"crypto/sha256"
	"fmt"
	"math/big"
	"slices"

	"github.com/rnglab/rnglab/generators"
	"github.com/rnglab/rnglab/internal/number"
	"github.com/rnglab/rnglab/internal/param"
	"github.com/rnglab/rnglab/internal/stream"
)

// streamsVersion is part of every run's ID. Raise it if a definition ever
// comes to give other numbers, so that no cached tally outlives the change.
const streamsVersion = 1

type streamKey struct {
	generator *stream.Generator
	k         int64
	inject    Injection
}

// prepare builds, sizes and identifies the runs of m, and adds them to e.
func (r *reader) prepare(m *matrix, e *Experiment) {
	streams := map[streamKey]*stream.Generator{}
	warned := map[string]bool{}
	// One line for each place: a seed or size that is wrong is wrong for many runs.
	type place struct {
		at        *node
		generator string
	}
	reported := map[place]bool{}
	for _, d := range m.setups {
		for _, run := range d.Runs {
			r.checkSeed(d.block, placed[*Generator]{d.Generator, d.generatorAt}, run.Start)
		}
		at, err := d.prepare(streams)
		if p := (place{at, d.Generator.Name}); err != nil && !reported[p] {
			reported[p] = true
			r.errorf(at, "%v", err)
		}
		e.Setups = append(e.Setups, d.Setup)
		if !slices.Contains(e.Tests, d.Test) {
			e.Tests = append(e.Tests, d.Test)
		}
		if !warned[d.Generator.Name] {
			warned[d.Generator.Name] = true
			for _, w := range d.Generator.Warnings {
				e.Warnings = append(e.Warnings, d.Generator.Name+": "+w)
			}
		}
	}
}

// prepare returns, with an error, the place to blame.
func (d *draft) prepare(streams map[streamKey]*stream.Generator) (*node, error) {
	g := d.Generator
	key := streamKey{g.Generator, d.K, d.Inject}
	if streams[key] == nil {
		s := generators.Decimate(g.Generator, d.K)
		if d.Inject.Bit != 0 {
			var err error
			if s, err = generators.Inject(s, d.Inject.Bit, d.Inject.Period); err != nil {
				return d.injectAt, fmt.Errorf("cannot inject into %s: %w", g.Name, err)
			}
		}
		streams[key] = s
	}
	d.Stream = streams[key]

	if d.Test.Window != nil {
		bits := d.bits()
		if len(bits) == 0 {
			return d.generatorAt, fmt.Errorf("%s: the word has only %d bits, fewer than one window", d, g.Range.Width())
		}
		d.setBits(bits)
	}
	var err error
	if d.Plan, err = d.Test.Plan(d.Params, d.Stream); err != nil {
		return cmp.Or(d.paramAt(blamed(err)), d.generatorAt), fmt.Errorf("%s of %s: %w", d.Test.Name, g.Name, err)
	}
	if !d.Drawn(d.Numbers()).IsInt64() {
		return cmp.Or(d.block.keys["k"], d.generatorAt), fmt.Errorf("%s would draw over 2^63 numbers, the limit of a run", d)
	}
	prefix := fmt.Sprintf("%d\n%d %s\n%s\n%d %d %d\n", streamsVersion, d.Test.Version,
		param.Format(d.Test.Name, d.Test.Params, d.Params), g.Definition, d.K, d.Inject.Bit, d.Inject.Period)
	for _, run := range d.Runs {
		if g.Supply == stream.File && !d.Plan.Serial && g.Length/int64(run.Start.Slices)/d.K < d.Numbers() {
			return d.generatorAt, run.TooShort()
		}
		run.ID = run.identify(prefix)
	}
	return nil, nil
}

func (run *Run) identify(prefix string) ID {
	text := []byte(prefix)
	switch run.Generator.Supply {
	case stream.File:
		text = fmt.Appendf(text, "slice %d of %d", run.Start.Slice, run.Start.Slices)
	case stream.Pipe:
		// Nothing but its name tells one pipe from another.
		text = fmt.Appendf(text, "%d %s", run.Start.Seed, run.Generator.Name)
	default:
		text = fmt.Append(text, run.Start.Seed)
	}
	sum := sha256.Sum256(text)
	return ID(sum[:len(ID{})])
}

// Numbers returns how many numbers a run reads; about how many, if it is serial.
func (s *Setup) Numbers() int64 { return s.Plan.Units * s.Plan.PerUnit }

// Drawn returns how many of the generator's numbers it takes for a run to read used.
func (s *Setup) Drawn(used int64) *big.Int {
	return new(big.Int).Mul(big.NewInt(used), big.NewInt(s.K))
}

// TooShort says how many outside numbers the run needs.
func (run *Run) TooShort() error {
	g, about := run.Generator, ""
	if run.Plan.Serial {
		about = "about "
	}
	each := run.Drawn(run.Numbers())
	each.Mul(each, big.NewInt(g.Draws))
	if g.Supply != stream.File {
		return fmt.Errorf("the numbers of %s ended early: %s needs %s%v of them for each seed", g.Name, run.Setup, about, each)
	}
	all := new(big.Int).Mul(each, big.NewInt(int64(run.Start.Slices)))
	return fmt.Errorf("the file of %s is too short: it has %d numbers, and %s needs %s%v (%s of %v, one a seed)",
		g.Name, g.Length*g.Draws, run.Setup, about, all, number.Count(run.Start.Slices, "slice"), each)
}

func (d *draft) paramAt(name string) *node {
	for _, a := range d.block.axes {
		if a.name == name {
			return a.placeOf(d.Params[name])
		}
	}
	return nil
}

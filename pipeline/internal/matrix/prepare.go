package matrix

import (
	"crypto/sha256"
	"fmt"
	"maps"
	"math/big"
	"slices"

	"github.com/rnglab/rnglab/generators"
	"github.com/rnglab/rnglab/generators/param"
	"github.com/rnglab/rnglab/generators/stream"
	"github.com/rnglab/rnglab/pipeline/spec"
	"github.com/rnglab/rnglab/tests/stattest"
)

// streamsVersion is part of every run's ID. Raise it if a definition ever
// comes to give other numbers, so that no cached tally outlives the change.
const streamsVersion = 1

type streamKey struct {
	generator *stream.Generator
	k         int64
	inject    spec.Injection
}

// prepare builds, sizes and identifies the runs of m, and adds them to e.
func (x *Expander) prepare(m *matrix, e *spec.Experiment) {
	streams := map[streamKey]*stream.Generator{}
	warned := map[string]bool{}
	for _, d := range m.setups {
		at, err := d.prepare(streams)
		if err != nil { // a size that is wrong is wrong for many runs
			x.fail(at, d.Generator.Name, err)
		}
		for _, run := range d.Runs {
			if err := d.takesSeed(run.Start.Seed); err != nil && len(d.block.given.Seeds) == 0 {
				x.fail(d.generatorAt, "", err)
			} else if err != nil {
				x.fail(d.block.at(Seeds.Name, fmt.Sprint(run.Start.Seed)), d.Generator.Name, err)
			}
		}
		e.Setups = append(e.Setups, d.Setup)
		if !slices.Contains(e.Tests, d.Test) {
			e.Tests = append(e.Tests, d.Test)
		}
		for _, w := range d.warnings() {
			if w = d.Generator.Name + ": " + w; !warned[w] {
				warned[w], e.Warnings = true, append(e.Warnings, w)
			}
		}
	}
}

func (d *draft) takesSeed(seed int64) error {
	for i := range d.Plan.Streams {
		if _, err := d.Plan.Split.Seed(d.Generator.Generator, seed, i); err != nil {
			return fmt.Errorf("%s: %w", d.Generator.Name, err)
		}
	}
	if d.Plan.Streams > 0 {
		return nil
	}
	return d.Generator.TakesSeed(seed)
}

func (d *draft) warnings() []string {
	r := d.Generator.Range
	if d.Test.Window == nil || r.PowerOfTwo() {
		return d.Generator.Warnings
	}
	// With half of the bits, what is left uneven is about 1/√M.
	return append(slices.Clip(d.Generator.Warnings), fmt.Sprintf(
		"M = %v is no power of two, so even sound numbers have uneven bits, and can fail a bit test; the filter top reads bits fairly, as in filter: {top: %d}",
		r.M(), r.Width()/2))
}

// prepare returns, with an error, the place to blame.
func (d *draft) prepare(streams map[streamKey]*stream.Generator) (Place, error) {
	g := d.Generator
	key := streamKey{g.Generator, d.K, d.Inject}
	if streams[key] == nil {
		s := generators.Decimate(g.Generator, d.K)
		if d.Inject.Bit != 0 {
			var err error
			if s, err = generators.Inject(s, d.Inject.Bit, d.Inject.Period); err != nil {
				return d.block.at(InjectBit.Name, fmt.Sprint(d.Inject.Bit)), fmt.Errorf("cannot inject into %s: %w", g.Name, err)
			}
		}
		streams[key] = s
	}
	d.Stream = streams[key]

	if d.Test.Window != nil {
		bits := bitsOf(d.Setup)
		if len(bits) == 0 {
			return d.generatorAt, fmt.Errorf("%s: the word has only %d bits, fewer than one window", d, g.Range.Width())
		}
		d.setBits(bits)
	}
	if d.Test.Judges == stattest.Streams { // so that the tables say what the defaults came to
		streams, split := stattest.SplitOf(d.Params, d.Stream)
		d.Params = maps.Clone(d.Params)
		d.Params["streams"], d.Params["stride"] = streams, split.StrideOf(streams)
	}
	var err error
	if d.Plan, err = d.Test.Plan(d.Params, d.Stream); err != nil {
		at := d.generatorAt
		if name := blamed(err); d.block.Params.Has(name) {
			at = d.block.at(name, fmt.Sprint(d.Params[name]))
		}
		return at, fmt.Errorf("%s of %s: %w", d.Test.Name, g.Name, err)
	}
	if several := d.Plan.Streams > 1; d.Plan.Units < 1 || several && d.Plan.Serial && d.Plan.Units > 1 {
		return d.generatorAt, fmt.Errorf("%s: a plan needs a unit, and only one if it is serial on several streams", d)
	} else if !several && g.Members != nil {
		return d.generatorAt, fmt.Errorf("%s reads one stream, and each of the files is one", d)
	} else if several {
		if err := d.Plan.Split.Check(d.Stream, d.Plan.Streams, d.Numbers()); err != nil {
			return d.generatorAt, fmt.Errorf("%s: %w", d, err)
		}
	}
	open := max(1, d.Plan.Streams)
	if d.Test.Judges == stattest.Streams {
		open = 2
	}
	if err := checkState(d.Stream, open); err != nil {
		return d.generatorAt, fmt.Errorf("%s: %w", d, err)
	}
	if drawn := d.Drawn(d.Numbers()); !drawn.Mul(drawn, big.NewInt(max(1, d.Plan.Streams))).IsInt64() {
		return d.block.at(K.Name, nil), fmt.Errorf("%s would draw over 2^63 numbers, the limit of a run", d)
	}
	prefix := fmt.Sprintf("%d\n%d %s\n%s\n%d %d %d\n", streamsVersion, d.Test.Version,
		param.Format(d.Test.Name, d.Test.Params, d.Params), g.Definition, d.K, d.Inject.Bit, d.Inject.Period)
	for _, run := range d.Runs {
		if g.Supply == stream.File && !d.Plan.Serial && g.Length/int64(run.Start.Slices)/d.K < d.Plan.Split.Skip+d.Numbers() {
			return d.generatorAt, run.TooShort()
		}
		run.ID = identify(run, prefix)
	}
	return Place{}, nil
}

func identify(run *spec.Run, prefix string) spec.ID {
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
	return spec.ID(sum[:len(spec.ID{})])
}

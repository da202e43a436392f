package battery

import (
	"context"
	"math/rand/v2"
	"testing"

	"github.com/rnglab/rnglab/generators/stream"
	"github.com/rnglab/rnglab/pipeline/spec"
)

// remembering makes each 32-bit number of a fresh one and of those before it, the last first.
func remembering(number func(r *rand.Rand, back func(lag int) uint64) uint64) Subject {
	s := derived(1<<32, nil)
	s.Use.Numbers.Open = func(context.Context, stream.Start) (stream.Source, error) {
		var past [1 << 16]uint64
		var at uint16
		random := rand.New(rand.NewPCG(1, 2))
		for i := range past {
			past[i] = uint64(random.Uint32())
		}
		back := func(lag int) uint64 { return past[at-uint16(lag)] }
		return function(func() uint64 {
			past[at] = number(random, back)
			at++
			return back(1)
		}), nil
	}
	return s
}

func TestDecimationCuresOnlyIfTheWholeBatteryPasses(t *testing.T) {
	// One top bit in two is the xor of those 20 and 14 before, which k = 3 leaves out. A tied low bit outlasts any k.
	for lowBits, want := range map[uint64]string{0: "Decimation cures that", 1: "Decimation only hides it"} {
		d := run(t, remembering(func(r *rand.Rand, back func(int) uint64) uint64 {
			x := uint64(r.Uint32())
			if r.Uint64N(2) == 0 {
				x = x&^(1<<31) | (back(20)^back(14))&(1<<31)
			}
			return x&^lowBits | x>>8&lowBits
		}))
		if expect(t, d, Fail, want, "correlation length is at most"); d.Onset == nil || d.Onset.Length < 21 || d.Onset.Length > 40 || d.Decimation.Cure != 3*int64(1-lowBits) {
			t.Errorf("%+v, %+v", d.Onset, d.Decimation)
		}
	}
}

func TestBiasGetsNoCorrelationLength(t *testing.T) {
	for _, oneIn := range []uint64{25, 200} {
		d := run(t, derived(1<<32, func(r *rand.Rand) uint64 { return uint64(r.Uint32()) | r.Uint64N(oneIn)/(oneIn-1)<<31 }))
		if expect(t, d, Fail, "biased, but look independent"); d.Onset != nil || !d.Biased {
			t.Errorf("one in %d: %+v", oneIn, d)
		}
	}
}

func TestAReplayAccountsForTheRest(t *testing.T) {
	d := run(t, remembering(func(_ *rand.Rand, back func(int) uint64) uint64 { return back(50_000) }))
	if expect(t, d, Fail, "again after 50000"); d.Onset != nil || d.Biased {
		t.Errorf("%+v", d)
	}
}

func TestLowBitsSpareADouble(t *testing.T) {
	expect(t, run(t, builtIn("xorshift128+")), Fail, "degree 128 in bit 64", "does not touch a double")
}

func TestStrictMakesANoteAFail(t *testing.T) {
	for strict, verdict := range map[bool]string{false: Pass, true: Fail} {
		outcome, err := Battery{Catalog: small.Catalog, Level: Express, Strict: strict, Compute: compute}.Run(t.Context(), builtIn("MT19937"))
		if err != nil {
			t.Fatal(err)
		}
		expect(t, outcome.Diagnoses[0], verdict, "degree 19937")
	}
}

// A script may feed a pipe just what the first release read.
func TestNoLevelReadsMoreOfAPipeThanItDid(t *testing.T) {
	for i, most := range []float64{5.7e8, 5.7e8, 15 * 5.7e8, 200 * 5.7e8} {
		for _, r := range []stream.Range{stream.Bits(8), stream.Bits(32), stream.Bits(64), {Max: 999}} {
			p, err := Battery{Catalog: small.Catalog, Level: Levels[i]}.plan(Subject{Use: &spec.Definition{Numbers: &stream.Generator{Definition: "pipe", Range: r, Supply: stream.Pipe}}})
			if err != nil {
				t.Fatal(err)
			}
			if p.needed() > int64(most) {
				t.Errorf("%s reads %d numbers below %v", Levels[i].Name, p.needed(), r.M())
			}
		}
	}
}

// Some two of a congruence's many lags add up to a later number, but its lattice shows within three.
func TestAChanceRecurrenceGivesNoLength(t *testing.T) {
	s := builtIn("GGL")
	s.Use.Numbers.Supply, s.Use.Numbers.Length = stream.File, 100_000
	outcome, err := Battery{Catalog: small.Catalog, Level: Standard, Seed: 1, Compute: compute}.Run(t.Context(), s)
	if err != nil {
		t.Fatal(err)
	}
	if d := outcome.Diagnoses[0]; d.Onset != nil || d.failed(givesLength) == nil {
		t.Error(d.Findings)
	}
}

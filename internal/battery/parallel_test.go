package battery

import (
	"slices"
	"testing"
)

func runParallel(t *testing.T, s Subject, split Parallel) *Diagnosis {
	t.Helper()
	b := small
	b.Level, b.Parallel = Express, split
	outcome, err := b.Run(t.Context(), s)
	if err != nil {
		t.Fatal(err)
	}
	return outcome.Diagnoses[0]
}

func TestSuccessiveSeedsAreJudged(t *testing.T) {
	for _, name := range []string{"GGL", "RAN3", "MRG32k3a", "drand48", "java-random", "go-rand", "R250"} {
		expect(t, runParallel(t, builtIn(name), Parallel{}), Fail, "related at")
	}
	for _, name := range []string{"MT19937", "PCG64", "Philox4x32-10", "xoshiro256**", "ChaCha8"} {
		expect(t, runParallel(t, builtIn(name), Parallel{}), Pass, "has the seed 12345 + i", "nothing of each stream by itself")
	}
}

func TestOnlyACureThatPassedIsNamed(t *testing.T) {
	d := runParallel(t, builtIn("RANLUX3"), Parallel{})
	expect(t, d, Fail, "from position 1 to 48", "first 100 numbers of each stream cures that", "Hashing the seeds cures that")
	d = runParallel(t, builtIn("drand48"), Parallel{})
	expect(t, d, Fail, "first 10000 numbers of each stream does not cure it")
	if i := slices.IndexFunc(d.Parallel.Cures, func(c Cure) bool { return c.Passes }); i >= 0 && d.Parallel.Cures[i].Split != "hash" {
		t.Errorf("%+v", d.Parallel.Cures)
	}
}

func TestBlocksThatWrapAPeriodAreTheSame(t *testing.T) {
	d := runParallel(t, builtIn("GGL"), Parallel{"split": "block", "stride": 1<<31 - 2 + 700, "streams": 2})
	expect(t, d, Fail, "stream 1 is stream 0 after a shift of 700")
}

package verdict

import (
	"fmt"

	"github.com/rnglab/rnglab/internal/number"
	"github.com/rnglab/rnglab/pipeline/spec"
)

func exceedsPeriod(s *spec.Setup, used int64) bool {
	return s.Generator.Period != nil && s.Drawn(used).Cmp(s.Generator.Period) > 0
}

// Warnings says, once for each generator, that a run has wrapped its period or
// that two seeds give one stream. Known returns how many numbers a run used,
// and the fingerprint of its stream, or 0.
func Warnings(e *spec.Experiment, known func(*spec.Run) (used, fingerprint int64)) (warnings []string) {
	wrapped, twinned := map[string]bool{}, map[string]bool{}
	seeds := map[int64]int64{}
	for _, s := range e.Setups {
		name := s.Generator.Name
		if len(seeds) > 0 {
			seeds = map[int64]int64{}
		}
		for _, run := range s.Runs {
			used, fingerprint := known(run)
			if !wrapped[name] && exceedsPeriod(s, used) {
				wrapped[name] = true
				drawn, _ := s.Drawn(used).Float64()
				period, _ := s.Generator.Period.Float64()
				warnings = append(warnings, fmt.Sprintf("%s: a run draws %s numbers, more than the period of %s, so they repeat; see the column period_exceeded",
					name, number.Short(drawn), number.Short(period)))
			}
			if other, seen := seeds[fingerprint]; seen && !twinned[name] {
				twinned[name] = true
				warnings = append(warnings, fmt.Sprintf("%s: the seeds %d and %d give the same stream, so their runs are one run counted twice", name, other, run.Start.Seed))
			}
			if fingerprint != 0 {
				seeds[fingerprint] = run.Start.Seed
			}
		}
	}
	return warnings
}
